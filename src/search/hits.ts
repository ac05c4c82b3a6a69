// Turns the engine's hits into entries.

import type { Entry } from '../entries/entry';
import { leavesIn, valueIn } from '../entries/fields';
import { finerTimeIn, sequenceIn } from '../entries/finer-order';
import { dig, isObject, isTooDeep, type Json, type JsonObject, listOf, longDigits, stringOf } from '../entries/json';
import { pieceIn } from '../entries/pieces';
import { refineTime } from '../entries/time';
import type { Dialect } from './dialect';
import { isExcluded, isHidden, withoutHidden } from './field-filter';
import { isMissingSortValue } from './queries';
import type { SearchSource } from './source';

/** Keeps of a hit's `fields` what its source cannot tell: runtime, scripted, alias and constant fields. */
function computedFields(
  hit: JsonObject,
  stored: JsonObject,
  source: SearchSource,
  { docValues = [] }: Dialect,
): JsonObject {
  const fields = dig(hit, 'fields');
  if (!isObject(fields)) return {};
  const leaves = leavesIn(stored);
  const overrides = (name: string): boolean =>
    (dig(source.kept, 'runtime_mappings', name) ?? dig(source.kept, 'script_fields', name)) !== undefined &&
    !isExcluded(name, source.excludes);
  const isTwin = (name: string): boolean => {
    const parent = name.slice(0, Math.max(0, name.lastIndexOf('.')));
    return leaves.has(parent) || Object.hasOwn(fields, parent);
  };
  const isNew = (name: string): boolean => !leaves.has(name) && !isTwin(name) && valueIn(stored, name) === undefined;
  const ownName = (name: string): string => (docValues.includes(name) ? name.replace(/\.keyword$/, '') : name);
  return Object.fromEntries(
    Object.entries(fields)
      .filter(([, values]) => !isTooDeep(values))
      .filter(([name]) => overrides(name) || (isNew(name) && !isHidden(ownName(name), source)))
      .map(([name, values]) => [
        ownName(name),
        Array.isArray(values) && values.length === 1 ? (values[0] ?? null) : values,
      ]),
  );
}

/** A sort value in milliseconds. Without `numeric_type`, a `date_nanos` field sorts in nanoseconds. */
function millisOf(sortValue: Json | undefined): number {
  const digits = longDigits(sortValue);
  return digits === undefined ? Number(sortValue) : Number(digits.slice(0, -6));
}

function readableSource(hit: JsonObject): { readable: Json; problem?: string } {
  const stored = hit._source ?? null;
  if (!isObject(stored) || !isTooDeep(stored)) return { readable: stored };
  const tooDeep = new Set(Object.keys(stored).filter((name) => isTooDeep(stored[name] ?? null, 1)));
  return {
    readable: Object.fromEntries(Object.entries(stored).filter(([name]) => !tooDeep.has(name))),
    problem: 'A part of this entry is nested too deeply to be read.',
  };
}

/** Reads a hit of a search that was sorted by `sortFor`. */
export function entryOf(hit: JsonObject, source: SearchSource, dialect: Dialect, whole: boolean): Entry {
  const sort = listOf(dig(hit, 'sort'));
  const { readable, problem } = readableSource(hit);
  const found = withoutHidden(readable, source);
  const stored = isObject(found) ? found : {};
  const timeText = listOf(valueIn(stored, source.timeField) ?? dig(hit, 'fields', source.timeField))[0];
  const tiebreak = dialect.tiebreak && !isMissingSortValue(sort[1] ?? null) ? (sort[1] ?? null) : null;
  const time = refineTime(millisOf(sort[0]), timeText);
  const sequence = tiebreak === null && !source.tiebreakField ? sequenceIn(stored) : undefined;
  return {
    index: stringOf(hit._index) ?? '',
    id: stringOf(hit._id) ?? '',
    type: stringOf(hit._type),
    ...time,
    tiebreak,
    ...sequence,
    ...finerTimeIn(stored, time),
    piece: pieceIn(stored),
    arrival: Number(sort.at(-1)),
    sort,
    source: stored,
    computed: computedFields(hit, stored, source, dialect),
    docValues: dialect.docValues,
    whole,
    problem,
    messageField: source.messageField,
  };
}
