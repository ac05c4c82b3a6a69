// Orders the entries within one millisecond, which is as finely as the engine sorts a `date`.
import {
  type Direction,
  distinctEntries,
  type Entry,
  entryKey,
  orderFieldsOf,
  type SortPosition,
  signOf,
} from '../entries/entry';
import type { Json, JsonObject } from '../entries/json';
import { compareInstants, type Instant, NANOS_PER_MS } from '../entries/time';
import { allOf, cursorAt, entriesQuery, exists, noneOf } from '../search/queries';
import type { Page, PageReader, PageRequest } from '../search/reader';
import { SearchError } from '../search/search';
import { compareEntries, sortOutward } from './order';
import { type UnfetchedTie, unfetchedTiesAmong } from './ties';

/** Spare rows, so that a page seldom ends inside the millisecond that the window ends in. */
export const SPARE_ENTRIES = 20;
/** The most sort keys fetched to order one millisecond by its extra digits. */
const KEY_BUDGET = 20_000;

/** Sort keys read to learn whether any entry of a crowded millisecond has extra digits. */
const KEYS_PROBED = 300;

/** Where a walk starts: at an entry, or at a bare time, which counts as just before entries of that time. */
export type Pivot = SortPosition | Instant;

export interface MillisecondRun {
  /** Nearest first, with none left out. */
  entries: Entry[];
  /** The run reaches the edge of the millisecond. */
  complete: boolean;
  unfetchedTie?: UnfetchedTie;
}

/** The engine knows neither the extra digits, nor a field that it did not sort by, nor the order of a cut line's pieces. */
function hasDigits({ nanos, orderField, piece }: SortPosition): boolean {
  return nanos > 0 || orderField !== undefined || piece !== undefined;
}

function liesBeyond(entry: SortPosition, pivot: Pivot | undefined, direction: Direction): boolean {
  if (!pivot) return true;
  if ('id' in pivot) return entryKey(entry) !== entryKey(pivot) && signOf(direction) * compareEntries(entry, pivot) > 0;
  return compareInstants(entry, pivot) >= 0 === (direction === 'newer');
}

/** Puts the entries of one millisecond in true order, without downloading a crowded one whole. */
export class MillisecondWalk {
  readonly gaps: string[] = [];
  private keys?: Promise<Entry[]>;
  private probe?: Promise<boolean>;

  constructor(
    private readonly reader: PageReader,
    private readonly ms: number,
    private readonly query: JsonObject,
    /** What is already fetched of this millisecond: all of it, unless `full`. */
    private readonly sample: Pick<Page, 'entries' | 'full'>,
  ) {}

  /** At least `count` + 1 entries past the pivot, or all there are. The extra one shows a tie at the edge. */
  async outward(direction: Direction, count: number, pivot?: Pivot): Promise<MillisecondRun> {
    const { entries, full } = this.sample;
    if (!full) return { entries: this.beyond(entries, direction, pivot), complete: true };
    if (entries.some(hasDigits) || (pivot && 'id' in pivot && hasDigits(pivot)))
      return this.byExtraDigits(direction, count, pivot);
    this.probe ??= this.findsDigits();
    const [run, isMixed] = await Promise.all([this.inEngineOrder(direction, count, pivot), this.probe]);
    return run && !isMixed ? run : this.byExtraDigits(direction, count, pivot);
  }

  /** A few precise times can hide among many coarse ones, where the engine's order would misplace them. */
  private async findsDigits(): Promise<boolean> {
    let probed = 0;
    for await (const { entries } of this.pages({ direction: 'newer', size: KEYS_PROBED, only: [] })) {
      if (entries.some(hasDigits)) return true;
      probed += entries.length;
      if (probed + SPARE_ENTRIES >= KEYS_PROBED) break;
    }
    return false;
  }

  private beyond(entries: Entry[], direction: Direction, pivot: Pivot | undefined): Entry[] {
    const past = distinctEntries(entries).filter((entry) => liesBeyond(entry, pivot, direction));
    return sortOutward(past, direction);
  }

  private async page(request: PageRequest): Promise<Page> {
    const page = await this.reader.page({ ...request, inOneMs: true });
    this.gaps.push(...page.gaps);
    return page;
  }

  /** Pages in the engine's order. A full page's last key may repeat on other shards, so it is left to the next. */
  private async *pages(request: Omit<PageRequest, 'query'>): AsyncGenerator<Page> {
    let { after, size, count } = request;
    for (;;) {
      const page = await this.page({ ...request, query: this.query, after, size, count });
      const last: Json[] | undefined = page.entries.at(-1)?.sort;
      if (!page.full || !last) return yield page;
      const lastKey = JSON.stringify(last);
      yield { ...page, entries: page.entries.filter(({ sort }) => JSON.stringify(sort) !== lastKey) };
      const next = cursorAt(last, request.direction);
      if (JSON.stringify(next) === JSON.stringify(after)) {
        if (size >= this.reader.dialect.pageSize) {
          throw new SearchError({ message: 'More entries share one sort key than fit in a page. Narrow the search.' });
        }
        size *= 4;
      }
      [after, count] = [next, false];
    }
  }

  /** With no extra digits, the engine's order is ours. Gives up on meeting an entry that has some. */
  private async inEngineOrder(direction: Direction, count: number, pivot?: Pivot): Promise<MillisecondRun | undefined> {
    if (pivot && !('id' in pivot) && pivot.nanos > 0 === (direction === 'newer'))
      return { entries: [], complete: true };
    const after = pivot && 'id' in pivot ? cursorAt(pivot.sort, direction) : undefined;
    const [run, unordered] = await Promise.all([this.walk(direction, count, after, pivot), this.lacksTiebreak()]);
    return run && { ...run, unfetchedTie: unordered ? run.unfetchedTie : undefined };
  }

  private async walk(
    direction: Direction,
    count: number,
    after?: Json[],
    pivot?: Pivot,
  ): Promise<MillisecondRun | undefined> {
    const run: MillisecondRun = { entries: [], complete: false };
    for await (const page of this.pages({ direction, size: count + SPARE_ENTRIES, after, count: true })) {
      if (page.entries.some(hasDigits)) return undefined;
      run.unfetchedTie ??= { ms: this.ms, nanos: 0, span: NANOS_PER_MS, total: page.total ?? 0 };
      run.entries = this.beyond([...run.entries, ...page.entries], direction, pivot);
      run.complete = !page.full;
      if (run.entries.length > count) break;
    }
    return run;
  }

  /** One entry without the tiebreak, fetched or not, could belong anywhere in the millisecond. */
  private async lacksTiebreak(): Promise<boolean> {
    const { tiebreak } = this.reader.dialect;
    if (!tiebreak) return true;
    const query = allOf(this.query, noneOf(exists(tiebreak)));
    return (await this.page({ query, direction: 'newer', size: 1, only: [] })).entries.length > 0;
  }

  /** The engine cannot sort by the extra digits, so we sort the keys and fetch only the wanted rows. */
  private async byExtraDigits(direction: Direction, count: number, pivot?: Pivot): Promise<MillisecondRun> {
    this.keys ??= this.allKeys();
    const keys = this.beyond(await this.keys, direction, pivot);
    const wanted = keys.slice(0, count + 1);
    const { pageSize } = this.reader.dialect;
    const entries: Entry[] = [];
    for (let start = 0; start < wanted.length; start += pageSize) {
      const refs = wanted.slice(start, start + pageSize);
      const query = allOf(this.reader.within(this.ms, this.ms), entriesQuery(refs));
      entries.push(...(await this.page({ query, direction, size: refs.length })).entries);
    }
    // The tie that the run ends in goes on among entries that were not fetched.
    const edge = wanted.at(-1)?.nanos ?? -1;
    const unfetchedTies = unfetchedTiesAmong(
      sortOutward(distinctEntries(await this.keys), 'newer'),
      this.reader.dialect.tiebreak,
    );
    const unfetchedTie = unfetchedTies.find(({ nanos, span }) => edge >= nanos && edge < nanos + span);
    return { entries: sortOutward(entries, direction), complete: wanted.length === keys.length, unfetchedTie };
  }

  private async allKeys(): Promise<Entry[]> {
    const keys: Entry[] = [];
    const only = orderFieldsOf(this.sample.entries);
    for await (const page of this.pages({ direction: 'newer', size: this.reader.dialect.pageSize, only })) {
      keys.push(...page.entries);
      if (page.full && keys.length >= KEY_BUDGET) {
        this.gaps.push(`Only the first ${KEY_BUDGET.toLocaleString('en')} entries of one millisecond were ordered.`);
        break;
      }
    }
    return keys;
  }
}
