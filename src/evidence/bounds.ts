// Step three: where on its own stream an entry's request begins and ends.

import { type Entry, entryKey, type Sides } from '../entries/entry';
import { longIdIn } from '../entries/ids';
import { oncePer } from '../entries/memo';
import { readingOf } from '../entries/reading';
import { NANOS_PER_MS, nanosBetween, SECOND } from '../entries/time';
import { kindOf } from './kinds';
import { type Beat, type Marks, marksOf } from './marks';
import { outerRequestAt } from './nesting';
import type { Stream } from './origin';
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

/** A silence this many times as long as the lines within it sets them apart. */
const SILENCE = 20;
const LONGEST_BURST = 50;
const FEW_REQUESTS = 3;

function spanBetween(beats: Beat[], at: number, { opens, closes }: Marks): Span | Cut['doubt'] {
  const marks = beats.flatMap(({ name }, place) =>
    name === opens || name === closes ? { place, opens: name === opens } : [],
  );
  const passed = marks.filter((mark) => mark.place < at || (mark.place === at && mark.opens)).length;
  const [earlier, before, after, later] = [-2, -1, 0, 1].map((step) => marks[passed + step]);
  const [isOpened, isClosed] = [before?.opens === true, after?.opens === false];
  if (opens && !isOpened && !isClosed) return before || closes ? 'between' : 'unbounded';
  // Opened twice and closed twice: two requests overlap here.
  if (isOpened && isClosed && earlier?.opens && later?.opens === false) return 'unbounded';
  return [before ? before.place + Number(!isOpened) : 0, after ? after.place - Number(!isClosed) : beats.length - 1];
}

/** With too few lines to learn from: those that stand alone between two silences, if they do not repeat. */
function burstAround(beats: Beat[], at: number, isCut: Sides<boolean>): Span | undefined {
  const pauseBefore = (place: number): number =>
    beats[place]?.pause ?? (isCut[place === 0 ? 'older' : 'newer'] ? 0 : Number.POSITIVE_INFINITY);
  let [first, last, length] = [at, at, 0];
  while (last - first < LONGEST_BURST) {
    const shorter = Math.min(pauseBefore(first), pauseBefore(last + 1));
    if (shorter >= Math.max(SECOND, SILENCE * length) && last > first) break;
    if (shorter === Number.POSITIVE_INFINITY) return undefined;
    [first, last] = shorter === pauseBefore(first) ? [first - 1, last] : [first, last + 1];
    if (first < 0 || last >= beats.length) return undefined;
    length += shorter;
  }
  const [opening, ...rest] = beats.slice(first, last + 1).map(({ name }) => name);
  const isOnce = opening !== undefined && !rest.includes(opening) && 2 * new Set(rest).size >= rest.length;
  return isOnce && rest.length < LONGEST_BURST ? [first, last] : undefined;
}

export const cutOf = oncePer(({ stream, from, entries, isCut, isForTrace }: StreamLines): Cut => {
  const blocks = blocksOf(entries);
  const at = blocks.findIndex((block) => block.some((entry) => entryKey(entry) === entryKey(from)));
  const beats = blocks.map(([lead], place): Beat => {
    const previous = blocks[place - 1]?.at(-1);
    const kind = kindOf(lead);
    const id = kind.edge && longIdIn(readingOf(lead).message.slice(0, 300))?.text;
    return { ...kind, id, pause: previous && nanosBetween(previous, lead) / NANOS_PER_MS };
  });
  const marks = isForTrace ? undefined : marksOf(beats, !isCut.older);
  // A whole source may hold any number of threads, so its requests must be seen both to open and to close.
  const isSure = stream.name !== 'source' || (marks?.opens !== undefined && marks.closes !== undefined);
  const found = (isSure && (marks ? spanBetween(beats, at, marks) : burstAround(beats, at, isCut))) || 'unbounded';
  const closers = [...beats.keys()].filter((place) => isSure && beats[place]?.name === marks?.closes);
  const outer = outerRequestAt(
    blocks.map(([lead]) => lead),
    closers,
    at,
  );
  if (Array.isArray(outer))
    return { entries: outer.flatMap((place) => blocks[place] ?? []), isOpen: false, needsMore: false };
  const [first, last] = Array.isArray(found) ? found : [at, at];
  const isOpen = (first === 0 && isCut.older) || (last === blocks.length - 1 && isCut.newer);
  // More lines may show what these did not, or were too few requests' to show. A whole source seldom has bounds.
  const mayLearn = found === 'unbounded' ? stream.name !== 'source' : FEW_REQUESTS * (last - first) > beats.length;
  return {
    entries: blocks.slice(first, last + 1).flat(),
    doubt: Array.isArray(found) ? undefined : found,
    isOpen,
    needsMore: isOpen || (outer === 'unclosed' && isCut.newer) || (mayLearn && (isCut.older || isCut.newer)),
  };
});
