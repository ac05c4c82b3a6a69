// The settings that Copy link carries. Anyone can write such a link, so all that is read from one is checked.
import * as v from 'valibot';
import { ALL_SETTINGS, isUnset, SETTINGS, type Setting, type SettingsIn } from './table';

/** A link opens with no click, so it must not ask much of the cluster. */
const MOST = { entries: 500, names: 20, characters: 500 };

const IN_LINK = ALL_SETTINGS.filter(([, { inLink }]) => inLink);

function withinLimits(value: unknown, { schema }: Setting): unknown {
  if (Array.isArray(value)) return value.slice(0, MOST.names).map((name) => String(name).slice(0, MOST.characters));
  if (typeof value === 'string') return value.slice(0, MOST.characters);
  return typeof value === 'number' && schema === SETTINGS.older.schema ? Math.min(MOST.entries, value) : value;
}

function schemaOf(setting: Setting): v.GenericSchema {
  const isModest = (value: unknown): boolean => String(withinLimits(value, setting)) === String(value);
  return v.optional(v.pipe(setting.schema, v.check(isModest)), () => setting.default);
}

export function writeLink(values: Record<string, unknown>): string {
  const set = IN_LINK.filter(([name]) => !isUnset(values[name]));
  return JSON.stringify(Object.fromEntries(set.map(([name, setting]) => [name, withinLimits(values[name], setting)])));
}

/** What a link leaves out is at its default, so that the reader sees what the writer saw. */
export function readLink(text: string): { settings?: Partial<SettingsIn>; problem?: string } {
  const schemas = Object.fromEntries(IN_LINK.map(([name, setting]) => [name, schemaOf(setting)]));
  const { success, output, issues } = v.safeParse(v.pipe(v.string(), v.parseJson(), v.object(schemas)), text);
  if (success) return { settings: output };
  const name = v.getDotPath(issues[0]);
  const cause = name ? `its “${name}” is not valid` : 'they are cut short or damaged';
  return { problem: `This link’s choices were not used: ${cause}.` };
}
