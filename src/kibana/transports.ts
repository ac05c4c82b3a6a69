// The routes that a replay can take, and how searches are wrapped for each.
import { type JsonObject, stringifyExact } from '../entries/json';
import type { Channel, Envelope, Options } from './envelopes';
import { type HttpCall, type SearchTarget, withQuery } from './http';

export interface Transport {
  envelope: Envelope;
  /** The most searches that one request carries. */
  batch: number;
  /** The server parses replies into doubles. */
  rounds: boolean;
  call(bodies: JsonObject[]): HttpCall;
}

/** Kibana's own client batches this many. */
const BATCH = 25;
const LONG_NUMERALS = 'opensearch-with-long-numerals';
const MSEARCH_HEADER =
  /^(?:allow_no_indices|expand_wildcards|ignore_\w+|preference|request_cache|routing|search_type)$/;

/** The synchronous strategy. `ese` would leave stored results on the cluster. */
export function strategyFor({ strategy }: Channel): string {
  if (strategy === LONG_NUMERALS) return strategy;
  return strategy?.startsWith('opensearch') ? 'opensearch' : 'es';
}

function post(target: SearchTarget, route: string, body: JsonObject | string): HttpCall {
  return {
    method: 'POST',
    prefix: target.channel.prefix,
    route,
    body: typeof body === 'string' ? body : stringifyExact(body),
  };
}

/** The server adds `track_total_hits=true` and its own `timeout` to the address, unless `params` says otherwise. */
function requestFor(
  { index, options, channel }: SearchTarget,
  { track_total_hits = false, timeout, ...body }: JsonObject,
): JsonObject {
  const { dataSourceId } = channel;
  const params = { ...options, ...(timeout ? { timeout } : {}), index, body, track_total_hits };
  return { params, ...(dataSourceId ? { dataSourceId } : {}) };
}

function proxiedMany(target: SearchTarget): Transport {
  const header = stringifyExact({ ...target.options, index: target.index.split(',') });
  const call = (bodies: JsonObject[]): HttpCall =>
    post(
      target,
      withQuery('/elasticsearch/_msearch', target.urlOptions),
      bodies.map((body) => `${header}\n${stringifyExact(body)}\n`).join(''),
    );
  return { envelope: 'A', batch: BATCH, rounds: false, call };
}

function proxiedOne(target: SearchTarget): Transport {
  const route = withQuery(`/elasticsearch/${encodeURIComponent(target.index)}/_search`, target.urlOptions);
  return { envelope: 'B', batch: 1, rounds: false, call: ([body = {}]) => post(target, route, body) };
}

function direct(target: SearchTarget): Transport {
  const strategy = strategyFor(target.channel);
  const call = ([body = {}]: JsonObject[]): HttpCall =>
    post(target, `/internal/search/${strategy}`, requestFor(target, body));
  return { envelope: 'C', batch: 1, rounds: strategy !== LONG_NUMERALS, call };
}

function bsearch(target: SearchTarget): Transport {
  const itemFor = (body: JsonObject): JsonObject => ({
    request: requestFor(target, body),
    options: { strategy: 'es' },
  });
  return {
    envelope: 'D',
    batch: BATCH,
    rounds: true,
    call: (bodies) => post(target, '/internal/bsearch?compress=true', { batch: bodies.map(itemFor) }),
  };
}

function internalMany(target: SearchTarget): Transport {
  const header: Options = { ...target.options, index: target.index };
  const call = (bodies: JsonObject[]): HttpCall =>
    post(target, '/internal/_msearch', { searches: bodies.map((body) => ({ header, body })) });
  return { envelope: 'F', batch: BATCH, rounds: true, call };
}

/** The routes to try, best first. One that the host lacks answers 404, and the next is taken. */
export function transportsFor(target: SearchTarget): Transport[] {
  const { envelope, modern, dataSourceId } = target.channel;
  if (envelope === 'A') return [proxiedMany(target)];
  if (envelope === 'B') return [proxiedOne(target)];
  if (envelope === 'F') return [internalMany(target)];
  if (envelope === 'E' || dataSourceId) return [direct(target)];
  if (envelope === 'D' || modern) return [bsearch(target), direct(target)];
  const fitsHeader = Object.keys(target.options).every((name) => MSEARCH_HEADER.test(name));
  return fitsHeader ? [internalMany(target), direct(target)] : [direct(target)];
}
