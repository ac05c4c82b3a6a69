// Reads the six forms in which a page sends searches. docs/architecture.md lists them.
import { dig, isObject, type Json, type JsonObject, listOf, stringOf, tryParse } from '../entries/json';
import { projectRoutingIn } from './piped-queries';

export const ENVELOPES = ['A', 'B', 'C', 'D', 'E', 'F'] as const;
export type Envelope = (typeof ENVELOPES)[number];

export type Options = Record<string, string | number | boolean>;

/** How searches reach the engine. */
export interface Channel {
  /** Base path, space and workspace: all that stands before the route. */
  prefix: string;
  envelope: Envelope;
  strategy?: string;
  /** The page marks its searches as Kibana 8 does, so it has `/internal/bsearch` and not `/internal/_msearch`. */
  modern?: boolean;
  dataSourceId?: string;
}

export interface SentSearch {
  channel: Channel;
  /** Names and patterns, joined by commas. */
  index: string;
  /** From the header line or `params`. */
  options: Options;
  /** From the query string. */
  urlOptions: Options;
  body: JsonObject;
  /** The text of an ES|QL or PPL query. `body` then holds only its filter. */
  piped?: { language: 'ES|QL' | 'PPL'; text: string; timeField?: string; viewId?: string };
  /** Kibana's note of which part of the page sent it, as JSON. */
  context?: string;
  /** Set on a poll of a search that was sent earlier. */
  pollOf?: string;
}

/** Options that only shape a read. Others, such as `scroll`, leave state on the cluster. */
export const KEPT_OPTIONS = [
  'allow_no_indices',
  'allow_partial_search_results',
  'batched_reduce_size',
  'ccs_minimize_roundtrips',
  'expand_wildcards',
  'ignore_throttled',
  'ignore_unavailable',
  'max_concurrent_searches',
  'max_concurrent_shard_requests',
  'pre_filter_shard_size',
  'preference',
  'project_routing',
  'request_cache',
  'rest_total_hits_as_int',
  'routing',
  'search_type',
  'timeout',
] as const;

function optionsOf(pairs: Iterable<[string, Json]>): Options {
  const options: Options = {};
  for (const [spelling, value] of pairs) {
    // Kibana 7.7 to 7.9 spell them in camel case.
    const name = spelling.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    const plain = Array.isArray(value) ? commaList(value) : value;
    if (KEPT_OPTIONS.some((kept) => kept === name) && typeof plain !== 'object') options[name] = plain;
  }
  return options;
}

function commaList(value: Json | undefined): string {
  return listOf(value).filter(stringOf).join();
}

export function decodePart(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function withHeader(
  channel: Channel,
  header: Json | undefined,
  body: Json | undefined,
  url?: URL,
  pathIndex = '',
): SentSearch {
  return {
    channel,
    index: commaList(dig(header, 'index') ?? dig(header, 'indices')) || pathIndex,
    options: optionsOf(isObject(header) ? Object.entries(header) : []),
    urlOptions: optionsOf(url ? new URLSearchParams(url.search) : []),
    body: isObject(body) ? body : {},
  };
}

/** A header line may be empty. The engine also skips one newline at the very start, which the line count gives away. */
function readPairs(text: string): [header: Json | undefined, body: Json | undefined][] {
  const lines = text.trimEnd().split('\n');
  if (lines.length % 2 === 1 && lines[0]?.trim() === '') lines.shift();
  const pairs: [Json | undefined, Json | undefined][] = [];
  for (let at = 0; at + 1 < lines.length; at += 2)
    pairs.push([tryParse(lines[at] ?? ''), tryParse(lines[at + 1] ?? '')]);
  return pairs;
}

function withParams(channel: Channel, request: Json | undefined, pathId?: string): SentSearch {
  const params = dig(request, 'params');
  const dataSourceId = stringOf(dig(request, 'dataSourceId')) || undefined;
  const query = dig(params, 'query');
  // Kibana 9's single-document search has no `body`: what would be in it stands beside the index.
  const body =
    typeof query === 'string'
      ? { query: dig(params, 'filter') ?? null }
      : (dig(params, 'body') ?? (query ? params : undefined));
  const search = withHeader({ ...channel, dataSourceId }, params, body);
  const projectRouting = projectRoutingIn(stringOf(query) ?? '') ?? stringOf(dig(request, 'projectRouting'));
  return {
    ...search,
    options: { ...search.options, ...(projectRouting ? { project_routing: projectRouting } : {}) },
    piped:
      typeof query === 'string' && channel.strategy?.startsWith('esql')
        ? { language: 'ES|QL', text: query }
        : undefined,
    pollOf: pathId ?? stringOf(dig(request, 'id')),
  };
}

/** PPL has a route of its own. Its neighbours are read by the ordinary one, from the same data source. */
function readPpl(prefix: string, request: Json | undefined): SentSearch[] {
  const [text, dataset] = [stringOf(dig(request, 'query', 'query')), dig(request, 'query', 'dataset')];
  const [type, id, title, timeField] = ['type', 'id', 'title', 'timeFieldName'].map((name) =>
    stringOf(dig(dataset, name)),
  );
  if (text === undefined || (type && !['INDEX_PATTERN', 'INDEXES'].includes(type))) return [];
  const dataSourceId = stringOf(dig(dataset, 'dataSource', 'id')) || undefined;
  const piped = { language: 'PPL', text, timeField, viewId: type === 'INDEX_PATTERN' ? id : undefined } as const;
  return [
    {
      ...withHeader({ prefix, envelope: 'C', strategy: 'opensearch', dataSourceId }, { index: title ?? '' }, {}),
      piped,
    },
  ];
}

/** The searches in a request, in the order of their replies. Anything else gives none. */
export function readRequest(url: URL, text: string): SentSearch[] {
  const proxied = /^(.*)\/elasticsearch\/(?:([^/]+)\/)?_(m?)search$/.exec(url.pathname);
  if (proxied) {
    const [, prefix = '', path = '', many] = proxied;
    if (!many) return [withHeader({ prefix, envelope: 'B' }, {}, tryParse(text), url, decodePart(path))];
    return readPairs(text).map(([header, body]) =>
      withHeader({ prefix, envelope: 'A' }, header, body, url, decodePart(path)),
    );
  }
  const [isPpl, pplPrefix = ''] = /^(.*)\/api\/enhancements\/search\/ppl$/.exec(url.pathname) ?? [];
  if (isPpl) return readPpl(pplPrefix, tryParse(text));
  const internal = /^(.*)\/internal\/(?:(_msearch|bsearch)|search\/([\w-]+)(?:\/([^/]+))?)$/.exec(url.pathname);
  const request = internal ? tryParse(text) : undefined;
  if (!internal || !isObject(request)) return [];
  const [, prefix = '', batchRoute, strategy, id] = internal;
  if (batchRoute === '_msearch') {
    return listOf(request.searches).map((item) =>
      withHeader({ prefix, envelope: 'F' }, dig(item, 'header'), dig(item, 'body')),
    );
  }
  if (batchRoute) {
    return listOf(request.batch).map((item) => {
      const itemStrategy = stringOf(dig(item, 'options', 'strategy'));
      const context = JSON.stringify(dig(item, 'options', 'executionContext'));
      return { ...withParams({ prefix, envelope: 'D', strategy: itemStrategy }, dig(item, 'request')), context };
    });
  }
  const modern =
    'isSearchStored' in request ||
    strategy?.startsWith('esql') ||
    dig(request, 'params', 'runtime_mappings') !== undefined ||
    dig(request, 'params', 'body', 'runtime_mappings') !== undefined;
  return [
    withParams({ prefix, envelope: request.stream ? 'E' : 'C', strategy, modern }, request, id && decodePart(id)),
  ];
}
