// Reads one side of a window, widening the time range only while it is short.
import { type Direction, type Entry, signOf } from '../entries/entry';
import type { JsonObject } from '../entries/json';
import { DAY, LAST_MS, MINUTE } from '../entries/time';
import { allOf } from '../search/queries';
import type { Page, PageReader } from '../search/reader';
import { type Failure, SearchError } from '../search/search';
import { busySpan, type DensityMemory } from './density';
import { MillisecondWalk, type Pivot, SPARE_ENTRIES } from './millisecond';
import { sortOutward } from './order';
import type { UnfetchedTie } from './ties';

/** A narrow range touches few shards, so a side widens only while it is short. */
const USUAL_REACH = 15 * MINUTE;
const REACHES = [USUAL_REACH, DAY, 30 * DAY, Number.POSITIVE_INFINITY];

export interface SideRequest {
  count: number;
  /** The farthest millisecond to look at. */
  limit?: number;
  /** How far the entries are likely to reach, in milliseconds. No narrower range is tried. */
  likelySpan?: number;
  /** The first range, in milliseconds, where a full page is known or hoped to lie within it. */
  sureSpan?: number;
}

export interface Side {
  /** Nearest first, with none left out. There may be more than were asked for. */
  entries: Entry[];
  /** What lies past the last entry: maybe more, nothing at all, or nothing up to the limit. */
  next: 'more' | 'end' | 'limit';
  /** Every millisecond up to this one is accounted for. Unset when the side stops inside one. */
  readTo?: number;
  unfetchedTies: UnfetchedTie[];
  /** Why entries may be missing. */
  gaps: string[];
  failure?: Failure;
}

export interface CentreMillisecond {
  pivot: Pivot;
  walk: MillisecondWalk;
}

export function emptySide(): Side {
  return { entries: [], next: 'more', unfetchedTies: [], gaps: [] };
}

/** Walks one side of a window outward from its centre, a millisecond boundary at a time. */
export class SideWalk {
  private readonly side = emptySide();
  private readonly sign: 1 | -1;
  private readonly lastMs: number;
  /** Every millisecond from the centre up to this one is accounted for. */
  private edge: number;
  private readonly reaches: number[];
  private step = 0;

  constructor(
    private readonly reader: PageReader,
    private readonly filter: JsonObject,
    private readonly centreMs: number,
    private readonly direction: Direction,
    private readonly request: SideRequest,
    /** Empty where the filter leaves out entries, of which the log's density says nothing. */
    density: DensityMemory,
  ) {
    this.sign = signOf(direction);
    this.edge = centreMs;
    this.lastMs = Math.min(LAST_MS, Math.max(0, request.limit ?? (direction === 'newer' ? LAST_MS : 0)));
    const guess = busySpan(density, request.count, centreMs) ?? USUAL_REACH;
    // The newest entries may not have arrived yet.
    const mayFallShort = direction === 'newer' && centreMs + guess > Date.now() - MINUTE;
    const first = Math.min(request.sureSpan ?? USUAL_REACH, mayFallShort ? USUAL_REACH : guess);
    this.reaches = first < USUAL_REACH ? [first, ...REACHES] : REACHES;
  }

  async read(centre: Promise<CentreMillisecond>): Promise<Side> {
    // Started before the centre is awaited, so that both go in one batch.
    let stretch = this.missing > 0 && !this.exhausted ? this.fetchStretch() : undefined;
    stretch?.catch(() => undefined);
    const { pivot, walk } = await centre;
    try {
      let open = await this.takeInstant(walk, pivot);
      while (open && !this.exhausted && (stretch || this.missing > 0)) {
        open = await this.takeStretch(await (stretch ?? this.fetchStretch()));
        stretch = undefined;
      }
      if (open) this.side.readTo = this.edge;
      if (open && this.exhausted) this.side.next = this.request.limit === undefined ? 'end' : 'limit';
    } catch (error) {
      if (!(error instanceof SearchError)) throw error;
      this.side.failure = error.failure;
    }
    return { ...this.side, gaps: [...new Set(this.side.gaps)] };
  }

  private get missing(): number {
    return this.request.count - this.side.entries.length;
  }

  private get exhausted(): boolean {
    return this.sign * (this.lastMs - this.edge) <= 0;
  }

  private get reachMs(): number {
    const planned = this.reaches[this.step] ?? Number.POSITIVE_INFINITY;
    const reach = this.centreMs + this.sign * Math.max(planned, this.request.likelySpan ?? 0);
    // Little lies in the future, so one search covers all of it.
    const coversAll =
      this.sign * (reach - this.lastMs) > 0 || (this.sign > 0 && planned > USUAL_REACH && reach > Date.now());
    return coversAll ? this.lastMs : reach;
  }

  private fetchStretch(): Promise<Page> {
    while (this.sign * (this.reachMs - this.edge) <= 0) this.step++;
    const query = allOf(this.reader.within(this.edge + this.sign, this.reachMs), this.filter);
    return this.reader.page({ query, direction: this.direction, size: this.missing + SPARE_ENTRIES });
  }

  /** Takes a page's whole milliseconds. Says whether the walk can go on from `edge`. */
  private async takeStretch(page: Page): Promise<boolean> {
    this.side.gaps.push(...page.gaps);
    const cutMs = page.full ? page.entries.at(-1)?.ms : undefined;
    const whole = page.entries.filter(({ ms }) => ms !== cutMs);
    this.side.entries.push(...sortOutward(whole, this.direction));
    // A cluster that timed out is not asked for a wider range.
    if (page.timedOut) return false;
    if (cutMs === undefined) {
      this.edge = this.reachMs;
      return true;
    }
    if (this.sign * (cutMs - this.edge) <= 0) {
      throw new SearchError({ message: `An entry holds several times in ${this.reader.source.timeField}.` });
    }
    this.edge = cutMs - this.sign;
    const cut = page.entries.slice(whole.length);
    if (this.missing <= 0 || (whole.length > 0 && cut.length <= SPARE_ENTRIES)) return true;
    this.edge = cutMs;
    const query = allOf(this.reader.within(cutMs, cutMs), this.filter);
    return this.takeInstant(new MillisecondWalk(this.reader, cutMs, query, { entries: cut, full: true }));
  }

  private async takeInstant(walk: MillisecondWalk, pivot?: Pivot): Promise<boolean> {
    const { entries, complete, unfetchedTie } = await walk.outward(this.direction, this.missing, pivot);
    this.side.entries.push(...entries);
    this.side.gaps.push(...walk.gaps);
    if (unfetchedTie) this.side.unfetchedTies.push(unfetchedTie);
    return complete;
  }
}
