// Queries that find candidates by the words in a text. What they find is checked in the client.

import { prefixPartOf, splitKey } from '../entries/chosen-field';
import type { JsonObject } from '../entries/json';
import { HOLE, METHOD_HOLE, METHODS, VALUE_MARK } from '../entries/patterns';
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

/** Other types of text, such as `pattern_text`, split it by rules of their own. */
const WORDED_TYPE = /^(?:match_only_)?text$/;

export function hasWordsIndexed(name: string, mapping: MappedField[]): boolean {
  const field = mapping.find((each) => each.name === name);
  return field?.searchable === true && field.types.length > 0 && field.types.every((type) => WORDED_TYPE.test(type));
}

const SAMPLE_LENGTH = 100;

/** Matches an entry with this text if its words are indexed with their punctuation. Only then is a lone comma a word to look for. */
export function keepsPunctuation(field: string, text: string): JsonObject {
  const isIndexed = { match: { [field]: { query: text.slice(0, SAMPLE_LENGTH), lenient: true } } };
  return allOf(isIndexed, noneOf({ match: { [field]: { query: ',', zero_terms_query: 'all', lenient: true } } }));
}

const PUNCTUATION = '[!-/:-@`|~]';

/** Finds `(id)` and `id,` in such a text. A word that only ends in the id would take a pass over all words of the index. */
export function besidePunctuation(id: string, field: string): JsonObject {
  const escaped = id.toLowerCase().replace(/[^a-z\d]/gu, '\\$&');
  return { regexp: { [field]: `${PUNCTUATION}{0,2}${escaped}(${PUNCTUATION}.*)?` } };
}

export function allWords(field: string, words: string): JsonObject {
  return { match: { [field]: { query: words, operator: 'and', zero_terms_query: 'all' } } };
}

/** The standard analyser keeps `user:ann` as one term, and joins the end of a colour code or an escape to the next word. */
function keyNameQuery(field: string, key: string): JsonObject {
  const last = key.split('.').at(-1) ?? '';
  const terms = [...new Set([key, last])].filter((name) => /^[\p{L}\p{N}_.]+$/u.test(name));
  const joined = terms.map((name) => ({
    regexp: { [field]: `([0-9]{0,3}m|[nt])?${name.toLowerCase().replaceAll('.', '\\.')}([:=：].*)?` },
  }));
  const canBeMissed = joined.length === 0 && /\W/.test(key);
  return anyOf(
    allWords(field, canBeMissed ? key.replace(/\w+$/, '') : key),
    allWords(field, canBeMissed ? key : last),
    ...joined,
  );
}

/** The pieces of a text between its holes, without the words that an analyser may join to what fills a hole. */
export function apartFromHoles(pieces: string[]): string[] {
  return pieces
    .map((piece, at) => (at > 0 ? piece.replace(/^[\p{L}\p{N}_.:',]+/u, '') : piece))
    .map((piece, at) => (at < pieces.length - 1 ? piece.replace(/[\p{L}\p{N}_.:',]+$/u, '') : piece));
}

function literalWords(pattern: string): string {
  const pieces = pattern.split(VALUE_MARK).flatMap((side) => side.split(HOLE).filter((_, at) => at % 2 === 0));
  return apartFromHoles(pieces).join(' ');
}

/** Matches the entries whose message passes `query`. Undefined where the words of messages are not indexed. */
export function inMessages(
  query: (field: string) => JsonObject,
  mapping: MappedField[],
  { messageField }: SearchSource,
): JsonObject | undefined {
  const indexed = [...ROLES.message, messageField ?? ''].filter((name) => hasWordsIndexed(name, mapping));
  if (indexed.length === 0 || (messageField && !indexed.includes(messageField))) return undefined;
  // An entry with none of these has its message elsewhere, where only a scan can read it.
  return anyOf(...indexed.map((name) => allOf(exists(name), query(name))), noneOf(...indexed.map(exists)));
}

/** Matches every entry whose text may hold this key or pattern. Undefined where the words are not indexed. */
export function inTextQuery(chosen: string, mapping: MappedField[], source: SearchSource): JsonObject | undefined {
  if (chosen.includes(VALUE_MARK)) {
    const methods = (name: string): JsonObject[] =>
      chosen.includes(METHOD_HOLE) ? [{ match: { [name]: [...METHODS, METHOD_HOLE].join(' ') } }] : [];
    return inMessages((name) => allOf(allWords(name, literalWords(chosen)), ...methods(name)), mapping, source);
  }
  if (prefixPartOf(chosen)) return undefined;
  const [field = '', key = ''] = splitKey(chosen) ?? [];
  if (!hasWordsIndexed(field, mapping)) return undefined;
  return anyOf(keyNameQuery(field, key), exists(chosen));
}
