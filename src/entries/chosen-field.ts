// A chosen field is a stored name, a key inside a text (`message:user_id`), or a pattern with `<value>`.

import { distance } from 'fastest-levenshtein';
import { type EntryFields, leavesOf, storedValue } from './fields';
import { keyInText, keysInText, patternInText, VALUE_MARK } from './in-text';
import { type Json, listOf, stringOf } from './json';
import { oncePer } from './memo';
import { plainText, readingOf } from './reading';
import { ROLES } from './roles';

export const MAX_FIELD_LENGTH = 500;

export function splitKey(field: string): [host: string, key: string] | undefined {
  const colon = field.indexOf(':');
  return colon > 0 ? [field.slice(0, colon), field.slice(colon + 1)] : undefined;
}

export function isInText(field: string): boolean {
  return field.includes(VALUE_MARK) || splitKey(field) !== undefined;
}

/** A pattern may be written against the line on screen, or against the stored one. */
function patternValue(entry: EntryFields, pattern: string): string | undefined {
  const { message, messageField = '' } = readingOf(entry);
  return patternInText(message, pattern) ?? patternInText(plainText(storedValue(entry, messageField) ?? ''), pattern);
}

/** The value of a chosen field, or undefined when the entry has none. */
export function chosenValue(entry: EntryFields, field: string): Json | undefined {
  if (field.includes(VALUE_MARK)) return patternValue(entry, field);
  const stored = storedValue(entry, field);
  const inText = stored === undefined ? splitKey(field) : undefined;
  return inText ? keyInText(plainText(stringOf(storedValue(entry, inText[0])) ?? ''), inText[1]) : stored;
}

/** As the engine's `exists` has it: `null` and an empty list are no value. */
export function isPresent(value: Json | undefined): value is Json {
  return listOf(value).some((item) => item !== null);
}

/** The stored fields that a chosen field is read from. */
export function fieldsBehind(field: string): readonly string[] {
  if (field.includes(VALUE_MARK)) return ROLES.message;
  return [field, splitKey(field)?.[0] ?? ''].filter(Boolean);
}

/** Every field that could be chosen in an entry, with the keys inside its texts. */
export const choosableIn = oncePer((entry: EntryFields): string[] =>
  [...leavesOf(entry)].flatMap(([name, value]) => {
    const isProse = typeof value === 'string' && /[ {]|=./.test(value) && !name.includes(':');
    return isProse ? [name, ...keysInText(plainText(value)).map((key) => `${name}:${key}`)] : [name];
  }),
);

/** The field that someone meant, given the fields known to exist. `known` is false for a name taken as typed. */
export function resolveField(typed: string, names: ReadonlySet<string>): { field: string; known: boolean } {
  const trimmed = typed.trim();
  if (trimmed === '' || trimmed.includes(VALUE_MARK)) return { field: trimmed, known: true };
  // As copied from JSON or from Kibana's search bar.
  const unquoted = trimmed.replace(/^["'`“‘]*|["'`”’]*\s*[:,]?\s*\*?$/g, (mark) => (mark === '*' ? mark : ''));
  const path = unquoted
    .split('.')
    .map((part) => part.trim())
    .join('.')
    .replace(/^\.?(?:_source\.)?/, '');
  const bare = path.replace(/\.keyword$/i, '');
  const all = [...names];
  const readings: ((name: string) => boolean)[] = [
    (name) => name === bare,
    (name) => name === trimmed || name === path,
    (name) => name.toLowerCase() === bare.toLowerCase(),
    (name) => name.replace(':', '.') === bare || splitKey(name)?.[1] === bare,
  ];
  for (const fits of readings) {
    const [first, second] = all.filter(fits);
    if (first !== undefined && second === undefined) return { field: first, known: true };
  }
  if (all.some((name) => name.startsWith(`${bare}.`))) return { field: bare, known: true };
  const host = ROLES.message.find((name) => names.has(name) && bare.startsWith(`${name}.`));
  return { field: host ? `${host}:${bare.slice(host.length + 1)}` : bare, known: false };
}

/** The known name that a slip of the fingers would explain. */
export function nearestName(typed: string, names: Iterable<string>): string | undefined {
  const slips = (name: string): number => distance(name.toLowerCase(), typed.toLowerCase());
  const [nearest] = [...names]
    .filter((name) => slips(name) <= Math.max(2, typed.length / 4))
    .sort((a, b) => slips(a) - slips(b));
  return nearest;
}
