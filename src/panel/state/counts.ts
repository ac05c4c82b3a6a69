// How the counts of older and newer entries grow: by "Load more", and with Kibana's own Load controls.
import { bothSides, DIRECTIONS, type Sides } from '../../entries/entry';
import { MAX_COUNT } from '../../lookup/question';

type Counts = Partial<Sides<number>>;

/** What Surrounding documents loads unasked. */
const KIBANA_COUNT = 5;

/** How many rows "Load more" adds to a side. */
export function moreStep(count: number, least = 5): number {
  return Math.min(MAX_COUNT - count, Math.max(least, count < 50 ? 5 : count < 500 ? 50 : 500));
}

const usable = (count: number): number => Math.max(0, Math.min(MAX_COUNT, Math.floor(count)));

/** The saved counts stand, unless Kibana has already been asked for more. */
export function countsOnArrival(saved: Sides<number>, page: Counts = {}): Sides<number> {
  return bothSides((side) => {
    const count = page[side] ?? 0;
    return count > KIBANA_COUNT ? Math.max(saved[side], usable(count)) : saved[side];
  });
}

export function countsChanged(before: Counts = {}, now: Counts = {}): Counts {
  const changed = DIRECTIONS.filter((side) => now[side] !== undefined && now[side] !== (before[side] ?? KIBANA_COUNT));
  return Object.fromEntries(changed.map((side) => [side, usable(now[side] ?? 0)]));
}
