// A chosen field is a stored name, a key inside a text (`message:user_id`), a part of a line's prefix (`head:thread`),
// or a pattern with `<value>`.

import { distance } from 'fastest-levenshtein';
import { attributeListsFor, distinctLeavesOf, type EntryFields, storedValue } from './fields';
import { keyInText, keysInText } from './in-text';
import { type Json, listOf } from './json';
import { PREFIX_FIELDS, type PrefixField } from './line';
import { oncePer } from './memo';
import { literal, patternInText, VALUE_MARK } from './patterns';
import { readingOf } from './reading';
import { ROLES } from './roles';
import { textIn, withLineBreaks } from './text';

export const MAX_FIELD_LENGTH = 500;

export function splitKey(field: string): [host: string, key: string] | undefined {
  const colon = field.indexOf(':');
  return colon > 0 ? [field.slice(0, colon), field.slice(colon + 1)] : undefined;
}

export function isInText(field: string): boolean {
  return field.includes(VALUE_MARK) || splitKey(field) !== undefined;
}

/** `head:` stands in stored settings and in links, so it cannot change. */
function prefixField(part: PrefixField): string {
  return `head:${part}`;
}

export function prefixPartOf(field: string): PrefixField | undefined {
  return PREFIX_FIELDS.find((part) => prefixField(part) === field);
}

/** The parts that a line's prefix has, each as a field. */
export function prefixFieldsOf(entry: EntryFields): { part: PrefixField; field: string; text: string }[] {
  const { prefix } = readingOf(entry);
  return PREFIX_FIELDS.flatMap((part) => (prefix[part] ? { part, field: prefixField(part), text: prefix[part] } : []));
}

/** A pattern may be written against the stored line, or against the words on screen. */
function patternValue(entry: EntryFields, pattern: string): string | undefined {
  const { line, stored, message } = readingOf(entry);
  const readsOn = (value: string | undefined): boolean => value?.includes('\\n') === true && message.includes('\n');
  const value = patternInText(line, pattern) ?? patternInText(stored, pattern);
  return (value === undefined || readsOn(value) ? patternInText(message, pattern) : undefined) ?? value;
}

const searchedTexts = oncePer((_: EntryFields) => new Map<string, string | undefined>());

/** A field's text, made ready once for all the keys that are read from it. */
function searchedText(entry: EntryFields, field: string): string | undefined {
  const texts = searchedTexts(entry);
  const text = texts.has(field) ? undefined : textIn(entry, field);
  if (!texts.has(field)) texts.set(field, text && withLineBreaks(text));
  return texts.get(field);
}

function keyValue(entry: EntryFields, [host, key]: [string, string]): Json | undefined {
  const text = searchedText(entry, host);
  return text === undefined ? storedValue(entry, `${host}.${key}`) : keyInText(text, key);
}

/** The value of a chosen field, or undefined when the entry has none. */
export function chosenValue(entry: EntryFields, field: string): Json | undefined {
  if (field.includes(VALUE_MARK)) return patternValue(entry, field);
  const stored = storedValue(entry, field);
  const inText = stored === undefined ? splitKey(field) : undefined;
  if (!inText) return stored;
  const [value, part] = [keyValue(entry, inText), prefixPartOf(field)];
  return value === undefined && part ? readingOf(entry).prefix[part] : value;
}

/** As the engine's `exists` has it: `null` and an empty list are no value. */
export function isPresent(value: Json | undefined): value is Json {
  return listOf(value).some((item) => item !== null);
}

/** A logger that always writes a key leaves it blank, or writes a dash, until the value is known. */
export function isFilledIn(value: Json | undefined): value is Json {
  return listOf(value).some((item) => item !== null && !(typeof item === 'string' && /^\s*-?$/.test(item)));
}

/** The stored fields that a chosen field is read from. */
export function fieldsBehind(field: string): readonly string[] {
  if (field.includes(VALUE_MARK) || prefixPartOf(field)) return ROLES.message;
  const lists = attributeListsFor(field).flatMap(([list]) => [`${list}.key`, `${list}.value`]);
  return [field, splitKey(field)?.[0] ?? '', ...(isInText(field) ? [] : lists)].filter(Boolean);
}

/** Every field that could be chosen in an entry, with the keys inside its texts. */
export const choosableIn = oncePer((entry: EntryFields): string[] => [
  ...distinctLeavesOf(entry).flatMap(([name]) => {
    const text = name.includes(':') ? '' : (textIn(entry, name) ?? '');
    const keys = /[ {：]|[=＝]./.test(text) ? keysInText(withLineBreaks(text)) : [];
    return [name, ...keys.map((key) => `${name}:${key}`)];
  }),
  ...prefixFieldsOf(entry).map(({ field }) => field),
]);

/** Whether `typed` is the last part of a name, as `request_id` is of `payload.fields.request_id`. */
function endsWithName(name: string, typed: string): boolean {
  return !name.includes(VALUE_MARK) && name.toLowerCase().replace(':', '.').endsWith(`.${typed.toLowerCase()}`);
}

/** The field that someone meant, given the fields known to exist. `known` is false where that is not yet sure. */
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
  if (prefixPartOf(path)) return { field: path, known: true };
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
  // A field of the very name may yet turn up in the mapping, so this reading does not count as known.
  const [ending, rival] = all.filter((name) => endsWithName(name, bare));
  if (ending !== undefined && rival === undefined) return { field: ending, known: false };
  const host = ROLES.message.find((name) => names.has(name) && bare.startsWith(`${name}.`));
  return { field: host ? `${host}:${bare.slice(host.length + 1)}` : bare, known: false };
}

/** What a name that none of these entries has as a field stands for in them: a field's last part, or a key in a message. */
export function fieldMeantIn(entries: EntryFields[], typed: string): string | undefined {
  if (typed === '' || isInText(typed)) return undefined;
  const { field, known } = resolveField(typed, new Set(entries.flatMap(choosableIn)));
  if (known || field !== typed) return field === typed ? undefined : field;
  const asKey = new RegExp(`(?<![\\w.@-])${literal(typed)}(?=["']? ?[:=])`, 'i');
  for (const entry of entries) {
    const { messageField, stored } = readingOf(entry);
    const [key] = asKey.exec(stored) ?? [];
    if (key && messageField && chosenValue(entry, `${messageField}:${key}`)) return `${messageField}:${key}`;
  }
  return undefined;
}

/** The known name that a slip of the fingers would explain, or that ends as was typed. */
export function nearestName(typed: string, names: Iterable<string>): string | undefined {
  const slips = (name: string): number => distance(name.toLowerCase(), typed.toLowerCase());
  const [nearest] = [...names]
    .filter((name) => slips(name) <= Math.max(2, typed.length / 4) || endsWithName(name, typed))
    .sort((a, b) => slips(a) - slips(b));
  return nearest;
}
