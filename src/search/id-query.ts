// Finds the entries that have an id, in the index alone.

import { prefixPartOf } from '../entries/chosen-field';
import type { CorrelationId, SourceFields } from '../entries/correlation-ids';
import { isLongId, plainId, spellingsOf, xRayFormOf } from '../entries/id-spellings';
import type { JsonObject } from '../entries/json';
import { ROLES } from '../entries/roles';
import { type Dialect, firstDialect } from './dialect';
import { isRuntime, type MappedField, runtimeFields } from './mapping';
import { allOf, anyOf, exists, noneOf } from './queries';
import type { Connection } from './reader';
import type { SearchSource } from './source';
import { besidePunctuation, phraseIn, phraseInGroups } from './text-queries';
import { valueQuery } from './value-query';

/** Where an id is sought: as written in its `own` field, in messages and the `usual` fields for ids, or in `all`. */
export type IdFields = 'own' | 'usual' | 'all';

/** Matches the entries that have an id, and a few more. */
export type IdQuery = (id: CorrelationId, fields?: IdFields) => JsonObject;

const ID_FIELDS = ['*id', '*Id', '*ID', '*trace*', '*Trace*', '*request*', '*correlation*'];

/** For a query that must not be refused. An index's default fields may leave out the application's own, as Filebeat's do. */
export function inLikelyFields(text: string): JsonObject {
  return anyOf(phraseIn(text), phraseInGroups(text, ID_FIELDS));
}

const groupOf = (name: string): string => name.split('.')[0] ?? '';

/** Names and patterns that cover the indexed fields, and none of the runtime ones. */
function indexedFields(mapping: MappedField[], runtime: string[]): string[] {
  const mixed = new Set(runtime.map(groupOf));
  const names = mapping
    .filter(({ name, searchable }) => searchable && !/^_|[*^]/.test(name) && !runtime.includes(name))
    .map(({ name }) => (name.includes('.') && !mixed.has(groupOf(name)) ? `${groupOf(name)}.*` : name));
  return [...new Set(names)];
}

const TRACEPARENT_FIELDS = ['*traceparent', '*traceParent', '*TraceParent', '*Traceparent'];

const X_RAY_FIELDS = ['*trace*', '*Trace*', '*ray*'];

/** `start` is ours or hex digits, so it holds no query syntax. */
function startingWith(start: string, fields: readonly string[]): JsonObject {
  return { simple_query_string: { query: `${start}*`, fields: [...fields], flags: 'PREFIX', lenient: true } };
}

/** The index keeps `<id>.scope` as one word, and a tracing header in a keyword as one value. */
function inLongerWords(id: string, source: SearchSource): JsonObject[] {
  const xRay = xRayFormOf(id);
  if (!isLongId(id) || (id.includes('-') && id !== xRay)) return [];
  const isScripted = runtimeFields(source).some((name) => /trace|ray/i.test(name));
  const messages = ROLES.message.filter((name) => !isRuntime(name, source));
  const inHeaders = [
    startingWith(`00-${plainId(id)}-`, TRACEPARENT_FIELDS),
    ...(xRay ? [startingWith(`Root=${xRay}`, X_RAY_FIELDS), phraseInGroups(xRay, [...messages, ...X_RAY_FIELDS])] : []),
  ];
  return [startingWith(plainId(id), messages), ...(isScripted ? [] : inHeaders)];
}

/** Matches the entries from one pod, file or host. With `orUnknown`, also those that do not say. */
export function sourceQuery(sourceFields: SourceFields, source: SearchSource, orUnknown = false): JsonObject {
  const stored = sourceFields.filter(({ field }) => !prefixPartOf(field) && !isRuntime(field, source));
  return allOf(
    ...stored.map(({ field, value }) =>
      orUnknown ? anyOf(valueQuery(field, value), noneOf(exists(field))) : valueQuery(field, value),
    ),
  );
}

/** A search that names no fields takes in the runtime ones, and would run their scripts on every entry in its range. */
export function idQueryIn(source: SearchSource, mapping: MappedField[] = [], dialect?: Dialect): IdQuery {
  const runtime = runtimeFields(source);
  const indexed = runtime.length > 0 ? indexedFields(mapping, runtime) : undefined;
  const inOtherFields = (text: string, sought: IdFields): JsonObject => {
    const fields = indexed ?? (sought === 'usual' ? ID_FIELDS : dialect?.takesEveryField ? ['*'] : undefined);
    return fields ? phraseInGroups(text, fields) : inLikelyFields(text);
  };
  const punctuated = dialect?.refusesRegexp ? undefined : dialect?.punctuatedField;
  const besideMarks = (text: string): JsonObject[] => (punctuated ? [besidePunctuation(text, punctuated)] : []);

  return ({ text, form, field, isWhole, joined, sourceFields }, sought = 'all') => {
    if (sought === 'own' && !isRuntime(field, source))
      return anyOf(
        ...[text, ...(joined ? [joined] : [])].map((each) => phraseIn(each, [field])),
        ...(field === punctuated ? besideMarks(text) : []),
      );
    const isInPrefix = prefixPartOf(field) !== undefined;
    // A runtime field is not searched itself, since its value mostly stands in the text that it was cut from.
    const isLocal = form === 'plain' && !isRuntime(field, source) && !isInPrefix;
    const fields = isLocal ? [field] : [field, ...ROLES.message].filter((name) => !isRuntime(name, source));
    // A text's words are indexed in lower case, so only an id that may have dashes is worth more than one spelling.
    const spellings = isLongId(text) ? spellingsOf(text) : [text];
    const everywhere = isLocal || isInPrefix ? [] : spellings.slice(0, dialect?.spellingsInAllFields);
    const phrases = [
      ...[...(isInPrefix && joined ? [] : spellings), ...(joined ? [joined] : [])].map((each) =>
        phraseIn(each, fields),
      ),
      ...everywhere.map((each) => inOtherFields(each, sought)),
      ...(isLocal && field !== punctuated ? [] : besideMarks(text)),
      ...(dialect?.refusesRegexp ? [] : inLongerWords(text, source)),
    ];
    const query = isWhole && isLocal ? valueQuery(field, text) : anyOf(...phrases);
    return sourceFields ? allOf(query, sourceQuery(sourceFields, source, true)) : query;
  };
}

/** The field list is a costly question, so it is asked only where there are scripts to keep clear of. */
export async function idQueryFor({ source, memory, mapping }: Connection): Promise<IdQuery> {
  return idQueryIn(
    source,
    runtimeFields(source).length > 0 ? await mapping() : undefined,
    memory.dialect ?? firstDialect(source),
  );
}
