// What is kept in `storage.local`. Each setting has a key of its own, so two tabs never undo each other's saves.
import * as v from 'valibot';

/** Stored beside each value. A record of a later version is neither read nor overwritten. */
export const VERSION = 1;

const FLAG = v.boolean();
const NAME = v.pipe(v.string(), v.maxLength(1000));
const NAMES = v.pipe(v.array(NAME), v.maxLength(50));
const COUNT = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(10_000));

/** Names and numbers only: never a value from a log. */
const SCHEMAS = {
  site: { enabled: FLAG },
  view: {
    title: NAME,
    field: NAME,
    columns: NAMES,
    older: COUNT,
    newer: COUNT,
    scope: NAMES,
    tiebreak: NAME,
    messageField: NAME,
    foldsRepeats: FLAG,
    onlyRelated: FLAG,
  },
  layout: {
    pageCollapsed: FLAG,
    rowCollapsed: FLAG,
    pageHeight: COUNT,
    rowHeight: COUNT,
    oldestFirst: FLAG,
    wrapsLines: FLAG,
    showsStored: FLAG,
  },
};

type Values<Schema extends v.ObjectEntries> = { [K in keyof Schema]?: v.InferOutput<Schema[K]> };
export type ViewSettings = Values<typeof SCHEMAS.view>;
export type LayoutSettings = Values<typeof SCHEMAS.layout>;

/** A key is a JSON list: its kind, what it belongs to, and the setting's name. */
export function keyFor(path: string[]): string {
  return JSON.stringify(path);
}

export function pathOf(key: string): string[] {
  try {
    const path: unknown = JSON.parse(key);
    return v.is(NAMES, path) ? path : [];
  } catch {
    return [];
  }
}

function own<T>(object: Record<string, T> | undefined, name = ''): T | undefined {
  return object && Object.hasOwn(object, name) ? object[name] : undefined;
}

export function isFromLaterVersion(record: unknown): boolean {
  return v.is(v.object({ version: v.pipe(v.number(), v.gtValue(VERSION)) }), record);
}

/** `unknown` is what this version does not understand, and must leave as it is. */
export function checkRecord(key: string, record: unknown): { value: unknown } | 'damaged' | 'unknown' {
  const path = pathOf(key);
  const schema = own(own<v.ObjectEntries>(SCHEMAS, path[0]), path.at(-1));
  if (!schema || isFromLaterVersion(record)) return 'unknown';
  return v.is(v.object({ version: v.literal(VERSION), value: schema }), record) ? { value: record.value } : 'damaged';
}
