// Works out what an opened ES|QL or PPL row is about: an entry, or failing that a time.

import { stringOf } from '../entries/json';
import type { CaptureStore, TableSearch } from '../kibana/capture-store';
import { indicesOf, isAggregation, isSameQuery, rewrites } from '../kibana/piped-queries';
import { rowShown, type ShownRow, timeIn, withEarlier } from '../kibana/result-rows';
import type { Route } from '../kibana/routes';
import { shownIn } from '../kibana/selectors';
import type { PanelTarget, TargetOrPending } from '../panel/host';
import { readTime } from '../panel/input/pasted-time';
import { searchTargetOf } from './data-views';
import { note, SEARCH_AWAITED, UNREAD, UNTOLD } from './pending';
import type { TargetResolver } from './target-resolver';

const AGGREGATE = note('This row is an aggregate of many entries, so it has no neighbours.');

/** The page may add a time range to the text that it sends, and a tab may have sent its query long ago. */
function searchesFor({ tables: all }: CaptureStore, { page, tab, piped }: Route): TableSearch[] {
  if (page === 'embedding') return all.filter((table) => table.pages[0].capture.piped);
  const tables = all.filter((table) => table.pages[0].capture.piped?.language === piped?.language);
  const isAsWritten = (table: TableSearch): boolean => isSameQuery(table.pages[0].capture.piped, piped);
  const mine = tables.filter((table) => table.tab === tab && !table.isEmbedded);
  return [...mine.filter(isAsWritten), ...tables.filter(isAsWritten), ...mine].slice(0, 1);
}

/** From Kibana 9.4 each group of an aggregation opens into its entries, by a query that the address does not show. */
function groupSearchesFor({ tables }: CaptureStore, { tab, piped }: Route): TableSearch[] {
  return tables.filter(
    (table) => table.pages[0].capture.piped && table.tab === tab && isSameQuery(table.written, piped),
  );
}

function timeFieldOf({ pages: [{ capture }] }: TableSearch): string {
  return capture.timeField ?? '@timestamp';
}

function shownTime(text: string | undefined, timeZone: string | undefined): number | undefined {
  // A time with no date would be put on a wrong day.
  const parsed = text && /\d{4}/.test(text) ? readTime(text, timeZone, 0) : undefined;
  return parsed && 'value' in parsed ? parsed.value.ms : undefined;
}

export class ResultTargets {
  /** What each opened row has shown, since the searches that it may come from were sent. */
  private readonly seen = new WeakMap<Element, { searches: TableSearch[]; shown: ShownRow }>();

  constructor(
    private readonly captures: CaptureStore,
    private readonly resolver: TargetResolver,
  ) {}

  /** Undefined where no piped query that the row could come from was seen. */
  of(route: Route, row: Element): TargetOrPending | undefined {
    const { language, text = '' } = route.piped ?? {};
    if (language === 'SQL') return note('SQL rows are results, not log entries, so they have no neighbours.');
    const isGrouped = isAggregation(text);
    const searches = isGrouped ? groupSearchesFor(this.captures, route) : searchesFor(this.captures, route);
    const [first] = searches;
    if (!first) return isGrouped ? AGGREGATE : undefined;
    const earlier = this.seen.get(row);
    const isCurrent = earlier?.searches.every((search) => searches.includes(search));
    const shown = withEarlier(shownIn(row), isCurrent ? earlier?.shown : undefined);
    this.seen.set(row, { searches, shown });
    if (isGrouped) return this.amongGroups(searches, route, shown);
    return route.page === 'embedding' ? this.amongPanels(searches, route, shown) : this.within(first, route, shown);
  }

  private withColumnsOf({ texts }: ShownRow, searches: TableSearch[]): TableSearch[] {
    const names = [...texts].flatMap(([name, text]) => (text.trim() === '-' ? [] : name));
    return searches.filter((search) =>
      this.captures.results(search)?.rows.some((row) => names.every((name) => Object.hasOwn(row, name))),
    );
  }

  /** The flyout does not say which group a row is from, so it is sought among the rows of all. Its place then says nothing. */
  private amongGroups(searches: TableSearch[], route: Route, shown: ShownRow): TargetOrPending {
    if (shown.texts.size === 0) return UNREAD;
    const fitting = this.withColumnsOf(shown, searches);
    const tables = fitting.flatMap((search) => this.captures.results(search) ?? []);
    const [[search], [table]] = [fitting, tables];
    if (!search || !table || !shown.texts.has(timeFieldOf(search))) return AGGREGATE;
    const position = tables.length === 1 ? shown.position : undefined;
    return this.within(search, route, { ...shown, position }, { ...table, rows: tables.flatMap(({ rows }) => rows) });
  }

  /** A dashboard does not say which panel a row is from. It must be one that has all the columns shown. */
  private amongPanels(searches: TableSearch[], route: Route, shown: ShownRow): TargetOrPending | undefined {
    if (shown.texts.size === 0) return UNREAD;
    const found = this.withColumnsOf(shown, searches).map((search) => this.within(search, route, shown));
    const targets = found.filter((each): each is PanelTarget => 'centre' in each);
    return new Set(targets.map(({ dataView }) => dataView.index)).size > 1 ? UNTOLD : (targets[0] ?? found[0]);
  }

  private within(
    search: TableSearch,
    route: Route,
    shown: ShownRow,
    results = this.captures.results(search),
  ): TargetOrPending {
    const { capture } = search.pages[0];
    const { text = '', viewId } = capture.piped ?? {};
    if (!results) return SEARCH_AWAITED;
    const indices = indicesOf(text, capture.index);
    if ('failure' in indices) return { note: indices.failure };
    if (results.rows.length === 0) return note('The last run of this query gave Vicinity no rows. Run it again.');

    const timeField = timeFieldOf(search);
    const isOwn = (column: string): boolean => !rewrites(text, column);
    if (!results.rows.some((row) => Object.hasOwn(row, timeField)) || !isOwn(timeField))
      return note(`This row has no time, so it has no neighbours. Keep ${timeField} in the query as it is.`);
    const target = { ...searchTargetOf(capture, timeField), index: indices.index };
    const found = this.resolver.client(target, route, indices.index === capture.index ? viewId : undefined);
    if (!('dataView' in found)) return found;

    const { dataView } = found;
    const ms = shownTime(shown.texts.get(timeField), dataView.timeZone);
    const row = rowShown(results, timeField, { ...shown, ms });
    if (!row)
      return shown.texts.size === 0
        ? UNREAD
        : note(
            `Vicinity cannot tell which result this row is. Show its ${timeField} and more fields on the Table tab.`,
          );
    const time = timeIn(row[timeField]);
    if (!time) return note(`This row has no ${timeField}, so it has no neighbours.`);
    const [id, index] = [row._id, row._index].map(stringOf);
    if (id !== undefined) return { dataView, centre: { entry: { id, index, ms: time.ms } } };
    const columns = Object.entries(row).filter(
      ([name]) => !results.dateColumns.includes(name) && name !== timeField && isOwn(name),
    );
    const unmatched = { time, columns: Object.fromEntries(columns), typed: results.typedColumns };
    return { dataView, centre: { time: { ms: time.ms, nanos: time.nanos }, row: unmatched } };
  }
}
