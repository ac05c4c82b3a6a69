// Finds where an entry's request begins and ends among the lines of its thread, worker or process (its stream).

import { type Entry, entryKey, type Sides } from '../entries/entry';
import { longIdIn } from '../entries/id-spellings';
import { oncePer } from '../entries/memo';
import { readingOf } from '../entries/reading';
import { NANOS_PER_MS, nanosBetween, SECOND } from '../entries/time';
import { linePatternOf } from './line-pattern';
import { type Marks, marksOf, type StreamLine } from './marks';
import { outerRequestAt } from './nesting';
import type { Stream } from './streams';
import { blocksOf } from './traces';

/** A stream, as far as it was read around one entry. */
export interface StreamLines {
  stream: Stream;
  from: Entry;
  /** Oldest first, with `from`. */
  entries: Entry[];
  /** The stream goes on past them. */
  isCut: Sides<boolean>;
  /** Only the stack trace that `from` is a part of is wanted. */
  isForTrace?: boolean;
}

export interface Cut {
  /** Oldest first, with the entry itself. With no bounds, that and its stack trace are all. */
  entries: Entry[];
  doubt?: 'between' | 'unbounded';
  /** It runs to the end of what was read. */
  isOpen: boolean;
  /** More of the stream may change it. */
  needsMore: boolean;
}

type Span = [first: number, last: number];

/** A burst of lines is a request if the pauses around it are this many times as long as it is. */
const SILENCE = 20;
const LONGEST_BURST = 50;
const FEW_REQUESTS = 3;

function spanBetween(lines: StreamLine[], at: number, { opens, closes }: Marks): Span | Cut['doubt'] {
  const marks = lines.flatMap(({ name }, place) =>
    name === opens || name === closes ? { place, opens: name === opens } : [],
  );
  const passed = marks.filter((mark) => mark.place < at || (mark.place === at && mark.opens)).length;
  const [earlier, before, after, later] = [-2, -1, 0, 1].map((step) => marks[passed + step]);
  const [isOpened, isClosed] = [before?.opens === true, after?.opens === false];
  if (opens && !isOpened && !isClosed) return before || closes ? 'between' : 'unbounded';
  // Opened twice and closed twice: two requests overlap here.
  if (isOpened && isClosed && earlier?.opens && later?.opens === false) return 'unbounded';
  return [before ? before.place + Number(!isOpened) : 0, after ? after.place - Number(!isClosed) : lines.length - 1];
}

/** For a stream too short to show a pattern: the burst of lines around `at`, unless its lines repeat. */
function burstAround(lines: StreamLine[], at: number, isCut: Sides<boolean>): Span | undefined {
  const pauseBefore = (place: number): number =>
    lines[place]?.pause ?? (isCut[place === 0 ? 'older' : 'newer'] ? 0 : Number.POSITIVE_INFINITY);
  let [first, last, length] = [at, at, 0];
  while (last - first < LONGEST_BURST) {
    const shorter = Math.min(pauseBefore(first), pauseBefore(last + 1));
    if (shorter >= Math.max(SECOND, SILENCE * length) && last > first) break;
    if (shorter === Number.POSITIVE_INFINITY) return undefined;
    [first, last] = shorter === pauseBefore(first) ? [first - 1, last] : [first, last + 1];
    if (first < 0 || last >= lines.length) return undefined;
    length += shorter;
  }
  const [opening, ...rest] = lines.slice(first, last + 1).map(({ name }) => name);
  const isOnce = opening !== undefined && !rest.includes(opening) && 2 * new Set(rest).size >= rest.length;
  return isOnce && rest.length < LONGEST_BURST ? [first, last] : undefined;
}

export const cutOf = oncePer(({ stream, from, entries, isCut, isForTrace }: StreamLines): Cut => {
  const blocks = blocksOf(entries);
  const at = blocks.findIndex((block) => block.some((entry) => entryKey(entry) === entryKey(from)));
  const lines = blocks.map(([lead], place): StreamLine => {
    const previous = blocks[place - 1]?.at(-1);
    const pattern = linePatternOf(lead);
    const id = pattern.edge && longIdIn(readingOf(lead).message.slice(0, 300))?.text;
    return { ...pattern, id, pause: previous && nanosBetween(previous, lead) / NANOS_PER_MS };
  });
  const marks = isForTrace ? undefined : marksOf(lines, !isCut.older);
  // A whole source may hold any number of threads, so its requests must be seen both to open and to close.
  const isSure = stream.name !== 'source' || (marks?.opens !== undefined && marks.closes !== undefined);
  const found = (isSure && (marks ? spanBetween(lines, at, marks) : burstAround(lines, at, isCut))) || 'unbounded';
  const closers = [...lines.keys()].filter((place) => isSure && lines[place]?.name === marks?.closes);
  const outer = outerRequestAt(
    blocks.map(([lead]) => lead),
    closers,
    at,
  );
  if (Array.isArray(outer))
    return { entries: outer.flatMap((place) => blocks[place] ?? []), isOpen: false, needsMore: false };
  const [first, last] = Array.isArray(found) ? found : [at, at];
  const isOpen = (first === 0 && isCut.older) || (last === blocks.length - 1 && isCut.newer);
  // Reading more may reveal bounds, or correct those learnt from few requests. A whole pod or file seldom has any.
  const mayLearn = found === 'unbounded' ? stream.name !== 'source' : FEW_REQUESTS * (last - first) > lines.length;
  return {
    entries: blocks.slice(first, last + 1).flat(),
    doubt: Array.isArray(found) ? undefined : found,
    isOpen,
    needsMore: isOpen || (outer === 'unclosed' && isCut.newer) || (mayLearn && (isCut.older || isCut.newer)),
  };
});
