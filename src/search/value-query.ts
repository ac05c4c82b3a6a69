// Finds the entries whose field has a value.

import { textOf } from '../entries/fields';
import { isObject, type Json, type JsonObject, listOf, longDigits } from '../entries/json';
import { allOf, anyOf, exists, noneOf } from './queries';

/** The default keyword twin skips longer values. */
const TWIN_LENGTH = 256;
const LIST_ITEMS_SENT = 20;
const LONGEST_VALUE_SENT = 10_000;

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
