// When a message was first and last logged in its service, how often, and whether it is new.

import type { Entry } from '../entries/entry';
import { dig, type Json, listOf, numberOf } from '../entries/json';
import { linePatternOf } from '../entries/line-pattern';
import { statedServiceOf } from '../entries/service';
import { DAY, MINUTE } from '../entries/time';
import { ownEntryQuery, patternQueries, serviceQuery } from '../search/pattern-query';
import { allOf } from '../search/queries';
import type { PageReader } from '../search/reader';
import { histogramOf, summaryBody } from '../search/timeline';
import { earliestTimeIn, requireComplete, someTimeIn } from './searches';

export interface MessageHistory {
  /** The period that was searched. It ends at the present, or else a week after the entry. */
  fromMs: number;
  toMs: number;
  isUpToNow: boolean;
  firstMs: number;
  lastMs: number;
  count: number;
  /** The search also matched other messages with the same words, so the count may be too high and the last time too late. */
  isApproximate: boolean;
  /** Set where the message is new: its service was already logging at this time, without it. */
  absentSinceMs?: number;
  /** The start of each quarter of an hour that has the message, with its count. */
  counts: [ms: number, count: number][];
}

const REACH = { before: DAY, after: 7 * DAY };
export const HISTORY_STEP = 15 * MINUTE;
const ENTRIES_CHECKED = 10;
/** A message is new if it was absent for this many times as long as it ever pauses, and for a minute. */
const TIMES_PAUSE = 3;

function longestPauseOf({ counts, firstMs, lastMs, count }: MessageHistory): number {
  const pauses = counts.map(([ms], at) => ms - (counts[at - 1]?.[0] ?? ms) - HISTORY_STEP);
  // The longest of so many random pauses is this many times their mean.
  return Math.max(...pauses, ((lastMs - firstMs) / Math.max(1, count - 1)) * (1 + Math.log(count)));
}

/** Undefined where the index cannot be searched for the message's words. */
export async function readHistory(entry: Entry, reader: PageReader): Promise<MessageHistory | undefined> {
  const same = patternQueries(entry, reader)?.same;
  if (!same) return undefined;
  const [now, field] = [Date.now(), reader.source.timeField];
  const [fromMs, toMs] = [Math.max(0, entry.ms - REACH.before), entry.ms + REACH.after];
  const [query, service] = [allOf(reader.within(fromMs, toMs), same), serviceQuery(entry, reader)];
  const aggs = { steps: histogramOf(reader, HISTORY_STEP), first: { min: { field } }, last: { max: { field } } };
  const [own, earliest, { aggregations }, otherMs] = await Promise.all([
    requireComplete(reader.page({ query: ownEntryQuery(entry, same, reader), direction: 'newer', size: 1 })),
    requireComplete(reader.page({ query, direction: 'newer', size: ENTRIES_CHECKED, isUnmerged: true })),
    requireComplete(reader.send(summaryBody(reader, query, aggs))),
    someTimeIn(reader, [fromMs, entry.ms], service),
  ]);
  if (own.entries.length === 0) return undefined;
  const isSame = (other: Entry): boolean =>
    linePatternOf(other).text === linePatternOf(entry).text && statedServiceOf(other) === statedServiceOf(entry);
  const numberAt = (value: Json | undefined, ...path: string[]): number => numberOf(dig(value, ...path)) ?? entry.ms;
  const counts = listOf(dig(aggregations, 'steps', 'buckets')).map((bucket): [number, number] => [
    numberAt(bucket, 'key'),
    numberAt(bucket, 'doc_count'),
  ]);
  const matching = earliest.entries.filter(isSame);
  const history = {
    fromMs,
    toMs: Math.min(toMs, Math.max(now, entry.ms)),
    isUpToNow: toMs >= now,
    firstMs: matching[0]?.ms ?? Math.floor(numberAt(aggregations, 'first', 'value')),
    lastMs: Math.floor(numberAt(aggregations, 'last', 'value')),
    count: counts.reduce((sum, [, count]) => sum + count, 0),
    isApproximate: matching.length < earliest.entries.length,
    counts,
  };
  if (matching.length === 0 || otherMs === undefined) return history;
  const earlyEnoughMs = Math.floor(history.firstMs - Math.max(MINUTE, TIMES_PAUSE * longestPauseOf(history)));
  // The service's first entry is no later than `otherMs`, which keeps this range short.
  const absentSinceMs = await earliestTimeIn(reader, [fromMs, Math.min(otherMs, earlyEnoughMs)], service);
  return { ...history, absentSinceMs };
}
