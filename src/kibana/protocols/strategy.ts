// One search to a "search strategy" of Kibana's server: Kibana 7.7 to 7.10, late 8 and 9, and OpenSearch Dashboards.
import { dig, isObject, type Json, type JsonObject, stringifyExact, stringOf, tryParse } from '../../entries/json';
import { projectRoutingIn } from '../piped-queries';
import { decodePart, readSingleReply, sentSearch } from './parts';
import type { Channel, Protocol, SearchTarget, SentSearch } from './protocol';

const LONG_NUMERALS = 'opensearch-with-long-numerals';
const MSEARCH_HEADER =
  /^(?:allow_no_indices|expand_wildcards|ignore_\w+|preference|request_cache|routing|search_type)$/;

/** That of the synchronous strategy. The asynchronous one, `ese`, would leave stored results on the cluster. */
export function strategyRoute({ strategy }: Channel): string {
  const usual = strategy?.startsWith('opensearch') ? 'opensearch' : 'es';
  return `/internal/search/${strategy === LONG_NUMERALS ? strategy : usual}`;
}

export function readStrategyRequest(channel: Channel, request: Json | undefined, pathId?: string): SentSearch {
  const params = dig(request, 'params');
  const dataSourceId = stringOf(dig(request, 'dataSourceId')) || undefined;
  const query = dig(params, 'query');
  const text = stringOf(query);
  // Kibana 9's single-document search has no `body`: what would be in it stands beside the index.
  const body =
    text === undefined
      ? (dig(params, 'body') ?? (query ? params : undefined))
      : { query: dig(params, 'filter') ?? null };
  const search = sentSearch({ ...channel, dataSourceId }, params, body);
  const projectRouting = projectRoutingIn(text ?? '') ?? stringOf(dig(request, 'projectRouting'));
  return {
    ...search,
    options: { ...search.options, ...(projectRouting ? { project_routing: projectRouting } : {}) },
    piped: text !== undefined && channel.strategy?.startsWith('esql') ? { language: 'ES|QL', text } : undefined,
    pollOf: pathId ?? stringOf(dig(request, 'id')),
  };
}

/** The server adds `track_total_hits=true` and its own `timeout` to the address, unless `params` says otherwise. */
export function strategyRequest(
  { index, options, channel: { dataSourceId } }: SearchTarget,
  { track_total_hits = false, timeout, ...body }: JsonObject,
): JsonObject {
  const params = { ...options, ...(timeout ? { timeout } : {}), index, body, track_total_hits };
  return { params, ...(dataSourceId ? { dataSourceId } : {}) };
}

export const strategy: Protocol = {
  name: 'strategy',
  path: /^(.*)\/internal\/search\/([\w-]+)(?:\/([^/]+))?$/,
  readRequest(text, [basePath = '', name, id]) {
    const request = tryParse(text);
    if (!isObject(request)) return [];
    const streams = Boolean(request.stream);
    const modern =
      streams ||
      'isSearchStored' in request ||
      name?.startsWith('esql') ||
      (dig(request, 'params', 'runtime_mappings') ?? dig(request, 'params', 'body', 'runtime_mappings')) !== undefined;
    const channel = { basePath, protocol: 'strategy', strategy: name, modern, streams };
    return [readStrategyRequest(channel, request, id && decodePart(id))];
  },
  readReply: readSingleReply,
  // With an id after it, this polls a search or deletes it.
  replayRoute: /^\/internal\/search\/(?:es|opensearch|opensearch-with-long-numerals)(?:\/[^/]+)?$/,
  replay: (target, [body = {}]) => ({
    route: strategyRoute(target.channel),
    body: stringifyExact(strategyRequest(target, body)),
  }),
  /** A route that takes several searches goes first, where the host is likely to have one. */
  replayedBy({ channel: { streams, modern, dataSourceId }, options }) {
    if (streams || dataSourceId) return ['strategy'];
    if (modern) return ['bsearch', 'strategy'];
    const fitsHeader = Object.keys(options).every((name) => MSEARCH_HEADER.test(name));
    return fitsHeader ? ['internal-msearch', 'strategy'] : ['strategy'];
  },
  batchSize: 1,
  rounds: (channel) => channel.strategy !== LONG_NUMERALS,
};
