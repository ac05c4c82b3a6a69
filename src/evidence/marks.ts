// Measures the signs that a pattern opens or closes the requests of one thread: its words, the pauses before it, and an
// order that repeats. Such patterns are the thread's "marks", and a "round" runs from one opening line to the next.

import type { Edge } from '../entries/line-pattern';
import { oncePer } from '../entries/memo';
import { tallyBy } from '../entries/tally';
import { type StreamLine, splitBefore } from './stream-lines';

export interface Marks extends Partial<Record<Edge, string>> {
  /** Their words say so, and not only pauses or order. */
  isByWords?: boolean;
}

/** A pattern that may open requests, in the stream as it is or read from its end. */
export interface Guess {
  name: string;
  lines: StreamLine[];
}

const LONG_SHARE = 0.07;
/** A pattern counts as following the long pauses only if the odds of that by chance are below this. */
const CHANCE = 0.005;
const SOME = 0.1;
const MOST = 0.6;
const NEARLY_ALL = 0.8;

const OPPOSITE = { opens: 'closes', closes: 'opens' } as const;

const countsOf = (lines: StreamLine[]): Map<string, number> => tallyBy(lines, ({ name }) => name);

function shareOf<T>(items: T[], test: (item: T) => boolean): number {
  return items.filter(test).length / Math.max(1, items.length);
}

/** The stream read from its end, where a closing line opens. */
function reversed(lines: StreamLine[]): StreamLine[] {
  return lines
    .map((line, at) => ({ ...line, edge: line.edge && OPPOSITE[line.edge], pause: lines[at + 1]?.pause }))
    .reverse();
}

/** The stretches from one line of the opener's pattern to the next. */
function roundsOf(lines: StreamLine[], opener: string): StreamLine[][] {
  const rounds = splitBefore(lines, ({ name }) => name === opener).slice(0, -1);
  return rounds.filter(([first]) => first?.name === opener);
}

/** How likely `hits` of `drawn` lines are to be of a pattern that has `count` of `total`, at most. */
function chanceOf(hits: number, drawn: number, count: number, total: number): number {
  let chance = 1;
  for (let hit = 0; hit < hits; hit++) chance *= ((drawn - hit) * (count - hit)) / (hit + 1) / (total - hit);
  return chance;
}

/** The patterns that long pauses come before, scored by (those pauses)² ÷ (its count). Words that agree need less proof. */
function afterPauses(lines: StreamLine[]): (Guess & { score: number })[] {
  const pauses = lines.flatMap(({ pause }) => pause ?? []).sort((a, b) => b - a);
  const [least = 0, usual = 0] = [LONG_SHARE, MOST].map((share) => pauses[Math.floor(share * pauses.length)]);
  const long = lines.filter(({ pause = 0 }) => pause >= least && pause > usual);
  const [counts, named] = [countsOf(lines), namedOpeners(lines)];
  return [...countsOf(long)].flatMap(([name, hits]) => {
    const count = counts.get(name) ?? hits;
    if (named.includes(name) && hits >= NEARLY_ALL * long.length) return { name, lines, score: lines.length };
    const isProven =
      hits >= MOST * Math.min(count, long.length) && chanceOf(hits, long.length, count, lines.length) < CHANCE;
    return isProven ? { name, lines, score: hits ** 2 / count } : [];
  });
}

/** For each other pattern, how often it stands in each round. */
function talliesOf(rounds: StreamLine[][], opener: string): [name: string, counts: number[]][] {
  const inRounds = rounds.map(countsOf);
  const names = [...countsOf(rounds.flat()).keys()].filter((name) => name !== opener);
  return names.map((name) => [name, inRounds.map((counts) => counts.get(name) ?? 0)]);
}

/** The patterns that stand once in nearly every round. */
function regularsOf(rounds: StreamLine[][], opener: string): string[] {
  return talliesOf(rounds, opener).flatMap(([name, counts]) =>
    shareOf(counts, (count) => count === 1) >= NEARLY_ALL ? name : [],
  );
}

/** The lines of the patterns that are about as common as the opener, yet missing from some rounds and twice in others. */
function straysOf(rounds: StreamLine[][], opener: string): StreamLine[] {
  const names = talliesOf(rounds, opener).flatMap(([name, counts]) => {
    const mean = counts.reduce((sum, count) => sum + count) / counts.length;
    const astray = Math.min(
      shareOf(counts, (count) => count === 0),
      shareOf(counts, (count) => count > 1),
    );
    return astray >= SOME && Math.min(mean, 1 / mean) >= MOST ? name : [];
  });
  return rounds.flat().filter(({ name }) => names.includes(name));
}

/** Where requests overlap, as on an event loop, their lines fall into each other's rounds. */
function overlaps(rounds: StreamLine[][], opener: string): boolean {
  const strays = straysOf(rounds, opener);
  const [patterns, others] = [countsOf(strays).size, rounds.flat().length - rounds.length];
  // One irregular pattern may be chance, unless it closes requests or is all that they log.
  const isTelling = patterns > 1 || strays.some(({ edge }) => edge === 'closes') || strays.length > NEARLY_ALL * others;
  return isTelling && patterns >= regularsOf(rounds, opener).length;
}

/** The closing pattern is the last of the regular ones, if its words or its place say so. */
function marksFrom(lines: StreamLine[], opener: string): Marks | undefined {
  const rounds = roundsOf(lines, opener);
  if (overlaps(rounds, opener)) return undefined;
  const regulars = regularsOf(rounds, opener);
  const lasts = rounds.flatMap((round) => round.findLast(({ name }) => regulars.includes(name)) ?? []);
  const closer = lasts.find(({ name }) => shareOf(lasts, (last) => last.name === name) >= NEARLY_ALL);
  const endsRounds = rounds.length > 2 && shareOf(rounds, (round) => round.at(-1)?.name === closer?.name) >= MOST;
  return { opens: opener, closes: closer?.edge === 'closes' || endsRounds ? closer?.name : undefined };
}

/** The patterns that recur and whose words open a request, the commonest first. */
function namedOpeners(lines: StreamLine[]): string[] {
  const counts = [...countsOf(lines.filter(({ edge }) => edge === 'opens'))];
  return counts.sort(([, a], [, b]) => b - a).flatMap(([name, count]) => (count > 1 ? name : []));
}

/** A busy thread has no pause between requests. There a line such as "Completed" leads straight to "GET". */
export function followsCloser({ name, lines }: Guess): boolean {
  const linesBefore = lines.filter((_, at) => lines[at + 1]?.name === name);
  return shareOf(linesBefore, ({ edge }) => edge === 'closes') >= NEARLY_ALL && Boolean(marksFrom(lines, name)?.closes);
}

/** Whether nearly every such line has a new id, as "Task <id> succeeded" does. */
export function hasFreshIds({ name, lines }: Guess): boolean {
  const own = lines.filter((line) => line.name === name);
  return new Set(own.flatMap(({ id }) => id ?? [])).size >= NEARLY_ALL * own.length;
}

export function orderRepeats({ name, lines }: Guess): boolean {
  const rounds = roundsOf(lines, name);
  return rounds.length > 1 && regularsOf(rounds, name).length > 0;
}

/** Whether two requests open and then both close. One that never closes has merely died. */
export function isOverlapping(lines: StreamLine[], { opens, closes }: Marks): boolean {
  const marks = lines.map(({ name }) => (name === opens ? '(' : name === closes ? ')' : '')).join('');
  return /\(\((?:\(\))*\)(?:\(\))*\)/.test(marks);
}

/** Where requests overlap, their lines fall into each other's rounds, and only the words can be trusted. */
export function overlappingMarks(lines: StreamLine[]): Marks | undefined {
  const [opens, closes] = [lines, reversed(lines)].map((each) => namedOpeners(each)[0]);
  const counts = [opens, closes].map((name) => countsOf(lines).get(name ?? '') ?? 0);
  const arePaired = Math.min(...counts) >= MOST * Math.max(...counts);
  return arePaired && isOverlapping(lines, { opens, closes }) ? { opens, closes } : undefined;
}

/** The patterns whose words open a request, and then those whose words close one. */
export const guessesByWords = oncePer((forwards: StreamLine[]): Guess[] =>
  [forwards, reversed(forwards)].flatMap((lines) => namedOpeners(lines).map((name) => ({ name, lines }))),
);

export function guessByPauses(lines: StreamLine[]): Guess | undefined {
  return [lines, reversed(lines)].flatMap(afterPauses).sort((a, b) => b.score - a.score)[0];
}

/** Unset where requests turn out to overlap. */
export function marksOfGuess({ name, lines }: Guess, forwards: StreamLine[]): Marks | undefined {
  const marks = marksFrom(lines, name);
  return lines === forwards ? marks : marks && { opens: marks.closes, closes: marks.opens };
}
