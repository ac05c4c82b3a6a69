// The user's scope and filters, as a query and as an exact check.

import { chosenValue, fieldsBehind, isInText, isPresent } from '../entries/chosen-field';
import type { CorrelationId } from '../entries/correlation-ids';
import { hasId } from '../entries/correlation-ids';
import { type Entry, type EntryRef, entryKey, keysOf } from '../entries/entry';
import { attributeListsFor, textOf } from '../entries/fields';
import { type Json, type JsonObject, listOf } from '../entries/json';
import { linePatternOf } from '../entries/line-pattern';
import { passesWords, type Words } from '../entries/words';
import { idQueryFor } from './id-query';
import type { MappedField } from './mapping';
import { isRuntime, isSearchable } from './mapping';
import { allOf, anyOf, entriesQuery, exists, noneOf } from './queries';
import type { Connection } from './reader';
import { allWords, inMessages, inTextQuery } from './text-queries';
import { valueQuery } from './value-query';

/** Which entries count as neighbours. The engine narrows as far as it can, and `matchesNarrowing` has the last word. */
export interface Narrowing {
  /** The fields whose value must equal the anchor's. `isIndexedAsWords` marks a part of a prefix that a query can find. */
  same: { field: string; value: Json; isIndexedAsWords?: boolean }[];
  has?: string;
  /** An entry must have one of these ids, or be one of these entries. */
  related?: { ids: CorrelationId[]; entries: Required<EntryRef>[] };
  /** Message patterns of the entries to leave out. */
  hidden: string[];
  words?: Words;
}

export function narrows({ same, has, related, hidden, words }: Narrowing): boolean {
  return same.length > 0 || has !== undefined || related !== undefined || hidden.length > 0 || words !== undefined;
}

export function fieldsChecked({ same, has }: Narrowing): string[] {
  return [...same.map(({ field }) => field), ...(has ? [has] : [])].flatMap(fieldsBehind);
}

function asSet(value: Json | undefined): string {
  return JSON.stringify([...new Set(listOf(value).map(textOf))].sort());
}

export function matchesNarrowing(entry: Entry, { same, has, related, hidden, words }: Narrowing): boolean {
  return (
    same.every(({ field, value }) => asSet(chosenValue(entry, field)) === asSet(value)) &&
    (has === undefined || isPresent(chosenValue(entry, has))) &&
    (related === undefined ||
      keysOf(related.entries).has(entryKey(entry)) ||
      related.ids.some((id) => hasId(entry, id))) &&
    (words === undefined || passesWords(entry, words)) &&
    (hidden.length === 0 || !hidden.includes(linePatternOf(entry).text))
  );
}

function hasFieldQuery(
  field: string,
  mapped: MappedField[] | undefined,
  { source, memory }: Connection,
): JsonObject | undefined {
  if (isInText(field)) return mapped && !memory.dialect?.refusesRegexp ? inTextQuery(field, mapped, source) : undefined;
  // `_ignored` names the fields whose value was too long or malformed to index.
  if (isSearchable(field, mapped, source)) return anyOf(exists(field), { term: { _ignored: field } });
  const list = attributeListsFor(field).find(([name]) =>
    mapped?.some((each) => each.name === `${name}.key` && each.searchable),
  );
  return list && valueQuery(`${list[0]}.key`, list[1]);
}

async function relatedQuery(
  { ids, entries }: NonNullable<Narrowing['related']>,
  connection: Connection,
): Promise<JsonObject | undefined> {
  if (ids.some(({ isUnindexed }) => isUnindexed)) return undefined;
  const idQuery = await idQueryFor(connection);
  const queries = [...ids.map((id) => idQuery(id)), ...(entries.length > 0 ? [entriesQuery(entries)] : [])];
  return queries.length > 0 ? anyOf(...queries) : noneOf({ match_all: {} });
}

function scopeQuery(
  { field, value, isIndexedAsWords }: Narrowing['same'][number],
  mapped: MappedField[] | undefined,
  { source }: Connection,
): JsonObject | undefined {
  if (isIndexedAsWords) return mapped && inMessages((name) => allWords(name, textOf(value)), mapped, source);
  const canAsk = !isInText(field) && isSearchable(field, mapped, source);
  return canAsk ? valueQuery(field, value, isRuntime(field, source)) : undefined;
}

export interface FieldQuery {
  field: string;
  /** The part of the narrowing that the query applies. */
  part: Narrowing;
  query: JsonObject;
}

/** A query for each field of the narrowing that the engine can be trusted with. The others are found by scanning. */
export async function fieldQueries({ same, has }: Narrowing, connection: Connection): Promise<FieldQuery[]> {
  const mapped = same.length > 0 || has !== undefined ? await connection.mapping() : undefined;
  const trusted = (field: string, part: Partial<Narrowing>, query: JsonObject | undefined): FieldQuery[] =>
    query && !connection.memory.dialect?.scans?.includes(field)
      ? [{ field, part: { same: [], hidden: [], ...part }, query }]
      : [];
  return [
    ...same.flatMap((each) => trusted(each.field, { same: [each] }, scopeQuery(each, mapped, connection))),
    ...(has === undefined ? [] : trusted(has, { has }, hasFieldQuery(has, mapped, connection))),
  ];
}

/** The page's filters, and as much of the narrowing as the engine can apply. */
export async function filterFor(narrowing: Narrowing, connection: Connection): Promise<JsonObject> {
  const byFields = (await fieldQueries(narrowing, connection)).map(({ query }) => query);
  const related = narrowing.related && (await relatedQuery(narrowing.related, connection));
  return allOf(...connection.source.filters, ...byFields, ...(related ? [related] : []));
}
