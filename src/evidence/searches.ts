// The searches behind the evidence. Each is bounded in time and size, and a failed one is noted, not thrown.

import { fieldsBehind } from '../entries/chosen-field';
import {
  bothSides,
  DIRECTIONS,
  type Direction,
  distinctEntries,
  type Entry,
  type Sides,
  type SortPosition,
} from '../entries/entry';
import type { Json, JsonObject } from '../entries/json';
import type { Key } from '../entries/keys';
import { type Instant, LAST_MS, MINUTE, SECOND } from '../entries/time';
import { sortOutward } from '../neighbours/order';
import { restoreLongIntegers } from '../search/long-integers';
import { keyQuery } from '../search/narrowing';
import { allOf, cursorAt, sortFor } from '../search/queries';
import type { Connection, Page, PageReader, PageRequest } from '../search/reader';
import { type Failure, SearchError } from '../search/search';
import { checkForDocValues } from '../search/unseen-holders';
import { isOlder } from './findings';
import type { SampleCache } from './sample-cache';

export type TimeRange = [from: number, to: number];

/** The entries on both sides of a point, nearest first. */
export interface Stretch extends Sides<Entry[]> {
  /** There may be more within the range. */
  isCut: Sides<boolean>;
  range: TimeRange;
}

export type StretchCache = SampleCache<Stretch>;

export const FIRST_REACH = 15 * MINUTE;
/** Fetched past those that are needed, so that the next entry's sample is among them. */
const SPARE = 25;
const SPARE_FOR_MANY = 400;
/** The engine orders only by the millisecond, so the outermost few of a page may not be the nearest. */
const UNSURE = 5;
/** A range that ends in the future gains entries all the time. */
const OPEN_END_KEPT_FOR = 2 * SECOND;
const NO_PAGE: Page = { entries: [], full: false, gaps: [], timedOut: false, rounded: false };

/** The first range is the same for all entries of one minute, which lets them share searches. */
export function rangeAround(ms: number, reachMs: number): TimeRange {
  const minute = Math.floor(ms / MINUTE) * MINUTE;
  const [from, to] =
    reachMs === FIRST_REACH ? [minute + MINUTE - reachMs, minute + reachMs - 1] : [ms - reachMs, ms + reachMs];
  return [Math.max(0, from), Math.min(LAST_MS, to)];
}

function msPerEntry({ older, newer }: Stretch): number {
  const times = [...older, ...newer].map(({ ms }) => ms);
  return times.length > 1 ? (Math.max(...times) - Math.min(...times)) / times.length : 0;
}

export class EvidenceSearches {
  readonly gaps = new Set<string>();
  failure?: Failure;

  constructor(
    private readonly reader: PageReader,
    private readonly connection: Connection,
    private readonly cache: StretchCache,
    private readonly asked: { centre: Instant | SortPosition; freshSince: number; isOneOfMany: boolean },
    /** The fields whose long integers must keep their digits. */
    private readonly exactFields: string[],
  ) {}

  get isComplete(): boolean {
    return !this.failure && this.gaps.size === 0;
  }

  /** The `count` nearest entries on each side that match. Reusing an earlier search gives the very same ones. */
  async nearest(query: JsonObject, range: TimeRange, count: number): Promise<Stretch> {
    const { centre, freshSince, isOneOfMany } = this.asked;
    const name = this.nameFor(query, Math.floor(centre.ms / FIRST_REACH));
    const tried = new Set<unknown>();
    const sizes = bothSides(() => count + SPARE);
    // Until one stretch shows how dense the logs are, any other may be near enough.
    let nearEnough = Number.POSITIVE_INFINITY;
    for (;;) {
      const apart = ({ ms }: { ms: number }): number => Math.abs(ms - centre.ms);
      const [earlier] = this.cache
        .under(name, freshSince)
        .filter((each) => !tried.has(each) && apart(each) <= nearEnough)
        .sort((a, b) => apart(a) - apart(b));
      if (!earlier) return this.cutFrom(await this.shared(name, this.readStretch(query, range, sizes)), range, count);
      tried.add(earlier);
      const stretch = await earlier.result;
      if (!stretch) continue;
      if (this.serves(stretch, range, count, earlier.at)) return this.cutFrom(stretch, range, count);
      nearEnough = msPerEntry(stretch) * SPARE_FOR_MANY;
      // Hits come in order of time, so the next ones lie further the same way.
      if (isOneOfMany && apart(earlier) <= nearEnough)
        sizes[centre.ms <= earlier.ms ? 'older' : 'newer'] = count + SPARE_FOR_MANY;
    }
  }

  /** The first `count` entries of a range that match. */
  async earliest(query: JsonObject, range: TimeRange, count: number): Promise<{ entries: Entry[]; isCut: boolean }> {
    const name = this.nameFor(query, range, count);
    const read = async (): Promise<Stretch> => {
      const { entries, full } = await this.page({ query, direction: 'newer', size: count }, range);
      return { older: [], newer: sortOutward(entries, 'newer'), isCut: { older: false, newer: full }, range };
    };
    const earlier = this.cache.under(name, this.asked.freshSince).find(({ at }) => this.isSettled(range, at));
    const { newer, isCut } = (earlier && (await earlier.result)) ?? (await this.shared(name, read()));
    return { entries: newer, isCut: isCut.newer };
  }

  checkHolders(field: string, entries: Entry[]): Promise<void> {
    return checkForDocValues(field, entries, this.reader, this.connection);
  }

  keyQuery(key: Key): JsonObject {
    return keyQuery(key, this.reader.dialect);
  }

  /** One page of a side, from the centre or from `after`. With `only`, it fetches just what holds that field. */
  side(
    query: JsonObject,
    range: TimeRange,
    direction: Direction,
    size: number,
    options: { after?: Entry; only?: string } = {},
  ): Promise<Page> {
    const { after = this.asked.centre, only } = options;
    const half: TimeRange = direction === 'older' ? [range[0], after.ms] : [after.ms, range[1]];
    const request = {
      query,
      direction,
      size,
      after: this.cursorAt(after, direction),
      only: only ? fieldsBehind(only) : undefined,
    };
    return this.page(request, half);
  }

  private cursorAt(from: Instant | SortPosition, direction: Direction): Json[] | undefined {
    const { source, dialect } = this.reader;
    // The anchor may have been read in another dialect. Its whole millisecond then goes to both sides.
    return 'sort' in from && from.sort.length === sortFor(source, dialect, direction).length
      ? cursorAt(from.sort, direction)
      : undefined;
  }

  private isSettled([, to]: TimeRange, readAt: number): boolean {
    return to < readAt || Date.now() - readAt < OPEN_END_KEPT_FOR;
  }

  private split(entries: Entry[], [from, to]: TimeRange): Sides<Entry[]> {
    const { centre } = this.asked;
    const isCentre = ({ id, index }: Entry): boolean => 'id' in centre && id === centre.id && index === centre.index;
    const others = distinctEntries(entries).filter((entry) => entry.ms >= from && entry.ms <= to && !isCentre(entry));
    return bothSides((side) =>
      sortOutward(
        others.filter((entry) => isOlder(entry, centre) === (side === 'older')),
        side,
      ),
    );
  }

  private serves(stretch: Stretch, range: TimeRange, count: number, readAt: number): boolean {
    const [from, to] = stretch.range;
    const sides = this.split([...stretch.older, ...stretch.newer], range);
    const covers = { older: from <= range[0], newer: to >= range[1] && this.isSettled(range, readAt) };
    const hasSide = (side: Direction): boolean =>
      sides[side].length >= count + UNSURE || (!stretch.isCut[side] && covers[side]);
    return DIRECTIONS.every(hasSide);
  }

  private cutFrom(stretch: Stretch, range: TimeRange, count: number): Stretch {
    const sides = this.split([...stretch.older, ...stretch.newer], range);
    const isCut = bothSides((side) => sides[side].length >= count || stretch.isCut[side]);
    return { ...bothSides((side) => sides[side].slice(0, count)), isCut, range };
  }

  private async readStretch(query: JsonObject, range: TimeRange, sizes: Sides<number>): Promise<Stretch> {
    const [older, newer] = await Promise.all([
      this.side(query, range, 'older', sizes.older),
      this.side(query, range, 'newer', sizes.newer),
    ]);
    return { older: older.entries, newer: newer.entries, isCut: { older: older.full, newer: newer.full }, range };
  }

  private nameFor(...parts: Json[]): string {
    return JSON.stringify([parts, this.reader.dialect, this.exactFields]);
  }

  private shared(name: string, reading: Promise<Stretch>): Promise<Stretch> {
    this.cache.add(
      name,
      this.asked.centre.ms,
      reading.then((stretch) => (this.isComplete ? stretch : undefined)),
    );
    return reading;
  }

  private async page(request: PageRequest, range: TimeRange): Promise<Page> {
    try {
      const page = await this.reader.page({ ...request, query: allOf(this.reader.within(...range), request.query) });
      await restoreLongIntegers(page.entries, this.reader, this.connection, this.exactFields);
      for (const gap of page.gaps) this.gaps.add(gap);
      return page;
    } catch (error) {
      if (!(error instanceof SearchError)) throw error;
      this.failure ??= error.failure;
      return NO_PAGE;
    }
  }
}
