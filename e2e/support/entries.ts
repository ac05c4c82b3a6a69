// Short ways to write the entries of a test.
import type { Doc } from '../../tools/engine/client';

/** 2024-03-05 10:00:00 UTC. */
export const T0 = Date.UTC(2024, 2, 5, 10);
export const RANGE = { from: '2024-03-05T09:00:00.000Z', to: '2024-03-05T11:00:00.000Z' };

export function timeAt(ms: number): string {
  return new Date(T0 + ms).toISOString();
}

/** An entry `ms` after T0. A `@timestamp` among the fields takes the place of that time. */
export function entry(id: string, ms: number, fields: object = {}): Doc {
  return { id, source: { '@timestamp': timeAt(ms), message: `line ${id}`, ...fields } };
}

/** Entries e0, e1 and so on, a second apart. */
export function series(count: number, fieldsOf: (n: number) => object = () => ({})): Doc[] {
  return Array.from({ length: count }, (_, n) => entry(`e${n}`, n * 1000, fieldsOf(n)));
}

/** The ids of a series from one number to another, both included. */
export function ids(from: number, to: number, step = 1): string[] {
  return Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, n) => `e${from + n * step}`);
}

export const UUID = '72330e75-125e-4f5e-a858-eb9ba89727f8';

export function uuid(n: number): string {
  return `${String(n).padStart(4, '0')}${UUID.slice(4)}`;
}
