// What every step of gathering one entry's evidence works with.

import type { Entry, SortPosition } from '../entries/entry';
import { entryKey } from '../entries/entry';
import type { JsonObject } from '../entries/json';
import type { Instant } from '../entries/time';
import { DAY } from '../entries/time';
import type { Narrowing } from '../search/narrowing';
import { matchesNarrowing } from '../search/narrowing';
import type { KeyChoices } from './choosing';
import type { Holder } from './findings';
import { holdersAmong } from './findings';
import type { TimeRange } from './searches';
import { type EvidenceSearches, FIRST_REACH, rangeAround } from './searches';

export interface EvidenceRequest {
  /** The anchor's place, or a bare time. */
  centre: Instant | SortPosition;
  anchor?: Entry;
  /** Empty when only related entries are wanted. */
  field: string;
  scope: Narrowing['same'];
  keys: KeyChoices;
  /** How often "look further" was pressed. */
  further: number;
  /** Nothing that was read before this time is reused. */
  freshSince: number;
  /** Other entries nearby are being looked up too. */
  isOneOfMany: boolean;
}

const WIDER_REACHES = [DAY, 30 * DAY];

export class EvidenceContext {
  readonly range: TimeRange;
  /** Searched only for what `range` does not hold. */
  readonly wideRange: TimeRange;
  /** Unset for all time. */
  readonly wideReach: number | undefined;

  constructor(
    readonly request: EvidenceRequest,
    readonly searches: EvidenceSearches,
    readonly filters: { all: JsonObject; holders: JsonObject },
    private readonly mappedHoldersFilter: () => Promise<JsonObject>,
  ) {
    this.wideReach = WIDER_REACHES[request.further];
    this.range = rangeAround(request.centre.ms, FIRST_REACH);
    this.wideRange = rangeAround(request.centre.ms, this.wideReach ?? Number.POSITIVE_INFINITY);
  }

  /** Asks the mapping whether the field can be searched for at all, and says whether that changed the filter. */
  async correctHoldersFilter(): Promise<boolean> {
    const [before, holders] = [this.filters.holders, await this.mappedHoldersFilter()];
    this.filters.holders = holders;
    return JSON.stringify(holders) !== JSON.stringify(before);
  }

  inScope(entries: Entry[]): Entry[] {
    const { scope, anchor } = this.request;
    return entries.filter(
      (entry) =>
        matchesNarrowing(entry, { same: scope, hidden: [] }) && (!anchor || entryKey(entry) !== entryKey(anchor)),
    );
  }

  holdersIn(entries: Entry[]): Holder[] {
    return holdersAmong(this.inScope(entries), this.request.field, this.request.centre);
  }
}
