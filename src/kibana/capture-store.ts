// Keeps the page's searches and their replies, for as long as a row or page may need them.

import type { EntryRef } from '../entries/entry';
import type { JsonObject } from '../entries/json';
import { isAggregation, isSameQuery } from './piped-queries';
import { protocolNamed, readSearches } from './protocols/all';
import { decodePart, hitsIn } from './protocols/parts';
import type { Protocol, ReplyItem } from './protocols/protocol';
import { type Capture, readCapture, refOfHit } from './read-capture';
import type { ResultTable } from './result-rows';
import { resultTableIn } from './result-rows';
import { queryOfFilter, type Route } from './routes';

/** One request and, in time, its reply. A reply can be megabytes, so it is parsed only if it is needed. */
class Exchange {
  private text?: string;
  private items?: (ReplyItem | undefined)[];

  constructor(private readonly protocol: Protocol | undefined) {}

  get isAnswered(): boolean {
    return this.text !== undefined;
  }

  answer(text: string): void {
    this.text = text;
  }

  item(position: number): ReplyItem | undefined {
    if (this.text === undefined) return undefined;
    this.items ??= this.protocol?.readReply(this.text) ?? [];
    this.text = '';
    return this.items[position];
  }
}

export interface StoredCapture {
  capture: Capture;
  /** The route on which the page sent it. */
  path: string;
  exchange: Exchange;
  position: number;
  table?: ResultTable;
  /** Its hits, once they have been read. */
  read?: { timeField?: string; hits: EntryRef[] };
}

/** The search behind one table of entries, with any further pages of it. */
export interface TableSearch {
  pages: [StoredCapture, ...StoredCapture[]];
  /** As the address had them when it was sent. */
  viewId?: string;
  tab?: string;
  written?: Route['piped'];
  /** It is not Discover's main table, but one inside a flyout or on a dashboard. */
  isEmbedded: boolean;
}

/** Each side's search may walk six time ranges. */
const NEIGHBOUR_SEARCHES_KEPT = 12;
const POLLS_KEPT = 16;
const UNANSWERED_KEPT = 50;
const HIT_PAGES_KEPT = 20;
/** Replies can be megabytes each, so many are kept only for a page that shows many: a dashboard, or opened groups. */
const TABLES_KEPT = { few: 6, many: 50 };

const EMBEDDED_TABLE = /"type":"(?:search|discover_session)"/;

/** The page's latest search of each purpose. */
export class CaptureStore {
  latest?: StoredCapture;
  private entry?: StoredCapture;
  private neighbours: StoredCapture[] = [];
  /** The latest first. */
  tables: TableSearch[] = [];
  /** Every index pattern that a table has searched, those no longer kept included. */
  readonly patterns = new Set<string>();
  private polls: StoredCapture[] = [];
  private readonly unanswered = new Map<number, Exchange>();

  clear(): void {
    [this.latest, this.entry, this.neighbours, this.tables, this.polls] = [undefined, undefined, [], [], []];
  }

  /** Says whether the request held anything of use. */
  noteRequest(serial: number, url: URL, text: string, route: Route, context?: string): boolean {
    const searches = readSearches(url, text);
    const exchange = new Exchange(protocolNamed(searches[0]?.channel.protocol));
    const kept = searches.filter((search, position) => {
      const capture = readCapture({ context: context && decodePart(context), ...search }, route.page === 'context');
      return (
        search.channel.basePath === route.basePath &&
        this.keep({ capture, path: route.path, exchange, position }, route)
      );
    });
    if (kept.length > 0) this.unanswered.set(serial, exchange);
    const [oldest] = this.unanswered.keys();
    if (oldest !== undefined && this.unanswered.size > UNANSWERED_KEPT) this.unanswered.delete(oldest);
    return kept.length > 0;
  }

  noteReply(serial: number, text: string): boolean {
    this.unanswered.get(serial)?.answer(text);
    return this.unanswered.delete(serial);
  }

  private keep(seen: StoredCapture, route: Route): boolean {
    const { purpose, pollOf } = seen.capture;
    if (pollOf !== undefined) {
      const polls = [...this.polls.filter(({ capture }) => capture.pollOf !== pollOf), seen];
      this.polls = polls.filter((poll, at) => at >= polls.length - POLLS_KEPT || this.isOfTable(poll));
      return true;
    }
    if (purpose === 'other') return false;
    this.latest = seen;
    if (purpose === 'neighbours') this.neighbours = [...this.neighbours, seen].slice(-NEIGHBOUR_SEARCHES_KEPT);
    else if (purpose === 'hits' || purpose === 'results') this.keepTable(seen, route);
    else [this.entry, this.neighbours] = [seen, []];
    return true;
  }

  /** A slow search's result is in its last poll, and a tab may show it long after. */
  private isOfTable({ capture }: StoredCapture): boolean {
    const pages = this.tables.flatMap((table) => table.pages);
    return pages.some(({ exchange, position }) => exchange.item(position)?.runningAs === capture.pollOf);
  }

  private keepTable(seen: StoredCapture, { page, viewId, tab, piped: written }: Route): void {
    const { index, context = '', body, piped } = seen.capture;
    const isEmbedded = page === 'embedding' || EMBEDDED_TABLE.test(context);
    // Other parts of the page send piped queries too, and none of them replaces a table's.
    const hasSeveralTables = page === 'embedding' || (written !== undefined && isAggregation(written.text));
    const isOthers = (earlier: Capture['piped']): boolean =>
      !isSameQuery(earlier, piped) && (hasSeveralTables || isSameQuery(earlier, written));
    const earlier = this.tables.find(
      ({ pages: [{ capture }], ...table }) =>
        capture.index === index &&
        capture.piped?.language === piped?.language &&
        !isOthers(capture.piped) &&
        table.isEmbedded === isEmbedded &&
        (isEmbedded || (table.tab === tab && table.viewId === viewId)),
    );
    const [first = seen, ...more] =
      body.search_after && earlier ? [...earlier.pages, seen].slice(0, HIT_PAGES_KEPT) : [];
    const table: TableSearch = { pages: [first, ...more], viewId, tab, written, isEmbedded };
    this.tables = [table, ...this.tables.filter((each) => each !== earlier)].slice(
      0,
      TABLES_KEPT[hasSeveralTables ? 'many' : 'few'],
    );
    if (!piped) this.patterns.add(index);
  }

  /** The search for the entry that this context or single-document page is about. */
  entrySearch(route: Route): StoredCapture | undefined {
    const { entry } = this;
    const isForThisPage = entry?.path === route.path && (!route.entry || route.entry.id === entry.capture.entryId);
    return isForThisPage ? entry : undefined;
  }

  /** Undefined until the engine has finished. */
  private finished({ exchange, position }: StoredCapture): ReplyItem | undefined {
    if (!exchange.isAnswered) return undefined;
    const item = exchange.item(position) ?? {};
    if (!item.runningAs) return item;
    const poll = this.polls.find(({ capture }) => capture.pollOf === item.runningAs);
    const polled = poll?.exchange.isAnswered ? (poll.exchange.item(poll.position) ?? {}) : undefined;
    return polled?.runningAs ? undefined : polled;
  }

  private resultOf(seen: StoredCapture): JsonObject[] | undefined {
    const item = this.finished(seen);
    return item && hitsIn(item);
  }

  /** The rows of an ES|QL or PPL query. Undefined while they load. */
  results({ pages: [seen] }: TableSearch): ResultTable | undefined {
    const item = seen.table ? undefined : this.finished(seen);
    seen.table ??= item && resultTableIn(item.response);
    return seen.table;
  }

  /** The entry that a search asked for, with its index and time if the reply has them. */
  entryOf(seen: StoredCapture, timeField?: string): EntryRef {
    const [hit] = this.resultOf(seen) ?? [];
    const id = seen.capture.entryId ?? '';
    // OpenSearch Dashboards 3.3 asks for the id as it stands in the address, still encoded.
    return hit ? refOfHit(hit, seen.capture, timeField) : { id: seen.path.endsWith(`/${id}`) ? decodePart(id) : id };
  }

  /** A table's hits, in its order. Undefined while they load. */
  hits(table: TableSearch, timeField?: string): EntryRef[] | undefined {
    const pages = table.pages.map((seen) => {
      if (seen.read && seen.read.timeField === timeField) return seen.read.hits;
      const hits = this.resultOf(seen)?.map((hit) => refOfHit(hit, seen.capture, timeField));
      seen.read = hits && { timeField, hits };
      return hits;
    });
    return pages[0] && pages.flatMap((page) => page ?? []);
  }

  /** The context page's enabled filters as the engine takes them. Undefined until the page has sent them. */
  contextFilters(route: Route, anchor: StoredCapture): JsonObject[] | undefined {
    const { filters, counts } = route;
    if (filters?.length === 0) return [];
    const sent = this.neighbours.filter(({ path }) => path === route.path).map(({ capture }) => capture.filters);
    // A search under the previous filters can still be widening its range.
    const fitting = sent.findLast(({ length }) => length === filters?.length);
    const sendsNone = (counts?.older === 0 && counts.newer === 0) || this.resultOf(anchor)?.length === 0;
    return sendsNone ? (filters?.map(queryOfFilter) ?? []) : (fitting ?? sent.at(-1));
  }
}
