// Finds the runs of entries whose true order is unknown.
import type { Entry } from '../entries/entry';
import { textInRole } from '../entries/roles';
import { runsOf } from '../entries/runs';
import { compareInstants, type LoggedTime, NANOS_PER_MS, nanosBetween } from '../entries/time';
import { compareTiebreaks } from './order';

/** A stretch of one millisecond that was not fetched whole, and in which nothing gives the true order. */
export interface UnfetchedTie extends LoggedTime {
  total: number;
}

type UnfetchedTieOf = (entry: Entry) => UnfetchedTie | undefined;

/** A run of entries whose true order is unknown. */
export interface Tie {
  /** Positions in the list that was given, both inclusive. */
  first: number;
  last: number;
  /** Members, with those that the engine counted but we did not fetch. */
  total: number;
  /** The coarsest time among them, in nanoseconds. */
  span: number;
  /** The engine counted it, so `total` holds even where it runs past the list. */
  counted: boolean;
}

/** Runs whose times overlap. A time in whole seconds overlaps all that was logged in that second. */
function overlappingRuns(entries: Entry[], unfetchedTieOf: UnfetchedTieOf): Entry[][] {
  let widest: LoggedTime | undefined;
  return runsOf(entries, (entry) => {
    const unfetchedTie = unfetchedTieOf(entry);
    const time = unfetchedTie && unfetchedTie.span > entry.span ? unfetchedTie : entry;
    const overlaps = widest !== undefined && nanosBetween(widest, time) < widest.span;
    if (!widest || nanosBetween(widest, time) + time.span > widest.span) widest = time;
    return overlaps;
  });
}

function fileOf(entry: Entry): string {
  return JSON.stringify([textInRole(entry, 'host'), textInRole(entry, 'container', 'pod'), textInRole(entry, 'file')]);
}

function tiebreakDecides(run: Entry[], tiebreakField: string | undefined): boolean {
  const [leading] = run;
  if (!leading || run.some((entry) => entry.tiebreak === null || compareInstants(entry, leading) !== 0)) return false;
  // An offset orders the lines of one file and says nothing across files.
  return !/offset$/i.test(tiebreakField ?? '') || run.every((entry) => fileOf(entry) === fileOf(leading));
}

/** The pieces of a cut line are numbered. */
function isOneLine(run: Entry[], total: number): boolean {
  const ordinals = new Set(run.map(({ piece }) => piece?.ordinal));
  return ordinals.size === total && run.every(({ piece }) => piece !== undefined && piece.id === run[0]?.piece?.id);
}

/** The ties among entries that are given oldest first. */
export function findTies(entries: Entry[], tiebreakField: string | undefined, unfetchedTies: UnfetchedTie[]): Tie[] {
  const unfetchedTieOf: UnfetchedTieOf = (entry) =>
    unfetchedTies.find(({ ms, nanos, span }) => ms === entry.ms && entry.nanos >= nanos && entry.nanos < nanos + span);
  const groups = overlappingRuns(entries, unfetchedTieOf).flatMap((run) =>
    run.length > 1 && !run.some(unfetchedTieOf) && tiebreakDecides(run, tiebreakField)
      ? runsOf(run, (entry, [leading]) => compareTiebreaks(entry.tiebreak, leading?.tiebreak ?? null) === 0)
      : [run],
  );
  const ties: Tie[] = [];
  let first = 0;
  for (const group of groups) {
    const parts = runsOf(group.map(unfetchedTieOf), (unfetchedTie, [leading]) => unfetchedTie === leading);
    const total = parts.reduce((sum, part) => sum + Math.max(part.length, part[0]?.total ?? 0), 0);
    if (total > 1 && !isOneLine(group, total)) {
      const span = group.reduce((widest, entry) => Math.max(widest, entry.span), 0);
      const counted = parts.length === 1 && parts[0]?.[0] !== undefined;
      ties.push({ first, last: first + group.length - 1, total, span, counted });
    }
    first += group.length;
  }
  return ties;
}

/** The ties among all the sort keys of one millisecond, oldest first, as they stand once few are fetched. */
export function unfetchedTiesAmong(keys: Entry[], tiebreakField: string | undefined): UnfetchedTie[] {
  return findTies(keys, tiebreakField, []).flatMap(({ first, last, total }) => {
    const [from, to] = [keys[first], keys[last]];
    if (!from || !to) return [];
    return { ms: from.ms, nanos: from.nanos, span: Math.min(NANOS_PER_MS, nanosBetween(from, to) + to.span), total };
  });
}
