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
import { type Instant, LAST_MS, MINUTE, SECOND } from '../entries/time';
import { sortOutward } from '../neighbours/order';
import type { KeyQuery } from '../search/key-query';
import { restoreLongIntegers } from '../search/long-integers';
import { allOf, cursorAt, sortFor } from '../search/queries';
import type { Connection, Page, PageReader, PageRequest } from '../search/reader';
import { type Failure, SearchError } from '../search/search';
import { checkForDocValues } from '../search/unseen-holders';
import { isOlder } from './findings';
import type { SampleCache } from './sample-cache';
import { cutFrom, msPerEntry, planStretch, reachesEnds, SPARE, type Stretch, type TimeRange } from './stretch';

export type StretchCache = SampleCache<Stretch>;

export const FIRST_REACH = 15 * MINUTE;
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

/** Only entries of one period share a stretch, so that none waits for a search about another time. */
function periodOf(ms: number): number {
  return Math.floor(ms / FIRST_REACH);
}

export class EvidenceSearches {
  readonly gaps = new Set<string>();
  failure?: Failure;

  constructor(
    private readonly reader: PageReader,
    private readonly connection: Connection,
    private readonly cache: StretchCache,
    private readonly asked: { centre: Instant | SortPosition; freshSince: number; otherTimes: number[] },
    /** The fields whose long integers must keep their digits. */
    private readonly exactFields: string[],
    readonly keyQuery: KeyQuery,
  ) {}

  get isComplete(): boolean {
    return !this.failure && this.gaps.size === 0;
  }

  get docValues(): string[] | undefined {
    return this.reader.dialect.docValues;
  }

  /** The `count` nearest matches on each side, in the first range. Reusing an earlier search gives the very same ones. */
  async nearest(query: JsonObject, count: number): Promise<Stretch> {
    const { centre, freshSince, otherTimes } = this.asked;
    const range = rangeAround(centre.ms, FIRST_REACH);
    const name = this.nameFor(query, periodOf(centre.ms));
    const apart = ({ span: [from, to] }: { span: TimeRange }): number => Math.max(0, from - centre.ms, centre.ms - to);
    const tried = new Set<unknown>();
    let spacing: number | undefined;
    for (;;) {
      const untried = this.cache.under(name, freshSince).filter((each) => !tried.has(each));
      const nearEnough = (spacing ?? 0) * SPARE;
      // The oldest is the likeliest to be in already, and it shows how dense the logs are.
      const earlier =
        spacing === undefined
          ? untried.at(-1)
          : untried.filter((each) => apart(each) <= nearEnough).sort((a, b) => apart(a) - apart(b))[0];
      if (!earlier) break;
      tried.add(earlier);
      const stretch = await earlier.result;
      if (!stretch) continue;
      const sides = this.split(stretch, range);
      if (this.serves(stretch, sides, range, count, earlier.at)) return cutFrom(stretch, sides, range, count);
      spacing = msPerEntry(stretch);
    }
    const sharing = otherTimes.filter((ms) => periodOf(ms) === periodOf(centre.ms));
    const { span, sizes } = planStretch(centre.ms, sharing, count, spacing);
    const forAll: TimeRange = [rangeAround(span[0], FIRST_REACH)[0], rangeAround(span[1], FIRST_REACH)[1]];
    const stretch = await this.shared(name, span, this.readStretch(query, forAll, sizes));
    return cutFrom(stretch, this.split(stretch, range), range, count);
  }

  /** The first `count` entries of a range that match. */
  async earliest(query: JsonObject, range: TimeRange, count: number): Promise<{ entries: Entry[]; isCut: boolean }> {
    const name = this.nameFor(query, range, count);
    const read = async (): Promise<Stretch> => {
      const { entries, full } = await this.page({ query, direction: 'newer', size: count }, range);
      return { older: [], newer: sortOutward(entries, 'newer'), isCut: { older: false, newer: full }, range };
    };
    const earlier = this.cache.under(name, this.asked.freshSince).find(({ at }) => this.isSettled(range, at));
    const { newer, isCut } = (earlier && (await earlier.result)) ?? (await this.shared(name, range, read()));
    return { entries: newer, isCut: isCut.newer };
  }

  checkHolders(field: string, entries: Entry[]): Promise<void> {
    return checkForDocValues(field, entries, this.reader, this.connection);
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

  private split({ older, newer }: Stretch, [from, to]: TimeRange): Sides<Entry[]> {
    const { centre } = this.asked;
    const isCentre = ({ id, index }: Entry): boolean => 'id' in centre && id === centre.id && index === centre.index;
    const others = [...older, ...newer].filter((entry) => entry.ms >= from && entry.ms <= to && !isCentre(entry));
    return bothSides((side) =>
      sortOutward(
        others.filter((entry) => isOlder(entry, centre) === (side === 'older')),
        side,
      ),
    );
  }

  private serves(stretch: Stretch, sides: Sides<Entry[]>, range: TimeRange, count: number, readAt: number): boolean {
    const { older, newer } = reachesEnds(stretch, range);
    const isWhole = { older, newer: newer && this.isSettled(range, readAt) };
    return DIRECTIONS.every((side) => sides[side].length >= count + UNSURE || isWhole[side]);
  }

  private async readStretch(query: JsonObject, range: TimeRange, sizes: Sides<number>): Promise<Stretch> {
    const [older, newer] = await Promise.all([
      this.side(query, range, 'older', sizes.older),
      this.side(query, range, 'newer', sizes.newer),
    ]);
    // Both sides may hold the centre's millisecond.
    const onlyNewer = distinctEntries([...older.entries, ...newer.entries]).slice(older.entries.length);
    return { older: older.entries, newer: onlyNewer, isCut: { older: older.full, newer: newer.full }, range };
  }

  private nameFor(...parts: Json[]): string {
    return JSON.stringify([parts, this.reader.dialect, this.exactFields]);
  }

  private shared(name: string, span: TimeRange, reading: Promise<Stretch>): Promise<Stretch> {
    this.cache.add(
      name,
      span,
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
