// Finds the entries that have a key, in the index alone.

import { headPartOf } from '../entries/chosen-field';
import type { JsonObject } from '../entries/json';
import type { Key } from '../entries/keys';
import { ROLES } from '../entries/roles';
import type { Dialect } from './dialect';
import { isRuntime, type MappedField, runtimeFields } from './mapping';
import { allOf, anyOf, exists, noneOf } from './queries';
import type { Connection } from './reader';
import type { SearchSource } from './source';
import { phraseIn, phraseInGroups } from './text-queries';
import { valueQuery } from './value-query';

/** Matches the entries that have a key, and a few more. */
export type KeyQuery = (key: Key) => JsonObject;

const groupOf = (name: string): string => name.split('.')[0] ?? '';

/** Names and patterns that cover the indexed fields, and none of the runtime ones. */
function indexedFields(mapping: MappedField[], runtime: string[]): string[] {
  const mixed = new Set(runtime.map(groupOf));
  const names = mapping
    .filter(({ name, searchable }) => searchable && !/^_|[*^]/.test(name) && !runtime.includes(name))
    .map(({ name }) => (name.includes('.') && !mixed.has(groupOf(name)) ? `${groupOf(name)}.*` : name));
  return [...new Set(names)];
}

/** A search that names no fields takes in the runtime ones, and would run their scripts on every entry in its range. */
export function keyQueryIn(source: SearchSource, mapping: MappedField[] = [], dialect?: Dialect): KeyQuery {
  const runtime = runtimeFields(source);
  const indexed = runtime.length > 0 ? indexedFields(mapping, runtime) : undefined;
  const anywhere = (text: string): JsonObject[] => (dialect?.refusesAllFields ? [] : [phraseInGroups(text, indexed)]);

  return ({ text, form, field, isWhole, joined, origin }) => {
    const isInHead = headPartOf(field) !== undefined;
    // A script's value mostly stands in the text that it was cut from.
    const isLocal = form === 'plain' && !isRuntime(field, source) && !isInHead;
    const fields = isLocal ? [field] : [field, ...ROLES.message].filter((name) => !isRuntime(name, source));
    const phrases = [text, ...(joined ? [joined] : [])].map((phrase) => phraseIn(phrase, fields));
    const query =
      isWhole && isLocal ? valueQuery(field, text) : anyOf(...phrases, ...(isLocal || isInHead ? [] : anywhere(text)));
    return origin ? allOf(query, anyOf(valueQuery(origin.field, origin.value), noneOf(exists(origin.field)))) : query;
  };
}

/** The field list is a costly question, so it is asked only where there are scripts to keep clear of. */
export async function keyQueryFor({ source, memory, mapping }: Connection): Promise<KeyQuery> {
  return keyQueryIn(source, runtimeFields(source).length > 0 ? await mapping() : undefined, memory.dialect);
}
