// Finds where an entry's request begins and ends among the lines of its thread, worker, process or source (its stream).

import { type Entry, entryKey } from '../entries/entry';
import { oncePer } from '../entries/memo';
import type { StreamLines } from './findings';
import { LONG_SILENCE, reachesBeyond, requestsByClosers, requestsInFlight } from './in-flight';
import { isOverlapping, type Marks, marksOf } from './marks';
import { burstAround, requestsByTraceIds } from './rests';
import { linesOf, type StreamLine, splitBefore, traceIdsIn } from './stream-lines';
import { isWholeLog } from './streams';

export interface Bounds {
  /** Oldest first, with the entry itself. With no bounds, that and its stack trace are all. */
  entries: Entry[];
  doubt?: 'between' | 'overlap' | 'unbounded';
  /** It runs to the end of what was read. */
  isOpen: boolean;
  /** Other requests were running, and nothing says which closing line is its own. */
  lacksEnd?: boolean;
  /** More of the stream may change it. */
  needsMore: boolean;
}

/** One request after another, each with its opening line, its closing line, or both. */
function requestsInTurn(lines: StreamLine[], { opens, closes }: Marks, isSource: boolean): StreamLine[][] {
  const byClosers = closes ? requestsByClosers(lines, closes) : [];
  if (!opens) return byClosers;
  const outer = byClosers.filter((each) => {
    const places = each.map((line) => lines.indexOf(line));
    return Math.max(...places) - Math.min(...places) >= places.length;
  });
  const parts = splitBefore(lines, ({ name }, previous) => name === opens || previous?.name === closes);
  const marked = parts.filter((part) => part[0]?.name === opens || part.at(-1)?.name === closes);
  // In a whole source, what follows a request that never closed is as likely the program's restart.
  const untilSilence = (part: StreamLine[]): StreamLine[] =>
    isSource && part.at(-1)?.name !== closes
      ? (splitBefore(part, ({ pause = 0 }) => pause >= LONG_SILENCE)[0] ?? [])
      : part;
  return [...outer, ...marked.map(untilSilence)];
}

const isWhole = ({ isCut, reachMs }: StreamLines): boolean => !isCut.older && reachMs === undefined;

const readLines = oncePer((read: StreamLines): [lines: StreamLine[], at: number] => {
  const coarse = linesOf(read.entries);
  // "Record taken" and "Record applied" start alike. Where all lines do, only their whole patterns tell the steps apart.
  const areAlike = coarse.every(({ name }) => name === coarse[0]?.name) && !marksOf(coarse, isWhole(read));
  const lines = areAlike ? linesOf(read.entries, 'text') : coarse;
  return [lines, lines.findIndex((line) => line.entries.some((entry) => entryKey(entry) === entryKey(read.from)))];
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

/** The request of the line at `at`, on a stream that serves one at a time. */
function requestAt(read: StreamLines, marks: Marks = {}): StreamLine[] | 'between' | 'unbounded' {
  const [lines, at] = readLines(read);
  const { name } = read.stream;
  const byMarks = requestsInTurn(lines, marks, name === 'source');
  const byIds = name === 'source' || name === 'process' ? [] : requestsByTraceIds(lines);
  const byBurst = name === 'source' || marks.opens || marks.closes ? [] : burstAround(lines, at, read);
  const partsIn = (request: StreamLine[]): number =>
    byIds.filter((each) => each.some((line) => request.includes(line))).length;
  const agreeWithIds = byMarks.every((each) => traceIdsIn(each) <= 1 && (marks.isByWords || partsIn(each) <= 1));
  const own = (requests: StreamLine[][]): StreamLine[][] =>
    requests.filter((each) => each.some((line) => line === lines[at]) && traceIdsIn(each) <= 1);
  // Marks may cut a request at a loop, and rests at a long wait, so the longer one counts.
  const traced = own([...(agreeWithIds ? byMarks : []), ...byIds]).filter((each) => traceIdsIn(each) === 1);
  const [request] = [...traced.sort((a, b) => b.length - a.length), ...own([...byMarks, ...byBurst])];
  return request ?? (agreeWithIds && marks.opens && marks.closes ? 'between' : 'unbounded');
}

export const boundsOf = oncePer((read: StreamLines): Bounds => {
  const { stream, isCut, isForTrace } = read;
  if (isForTrace) return traceAround(read);
  if (isWholeLog(stream)) return { ...traceAround(read), doubt: 'unbounded' };
  const [lines, at] = readLines(read);
  const learnt = marksOf(lines, isWhole(read));
  // A whole source may hold any number of threads, so its requests must be seen to open, and said to close.
  const isSure = learnt?.opens && lines.some(({ name, edge }) => name === learnt.closes && edge === 'closes');
  const marks = stream.name !== 'source' || isSure ? learnt : undefined;
  const overlaps = marks !== undefined && isOverlapping(lines, marks);
  const found: StreamLine[] | NonNullable<Bounds['doubt']> = overlaps
    ? (requestsInFlight(lines, marks, isWhole(read)).find((each) => each.some((line) => line === lines[at])) ??
      'overlap')
    : requestAt(read, marks);
  const bounds = Array.isArray(found) ? boundsFrom(found, read) : { ...traceAround(read), doubt: found };
  // Reading more may reveal bounds, or correct those that run past a closing word. A whole pod or file seldom has any.
  const mayLearn = Array.isArray(found)
    ? !marks?.closes && found.slice(0, -1).some(({ edge }) => edge === 'closes')
    : found === 'unbounded' && stream.name !== 'source';
  const isPartial = (isCut.older || isCut.newer) && (mayLearn || overlaps || reachesBeyond(lines, at, marks?.closes));
  const lacksEnd = overlaps && Array.isArray(found) && found.at(-1)?.name !== marks.closes;
  return { ...bounds, lacksEnd, needsMore: bounds.isOpen || isPartial };
});
