// What every step of gathering one entry's evidence works with.

import { chosenValue, fieldsBehind, isInText, isPresent } from '../entries/chosen-field';
import type { Entry, SortPosition } from '../entries/entry';
import { entryKey } from '../entries/entry';
import type { JsonObject } from '../entries/json';
import type { Instant } from '../entries/time';
import { DAY } from '../entries/time';
import { keyQueryFor } from '../search/key-query';
import type { Narrowing } from '../search/narrowing';
import { filterFor, matchesNarrowing } from '../search/narrowing';
import type { Connection, PageReader } from '../search/reader';
import { type KeyChoices, possibleKeys } from './choosing';
import type { Holder } from './findings';
import { holdersAmong } from './findings';
import { EvidenceSearches, FIRST_REACH, rangeAround, type StretchCache } from './searches';
import type { TimeRange } from './stretch';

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
  /** Of the entries that are being looked up along with this one. */
  otherTimes: number[];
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

export async function openContext(
  asked: EvidenceRequest,
  reader: PageReader,
  connection: Connection,
  cache: StretchCache,
): Promise<EvidenceContext> {
  const { anchor, scope } = asked;
  // An anchor that has the field needs no other entry's value.
  const field = anchor && isPresent(chosenValue(anchor, asked.field)) ? '' : asked.field;
  const narrowing = { same: scope, hidden: [] };
  const holdersFilter = (known: Connection): Promise<JsonObject> =>
    filterFor({ ...narrowing, has: field || undefined }, known);
  const [keyQuery, all, holders] = await Promise.all([
    keyQueryFor(connection),
    filterFor(narrowing, connection),
    // The field list is a costly question, and most fields can simply be searched.
    holdersFilter(isInText(field) || scope.length > 0 ? connection : { ...connection, mapping: async () => undefined }),
  ]);
  const longKeys = (anchor ? possibleKeys(anchor) : []).filter(
    ({ isWhole, text }) => isWhole && /^\d{16,}$/.test(text),
  );
  const exactFields = [...fieldsBehind(asked.field), ...longKeys.map((key) => key.field)];
  const searches = new EvidenceSearches(reader, connection, cache, asked, exactFields, keyQuery);
  return new EvidenceContext({ ...asked, field }, searches, { all, holders }, () => holdersFilter(connection));
}
