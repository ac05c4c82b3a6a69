// A search function over entries in memory, for unit tests of the code that directs searches. It knows only the queries
// and flat fields that those need. How an engine really answers is tested in e2e/search.

import { dig, isObject, type Json, type JsonObject, listOf } from '../../src/entries/json';
import type { Outcome } from '../../src/search/search';
import type { Doc } from '../engine/client';

const TIME = '@timestamp';

const timeOf = ({ source }: Doc): number => Date.parse(String(dig(source as JsonObject, TIME)));

function matches(doc: Doc, query: Json | undefined): boolean {
  const [[kind, body] = []] = Object.entries(isObject(query) ? query : {});
  const [[field = '', wanted] = []] = Object.entries(isObject(body) ? body : {});
  const source = doc.source as JsonObject;
  const test = (clause: Json): boolean => matches(doc, clause);
  const clauses = (name: string): Json[] => listOf(dig(body, name));
  switch (kind) {
    case 'bool':
      return (
        clauses('filter').every(test) &&
        !clauses('must_not').some(test) &&
        (!dig(body, 'should') || clauses('should').some(test))
      );
    case 'range':
      return timeOf(doc) >= Number(dig(wanted, 'gte')) && timeOf(doc) < Number(dig(wanted, 'lt'));
    case 'ids':
      return listOf(wanted).includes(doc.id ?? '');
    case 'exists':
      return source[String(wanted)] !== undefined;
    case 'terms':
      return field === '_index' || listOf(wanted).includes(source[field] ?? null);
    case 'match':
      return source[field] === dig(wanted, 'query');
    case 'multi_match':
      return JSON.stringify(source).includes(String(dig(body, 'query')));
    default:
      return kind === 'match_all';
  }
}

/** No two entries may share a millisecond. */
export function searchIn(docs: Doc[], body: JsonObject): Outcome {
  const found = docs.filter((doc) => matches(doc, body.query));
  const reply = { gaps: [], timedOut: false, rounded: false };
  const stepMs = Number.parseInt(String(dig(body, 'aggs', 'steps', 'date_histogram', 'fixed_interval')), 10);
  if (stepMs) {
    const steps = found.map((doc) => timeOf(doc) - (timeOf(doc) % stepMs));
    const buckets = [...new Set(steps)].map((key) => ({ key, doc_count: steps.filter((step) => step === key).length }));
    return { ...reply, hits: [], aggregations: { steps: { buckets } } };
  }
  // Searches that were merged into one are then sent singly.
  if (body.aggs) return { failure: { message: 'Refused.', reason: 'No such aggregation.', alone: true } };
  const sign = dig(listOf(body.sort)[0], TIME, 'order') === 'asc' ? 1 : -1;
  const includes = dig(body, '_source', 'includes');
  const hits = found
    .sort((a, b) => sign * (timeOf(a) - timeOf(b)))
    .slice(0, Number(body.size))
    .map((doc) => ({
      _index: 'logs',
      _id: doc.id ?? '',
      _source: Object.fromEntries(
        Object.entries(doc.source).filter(([name]) => !includes || listOf(includes).includes(name)),
      ),
      sort: [timeOf(doc), null, 'logs', 0],
    }));
  return { ...reply, hits };
}
