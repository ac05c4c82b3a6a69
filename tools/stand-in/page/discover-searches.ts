import { isModern, LONG_NUMERALS } from '../flavours';
import {
  boolQuery,
  computedFields,
  dateFields,
  everyField,
  hitParts,
  hitsParams,
  options,
  preference,
  tiebreakSort,
  timeSort,
} from './bodies';
import type { Hit } from './hit';
import { flavour, setting, timeZone } from './host';
import type { DiscoverState } from './state';
import { type SearchResponse, send, sendEsql } from './transport';
import type { PageView } from './view';

export interface Results {
  hits: Hit[];
  total: number;
  buckets: { key: number; doc_count: number }[];
}

const UNIT_MS = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000, y: 31_536_000_000 };
const MAX_BARS = 200;
const isEarly = flavour.bodies === '6.2';

function toMillis(time: string): number {
  const [relative, count = '0', unit = 's'] = /^now(?:-(\d+)([smhdwy]))?$/.exec(time) ?? [];
  const millis = relative ? Date.now() - Number(count) * UNIT_MS[unit as keyof typeof UNIT_MS] : Date.parse(time);
  if (Number.isNaN(millis)) throw new Error(`"${time}" is not a time.`);
  return millis;
}

function query(view: PageView, state: DiscoverState): object {
  const [from, to] = [toMillis(state.from), toMillis(state.to)];
  const range = isEarly
    ? { gte: from, lte: to, format: 'epoch_millis' }
    : { gte: new Date(from).toISOString(), lte: new Date(to).toISOString(), format: 'strict_date_optional_time' };
  const typed = {
    query: state.query,
    analyze_wildcard: true,
    ...(isEarly ? { default_field: '*' } : { time_zone: timeZone }),
  };
  const must = state.query ? [{ query_string: typed }] : [{ match_all: {} }];
  return boolQuery(must, state.filters, view.timeField ? [{ range: { [view.timeField]: range } }] : []);
}

function histogram(view: PageView, state: DiscoverState): object {
  const span = toMillis(state.to) - toMillis(state.from);
  const unit = (['m', 'h', 'd'] as const).find((each) => span / UNIT_MS[each] <= MAX_BARS) ?? 'y';
  const interval = { [isEarly ? 'interval' : 'calendar_interval']: `1${unit}` };
  return { date_histogram: { field: view.timeField, ...interval, time_zone: timeZone, min_doc_count: 1 } };
}

function highlight(): object {
  const name = `${flavour.product === 'osd' ? 'opensearch-dashboards' : 'kibana'}-highlighted-field`;
  return { pre_tags: [`@${name}@`], post_tags: [`@/${name}@`], fields: { '*': {} }, fragment_size: 2147483647 };
}

const exactStrategy = (): string | undefined =>
  flavour.strategies.find((name) => name === LONG_NUMERALS && setting('data:withLongNumerals') !== false);

function results({ hits }: SearchResponse, chart: SearchResponse): Results {
  const { total = hits.hits.length } = chart.hits;
  const buckets = Object.values(chart.aggregations ?? {})[0]?.buckets ?? [];
  return { hits: hits.hits, total: typeof total === 'number' ? total : total.value, buckets };
}

export async function fetchHits(view: PageView, state: DiscoverState): Promise<Results> {
  const byTime = [timeSort(view, 'desc'), ...(isModern(flavour) ? [tiebreakSort(view, 'desc')] : [])];
  const body = {
    ...hitParts(view),
    size: setting('discover:sampleSize'),
    sort: view.timeField ? byTime : [{ _score: { order: 'desc' } }],
    query: query(view, state),
    highlight: setting('doc_table:highlight') === false ? undefined : highlight(),
    // From Kibana 8, only Discover itself asks for versions.
    ...(isModern(flavour) && location.pathname.includes('/app/dashboards') && { version: undefined }),
  };
  if (isModern(flavour)) return fetchHitsThenChart(view, state, body);

  const aggs = view.timeField && { 2: histogram(view, state) };
  const response = await send({ params: hitsParams(view, { ...body, aggs }), strategy: exactStrategy() });
  return results(response, response);
}

/** From Kibana 8 the chart has a search of its own, which follows the one for the hits. */
async function fetchHitsThenChart(view: PageView, state: DiscoverState, body: object): Promise<Results> {
  const session = { sessionId: Math.random().toString(16).slice(2), isRestore: false, isStored: false };
  const sent = (context: object): Record<string, unknown> => ({ ...session, ...options('app', 'new', context) });
  const hits = await send({ params: hitsParams(view, body), options: sent({ description: 'fetch documents' }) });
  if (!view.timeField) return results(hits, hits);

  const chartBody = {
    ...computedFields(view),
    aggs: { 0: histogram(view, state) },
    size: 0,
    fields: dateFields(view),
    _source: { excludes: view.excludes },
    query: query(view, state),
  };
  const chart = await send({
    params: { index: view.title, body: chartBody, preference },
    options: sent({ description: 'fetch chart data and total hits' }),
  });
  return results(hits, chart);
}

export async function fetchEsql(text: string): Promise<Results> {
  const table = await sendEsql(text);
  // The editor asks for the columns, to suggest them.
  if (flavour.hasLogOverview) await sendEsql(`${text} | limit 0`);
  const hits = table.values.map((row) => ({
    fields: Object.fromEntries(table.columns.map(({ name }, column) => [name, [row[column]]])),
  }));
  return { hits, total: hits.length, buckets: [] };
}

export async function fetchDocument(view: PageView, index: string, id: string, type: string | undefined): Promise<Hit> {
  const params = isModern(flavour)
    ? {
        index: view.title,
        body: {
          ...computedFields(view),
          query: { bool: { filter: [{ ids: { values: [id] } }, { term: { _index: index } }] } },
          version: true,
          fields: [everyField, ...dateFields(view)],
        },
      }
    : {
        index,
        body: {
          ...computedFields(view),
          query: { ids: { type, values: [id] } },
          _source: true,
          docvalue_fields: dateFields(view),
        },
      };
  // Kibana 9 puts the body's members beside the index.
  const sent = flavour.bodies === '9' ? { index: params.index, ...params.body } : params;
  const search = { params: sent, options: options('single-doc', view.id), strategy: exactStrategy(), isDirect: true };
  const [hit] = (await send(search)).hits.hits;
  if (!hit) throw new Error('Cannot find document');
  return hit;
}
