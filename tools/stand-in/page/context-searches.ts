import { isModern } from '../flavours';
import { boolQuery, hasNanos, hitParts, hitsParams, type Order, options, tiebreakSort, timeSort } from './bodies';
import type { Hit } from './hit';
import { flavour } from './host';
import type { Filter } from './state';
import { send } from './transport';
import type { PageView } from './view';

const DAY_MS = 86_400_000;
/** The edges of the time windows that Kibana walks, in days from the anchor. The last window is open. */
const LADDER = [0, 1, 7, 30, 365, 10_000];

async function search(view: PageView, order: Order, body: object): Promise<Hit[]> {
  const sort = [timeSort(view, order), tiebreakSort(view, order)];
  const params = hitsParams(view, { ...hitParts(view), sort, ...body });
  return (await send({ params, options: options('context', view.id) })).hits.hits;
}

export async function fetchAnchor(view: PageView, id: string, type: string | undefined): Promise<Hit> {
  const clause =
    flavour.bodies === '6.2'
      ? { terms: { _uid: [`${type}#${id}`] } }
      : { constant_score: { filter: { ids: { values: [id] } } } };
  const [anchor] = await search(view, 'desc', { size: 1, query: boolQuery([clause]) });
  if (!anchor) throw new Error('Failed to load the anchor document');
  return anchor;
}

/** Kibana's own idea of one side, nearest first, with its faults at ties. */
export async function fetchSide(
  view: PageView,
  anchor: Hit,
  order: Order,
  count: number,
  filters: Filter[],
): Promise<Hit[]> {
  const clauses =
    flavour.bodies === '6.2' ? [{ match_all: {} }] : LADDER.map((_, step) => windowClause(view, anchor, order, step));
  const hits: Hit[] = [];
  for (const clause of clauses) {
    if (hits.length >= count) break;
    const body = {
      size: count - hits.length,
      search_after: cursor(view, hits.at(-1) ?? anchor),
      query: boolQuery([clause], filters),
    };
    hits.push(...(await search(view, order, body)));
  }
  return hits;
}

const timeText = (view: PageView, hit: Hit): string => String(hit.fields?.[view.timeField ?? '']?.[0]);

/** Nanoseconds overflow a double, so before Kibana 8 the cursor takes the time as text. */
function cursor(view: PageView, hit: Hit): unknown[] {
  const [time, tiebreak] = hit.sort ?? [];
  return [hasNanos(view) && !isModern(flavour) ? timeText(view, hit) : time, tiebreak];
}

function windowClause(view: PageView, anchor: Hit, order: Order, step: number): object {
  const text = timeText(view, anchor);
  const nanos = hasNanos(view) ? (/\.\d{3}(\d+)/.exec(text)?.[1] ?? '').padEnd(6, '0') : '';
  function bound(days: number | undefined): string | number | null | undefined {
    if (days === undefined) return undefined;
    // 8.12 takes its own formatted sort value for a number, and sends no bounds at all.
    if (flavour.bodies === '8.12' && !hasNanos(view)) return null;
    const millis = Math.max(0, Date.parse(text) + (order === 'asc' ? days : -days) * DAY_MS);
    return flavour.bodies === '7.4' ? millis : new Date(millis).toISOString().replace('Z', `${nanos}Z`);
  }

  const [near, far] = order === 'asc' ? (['gte', 'lte'] as const) : (['lte', 'gte'] as const);
  const format = flavour.bodies === '7.4' ? 'epoch_millis' : 'strict_date_optional_time';
  const range = { [view.timeField ?? '']: { format, [near]: bound(LADDER[step]), [far]: bound(LADDER[step + 1]) } };
  const within = { constant_score: { filter: { range } } };
  return flavour.bodies === '7.4' ? within : { bool: { must: within, must_not: { ids: { values: [anchor._id] } } } };
}
