// Finds where an entry's request begins and ends among the lines of its thread, worker, process or source (its stream).

import { type Entry, entryKey } from '../entries/entry';
import { oncePer } from '../entries/memo';
import { SECOND } from '../entries/time';
import type { StreamLines } from './findings';
import { LONG_SILENCE, reachesBeyond, requestsByClosers, requestsInFlight } from './in-flight';
import { isOverlapping, type Marks, marksOf } from './marks';
import { linesOf, type StreamLine, splitBefore } from './stream-lines';

export interface Bounds {
  /** Oldest first, with the entry itself. With no bounds, that and its stack trace are all. */
  entries: Entry[];
  doubt?: 'between' | 'overlap' | 'unbounded';
  /** It runs to the end of what was read. */
  isOpen: boolean;
  /** More of the stream may change it. */
  needsMore: boolean;
}

/** A burst of lines is a request if the pauses around it are this many times as long as it is. */
const SILENCE = 20;
const LONGEST_BURST = 50;
/** A pause is a rest between requests if it is no shorter than the usual rest divided by this. */
const REST_SPREAD = 4;
const FEW_REQUESTS = 3;

const median = (numbers: number[]): number | undefined => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const traceIdsIn = (lines: StreamLine[]): number => new Set(lines.flatMap(({ traceId }) => traceId ?? [])).size;

/** One request after another, each with its opening line, its closing line, or both. */
function requestsInTurn(lines: StreamLine[], { opens, closes }: Marks, isSource: boolean): StreamLine[][] {
  const byClosers = closes ? requestsByClosers(lines, closes) : [];
  if (!opens) return byClosers;
  const outer = byClosers.filter((each) => {
    const places = each.map((line) => lines.indexOf(line));
    return Math.max(...places) - Math.min(...places) >= places.length;
  });
  const parts = splitBefore(lines, ({ name }, at) => name === opens || lines[at - 1]?.name === closes);
  const marked = parts.filter((part) => part[0]?.name === opens || part.at(-1)?.name === closes);
  // In a whole source, what follows a request that never closed is as likely the program's restart.
  const untilSilence = (part: StreamLine[]): StreamLine[] =>
    isSource && part.at(-1)?.name !== closes
      ? (splitBefore(part, ({ pause = 0 }) => pause >= LONG_SILENCE)[0] ?? [])
      : part;
  return [...outer, ...marked.map(untilSilence)];
}

/** Where only some lines have a trace id, the thread's rests lie between one id and the next. */
function requestsByTraceIds(lines: StreamLine[]): StreamLine[][] {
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
function burstAround(lines: StreamLine[], at: number, { isCut }: StreamLines): StreamLine[][] {
  const pauseBefore = (place: number): number =>
    lines[place]?.pause ?? (isCut[place === 0 ? 'older' : 'newer'] ? 0 : Number.POSITIVE_INFINITY);
  let [first, last, length] = [at, at, 0];
  while (last - first < LONGEST_BURST) {
    const shorter = Math.min(pauseBefore(first), pauseBefore(last + 1));
    if (shorter >= Math.max(SECOND, SILENCE * length) && last > first) break;
    [first, last] = shorter === pauseBefore(first) ? [first - 1, last] : [first, last + 1];
    if (first < 0 || last >= lines.length) return [];
    length += shorter;
  }
  const [opening, ...rest] = lines.slice(first, last + 1).map(({ name }) => name);
  const isOnce = opening !== undefined && !rest.includes(opening) && 2 * new Set(rest).size >= rest.length;
  return isOnce && rest.length < LONGEST_BURST ? [lines.slice(first, last + 1)] : [];
}

const readLines = oncePer(({ entries, from }: StreamLines): [lines: StreamLine[], at: number] => {
  const lines = linesOf(entries);
  return [lines, lines.findIndex((line) => line.entries.some((entry) => entryKey(entry) === entryKey(from)))];
});

function boundsFrom(request: StreamLine[], read: StreamLines): Bounds {
  const [lines] = readLines(read);
  const isOpen = (request[0] === lines[0] && read.isCut.older) || (request.at(-1) === lines.at(-1) && read.isCut.newer);
  return { entries: request.flatMap(({ entries }) => entries), isOpen, needsMore: isOpen };
}

/** The entry with its stack trace, and no more. */
export function traceAround(read: StreamLines): Bounds {
  const [lines, at] = readLines(read);
  return boundsFrom(lines.slice(at, at + 1), read);
}

export const boundsOf = oncePer((read: StreamLines): Bounds => {
  const { stream, isCut, reachMs, isForTrace } = read;
  if (isForTrace) return traceAround(read);
  const [lines, at] = readLines(read);
  const isWhole = !isCut.older && reachMs === undefined;
  // A whole source may hold any number of threads, so its requests must be seen both to open and to close.
  const isSource = stream.name === 'source';
  const learnt = marksOf(lines, isWhole);
  const marks = isSource && !(learnt?.opens && learnt.closes) ? undefined : learnt;
  const overlaps = marks !== undefined && isOverlapping(lines, marks);
  const byMarks = overlaps ? requestsInFlight(lines, marks, isWhole) : requestsInTurn(lines, marks ?? {}, isSource);
  const byIds = isSource || overlaps || stream.name === 'process' ? [] : requestsByTraceIds(lines);
  const byBurst = isSource || marks ? [] : burstAround(lines, at, read);
  const agreeWithIds = byMarks.every((request) => traceIdsIn(request) <= 1);
  const own = (requests: StreamLine[][]): StreamLine[][] =>
    requests.filter((each) => each.some((line) => line === lines[at]) && traceIdsIn(each) <= 1);
  // Marks may cut a request at a loop, and rests at a long wait, so the longer one counts.
  const traced = own([...(agreeWithIds ? byMarks : []), ...byIds]).filter((each) => traceIdsIn(each) === 1);
  const [request] = [...traced.sort((a, b) => b.length - a.length), ...own([...byMarks, ...byBurst])];
  const isBetween =
    agreeWithIds && marks?.opens && (marks.closes || lines.slice(0, at).some(({ name }) => name === marks.opens));
  const doubt = request ? undefined : overlaps ? 'overlap' : isBetween ? 'between' : 'unbounded';
  // Reading more may reveal bounds, or correct those learnt from few requests. A whole pod or file seldom has any.
  const mayLearn = request
    ? FEW_REQUESTS * (request.length - 1) > lines.length
    : doubt !== 'between' && (!isSource || learnt !== undefined);
  const bounds = request ? boundsFrom(request, read) : traceAround(read);
  const isPartial = (isCut.older || isCut.newer) && (mayLearn || overlaps || reachesBeyond(lines, at, marks?.closes));
  return { ...bounds, doubt, needsMore: bounds.isOpen || isPartial };
});
