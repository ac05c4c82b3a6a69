// Finds where an entry's request begins and ends among the lines of its thread, worker, process or source (its stream).

import { type Entry, entryKey } from '../entries/entry';
import { oncePer } from '../entries/memo';
import type { StreamLines } from './findings';
import { reachesBeyond } from './in-flight';
import { isOverlapping } from './marks';
import { linesOf, type StreamLine } from './stream-lines';
import { marksAgreeWithIds, marksOf, requestOnStream, type StreamFacts } from './stream-rules';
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

function factsOf(read: StreamLines): StreamFacts {
  const [lines, at] = readLines(read);
  const learnt = marksOf(lines, isWhole(read));
  // A whole source may hold any number of threads, so its requests must be seen to open, and said to close.
  const isSure = learnt?.opens && lines.some(({ name, edge }) => name === learnt.closes && edge === 'closes');
  const marks = read.stream.name !== 'source' || isSure ? learnt : undefined;
  return {
    ...marks,
    read,
    lines,
    at,
    isWhole: isWhole(read),
    overlaps: marks !== undefined && isOverlapping(lines, marks),
  };
}

function doubtOf(facts: StreamFacts): Bounds['doubt'] {
  if (facts.overlaps) return 'overlap';
  return facts.opens && facts.closes && marksAgreeWithIds(facts) ? 'between' : 'unbounded';
}

export const boundsOf = oncePer((read: StreamLines): Bounds => {
  const { stream, isCut, isForTrace } = read;
  if (isForTrace) return traceAround(read);
  if (isWholeLog(stream)) return { ...traceAround(read), doubt: 'unbounded' };
  const facts = factsOf(read);
  const [{ lines, at, closes, overlaps }, request] = [facts, requestOnStream(facts)];
  const bounds = request ? boundsFrom(request, read) : { ...traceAround(read), doubt: doubtOf(facts) };
  // Reading more may reveal bounds, or correct those that run past a closing word. A whole pod or file seldom has any.
  const mayLearn = request
    ? !closes && request.slice(0, -1).some(({ edge }) => edge === 'closes')
    : bounds.doubt === 'unbounded' && stream.name !== 'source';
  const isPartial = (isCut.older || isCut.newer) && (mayLearn || overlaps || reachesBeyond(lines, at, closes));
  const lacksEnd = overlaps && request && request.at(-1)?.name !== closes;
  return { ...bounds, lacksEnd, needsMore: bounds.isOpen || isPartial };
});
