// Lays a result out as rows, with its request and values. The screen and the exports both read this.

import type { Compared } from '../../compare/comparison';
import type { Difference } from '../../compare/difference';
import { bothSides, type Entry, entryKey, type Sides } from '../../entries/entry';
import { type Instant, NANOS_PER_MS, nanosBetween } from '../../entries/time';
import { NOTHING_RELATED, type Related } from '../../evidence/related';
import { type Ending, endingOf, shownEntries } from '../../lookup/endings';
import { isFiltered, type Question } from '../../lookup/question';
import { distinctIn } from '../../lookup/repeats';
import { centreOf, type LoadedSide, type LookupResult } from '../../lookup/result';
import { type RankedValue, rankValues } from '../../lookup/values';
import { findTies, type Tie } from '../../neighbours/ties';
import { tiebreakOf } from '../../search/source';
import type { DataViewClient } from '../host';
import { markLongGaps } from './gaps';
import { markDifferences } from './row-differences';
import type { CompareState } from './running-compare';

export interface Row {
  key: string;
  /** The marker of a bare time has none. */
  entry?: Entry;
  time: Instant;
  /** Nanoseconds from the centre. */
  distance: number;
  /** Nanoseconds since the row before it in time. */
  delta?: number;
  /** In a whole request: the time before this row, where that is a large part of the request's. */
  gap?: number;
  /** From a comparison: how long that gap usually is, a step that is missing after this row, and whether this row is extra. */
  usualGap?: number;
  missing?: Difference;
  isExtra?: boolean;
  isTied: boolean;
  /** The further entries that say the same, where repeats are folded. */
  repeats?: Entry[];
  /** The tie that it is part of, where that runs on past the rows shown. */
  cut?: CutTie;
}

/** A tie that runs on past the rows shown. */
export interface CutTie {
  shown: number;
  total: number;
  atLeast: boolean;
  span: number;
}

export interface Table extends Pick<DataViewClient, 'source' | 'timeZone'> {
  question: Question;
  result: LookupResult;
  request: Related;
  /** The chosen field's, best first. */
  values: RankedValue[];
  /** Set where a newer lookup has not replaced these rows yet: the time at which they were asked for. */
  oldSince?: number;
  /** Set once Compare has been pressed. */
  comparing?: CompareState;
  rows: Row[];
  centreAt: number;
  isOldestFirst: boolean;
  endings: Sides<Ending>;
}

export const MARKER_KEY = 'marker';
const UNMARKED = { gap: undefined, usualGap: undefined, missing: undefined, isExtra: undefined };

/** Whether a side was read far enough past its outermost entry to have seen all of that entry's tie. */
function mayHoldMore({ next, readTo }: LoadedSide, outermost: Entry | undefined, { span }: Tie): boolean {
  const isReadPast = outermost && readTo !== undefined && (Math.abs(readTo - outermost.ms) + 1) * NANOS_PER_MS >= span;
  return next === 'more' && !isReadPast;
}

export function comparedIn({ comparing }: Pick<Table, 'comparing'>): Compared | undefined {
  return comparing?.comparison?.outcome === 'compared' ? comparing.comparison : undefined;
}

export function tableOf(
  result: LookupResult,
  { source, timeZone }: Pick<DataViewClient, 'source' | 'timeZone'>,
  {
    oldestFirst: isOldestFirst = false,
    oldSince,
    comparing,
  }: { oldestFirst?: boolean } & Pick<Table, 'oldSince' | 'comparing'> = {},
): Table | undefined {
  const { question } = result;
  const tiebreakField = question.tiebreak || tiebreakOf(source);
  const centre = centreOf(result);
  const anchor = 'entry' in question.centre ? result.anchor : undefined;
  if (!centre || ('entry' in question.centre && !anchor)) return undefined;
  const { older, newer } = result;
  // Spare entries past the window show whether it ends inside a tie.
  const distinct = distinctIn(result);
  const known = [...distinct.older.toReversed(), ...(anchor ? [anchor] : []), ...distinct.newer];
  const shown = bothSides((direction) => shownEntries(result, direction).length);
  const first = distinct.older.length - shown.older;
  const last = known.length - 1 - (distinct.newer.length - shown.newer);

  const tied = new Map<number, CutTie | undefined>();
  const repeats = [...distinct.repeats.values()].flat();
  const unfetchedTies = [...older.unfetchedTies, ...newer.unfetchedTies].map((tie) => ({
    ...tie,
    total: tie.total - repeats.filter(({ ms }) => ms === tie.ms).length,
  }));
  for (const tie of findTies(known, tiebreakField, unfetchedTies)) {
    const [from, to] = [Math.max(first, tie.first), Math.min(last, tie.last)];
    const mayGoOn =
      (tie.first === 0 && mayHoldMore(older, known[0], tie)) ||
      (tie.last === known.length - 1 && mayHoldMore(newer, known.at(-1), tie));
    const isCut = from <= to && to - from + 1 < tie.total;
    const cut = isCut
      ? { shown: to - from + 1, total: tie.total, atLeast: mayGoOn && !tie.counted, span: tie.span }
      : undefined;
    for (let position = from; position <= to; position++) tied.set(position, cut);
  }

  const rows = known.slice(first, last + 1).map((entry, offset): Row => {
    return {
      key: entryKey(entry),
      entry,
      time: entry,
      distance: nanosBetween(centre, entry),
      delta: offset > 0 ? nanosBetween(known[first + offset - 1] ?? entry, entry) : undefined,
      // A row is drawn again when any of its values changes, so each has its place from the start.
      ...UNMARKED,
      isTied: tied.has(first + offset),
      repeats: distinct.repeats.get(entryKey(entry)),
      cut: tied.get(first + offset),
    };
  });
  const isWholeRequest = question.onlyRelated && !isFiltered(question) && source.filters.length === 0;
  if (isWholeRequest) markLongGaps(rows);
  const compared = comparedIn({ comparing });
  if (compared) markDifferences(rows, compared.differences, isWholeRequest);
  if (!anchor)
    rows.splice(shown.older, 0, { key: MARKER_KEY, entry: result.anchor, time: centre, distance: 0, isTied: false });
  return {
    question,
    result,
    source,
    timeZone,
    oldSince,
    comparing,
    request: result.evidence?.related ?? NOTHING_RELATED,
    values: rankValues(result),
    rows: isOldestFirst ? rows : rows.reverse(),
    centreAt: isOldestFirst ? shown.older : shown.newer,
    isOldestFirst,
    endings: bothSides((direction) => endingOf(result, direction)),
  };
}
