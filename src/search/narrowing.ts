// The user's scope and filters, as a query and as an exact check.

import { chosenValue, fieldsBehind, isInText, isPresent } from '../entries/chosen-field';
import { type EntryFields, textOf } from '../entries/fields';
import { isObject, type Json, type JsonObject, listOf, longDigits } from '../entries/json';
import type { Key } from '../entries/keys';
import { hasKey } from '../entries/keys';
import { messagePatternOf } from '../entries/message-pattern';
import { ROLES } from '../entries/roles';
import type { Dialect } from './dialect';
import type { MappedField } from './mapping';
import { isRuntime, isSearchable } from './mapping';
import { allOf, anyOf, exists, noneOf } from './queries';
import type { Connection } from './reader';
import { inTextQuery, phraseIn } from './text-queries';

/** Which entries count as neighbours. The engine narrows as far as it can, and `passes` has the last word. */
export interface Narrowing {
  same: { field: string; value: Json }[];
  has?: string;
  /** An entry must have one of these. */
  keys?: Key[];
  /** Message patterns of the entries to leave out. */
  hidden: string[];
}

/** The default keyword twin skips longer values. */
const TWIN_LENGTH = 256;
const LIST_ITEMS_SENT = 20;
const LONGEST_VALUE_SENT = 10_000;

export function narrows({ same, has, keys, hidden }: Narrowing): boolean {
  return same.length > 0 || has !== undefined || keys !== undefined || hidden.length > 0;
}

export function fieldsChecked({ same, has }: Narrowing): string[] {
  return [...same.map(({ field }) => field), ...(has ? [has] : [])].flatMap(fieldsBehind);
}

function asSet(value: Json | undefined): string {
  return JSON.stringify([...new Set(listOf(value).map(textOf))].sort());
}

export function matchesNarrowing(entry: EntryFields, { same, has, keys, hidden }: Narrowing): boolean {
  return (
    same.every(({ field, value }) => asSet(chosenValue(entry, field)) === asSet(value)) &&
    (has === undefined || isPresent(chosenValue(entry, has))) &&
    (keys === undefined || keys.some((key) => hasKey(entry, key))) &&
    (hidden.length === 0 || !hidden.includes(messagePatternOf(entry) ?? '\n'))
  );
}

function matching(field: string, text: string): JsonObject {
  if (text.length <= TWIN_LENGTH) {
    return { match: { [field]: { query: text, operator: 'and', lenient: true, zero_terms_query: 'all' } } };
  }
  // A keyword may have skipped a value this long, and then the entry seems not to have the field.
  return anyOf({ match_phrase: { [field]: text } }, noneOf(exists(field)));
}

/** Matches every entry with this value, whatever the mapping. On a text field it matches a few more. */
export function valueQuery(field: string, value: Json, skipsTwin = false): JsonObject {
  const isPlain = (item: Json): boolean => item !== null && (!isObject(item) || longDigits(item) !== undefined);
  const texts = listOf(value)
    .flat()
    .filter(isPlain)
    .map(textOf)
    .filter(({ length }) => length <= LONGEST_VALUE_SENT);
  const loose = allOf(...texts.slice(0, LIST_ITEMS_SENT).map((text) => matching(field, text)));
  const [only] = texts;
  // A runtime field hides the mapped field of its name, but not that field's twin.
  if (only === undefined || texts.length > 1 || skipsTwin) return loose;
  const twin = `${field}.keyword`;
  return anyOf({ term: { [twin]: only } }, allOf(noneOf(exists(twin)), loose));
}

/** Matches the entries that have a key, and a few more. */
export function keyQuery(
  { text, form, field, isWhole, joined, origin }: Key,
  dialect: Dialect | undefined,
): JsonObject {
  const fields = form === 'plain' ? [field] : [field, ...ROLES.message];
  const phrases = [text, ...(joined ? [joined] : [])].map((phrase) => phraseIn(phrase, fields));
  const elsewhere = !dialect?.refusesAllFields && form !== 'plain' ? [phraseIn(text)] : [];
  const query = isWhole && form === 'plain' ? valueQuery(field, text) : anyOf(...phrases, ...elsewhere);
  return origin ? allOf(query, anyOf(valueQuery(origin.field, origin.value), noneOf(exists(origin.field)))) : query;
}

function holdersQuery(
  field: string,
  mapped: MappedField[] | undefined,
  { source, memory }: Connection,
): JsonObject | undefined {
  if (isInText(field)) return mapped && !memory.dialect?.refusesRegexp ? inTextQuery(field, mapped, source) : undefined;
  // `_ignored` names the fields whose value was too long or malformed to index.
  return isSearchable(field, mapped, source) ? anyOf(exists(field), { term: { _ignored: field } }) : undefined;
}

function relatedQuery(keys: Key[], dialect: Dialect | undefined): JsonObject | undefined {
  if (keys.length === 0) return noneOf({ match_all: {} });
  return keys.some(({ isUnindexed }) => isUnindexed) ? undefined : anyOf(...keys.map((key) => keyQuery(key, dialect)));
}

/** The page's filters, and as much of the narrowing as the engine can apply. */
export async function filterFor({ same, has, keys }: Narrowing, connection: Connection): Promise<JsonObject> {
  const { source } = connection;
  const mapped = same.length > 0 || has !== undefined ? await connection.mapping() : undefined;
  const queries = [
    ...same
      .filter(({ field }) => !isInText(field) && isSearchable(field, mapped, source))
      .map(({ field, value }) => valueQuery(field, value, isRuntime(field, source))),
    has === undefined ? undefined : holdersQuery(has, mapped, connection),
    keys && relatedQuery(keys, connection.memory.dialect),
  ];
  return allOf(...source.filters, ...queries.filter((query) => query !== undefined));
}
