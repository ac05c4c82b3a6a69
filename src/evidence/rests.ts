// Splits a thread's lines into requests at the pauses in which it was idle (its rests).

import { linePatternOf } from '../entries/line-pattern';
import { SECOND } from '../entries/time';
import type { StreamLines } from './findings';
import { FIRST_REACH } from './searches';
import { type StreamLine, splitBefore, traceIdsIn } from './stream-lines';

/** A burst of lines is a request if the pauses around it are this many times as long as it is. */
const SILENCE = 20;
const LONGEST_BURST = 50;
/** A pause is a rest between requests if it is no shorter than the usual rest divided by this. */
const REST_SPREAD = 4;

const median = (numbers: number[]): number | undefined => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Where only some lines have a trace id, the thread's rests lie between one id and the next. */
export function requestsByTraceIds(lines: StreamLine[]): StreamLine[][] {
  const places = [...lines.keys()].filter((at) => lines[at]?.traceId);
  const stretches = places.slice(1).map((end, turn) => lines.slice(places[turn], end + 1));
  const pausesIn = (some: StreamLine[]): number[] => some.slice(1).map(({ pause = 0 }) => pause);
  const rests = stretches.filter((each) => traceIdsIn(each) > 1).map((each) => Math.max(...pausesIn(each)));
  const shortestRest = Math.min(SECOND, (median(rests) ?? Number.POSITIVE_INFINITY) / REST_SPREAD);
  // On an event loop the pauses between two ids are no longer than any others.
  if ((median(pausesIn(lines).filter((pause) => !rests.includes(pause) && pause < SECOND)) ?? 0) >= shortestRest)
    return [];
  const within = new Set(stretches.flatMap((each) => (traceIdsIn(each) === 1 ? each.slice(1) : [])));
  const parts = splitBefore(lines, (line) => !within.has(line) && (line.pause ?? 0) >= shortestRest);
  return parts.filter((part) => traceIdsIn(part) === 1);
}

/** For a stream too short to show a pattern: the burst of lines around `at`, unless its lines repeat. */
export function burstAround(lines: StreamLine[], at: number, { stream, isCut }: StreamLines): StreamLine[][] {
  // A process that logs much is a daemon, whose bursts mix all that it does.
  if (stream.name === 'process' && lines.length > LONGEST_BURST) return [];
  // Past the lines that were read, only the time that was searched is known to be silent.
  const pauseBefore = (place: number): number =>
    lines[place]?.pause ?? (isCut[place === 0 ? 'older' : 'newer'] ? 0 : FIRST_REACH);
  let [first, last, length] = [at, at, 0];
  while (last - first < LONGEST_BURST) {
    const shorter = Math.min(pauseBefore(first), pauseBefore(last + 1));
    // One second may be a single tick of the log's clock.
    if (shorter > Math.max(SECOND, SILENCE * length) && last > first) break;
    [first, last] = shorter === pauseBefore(first) ? [first - 1, last] : [first, last + 1];
    if (first < 0 || last >= lines.length) return [];
    length += shorter;
  }
  const [opening, ...rest] = lines.slice(first, last + 1).map(({ entry }) => linePatternOf(entry).start);
  const isOnce = opening !== undefined && !rest.includes(opening) && 2 * new Set(rest).size >= rest.length;
  return isOnce && rest.length < LONGEST_BURST ? [lines.slice(first, last + 1)] : [];
}
