// Times with every digit that was logged.
import { type Json, longDigits } from './json';

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const NANOS_PER_MS = 1e6;
/** The year 2262, the last that `date_nanos` can hold. */
export const LAST_MS = 9_223_372_036_000;

/** Two numbers, because one double cannot hold epoch nanoseconds. */
export interface Instant {
  ms: number;
  /** Nanoseconds past `ms`, below one million. */
  nanos: number;
}

export interface LoggedTime extends Instant {
  /** The time is only known to lie within this many nanoseconds from its start. */
  span: number;
}

export function compareInstants(a: Instant, b: Instant): number {
  return a.ms - b.ms || a.nanos - b.nanos;
}

export function nanosBetween(from: Instant, to: Instant): number {
  return (to.ms - from.ms) * NANOS_PER_MS + (to.nanos - from.nanos);
}

/** The digits after the whole second that a stored time spells out, if it does. */
function secondFraction(text: string, ms: number): string | undefined {
  const epoch = /^(\d+)(?:\.(\d+))?$/.exec(text);
  if (!epoch) return /\d\d:\d\d[.,](\d+)/.exec(text)?.[1];
  const [, whole = '', decimals = ''] = epoch;
  const seconds = String(Math.floor(ms / SECOND));
  return whole.startsWith(seconds) ? whole.slice(seconds.length) + decimals : undefined;
}

/**
 * Adds to the engine's millisecond what the stored text knows: more digits, or fewer.
 * Only the fraction is read, so a format with no zone means the same in every browser.
 */
export function refineTime(ms: number, stored: Json | undefined): LoggedTime {
  const text = typeof stored === 'string' || typeof stored === 'number' ? String(stored) : longDigits(stored);
  if (text === undefined) return { ms, nanos: 0, span: NANOS_PER_MS };
  const fraction = secondFraction(text, ms)?.slice(0, 9);
  if (fraction && Number(fraction.padEnd(3, '0').slice(0, 3)) === ms % SECOND) {
    return { ms, nanos: Number(fraction.padEnd(9, '0').slice(3)), span: 10 ** (9 - fraction.length) };
  }
  if (ms % SECOND !== 0) return { ms, nanos: 0, span: NANOS_PER_MS };
  const dateOnly = ms % DAY === 0 && /^\d{4}[-/.]\d\d[-/.]\d\d$/.test(text);
  return { ms, nanos: 0, span: (dateOnly ? DAY : SECOND) * NANOS_PER_MS };
}
