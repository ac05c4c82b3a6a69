// The searches behind the evidence. Each is bounded in time and size, and a failed one is noted, not thrown.

import { fieldsBehind, isInText } from '../entries/chosen-field';
import {
  bothSides,
  DIRECTIONS,
  type Direction,
  distinctEntries,
  type Entry,
  entryKey,
  type Sides,
  type SortPosition,
} from '../entries/entry';
import type { Json, JsonObject } from '../entries/json';
import { readingOf } from '../entries/reading';
import { type Instant, LAST_MS, MINUTE, SECOND } from '../entries/time';
import { type DensityMemory, noteCount } from '../neighbours/density';
import { sortOutward } from '../neighbours/order';
import { type IdQuery, idQueryFor } from '../search/id-query';
import { longIntegerRestorer } from '../search/long-integers';
import { isRuntime } from '../search/mapping';
import { fieldsChecked, filterFor, matchesNarrowing, type Narrowing } from '../search/narrowing';
import { allOf, cursorAt, entriesQuery, sortFor } from '../search/queries';
import { checkQueriesOn } from '../search/query-checks';
import type { Connection, Page, PageReader, PageRequest } from '../search/reader';
import { type Failure, OVERLOADED, SearchError } from '../search/search';
import { keepsPunctuation } from '../search/text-queries';
import { checkForDocValues } from '../search/unindexed-values';
import type { IdChoices } from './id-choices';
import { candidatesOf } from './id-kinds';
import { isOlder } from './with-field';

export type TimeRange = [from: number, to: number];

export interface EvidenceRequest {
  /** The anchor's place, or a bare time. */
  centre: Instant | SortPosition;
  anchor?: Entry;
  /** Empty when only the request is wanted. */
  field: string;
  scope: Narrowing['same'];
  ids: IdChoices;
  /** How often "look further" was pressed. */
  further: number;
  /** The request is shown whole, so a thread is read to its end. */
  readsWholeRequest?: boolean;
  /** It is one of Every hit's lookups, so it stops once an id has given the request and the value. */
  oneOfMany?: boolean;
  /** Short ranges are tried first. That changes the cost, and never the result. */
  mayBeBusy?: boolean;
}

/** The entries on both sides of a point, nearest first. */
export interface Around extends Sides<Entry[]> {
  /** There may be more within the range. */
  isCut: Sides<boolean>;
  /** The search found the entry that it was around. */
  hasCentre: boolean;
}

/** `isBroad` says that most entries may match. */
type Breadth = Pick<PageRequest, 'isUnmerged'> & { isBroad?: boolean };

export type Cluster = Connection & { memory: DensityMemory };

export const FIRST_REACH = 15 * MINUTE;
const BUSY_REACH = 15 * SECOND;
const NO_PAGE: Page = { entries: [], full: false, gaps: [], timedOut: false, rounded: false };

/** The first range is the same for all entries of one minute, which lets them share searches. */
export function rangeAround(ms: number, reachMs = FIRST_REACH): TimeRange {
  const minute = Math.floor(ms / MINUTE) * MINUTE;
  const [from, to] =
    reachMs === FIRST_REACH ? [minute + MINUTE - reachMs, minute + reachMs - 1] : [ms - reachMs, ms + reachMs];
  return [Math.max(0, from), Math.min(LAST_MS, to)];
}

export class EvidenceSearches {
  readonly gaps = new Set<string>();
  failure?: Failure;
  private isStruggling = false;

  private constructor(
    readonly asked: EvidenceRequest,
    readonly reader: PageReader,
    private readonly connection: Cluster,
    readonly idQuery: IdQuery,
    private readonly inScopeQuery: JsonObject,
  ) {}

  static async open(asked: EvidenceRequest, reader: PageReader, connection: Cluster): Promise<EvidenceSearches> {
    const queries = await Promise.all([
      idQueryFor(connection),
      filterFor({ same: asked.scope, hidden: [] }, connection),
    ]);
    return new EvidenceSearches(asked, reader, connection, ...queries);
  }

  /** A cluster that has failed or is struggling is asked for nothing more. A shard that is merely broken stops nothing. */
  get mayGoOn(): boolean {
    return !this.failure && !this.isStruggling;
  }

  /** Whether a search that should match this entry shows, by missing it, that the index lacks the words sought. */
  canCheckBy(entry: Entry): boolean {
    const isForeign = entry === this.asked.anchor && !('id' in this.asked.centre);
    return this.mayGoOn && this.gaps.size === 0 && !isForeign && this.reader.source.filters.length === 0;
  }

  /** The field list is a costly question, and most fields can simply be searched. With `isMapped` it is asked anyway. */
  hasFieldQuery(isMapped = false): Promise<JsonObject> {
    const { connection } = this;
    const { field } = this.asked;
    const known = isMapped || isInText(field) ? connection : { ...connection, mapping: async () => undefined };
    return filterFor({ same: [], has: field, hidden: [] }, { ...known, source: { ...connection.source, filters: [] } });
  }

  checkDocValues(entries: Entry[]): Promise<void> {
    return checkForDocValues(this.asked.field, entries, this.reader, this.connection);
  }

  /** Before a value is said to be far or absent: whether the scope's and the field's queries can find one. */
  checkQueries(near: Entry[]): Promise<void> {
    const { anchor, field, scope } = this.asked;
    const narrowing = { same: scope, has: isInText(field) ? field : undefined, hidden: [] };
    return checkQueriesOn(narrowing, [...(anchor ? [anchor] : []), ...near], this.reader, this.connection);
  }

  /** Before an id is sought in texts: whether the index has it as a word wherever it stands. Asked once for each index. */
  async checkAnalyser(entry: Entry): Promise<void> {
    const { messageField, stored } = readingOf(entry);
    if (!messageField || this.reader.dialect.punctuatedField || isRuntime(messageField, this.reader.source)) return;
    const query = allOf(entriesQuery([entry]), keepsPunctuation(messageField, stored));
    const { entries } = await this.connection.readOnce(`analyser of ${entry.index} ${messageField}`, () =>
      this.page({ query, direction: 'newer', size: 1 }, [entry.ms, entry.ms]),
    );
    if (entries.length > 0) this.reader.turnToPunctuatedWords(messageField);
  }

  inScope(entries: Entry[]): Entry[] {
    return entries.filter((entry) => matchesNarrowing(entry, { same: this.asked.scope, hidden: [] }));
  }

  /** The first matches of a range, oldest first. */
  async earliest(
    query: JsonObject,
    range: TimeRange,
    size: number,
    breadth: Breadth = {},
  ): Promise<{ entries: Entry[]; isCut: boolean }> {
    const { entries, full } = await this.firstOf({ query, direction: 'newer', size, ...breadth }, range);
    return { entries: sortOutward(entries, 'newer'), isCut: full };
  }

  /** The nearest matches on each side of an entry or a time. */
  async around(
    query: JsonObject,
    centre: Instant | SortPosition,
    range: TimeRange,
    size: number,
    { sides: wanted = DIRECTIONS, ...breadth }: Breadth & { sides?: readonly Direction[] } = {},
  ): Promise<Around> {
    const isCentre = (entry: Entry): boolean => 'id' in centre && entryKey(entry) === entryKey(centre);
    const onSide = (entries: Entry[], side: Direction): Entry[] =>
      entries.filter((entry) => !isCentre(entry) && isOlder(entry, centre) === (side === 'older'));
    const read = async (side: Direction): Promise<Page> => {
      if (!wanted.includes(side)) return NO_PAGE;
      // A search with a cursor cannot be merged, so one is used only where the centre's millisecond crowds the page.
      const page = await this.firstOf({ query, direction: side, size, ...breadth }, halfOf(range, centre.ms, side));
      const isCrowded = page.full && 2 * onSide(page.entries, side).length < size;
      return isCrowded && this.mayGoOn ? this.beyond(query, centre, range, side, size) : page;
    };
    const [older, newer] = await Promise.all([read('older'), read('newer')]);
    const all = distinctEntries([...older.entries, ...newer.entries]);
    const sides = bothSides((side) => sortOutward(onSide(all, side), side));
    return { ...sides, isCut: { older: older.full, newer: newer.full }, hasCentre: all.some(isCentre) };
  }

  /** One page of a side, from a place on. With `only`, it fetches just what holds that field and the scope. */
  beyond(
    query: JsonObject,
    from: Instant | SortPosition,
    range: TimeRange,
    direction: Direction,
    size: number,
    only?: string,
  ): Promise<Page> {
    const request = {
      query,
      direction,
      size,
      after: this.cursorAt(from, direction),
      only: only ? fieldsChecked({ same: this.asked.scope, has: only, hidden: [] }) : undefined,
    };
    return this.page(request, halfOf(range, from.ms, direction));
  }

  /** The engine's work grows with the matches in a range, and a full page from a short one is the very same page. */
  private async firstOf({ isBroad, ...request }: PageRequest & Breadth, [from, to]: TimeRange): Promise<Page> {
    if (!isBroad || !this.asked.mayBeBusy) return this.page(request, [from, to]);
    const short: TimeRange = request.direction === 'newer' ? [from, from + BUSY_REACH] : [to - BUSY_REACH, to];
    const page = await this.page({ ...request, count: true }, short);
    noteCount(this.connection.memory, page.total ?? 0, BUSY_REACH, short[0]);
    return page.full || !this.mayGoOn ? page : this.page(request, [from, to]);
  }

  private cursorAt(from: Instant | SortPosition, direction: Direction): Json[] | undefined {
    const { source, dialect } = this.reader;
    // The anchor may have been read in another dialect. Its whole millisecond then goes to both sides.
    return 'sort' in from && from.sort.length === sortFor(source, dialect, direction).length
      ? cursorAt(from.sort, direction)
      : undefined;
  }

  /** The fields whose long integers must keep their digits. */
  private get exactFields(): string[] {
    const { anchor, field } = this.asked;
    const longIds = (anchor ? candidatesOf(anchor) : []).filter(
      ({ isWhole, text }) => isWhole && /^\d{16,}$/.test(text),
    );
    return [...fieldsBehind(field), ...longIds.map((id) => id.field)];
  }

  private async page(wanted: PageRequest, range: TimeRange): Promise<Page> {
    const { reader, connection, exactFields } = this;
    const request = { ...wanted, query: allOf(reader.within(...range), this.inScopeQuery, wanted.query) };
    const search = async (): Promise<Page> => {
      const page = await reader.page(request);
      const exact = await longIntegerRestorer(page.entries, reader, connection, exactFields);
      return { ...page, entries: page.entries.map(exact) };
    };
    try {
      const name = JSON.stringify([request, reader.dialect, exactFields]);
      const page = await connection.readOnce(name, search, range[1]);
      for (const gap of page.gaps) this.gaps.add(gap);
      this.isStruggling ||= page.timedOut || page.gaps.some((gap) => OVERLOADED.test(gap));
      return page;
    } catch (error) {
      if (!(error instanceof SearchError)) throw error;
      this.failure ??= error.failure;
      return NO_PAGE;
    }
  }
}

function halfOf([from, to]: TimeRange, ms: number, side: Direction): TimeRange {
  return side === 'older' ? [from, ms] : [ms, to];
}
