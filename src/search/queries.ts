// Builds the parts of a search body.

import type { Direction, EntryRef } from '../entries/entry';
import { SEQUENCE_FIELD } from '../entries/finer-order';
import { dig, type Json, type JsonObject, longDigits, stringOf } from '../entries/json';
import { PIECE_FIELDS } from '../entries/pieces';
import type { Dialect } from './dialect';
import { listsTooMany, visibleNames } from './field-filter';
import { runtimeFields } from './mapping';
import type { SearchSource } from './source';

export function allOf(...queries: JsonObject[]): JsonObject {
  return { bool: { filter: queries } };
}

export function anyOf(...queries: JsonObject[]): JsonObject {
  return { bool: { should: queries, minimum_should_match: 1 } };
}

export function noneOf(...queries: JsonObject[]): JsonObject {
  return { bool: { must_not: queries } };
}

export function exists(field: string): JsonObject {
  return { exists: { field } };
}

/** Whole milliseconds, both inclusive and in either order. `lt` takes in the nanoseconds of the last one. */
export function timeRange(field: string, a: number, b: number): JsonObject {
  const [gte, lt] = [Math.max(0, Math.min(a, b)), Math.max(a, b) + 1];
  return { range: { [field]: { gte, lt, format: 'epoch_millis' } } };
}

export function entriesQuery(refs: EntryRef[]): JsonObject {
  const indices = [...new Set(refs.map(({ index }) => index))];
  return anyOf(
    ...indices.map((index) => {
      const ids = { ids: { values: refs.filter((ref) => ref.index === index).map(({ id }) => id) } };
      if (index === undefined) return ids;
      // Before 7.5 a remote cluster knows its indices without the `remote:` part.
      const names = new Set([index, index.slice(index.indexOf(':') + 1)]);
      return allOf(ids, { terms: { _index: [...names] } });
    }),
  );
}

export function sortFor(source: SearchSource, dialect: Dialect, direction: Direction, inOneMs = false): JsonObject[] {
  const order = direction === 'newer' ? 'asc' : 'desc';
  const time = { order, unmapped_type: 'date', ...(dialect.numericType ? { numeric_type: 'date' } : {}) };
  // The engine skips a `date_nanos` shard whose entries all lie within the last millisecond of a full page, even
  // if they belong in the page. Asking for missing values first turns that short cut off.
  const noSkipping: JsonObject = inOneMs ? { missing: '_first' } : {};
  const missing = direction === 'newer' ? '_last' : '_first';
  const tiebreak = { order, missing, unmapped_type: dialect.tiebreakType };
  return [
    { [source.timeField]: { ...time, ...noSkipping } },
    ...(dialect.tiebreak ? [{ [dialect.tiebreak]: tiebreak }] : []),
    // OpenSearch maps neither `_index` nor `_seq_no` in an index that has had no entry yet.
    { _index: { order, unmapped_type: 'keyword' } },
    dialect.arrival === '_doc' ? { _doc: { order } } : { _seq_no: { order, unmapped_type: 'long' } },
  ];
}

const LONG_MAX = '9223372036854775807';

/** The engine's stand-ins for a missing value, in any form that survives the trip. */
export function isMissingSortValue(value: Json): boolean {
  return (
    value === null || value === 'Infinity' || value === 2 ** 31 - 1 || Number(longDigits(value) ?? value) >= 2 ** 63
  );
}

/** Sort keys repeat across shards and `search_after` is exclusive, so the cursor steps back by one. */
export function cursorAt(sort: Json[], direction: Direction): Json[] {
  const keys = sort.slice(0, -1).map((key) => {
    const digits = longDigits(key);
    if (digits === undefined) return key;
    // A host that rounds turns the largest long into a number that the engine refuses.
    return BigInt(digits) > BigInt(LONG_MAX) ? LONG_MAX : digits;
  });
  return [...keys, Number(sort.at(-1)) + (direction === 'newer' ? -1 : 1)];
}

/** Part of an entry. `computed` names those of its fields that `_source` may not hold. */
export interface Projection {
  stored: readonly string[];
  computed: readonly string[];
}

/** These fields, wherever their values come from. */
export function projectionFor(names: readonly string[], { timeField }: SearchSource): Projection {
  return { stored: names, computed: [...names, timeField] };
}

/** Which fields to fetch: all that the page would, or `only` some. What orders entries always comes. */
export function fetchOptions(
  source: SearchSource,
  { withheld = [], docValues = [], hasNoSource }: Dialect,
  only?: Projection,
): JsonObject {
  const { timeField, fields, messageField, excludes } = source;
  const isWide = listsTooMany(source);
  const listed =
    only &&
    visibleNames([...only.stored, ...PIECE_FIELDS, SEQUENCE_FIELD, ...(messageField ? [messageField] : [])], source);
  const includes = listed ?? (isWide ? undefined : source.includes);
  const options: JsonObject = {
    ...source.kept,
    _source: {
      ...(includes ? { includes: [...new Set([timeField, ...includes])] } : {}),
      // The time as it was logged may have more digits than the engine sorts by.
      excludes: [...excludes.filter((pattern) => pattern !== timeField), ...withheld],
    },
    ...(hasNoSource ? { _source: false } : {}),
    ...(docValues.length > 0 ? { docvalue_fields: docValues } : {}),
  };
  if (!fields || hasNoSource || only?.computed.length === 0) return options;
  // `fields` has no way to leave a name out, so `*` would bring the hidden ones.
  const isFiltered = isWide || excludes.length > 0;
  const names = only?.computed ?? (isFiltered ? runtimeFields(source) : undefined);
  const others = (names ? visibleNames(names, source) : fields).filter(
    (field) => (stringOf(field) ?? dig(field, 'field')) !== timeField,
  );
  // Where the page has `_source` off, this is the only way to a `date_nanos` field's digits.
  return { ...options, fields: [...others, { field: timeField, format: 'strict_date_optional_time_nanos' }] };
}
