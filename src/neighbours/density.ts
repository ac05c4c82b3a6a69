// How dense a log is. The engine's work grows with the entries in a range, so a busy log is asked for a short one.

import { HOUR, MINUTE } from '../entries/time';

export interface DensityMemory {
  /** The log was steadily busy at this time. */
  busy?: { ms: number; msPerEntry: number };
}

/** A range with this many costs the engine about as little as an empty one, and leaves room for a lull. */
const CHEAP_ENTRIES = 5000;
const MARGIN = 10;
/** From 100 entries a second. A quieter log has too little to gain for the risk of a further batch. */
const BUSY_SPACING = 10;
const HOLDS_FOR = HOUR;

/** Learns from the counts of equal steps that end at `ms`. A burst proves nothing, so their quietest third decides. */
export function noteCounts(memory: DensityMemory, counts: number[], stepMs: number, ms: number): void {
  const length = Math.floor(counts.length / 3);
  const inThird = (third: number): number =>
    counts.slice(third * length, (third + 1) * length).reduce((sum, count) => sum + count, 0);
  memory.busy = undefined;
  noteCount(memory, Math.min(...[0, 1, 2].map(inThird)), length * stepMs, ms);
}

/** Learns from a search that matched `count` entries within `spanMs`. A low count says nothing of those that it left out. */
export function noteCount(memory: DensityMemory, count: number, spanMs: number, ms: number): void {
  if (spanMs / count <= BUSY_SPACING) memory.busy = { ms, msPerEntry: spanMs / count };
}

/** How far to look for `count` entries that lie `msPerEntry` apart. */
export function spanFor(count: number, msPerEntry: number): number {
  return Math.ceil(Math.max(CHEAP_ENTRIES, MARGIN * count) * msPerEntry);
}

/** How far from `ms` to look for `count` entries, where the log is known to be busy. */
export function busySpan({ busy }: DensityMemory, count: number, ms: number): number | undefined {
  return busy && Math.abs(busy.ms - ms) <= HOLDS_FOR ? spanFor(count, busy.msPerEntry) : undefined;
}

/** The distance within which these times show `count` entries to lie on one side of `ms`. */
function spanHolding(count: number, times: readonly number[], ms: number, sign: 1 | -1): number | undefined {
  const distances = times.map((time) => sign * (time - ms)).filter((distance) => distance > 0);
  return distances.sort((a, b) => a - b)[count - 1];
}

/** Past the last of these times nothing is known, so there the other side's span is tried. A lull seldom lasts a minute. */
export function spanByTimes(count: number, times: readonly number[], ms: number, sign: 1 | -1): number | undefined {
  const known = spanHolding(count, times, ms, sign);
  if (known !== undefined) return known;
  const opposite = spanHolding(count, times, ms, sign > 0 ? -1 : 1);
  return opposite === undefined ? undefined : Math.max(MINUTE, opposite);
}

/** Whether so many entries within `spanMs` lie as close as in a busy log. They may as well be a burst. */
export function looksBusy(count: number, spanMs: number): boolean {
  return count > MARGIN && spanMs / count <= BUSY_SPACING;
}
