// Queries that find candidates by the words in a text. What they find is checked in the client.

import { splitKey } from '../entries/chosen-field';
import { VALUE_MARK } from '../entries/in-text';
import type { JsonObject } from '../entries/json';
import { ROLES } from '../entries/roles';
import type { MappedField } from './mapping';
import { allOf, anyOf, exists, noneOf } from './queries';
import type { SearchSource } from './source';

/** With no fields named, the engine looks in the index's default fields, as Kibana's search bar does. */
export function phraseIn(text: string, fields?: readonly string[]): JsonObject {
  // `^` and `*` mean a boost and a wildcard in this list.
  return phraseInGroups(text, fields && [...new Set(fields)].filter((name) => !/[*^]/.test(name)));
}

/** The names may be patterns, such as `http.*`. */
export function phraseInGroups(text: string, fields: string[] | undefined): JsonObject {
  // An empty list would mean all fields.
  if (fields?.length === 0) return noneOf({ match_all: {} });
  return { multi_match: { query: text, type: 'phrase', lenient: true, ...(fields ? { fields } : {}) } };
}

function hasWordsIndexed(name: string, mapping: MappedField[]): boolean {
  const field = mapping.find((each) => each.name === name);
  return field?.searchable === true && field.types.length > 0 && field.types.every((type) => type.endsWith('text'));
}

function allWords(field: string, words: string): JsonObject {
  return { match: { [field]: { query: words, operator: 'and', zero_terms_query: 'all' } } };
}

/** The standard analyser keeps `user:ann` as one term, and joins a colour code's last characters to the next word. */
function keyNameQuery(field: string, key: string): JsonObject {
  const last = key.split('.').at(-1) ?? '';
  const terms = [...new Set([key, last])].filter((name) => /^[\w.]+$/.test(name));
  const joined = terms.map((name) => ({
    regexp: { [field]: `([0-9]{0,3}m)?${name.toLowerCase().replaceAll('.', '\\.')}([:=].*)?` },
  }));
  const canBeMissed = joined.length === 0 && /\W/.test(key);
  return anyOf(
    allWords(field, canBeMissed ? key.replace(/\w+$/, '') : key),
    allWords(field, canBeMissed ? key : last),
    ...joined,
  );
}

/** The literal words of a pattern, without those that the value may be joined to. */
function literalWords(pattern: string): string {
  const [before = '', after = ''] = pattern.split(VALUE_MARK);
  return `${before.replace(/[\p{L}\p{N}_.:',]+$/u, '')} ${after.replace(/^[\p{L}\p{N}_.:',]+/u, '')}`;
}

/** Matches every entry whose text may hold this key or pattern. Undefined where the words are not indexed. */
export function inTextQuery(
  chosen: string,
  mapping: MappedField[],
  { messageField }: SearchSource,
): JsonObject | undefined {
  if (chosen.includes(VALUE_MARK)) {
    const indexed = [...ROLES.message, messageField ?? ''].filter((name) => hasWordsIndexed(name, mapping));
    if (indexed.length === 0 || (messageField && !indexed.includes(messageField))) return undefined;
    // An entry with none of these has its message elsewhere, where only a scan can read it.
    return anyOf(
      ...indexed.map((name) => allOf(exists(name), allWords(name, literalWords(chosen)))),
      noneOf(...indexed.map(exists)),
    );
  }
  const [field = '', key = ''] = splitKey(chosen) ?? [];
  return hasWordsIndexed(field, mapping) ? anyOf(keyNameQuery(field, key), exists(chosen)) : undefined;
}
