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

export function msPerEntry({ older, newer }: Stretch): number {
  const times = [...older, ...newer].map(({ ms }) => ms);
  return times.length > 1 ? (Math.max(...times) - Math.min(...times)) / times.length : 0;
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
  const isCut = bothSides((side) => sides[side].length >= count || stretch.isCut[side]);
  return { ...bothSides((side) => sides[side].slice(0, count)), isCut, range };
}
