// Learns which kinds of line open and close the requests of one stream. A thread waits between requests, and the
// order of its lines repeats.

import type { Edge, Kind } from './kinds';

/** A line of a stream. */
export interface Beat extends Kind {
  /** Milliseconds since the line before. The first has none. */
  pause?: number;
  /** The first long id in it. */
  id?: string;
}

export type Marks = Partial<Record<Edge, string>>;

const LONG_SHARE = 0.07;
/** How rarely chance may give a kind as many long pauses. */
const CHANCE = 0.005;
const SOME = 0.1;
const MOST = 0.6;
const NEARLY_ALL = 0.8;

const OPPOSITE = { opens: 'closes', closes: 'opens' } as const;

function countsOf(beats: Beat[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { name } of beats) counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}

function shareOf<T>(items: T[], test: (item: T) => boolean): number {
  return items.filter(test).length / Math.max(1, items.length);
}

/** The stream read from its end, where a closing line opens. */
function reversed(beats: Beat[]): Beat[] {
  return beats
    .map((beat, at) => ({ ...beat, edge: beat.edge && OPPOSITE[beat.edge], pause: beats[at + 1]?.pause }))
    .reverse();
}

/** Each runs from one line of a kind up to the next. */
function roundsOf(beats: Beat[], opener: string): Beat[][] {
  const starts = [...beats.keys()].filter((at) => beats[at]?.name === opener);
  return starts.slice(1).map((end, round) => beats.slice(starts[round], end));
}

/** How likely `hits` of `drawn` lines are to be of a kind that has `count` of `total`, at most. */
function chanceOf(hits: number, drawn: number, count: number, total: number): number {
  let chance = 1;
  for (let hit = 0; hit < hits; hit++) chance *= ((drawn - hit) * (count - hit)) / (hit + 1) / (total - hit);
  return chance;
}

/** The kinds that long pauses come before, scored by (those pauses)² ÷ (its count). Words that agree need less proof. */
function afterPauses(beats: Beat[]): { name: string; score: number; isNamed: boolean }[] {
  const pauses = beats.flatMap(({ pause }) => pause ?? []).sort((a, b) => b - a);
  const [least = 0, usual = 0] = [LONG_SHARE, MOST].map((share) => pauses[Math.floor(share * pauses.length)]);
  const long = beats.filter(({ pause = 0 }) => pause >= least && pause > usual);
  const [counts, named] = [countsOf(beats), namedOpeners(beats)];
  return [...countsOf(long)].flatMap(([name, hits]) => {
    const count = counts.get(name) ?? hits;
    const isNamed = named.includes(name) && hits >= NEARLY_ALL * long.length;
    const isProven =
      hits >= MOST * Math.min(count, long.length) && chanceOf(hits, long.length, count, beats.length) < CHANCE;
    return isNamed || isProven ? { name, score: hits ** 2 / count, isNamed } : [];
  });
}

/** For each other kind, how often it stands in each round. */
function talliesOf(rounds: Beat[][], opener: string): [name: string, counts: number[]][] {
  const inRounds = rounds.map(countsOf);
  const names = [...countsOf(rounds.flat()).keys()].filter((name) => name !== opener);
  return names.map((name) => [name, inRounds.map((counts) => counts.get(name) ?? 0)]);
}

/** The kinds that stand once in nearly every round. */
function regularsOf(rounds: Beat[][], opener: string): string[] {
  return talliesOf(rounds, opener).flatMap(([name, counts]) =>
    shareOf(counts, (count) => count === 1) >= NEARLY_ALL ? name : [],
  );
}

/** The lines of the kinds that are about as common as the opener, yet missing from some rounds and twice in others. */
function straysOf(rounds: Beat[][], opener: string): Beat[] {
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
function overlaps(rounds: Beat[][], opener: string): boolean {
  const strays = straysOf(rounds, opener);
  const [kinds, others] = [countsOf(strays).size, rounds.flat().length - rounds.length];
  // One kind may stray by chance, unless it closes requests or is all that they log.
  const isTelling = kinds > 1 || strays.some(({ edge }) => edge === 'closes') || strays.length > NEARLY_ALL * others;
  return isTelling && kinds >= regularsOf(rounds, opener).length;
}

/** The closing kind is the last of the regular ones, if its words or its place say so. */
function marksFrom(beats: Beat[], opener: string): Marks | undefined {
  const rounds = roundsOf(beats, opener);
  if (overlaps(rounds, opener)) return undefined;
  const regulars = regularsOf(rounds, opener);
  const lasts = rounds.flatMap((round) => round.findLast(({ name }) => regulars.includes(name)) ?? []);
  const closer = lasts.find(({ name }) => shareOf(lasts, (last) => last.name === name) >= NEARLY_ALL);
  const endsRounds = rounds.length > 2 && shareOf(rounds, (round) => round.at(-1)?.name === closer?.name) >= MOST;
  return { opens: opener, closes: closer?.edge === 'closes' || endsRounds ? closer?.name : undefined };
}

/** The kinds that recur and whose words open a request, the commonest first. */
function namedOpeners(beats: Beat[]): string[] {
  const counts = [...countsOf(beats.filter(({ edge }) => edge === 'opens'))];
  return counts.sort(([, a], [, b]) => b - a).flatMap(([name, count]) => (count > 1 ? name : []));
}

/** A kind that may open requests, in the stream as it is or read from its end. */
interface Guess {
  name: string;
  beats: Beat[];
}

function linesOf({ name, beats }: Guess): Beat[] {
  return beats.filter((beat) => beat.name === name);
}

/** In a pool that never rests, the longest pause is the slowest step. There "Completed" leads straight to "GET". */
function followsCloser({ name, beats }: Guess): boolean {
  const linesBefore = beats.filter((_, at) => beats[at + 1]?.name === name);
  return shareOf(linesBefore, ({ edge }) => edge === 'closes') >= NEARLY_ALL && Boolean(marksFrom(beats, name)?.closes);
}

/** As "Task <id> succeeded" does. */
function hasFreshIds(guess: Guess): boolean {
  const lines = linesOf(guess);
  return new Set(lines.flatMap(({ id }) => id ?? [])).size >= NEARLY_ALL * lines.length;
}

function orderRepeats({ name, beats }: Guess): boolean {
  const rounds = roundsOf(beats, name);
  return rounds.length > 1 && regularsOf(rounds, name).length > 0;
}

/** `isWhole` says that nothing came before the first line, which then opens a request. */
export function marksOf(forwards: Beat[], isWhole: boolean): Marks | undefined {
  const both = [forwards, reversed(forwards)];
  const named = both.flatMap((beats) => namedOpeners(beats).map((name) => ({ name, beats })));
  const [byPauses] = both
    .flatMap((beats) => afterPauses(beats).map((kind) => ({ ...kind, beats })))
    .sort((a, b) => Number(b.isNamed) - Number(a.isNamed) || b.score - a.score);
  // Where work comes in batches, the pauses part those, and each holds many requests.
  const outnumbers = (guess: Guess): boolean => !byPauses || MOST * linesOf(guess).length > linesOf(byPauses).length;
  const earliest = isWhole ? forwards.slice(0, 1).map(({ name }) => ({ name, beats: forwards })) : [];
  const byWords = named.find(followsCloser) ?? named.filter(hasFreshIds).find(outnumbers);
  // Among overlapping requests, some rare kind will seem to part them.
  if (
    !byWords &&
    named.some(({ name, beats }) => straysOf(roundsOf(beats, name), name).some(({ edge }) => edge === 'closes'))
  )
    return undefined;
  const best = byWords ?? byPauses ?? [...named, ...earliest].find(orderRepeats);
  const marks = best && marksFrom(best.beats, best.name);
  return best?.beats === forwards ? marks : marks && { opens: marks.closes, closes: marks.opens };
}
