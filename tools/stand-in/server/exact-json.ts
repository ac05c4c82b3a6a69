import { randomUUID } from 'node:crypto';

// Node 20's JSON rounds integers above 2^53, so here they travel as marked strings between parse and stringify.
const MARK = `long-${randomUUID()}:`;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const MARKED = new RegExp(`"${MARK}(-?\\d+)"`, 'g');

export const fromBigInt = (value: bigint | string): string => `${MARK}${value}`;

export const toBigInt = (value: unknown): bigint => BigInt(String(value).replace(MARK, ''));

export function parseKeepingDigits(text: string): unknown {
  return JSON.parse(
    text.replace(STRING_OR_NUMBER, (token) => (/^-?\d{16,}$/.test(token) ? `"${fromBigInt(token)}"` : token)),
  );
}

export const stringifyKeepingDigits = (value: unknown): string => JSON.stringify(value).replace(MARKED, '$1');
