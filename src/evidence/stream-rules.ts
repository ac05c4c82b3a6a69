// Decides which lines of a thread, worker, process or source (a stream) are one request.
// docs/evidence.md shows the same two tables.

import { oncePer } from '../entries/memo';
import type { StreamLines } from './findings';
import { LONG_SILENCE, requestsByClosers, requestsInFlight } from './in-flight';
import {
  followsCloser,
  type Guess,
  guessByPauses,
  guessesByWords,
  hasFreshIds,
  type Marks,
  marksOfGuess,
  orderRepeats,
  overlappingMarks,
} from './marks';
import { burstAround, requestsByTraceIds } from './rests';
import { type StreamLine, splitBefore, traceIdsIn } from './stream-lines';

interface MarkRule {
  name: string;
  isByWords?: boolean;
  /** `isWhole` says that nothing came before the first line, which then opens a request. */
  find(lines: StreamLine[], isWhole: boolean): Guess | undefined;
}

/** Which pattern opens or closes a request. The first rule that finds one decides. */
export const MARK_RULES: MarkRule[] = [
  {
    name: 'One such as "GET" follows straight on one such as "Completed"',
    isByWords: true,
    find: (lines) => guessesByWords(lines).find(followsCloser),
  },
  {
    name: 'One such as "Task … succeeded" has a new id each time',
    isByWords: true,
    find: (lines) => guessesByWords(lines).find(hasFreshIds),
  },
  { name: 'It stands beside the longest pauses, and chance cannot explain that', find: guessByPauses },
  {
    name: 'The same steps repeat after it',
    find: (lines, isWhole) =>
      [...guessesByWords(lines), ...lines.slice(0, Number(isWhole)).map(({ name }) => ({ name, lines }))].find(
        orderRepeats,
      ),
  },
];

export function marksOf(lines: StreamLine[], isWhole: boolean): Marks | undefined {
  const overlapping = overlappingMarks(lines);
  if (overlapping) return overlapping;
  for (const { find, isByWords } of MARK_RULES) {
    const guess = find(lines, isWhole);
    const marks = guess && marksOfGuess(guess, lines);
    if (guess) return marks && { ...marks, isByWords };
  }
  return undefined;
}

export interface StreamFacts extends Marks {
  read: StreamLines;
  lines: StreamLine[];
  /** The place of the line whose request is sought. */
  at: number;
  isWhole: boolean;
  overlaps: boolean;
}

/** The requests of a stream that logs only how each one ends, and those that ran others inside them. */
const byClosers = oncePer(({ lines, opens, closes }: StreamFacts): StreamLine[][] => {
  const runsOthers = (request: StreamLine[]): boolean => {
    const places = request.map((line) => lines.indexOf(line));
    return Math.max(...places) - Math.min(...places) >= places.length;
  };
  return closes ? requestsByClosers(lines, closes).filter((request) => !opens || runsOthers(request)) : [];
});

const byOpeners = oncePer(({ lines, opens, closes, read }: StreamFacts): StreamLine[][] => {
  const parts = opens ? splitBefore(lines, ({ name }, previous) => name === opens || previous?.name === closes) : [];
  // In a whole source, what follows a request that never closed is as likely the program's restart.
  const untilSilence = (part: StreamLine[]): StreamLine[] =>
    read.stream.name === 'source' && part.at(-1)?.name !== closes
      ? (splitBefore(part, ({ pause = 0 }) => pause >= LONG_SILENCE)[0] ?? [])
      : part;
  return parts.filter((part) => part[0]?.name === opens || part.at(-1)?.name === closes).map(untilSilence);
});

/** A process or a source may have many threads, and so never rest. */
const byRests = oncePer(({ lines, read }: StreamFacts): StreamLine[][] =>
  ['source', 'process'].includes(read.stream.name) ? [] : requestsByTraceIds(lines),
);

/** Marks are wrong if they put two trace ids together. Those that no words confirm must not span a rest either. */
export function marksAgreeWithIds(facts: StreamFacts): boolean {
  const restsIn = (request: StreamLine[]): number =>
    byRests(facts).filter((each) => each.some((line) => request.includes(line))).length - 1;
  return [...byClosers(facts), ...byOpeners(facts)].every(
    (each) => traceIdsIn(each) <= 1 && (facts.isByWords || restsIn(each) <= 0),
  );
}

interface CutRule {
  name: string;
  /** Only such a rule is tried where requests overlap, and it is tried nowhere else. */
  isForOverlap?: boolean;
  find(facts: StreamFacts): StreamLine[][];
}

/** Each rule cuts the stream into requests. The first that puts the line into one decides. */
export const CUT_RULES: CutRule[] = [
  {
    name: 'Where requests overlap, the lines that point to one opening line',
    isForOverlap: true,
    find: (facts) => requestsInFlight(facts.lines, facts, facts.isWhole),
  },
  {
    name: 'From an opening line to its closing line, with one trace id among them',
    find: (facts) =>
      marksAgreeWithIds(facts)
        ? [...byClosers(facts), ...byOpeners(facts)].filter((each) => traceIdsIn(each) === 1)
        : [],
  },
  { name: 'From one rest of the thread to the next, with one trace id among them', find: byRests },
  { name: 'Up to a closing line, as far back as its stated duration reaches', find: byClosers },
  { name: 'From an opening line to its closing line, or to the next opening line', find: byOpeners },
  {
    name: 'With no such lines, a short burst between two silences',
    find: ({ lines, at, read, opens, closes }) =>
      read.stream.name === 'source' || opens || closes ? [] : burstAround(lines, at, read),
  },
];

export function requestOnStream(facts: StreamFacts): StreamLine[] | undefined {
  const hasLine = (request: StreamLine[]): boolean => request.some((line) => line === facts.lines[facts.at]);
  for (const { find, isForOverlap = false } of CUT_RULES) {
    const request = isForOverlap === facts.overlaps ? find(facts).find(hasLine) : undefined;
    if (request && (isForOverlap || traceIdsIn(request) <= 1)) return request;
  }
  return undefined;
}
