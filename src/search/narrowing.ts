// The user's scope and filters, as a query and as an exact check.
import { chosenValue, fieldsBehind, isInText, isPresent } from '../entries/chosen-field';
import { type EntryFields, textOf } from '../entries/fields';
import { isObject, type Json, type JsonObject, listOf, longDigits } from '../entries/json';
import { messagePatternOf } from '../entries/message-pattern';
import { isRuntime, isSearchable } from './mapping';
import { allOf, anyOf, exists, noneOf } from './queries';
import type { Connection } from './reader';

/** Which entries count as neighbours. The engine narrows as far as it can, and `passes` has the last word. */
export interface Narrowing {
  same: { field: string; value: Json }[];
  has?: string;
  /** Message patterns of the entries to leave out. */
  hidden: string[];
}

/** The default keyword twin skips longer values. */
const TWIN_LENGTH = 256;
const LIST_ITEMS_SENT = 20;
const LONGEST_VALUE_SENT = 10_000;

export function narrows({ same, has, hidden }: Narrowing): boolean {
  return same.length > 0 || has !== undefined || hidden.length > 0;
}

export function fieldsChecked({ same, has }: Narrowing): string[] {
  return [...same.map(({ field }) => field), ...(has ? [has] : [])].flatMap(fieldsBehind);
}

function asSet(value: Json | undefined): string {
  return JSON.stringify([...new Set(listOf(value).map(textOf))].sort());
}

export function matchesNarrowing(entry: EntryFields, { same, has, hidden }: Narrowing): boolean {
  return (
    same.every(({ field, value }) => asSet(chosenValue(entry, field)) === asSet(value)) &&
    (has === undefined || isPresent(chosenValue(entry, has))) &&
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

/** The page's filters, and as much of the narrowing as the engine can apply. */
export async function filterFor(narrowing: Narrowing, { source, mapping }: Connection): Promise<JsonObject> {
  const { same, has } = narrowing;
  const mapped = same.length > 0 || has !== undefined ? await mapping() : undefined;
  const canFilter = (field: string): boolean => !isInText(field) && isSearchable(field, mapped, source);
  return allOf(
    ...source.filters,
    ...same
      .filter(({ field }) => canFilter(field))
      .map(({ field, value }) => valueQuery(field, value, isRuntime(field, source))),
    // `_ignored` names the fields whose value was too long or malformed to index.
    ...(has !== undefined && canFilter(has) ? [anyOf(exists(has), { term: { _ignored: has } })] : []),
  );
}
