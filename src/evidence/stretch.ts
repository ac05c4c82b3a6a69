// A stretch of the logs is read once, and the samples of the entries within it are cut from it.

import { bothSides, type Entry, type Sides } from '../entries/entry';

export type TimeRange = [from: number, to: number];

/** The entries on both sides of a point, nearest first. */
export interface Stretch extends Sides<Entry[]> {
  /** There may be more within the range. */
  isCut: Sides<boolean>;
  range: TimeRange;
}

/** Fetched past those that are needed, so that the next entry's sample is among them. */
export const SPARE = 25;
/** The most that are fetched on a side for the sake of other hits. */
const MOST_SHARED = 400;
/** Logs come in bursts, and falling short costs a wave. */
const MARGIN = 1.5;

/** The times between which it holds every match. The outermost millisecond of a full page may hold more. */
function extentOf({ older, newer, isCut, range }: Stretch): TimeRange {
  const times = [...older, ...newer].map(({ ms }) => ms);
  return [isCut.older ? Math.min(...times) + 1 : range[0], isCut.newer ? Math.max(...times) - 1 : range[1]];
}

/** Whether it holds every match up to each end of a range. */
export function reachesEnds(stretch: Stretch, range: TimeRange): Sides<boolean> {
  const [from, to] = extentOf(stretch);
  return { older: from <= range[0], newer: to >= range[1] };
}

export function msPerEntry(stretch: Stretch): number {
  const [from, to] = extentOf(stretch);
  return Math.max(0, to - from) / (stretch.older.length + stretch.newer.length + 1);
}

/** How much to read around `ms` to serve the other times that are close, given the milliseconds between entries. */
export function planStretch(
  ms: number,
  otherTimes: number[],
  count: number,
  spacing = 0,
): { span: TimeRange; sizes: Sides<number> } {
  const entriesTo = (time: number): number => (time === ms ? 0 : Math.ceil((MARGIN * Math.abs(time - ms)) / spacing));
  const served = [ms, ...otherTimes.filter((time) => entriesTo(time) <= MOST_SHARED)];
  const ends = { older: Math.min(...served), newer: Math.max(...served) };
  return { span: [ends.older, ends.newer], sizes: bothSides((side) => count + SPARE + entriesTo(ends[side])) };
}

/** `sides` are the stretch's entries as seen from another point. */
export function cutFrom(stretch: Stretch, sides: Sides<Entry[]>, range: TimeRange, count: number): Stretch {
  const reaches = reachesEnds(stretch, range);
  const isCut = bothSides((side) => sides[side].length >= count || !reaches[side]);
  return { ...bothSides((side) => sides[side].slice(0, count)), isCut, range };
}
