// The parts of requests and replies that several protocols have in common.
import { dig, isObject, type Json, type JsonObject, listOf, numberOf, stringOf, tryParse } from '../../entries/json';
import type { Channel, Options, ReplyItem, SentSearch } from './protocol';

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

export function decodePart(text = ''): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function withQuery(path: string, options: Options): string {
  const query = new URLSearchParams(Object.entries(options).map(([name, value]) => [name, String(value)])).toString();
  return query ? `${path}?${query}` : path;
}

/** `header` holds the index and the options, as the first line of an `_msearch` pair does. */
export function sentSearch(channel: Channel, header: Json | undefined, body: Json | undefined, url?: URL): SentSearch {
  return {
    channel,
    index: commaList(dig(header, 'index') ?? dig(header, 'indices')),
    options: optionsOf(isObject(header) ? Object.entries(header) : []),
    urlOptions: optionsOf(url ? new URLSearchParams(url.search) : []),
    body: isObject(body) ? body : {},
  };
}

export function replyItem(json: Json | undefined): ReplyItem {
  if (!isObject(json)) return {};
  if (json.error) return { error: json.error, status: numberOf(json.status ?? dig(json.error, 'statusCode')) };
  const response = json.rawResponse ?? json.response ?? json;
  return {
    response: isObject(response) ? response : undefined,
    runningAs: (json.isRunning ?? json.is_running) ? stringOf(json.id) : undefined,
    partial: Boolean(json.isPartial ?? json.is_partial),
  };
}

export function readSingleReply(text: string): ReplyItem[] {
  const json = tryParse(text);
  return json === undefined ? [] : [replyItem(json)];
}

export function hitsIn(item: ReplyItem | undefined): JsonObject[] {
  return listOf(dig(item?.response, 'hits', 'hits')).filter(isObject);
}
