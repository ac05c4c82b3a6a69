// JSON that keeps the digits of long integers.
export type Json = null | boolean | number | string | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Follows own keys only, so that `__proto__` and `constructor` are ordinary names. */
export function dig(value: Json | undefined, ...path: string[]): Json | undefined {
  let current = value;
  for (const key of path) current = isObject(current) && Object.hasOwn(current, key) ? current[key] : undefined;
  return current;
}

export function listOf(value: Json | undefined): Json[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value];
}

export function stringOf(value: Json | undefined): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

export function numberOf(value: Json | undefined): number | undefined {
  return typeof value === 'number' ? value : undefined;
}

// A double cannot hold an integer above 2^53, and extension messages are JSON, so its digits travel in a wrapper.
const DIGITS = '\u0000digits';
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const LONG_VALUE = /([:,[]\s*)(-?\d{16,})(?![\d.eE])/g;
const WRAPPED = /\{\s*"\\u0000digits":\s*"(-?\d+)"\s*\}/g;

export function longInteger(digits: string): JsonObject {
  return { [DIGITS]: digits };
}

export function longDigits(value: Json | undefined): string | undefined {
  const digits = stringOf(dig(value, DIGITS));
  return digits !== undefined && /^-?\d+$/.test(digits) ? digits : undefined;
}

/** `JSON.parse`, but long integers keep their digits. */
export function parseExact(text: string): Json {
  if (text.search(LONG_VALUE) < 0) return JSON.parse(text);
  const wrap = (token: string): string =>
    /^-?\d{16,}$/.test(token) && !Number.isSafeInteger(Number(token)) ? JSON.stringify(longInteger(token)) : token;
  try {
    // Passing over every string is slow. A wrapper that lands inside one always breaks the JSON, so it cannot go unseen.
    return JSON.parse(text.replace(LONG_VALUE, (_, before: string, token: string) => before + wrap(token)));
  } catch {
    return JSON.parse(text.replace(STRING_OR_NUMBER, wrap));
  }
}

export function stringifyExact(value: Json, indent?: number): string {
  return JSON.stringify(value, null, indent).replace(WRAPPED, '$1');
}

/** Elasticsearch's own default limit is 20. Code that walks a value recurses, so no entry is kept deeper than this. */
const MAX_DEPTH = 64;

export function isTooDeep(node: Json, depth = 0): boolean {
  if (typeof node !== 'object' || node === null) return false;
  return depth >= MAX_DEPTH || Object.values(node).some((child) => isTooDeep(child, depth + 1));
}

/** The object that a log line holds as JSON. One that is nested too deeply is left as text. */
export function objectIn(text: string): JsonObject | undefined {
  const parsed = tryParse(text);
  return isObject(parsed) && !isTooDeep(parsed) ? parsed : undefined;
}

export function tryParse(text: string): Json | undefined {
  try {
    return parseExact(text);
  } catch {
    return undefined;
  }
}
