// What a captured search says, read from its shape and never from a version number.

import type { EntryRef } from '../entries/entry';
import { dig, isObject, type Json, type JsonObject, listOf, longDigits, numberOf, stringOf } from '../entries/json';
import type { SearchSource } from '../search/source';
import { asksForNoRows, isAggregation } from './piped-queries';
import type { SentSearch } from './protocols/protocol';

export type Purpose = 'anchor' | 'neighbours' | 'document' | 'hits' | 'results' | 'other';

export interface Capture extends SentSearch {
  purpose: Purpose;
  /** The id that an anchor or single-document search asks for. */
  entryId?: string;
  /** Unset where the search leaves doubt. */
  timeField?: string;
  tiebreakField?: string;
  /** The user's enabled filters, in a search for neighbours. */
  filters: JsonObject[];
}

const KEPT_IN_BODY = ['runtime_mappings', 'script_fields', 'timeout'];
const OWN_CLAUSE_DEPTH = 6;

function clausesOf(body: JsonObject, ...kinds: string[]): JsonObject[] {
  const bool = dig(body, 'query', 'bool');
  if (!isObject(bool)) return kinds.includes('must') ? listOf(body.query).filter(isObject) : [];
  return kinds.flatMap((kind) => listOf(dig(bool, kind))).filter(isObject);
}

/** Looks through the wrappers that Kibana puts around its own clauses. */
function unwrapped(clause: Json | undefined, name: string, depth = 0): Json | undefined {
  if (clause === undefined || depth > OWN_CLAUSE_DEPTH) return undefined;
  const inner = dig(clause, 'constant_score', 'filter') ?? listOf(dig(clause, 'bool', 'must'))[0];
  return dig(clause, name) ?? unwrapped(inner, name, depth + 1);
}

function idAskedFor(body: JsonObject): string | undefined {
  for (const clause of clausesOf(body, 'must', 'filter')) {
    const uid = stringOf(listOf(dig(clause, 'terms', '_uid'))[0]);
    const id = uid?.slice(uid.indexOf('#') + 1) ?? stringOf(listOf(dig(unwrapped(clause, 'ids'), 'values'))[0]);
    if (id !== undefined) return id;
  }
  return undefined;
}

function sortFields(body: JsonObject): string[] {
  return listOf(body.sort).flatMap((entry) => (isObject(entry) ? Object.keys(entry) : (stringOf(entry) ?? [])));
}

function nameOf(field: Json): string {
  return stringOf(field) ?? stringOf(dig(field, 'field')) ?? '';
}

/** The page asks for each date field by name, to have it formatted. */
function dateFields(body: JsonObject): string[] {
  const formatted = listOf(body.fields).filter((field) => dig(field, 'format'));
  return [...listOf(body.docvalue_fields), ...formatted].map(nameOf);
}

/** Discover may sort by anything, but its histogram and its time range name the time field. */
function discoverTimeField(body: JsonObject): string | undefined {
  const histograms = isObject(body.aggs) ? Object.values(body.aggs) : [];
  const charted = histograms.map((aggregation) => stringOf(dig(aggregation, 'date_histogram', 'field'))).find(Boolean);
  const ranged = clausesOf(body, 'must', 'filter').flatMap(({ range }) =>
    isObject(range) ? Object.entries(range) : [],
  );
  const dated = new Set(ranged.filter(([, bounds]) => dig(bounds, 'format')).map(([field]) => field));
  return charted ?? (dated.size === 1 ? [...dated][0] : undefined);
}

/** All clauses but the page's own: its `match_all`, or its one wrapped range on the time field. */
function userFilters(body: JsonObject, timeField: string): JsonObject[] {
  const isOwn = (clause: JsonObject): boolean =>
    'match_all' in clause || (!('range' in clause) && dig(unwrapped(clause, 'range'), timeField) !== undefined);
  const must = clausesOf(body, 'must');
  const own = must.findIndex(isOwn);
  return [
    ...must.filter((_, position) => position !== own),
    ...clausesOf(body, 'filter'),
    ...clausesOf(body, 'must_not').map((clause) => ({ bool: { must_not: [clause] } })),
  ];
}

/** `onContextPage` tells a search for neighbours from Discover's "load more", which looks the same. */
export function readCapture(search: SentSearch, onContextPage: boolean): Capture {
  const { body } = search;
  const [first, second] = sortFields(body);
  const capture: Capture = { ...search, purpose: 'other', filters: [] };
  if (search.piped && search.pollOf === undefined) {
    const timeField = search.piped.timeField ?? discoverTimeField(body);
    const { text } = search.piped;
    return isAggregation(text) || asksForNoRows(text) ? capture : { ...capture, purpose: 'results', timeField };
  }
  if (search.pollOf !== undefined || body.size === 0 || !body.query) return capture;
  const entryId = idAskedFor(body);
  const order = { timeField: first, tiebreakField: second?.startsWith('_') ? undefined : second };
  if (onContextPage && first && body.search_after) {
    return { ...capture, ...order, purpose: 'neighbours', filters: userFilters(body, first) };
  }
  if (entryId !== undefined && body.size === 1 && second) return { ...capture, ...order, purpose: 'anchor', entryId };
  if (entryId !== undefined && !first) {
    const dates = new Set(dateFields(body));
    return { ...capture, purpose: 'document', entryId, timeField: dates.size === 1 ? [...dates][0] : undefined };
  }
  // With highlighting off, a dashboard's table shows only by its sort and its stored fields.
  const isTable = body.version === true || 'highlight' in body || (first !== undefined && 'stored_fields' in body);
  const listsEntries = !onContextPage && (numberOf(body.size) ?? 0) > 0 && isTable;
  return listsEntries ? { ...capture, purpose: 'hits', timeField: discoverTimeField(body) } : capture;
}

/** What the replay keeps of a capture's body. */
export function searchSourceOf(capture: Capture, timeField: string): SearchSource {
  const { body, channel } = capture;
  const kept = KEPT_IN_BODY.flatMap((name): [string, Json][] => {
    const value = dig(body, name);
    return value === undefined || JSON.stringify(value) === '{}' ? [] : [[name, value]];
  });
  const fields =
    body.fields === undefined ? (capture.piped?.language === 'ES|QL' ? ['*'] : undefined) : listOf(body.fields);
  const names = fields?.map(nameOf) ?? [];
  const query = JSON.stringify(body.query ?? null);
  return {
    timeField,
    tiebreakField: capture.tiebreakField,
    filters: capture.filters,
    kept: Object.fromEntries(kept),
    // With `_source` on, the page lists only its date fields here.
    fields: fields && (body._source === false || names.includes('*') ? fields : ['*']),
    // A data view with field filters has its page name each field that is left.
    includes: fields && body._source === false && !names.includes('*') ? names : undefined,
    excludes: listOf(dig(body, '_source', 'excludes')).flatMap((name) => stringOf(name) ?? []),
    early:
      ['msearch', 'search'].includes(channel.protocol) &&
      (listOf(body.docvalue_fields).some(stringOf) || query.includes('"_uid"')),
  };
}

function millisIn(value: Json | undefined): number | undefined {
  const digits = longDigits(value);
  if (digits) return Number(digits.slice(0, -6));
  const ms = typeof value === 'string' && /^\d{4}-.*T.*(?:Z|[+-]\d\d:\d\d)$/.test(value) ? Date.parse(value) : value;
  return typeof ms === 'number' && Number.isInteger(ms) ? ms : undefined;
}

/** A hit of the page's own search. Knowing its time saves the replay a lookup. */
export function refOfHit(hit: JsonObject, capture: Capture, timeField = capture.timeField ?? ''): EntryRef {
  const formatted = listOf(dig(hit, 'fields', timeField))[0];
  const sorted = listOf(hit.sort)[sortFields(capture.body).indexOf(timeField)];
  return { id: stringOf(hit._id) ?? '', index: stringOf(hit._index), ms: millisIn(formatted) ?? millisIn(sorted) };
}
