import type { Entry } from './entry';
import { compareTiebreaks } from './order';
import { textInRole } from './roles';
import { compareInstants, nanosBetween } from './time';

/** A millisecond too full to fetch, in which nothing gives the true order. */
export interface Crowd {
  ms: number;
  total: number;
}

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

/** Splits a list into runs, keeping an item in the current run while `joins` says so. */
function runsOf<T>(items: T[], joins: (item: T, run: T[]) => boolean): T[][] {
  const runs: T[][] = [];
  for (const item of items) {
    const run = runs.at(-1);
    if (run && joins(item, run)) run.push(item);
    else runs.push([item]);
  }
  return runs;
}

/** Runs whose times overlap. A time in whole seconds overlaps all that was logged in that second. */
function overlappingRuns(entries: Entry[]): Entry[][] {
  let widest = entries[0];
  return runsOf(entries, (entry) => {
    const overlaps = widest !== undefined && nanosBetween(widest, entry) < widest.span;
    if (!widest || nanosBetween(widest, entry) + entry.span > widest.span) widest = entry;
    return overlaps;
  });
}

function fileOf(entry: Entry): string {
  return JSON.stringify([textInRole(entry, 'host'), textInRole(entry, 'container', 'pod'), textInRole(entry, 'file')]);
}

function tiebreakDecides(run: Entry[], tiebreakField: string | undefined): boolean {
  const [head] = run;
  if (!head || run.some((entry) => entry.tiebreak === null || compareInstants(entry, head) !== 0)) return false;
  // An offset orders the lines of one file and says nothing across files.
  return !/offset$/i.test(tiebreakField ?? '') || run.every((entry) => fileOf(entry) === fileOf(head));
}

/** The ties among entries that are given oldest first. */
export function findTies(entries: Entry[], tiebreakField: string | undefined, crowds: Crowd[]): Tie[] {
  const totals = new Map(crowds.map(({ ms, total }) => [ms, total]));
  const groups = overlappingRuns(entries).flatMap((run) =>
    run.length > 1 && !run.some(({ ms }) => totals.has(ms)) && tiebreakDecides(run, tiebreakField)
      ? runsOf(run, (entry, [head]) => compareTiebreaks(entry.tiebreak, head?.tiebreak ?? null) === 0)
      : [run],
  );
  const ties: Tie[] = [];
  let first = 0;
  for (const group of groups) {
    const instants = runsOf(group, (entry, [head]) => entry.ms === head?.ms);
    const total = instants.reduce((sum, run) => sum + Math.max(run.length, totals.get(run[0]?.ms ?? -1) ?? 0), 0);
    if (total > 1) {
      const span = group.reduce((widest, entry) => Math.max(widest, entry.span), 0);
      const counted = instants.length === 1 && totals.has(group[0]?.ms ?? -1);
      ties.push({ first, last: first + group.length - 1, total, span, counted });
    }
    first += group.length;
  }
  return ties;
}
