// What is kept in `storage.local`. Each setting has a key of its own, so two tabs never undo each other's saves.
import * as v from 'valibot';

/** Stored beside each value. A record of a later version is neither read nor overwritten. */
export const VERSION = 1;

const name = v.pipe(v.string(), v.maxLength(1000));
const names = v.pipe(v.array(name), v.maxLength(50));
const count = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(10_000));

/** Names and numbers only: never a value from a log. */
export const VIEW_SCHEMA = {
  title: name,
  field: name,
  columns: names,
  older: count,
  newer: count,
  scope: names,
  tiebreak: name,
};
export const LAYOUT_SCHEMA = {
  pageCollapsed: v.boolean(),
  rowCollapsed: v.boolean(),
  pageHeight: v.pipe(v.number(), v.minValue(0), v.maxValue(10_000)),
  rowHeight: v.pipe(v.number(), v.minValue(0), v.maxValue(10_000)),
};
export const SITE_SCHEMA = { enabled: v.literal(true) };

export type Values<S extends v.ObjectEntries> = { [K in keyof S]?: v.InferOutput<S[K]> };
export type ViewSettings = Values<typeof VIEW_SCHEMA>;
export type LayoutSettings = Values<typeof LAYOUT_SCHEMA>;

export const SCHEMAS: Record<string, v.ObjectEntries> = { site: SITE_SCHEMA, view: VIEW_SCHEMA, layout: LAYOUT_SCHEMA };

/** A key is a JSON list: its kind, what it belongs to, and the setting's name. */
export function keyFor(path: string[]): string {
  return JSON.stringify(path);
}

export function pathOf(key: string): string[] {
  try {
    return v.parse(v.array(v.string()), JSON.parse(key));
  } catch {
    return [];
  }
}

export function isFromLaterVersion(record: unknown): boolean {
  return v.is(v.object({ version: v.pipe(v.number(), v.gtValue(VERSION)) }), record);
}

/** `unknown` is what this version does not understand, and must leave as it is. */
export function judge(key: string, record: unknown): { value: unknown } | 'damaged' | 'unknown' {
  const path = pathOf(key);
  const [kind = '', setting = ''] = [path[0], path.at(-1)];
  const entries = Object.hasOwn(SCHEMAS, kind) ? SCHEMAS[kind] : undefined;
  const schema = entries && Object.hasOwn(entries, setting) ? entries[setting] : undefined;
  if (!schema || isFromLaterVersion(record)) return 'unknown';
  const parsed = v.safeParse(v.object({ version: v.literal(VERSION), value: schema }), record);
  return parsed.success ? parsed.output : 'damaged';
}
