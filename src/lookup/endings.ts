// Which of a side's entries are shown, and why the side ends where it does.

import { DIRECTIONS, type Direction, type Entry, signOf } from '../entries/entry';
import { limitOf, SCAN_BUDGET } from './question';
import { distinctIn, isFolding } from './repeats';
import { centreOf, isInReach, type LookupResult } from './result';

/**
 * A side has its `count`, or nothing more exists (`end`), or it stops at the user's time limit (`within`), the end of
 * the `request`, our own bound on time (`reach`) or on scanning (`budget`), or a `fault`. An `open` one is still to be read.
 */
export type Ending = 'count' | 'end' | 'within' | 'request' | 'reach' | 'budget' | 'fault' | 'open';

/** The entries of a side that the question asks for, nearest first. */
export function shownEntries(result: LookupResult, direction: Direction): Entry[] {
  const entries = distinctIn(result)[direction].slice(0, result.question[direction]);
  return entries.filter((entry) => isInReach(result, direction, entry));
}

/** How many rows a side has loaded, shown or not. */
export function rowsLoaded(result: LookupResult, direction: Direction): number {
  return distinctIn(result)[direction].length + (result[direction].omittedRows ?? 0);
}

/** How many of a side's entries were read, and get no row of their own. */
export function passedOver(result: LookupResult, direction: Direction): number {
  const { skipped, entries } = result[direction];
  return skipped + entries.length - distinctIn(result)[direction].length;
}

export function endingOf(result: LookupResult, direction: Direction): Ending {
  const { question, narrowing, [direction]: side } = result;
  const shown = shownEntries(result, direction).length + (side.omittedRows ?? 0);
  const isAllShown = shown === rowsLoaded(result, direction);
  const atLimit = question.withinMs === undefined ? 'reach' : 'within';
  if (isAllShown && side.next === 'end' && side.gaps.length === 0) return 'end';
  // The last row's repeats are all in only once another entry has followed them.
  const mayRepeat = isFolding(question) && isAllShown && shown > 0 && side.next === 'more';
  if (shown >= question[direction] && !mayRepeat) return 'count';
  if (!isAllShown) return atLimit;
  if (side.failure || (side.gaps.length > 0 && side.next !== 'more')) return 'fault';
  // A request that no id joins has just the entries that the evidence saw.
  if (side.next !== 'more' && narrowing.related?.ids.length === 0) return 'request';
  const limit = limitOf(question, narrowing, direction, centreOf(result)?.ms ?? 0);
  if (side.next === 'limit' && limit !== undefined && signOf(direction) * (limit - (side.limit ?? 0)) <= 0)
    return atLimit;
  return passedOver(result, direction) >= SCAN_BUDGET * (question.further[direction] + 1) ? 'budget' : 'open';
}

/** Whether the rows, the request and the value are all in. Nothing waits for the timeline. */
export function isFinal(result: LookupResult): boolean {
  return result.evidence !== undefined && DIRECTIONS.every((side) => endingOf(result, side) !== 'open');
}
