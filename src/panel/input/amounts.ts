// Reads counts and durations as people type them.
import { DAY, HOUR, MINUTE, SECOND } from '../../entries/time';
import { MAX_COUNT } from '../../lookup/question';

export type Parsed<T> = { value: T } | { problem: string };

export function readCount(typed: string): Parsed<number> {
  const text = typed.normalize('NFKC').trim();
  const range = `a whole number from 0 to ${MAX_COUNT.toLocaleString('en')}`;
  if (text === '') return { problem: `Type ${range}.` };
  if (/^[-−]\s*\d/.test(text)) return { problem: `A count cannot be negative. Type ${range}.` };
  if (!/^\+?(?:\d+|\d{1,3}(?:[,. '’_]\d{3})+)$/.test(text)) return { problem: `“${text}” is not ${range}.` };
  const value = Number(text.replace(/\D/g, ''));
  return value <= MAX_COUNT
    ? { value }
    : { problem: `${text} is over the limit of ${MAX_COUNT.toLocaleString('en')} a side.` };
}

const UNITS: [RegExp, number][] = [
  [/^(?:ms|msecs?|millis|milliseconds?)$/, 1],
  [/^(?:|s|secs?|seconds?)$/, SECOND],
  [/^(?:m|mins?|minutes?)$/, MINUTE],
  [/^(?:h|hrs?|hours?)$/, HOUR],
  [/^(?:d|days?)$/, DAY],
];

/** Milliseconds, or undefined for no limit. A bare number is seconds. */
export function readDuration(typed: string): Parsed<number | undefined> {
  const text = typed.normalize('NFKC').trim().toLowerCase();
  if (text === '') return { value: undefined };
  const parts = text.replace(/^(?:±|\+\/?-|within)\s*/, '').split(/(?<=[a-z])\s*(?=\d)/);
  const value = parts.reduce((sum, part) => {
    const [, amount = '', unit = '?'] = /^([\d.,]+)\s*([a-z]*)$/.exec(part) ?? [];
    const number = Number(/^\d{1,3}(?:,\d{3})+$/.test(amount) ? amount.replaceAll(',', '') : amount.replace(',', '.'));
    return sum + number * (UNITS.find(([name]) => name.test(unit))?.[1] ?? Number.NaN);
  }, 0);
  return value > 0 && Number.isFinite(value)
    ? { value }
    : { problem: `“${typed.trim()}” is not a length of time. Try 500 ms, 30 s, 5 min or 2 h.` };
}
