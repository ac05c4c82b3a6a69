// What is kept in `storage.local`. Each setting has a key of its own, so two tabs never undo each other's saves.
import * as v from 'valibot';
import { rowsIn, SETTINGS, type SettingsIn } from './table';

/** Stored beside each value. A record of a later version is neither read nor overwritten. */
export const VERSION = 1;

const schemasIn = (scope: 'view' | 'site'): v.ObjectEntries =>
  Object.fromEntries(rowsIn([scope]).map(([name, { schema }]) => [name, schema]));

const SCHEMAS = {
  site: { enabled: v.boolean() },
  view: { title: SETTINGS.field.schema, ...schemasIn('view') },
  layout: schemasIn('site'),
};

export type ViewSettings = Partial<SettingsIn<'view'> & { title: string }>;
export type LayoutSettings = Partial<SettingsIn<'site'>>;

/** A key is a JSON list: its kind, what it belongs to, and the setting's name. */
export function keyFor(path: string[]): string {
  return JSON.stringify(path);
}

export function pathOf(key: string): string[] {
  try {
    const path: unknown = JSON.parse(key);
    return v.is(SETTINGS.columns.schema, path) ? path : [];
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
