// What is kept in `storage.local`. Each setting has a key of its own, so two tabs never undo each other's saves.
// Every enabled page loads this file, so its few checks are plain functions and not a schema library.

/** Stored beside each value. A record of a later version is neither read nor overwritten. */
export const VERSION = 1;

type Check<T> = (value: unknown) => value is T;

const isFlag = (value: unknown): value is boolean => typeof value === 'boolean';
const isName = (value: unknown): value is string => typeof value === 'string' && value.length <= 1000;
const isNames = (value: unknown): value is string[] =>
  Array.isArray(value) && value.length <= 50 && value.every(isName);
const isCount = (value: unknown): value is number =>
  Number.isInteger(value) && Number(value) >= 0 && Number(value) <= 10_000;

/** Names and numbers only: never a value from a log. */
const SCHEMAS = {
  site: { enabled: isFlag },
  view: {
    title: isName,
    field: isName,
    columns: isNames,
    older: isCount,
    newer: isCount,
    scope: isNames,
    tiebreak: isName,
  },
  layout: { pageCollapsed: isFlag, rowCollapsed: isFlag, pageHeight: isCount, rowHeight: isCount },
};

type Values<Schema> = { [K in keyof Schema]?: Schema[K] extends Check<infer T> ? T : never };
export type ViewSettings = Values<typeof SCHEMAS.view>;
export type LayoutSettings = Values<typeof SCHEMAS.layout>;

/** A key is a JSON list: its kind, what it belongs to, and the setting's name. */
export function keyFor(path: string[]): string {
  return JSON.stringify(path);
}

export function pathOf(key: string): string[] {
  try {
    const path: unknown = JSON.parse(key);
    return isNames(path) ? path : [];
  } catch {
    return [];
  }
}

function own(object: unknown, name = ''): unknown {
  return Object.getOwnPropertyDescriptor(object ?? {}, name)?.value;
}

export function isFromLaterVersion(record: unknown): boolean {
  const version = own(record, 'version');
  return typeof version === 'number' && version > VERSION;
}

/** `unknown` is what this version does not understand, and must leave as it is. */
export function judge(key: string, record: unknown): { value: unknown } | 'damaged' | 'unknown' {
  const path = pathOf(key);
  const check = own(own(SCHEMAS, path[0]), path.at(-1));
  if (typeof check !== 'function' || isFromLaterVersion(record)) return 'unknown';
  const value = own(record, 'value');
  return own(record, 'version') === VERSION && check(value) ? { value } : 'damaged';
}
