// A request that runs others inside it, on its own thread. The times that their closing lines state tell them apart.

import type { Entry } from '../entries/entry';
import { oncePer } from '../entries/memo';
import { readingOf } from '../entries/reading';
import { NANOS_PER_MS, nanosBetween, SECOND } from '../entries/time';

const TOOK = /\b(?:in|took|after) (\d+(?:\.\d+)?) ?(ms|s)\b/;
/** A request logs a little before its own clock starts. */
const LEEWAY_MS = 20;

const tookOf = oncePer((entry: Entry): number | undefined => {
  const [, amount, unit] = TOOK.exec(readingOf(entry).message.slice(0, 300)) ?? [];
  return amount === undefined ? undefined : Number(amount) * (unit === 's' ? SECOND : 1);
});

const msBetween = (line: Entry, closer: Entry): number => nanosBetween(line, closer) / NANOS_PER_MS;

/** Whether a line was written well before the request of this closing line began. */
function precedes(line: Entry, closer: Entry): boolean {
  const took = tookOf(closer) ?? Number.POSITIVE_INFINITY;
  return msBetween(line, closer) > 2 * took + LEEWAY_MS + line.span / NANOS_PER_MS;
}

/**
 * The places of the outer request that the line at `at` belongs to, if it belongs to one. `unclosed` says that the next
 * closing line is not its own, and that no later one is either.
 */
export function outerRequestAt(lines: Entry[], closers: number[], at: number): number[] | 'unclosed' | undefined {
  const closersFrom = (place: number): [number, Entry][] =>
    closers.flatMap((each): [number, Entry][] => (each >= place && lines[each] ? [[each, lines[each]]] : []));
  const outerOf = (line: Entry, place: number): number | 'unclosed' | undefined => {
    const next = lines[closers.find((each) => each >= place) ?? -1];
    if (!next || !precedes(line, next)) return undefined;
    return (
      closersFrom(place).find(([, closer]) => msBetween(line, closer) <= (tookOf(closer) ?? 0) + 1)?.[0] ?? 'unclosed'
    );
  };
  const outers = lines.map(outerOf);
  const closer = outers[at] ?? closers.find((each) => each >= at);
  if (typeof closer !== 'number') return closer;
  const previous = closers.findLast((each) => each < closer) ?? -1;
  const isOwn = (place: number): boolean => outers[place] === closer || (place > previous && place <= closer);
  return outers.includes(closer) ? [...lines.keys()].filter(isOwn) : undefined;
}
