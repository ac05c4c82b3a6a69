// The only requests that Vicinity makes. Each is read-only, and stays on the page's own origin.
import { MINUTE } from '../entries/time';
import type { SearchSource } from '../search/source';
import type { Channel, Options } from './envelopes';

/** Where and how a data view is searched. */
export interface SearchTarget {
  channel: Channel;
  index: string;
  options: Options;
  urlOptions: Options;
  source: SearchSource;
}

export interface HttpCall {
  method: 'GET' | 'POST' | 'DELETE';
  prefix: string;
  /** The path after the prefix, with its query string. */
  route: string;
  body?: string;
}

export interface HttpReply {
  /** 0 when there was no whole reply. */
  status: number;
  text: string;
  /** The server pointed elsewhere, as a sign-in proxy does. Redirects are never followed. */
  redirected?: boolean;
  retryAfter?: string;
  /** The browser's words for a broken connection. */
  networkError?: string;
  /** We gave up waiting. */
  isOverdue?: boolean;
}

export type Http = (call: HttpCall, signal?: AbortSignal) => Promise<HttpReply>;

const STRATEGY = 'internal/search/(?:es|opensearch|opensearch-with-long-numerals)';
const ALLOWED: Record<HttpCall['method'], RegExp> = {
  POST: new RegExp(
    `^/(?:elasticsearch/(?:_msearch|[^/]+/_search)|internal/(?:_msearch|bsearch)|${STRATEGY}(?:/[^/]+)?)$`,
  ),
  DELETE: new RegExp(`^/${STRATEGY}/[^/]+$`),
  GET: new RegExp(
    '^/(?:api/(?:index_patterns/_fields_for_wildcard|saved_objects/(?:_find|index-pattern/[^/]+)?|data_views(?:/data_view/[^/]+)?' +
      '|v1/multitenancy/tenant|(?:kibana|opensearch-dashboards)/settings)|internal/(?:data_views/_fields_for_wildcard|kibana/settings))$',
  ),
};
/** A proxy may decode these before it routes, so they may not hide in a path. */
const ENCODED_SEPARATOR = /%(?:2f|5c|3f|23|2e|25|00)/i;

/** The address of a call, or undefined if it is not on the list or could lead anywhere else. */
export function addressOf({ method, prefix, route }: HttpCall, origin: string): string | undefined {
  const [path = ''] = route.split('?');
  if (!/^(?:\/[\w~%@:+=,.-]+)*$/.test(prefix) || ENCODED_SEPARATOR.test(prefix) || !ALLOWED[method].test(path))
    return undefined;
  if (path.startsWith('/elasticsearch/') && ENCODED_SEPARATOR.test(path)) return undefined;
  const url = new URL(origin + prefix + route);
  return url.origin === origin && url.pathname === prefix + path ? url.href : undefined;
}

function headersOf({ route, body }: HttpCall): Record<string, string> {
  return {
    // With no version header, a server upgrade does not break an open tab.
    'kbn-xsrf': 'vicinity',
    'osd-xsrf': 'vicinity',
    'x-elastic-internal-origin': 'Kibana',
    ...(route.startsWith('/internal/') ? { 'elastic-api-version': '1' } : {}),
    ...(body === undefined
      ? {}
      : { 'content-type': route.startsWith('/elasticsearch/_msearch') ? 'application/x-ndjson' : 'application/json' }),
  };
}

/** Past the longest timeout that a search is sent with. A call that hangs would also hold back the tab's others. */
export const LONGEST_CALL = 5 * MINUTE;

/** Makes calls with the cookies of whichever context this runs in. Only an abort is thrown. */
export function httpAt(origin: string, longestMs = LONGEST_CALL): Http {
  return async (call, signal) => {
    const address = addressOf(call, origin);
    if (!address) return { status: 0, text: '', networkError: REFUSED_ADDRESS };
    const deadline = AbortSignal.timeout(longestMs);
    try {
      const { method, body } = call;
      const response = await fetch(address, {
        method,
        body,
        signal: signal ? AbortSignal.any([signal, deadline]) : deadline,
        headers: headersOf(call),
        credentials: 'include',
        redirect: 'manual',
        cache: 'no-store',
      });
      const { status, type, headers } = response;
      const redirected = type === 'opaqueredirect' || (status >= 300 && status < 400);
      return { status, redirected, text: await response.text(), retryAfter: headers.get('retry-after') ?? undefined };
    } catch (error) {
      signal?.throwIfAborted();
      return { status: 0, text: '', networkError: String(error), isOverdue: deadline.aborted };
    }
  };
}

export const REFUSED_ADDRESS = 'The address is not one that Vicinity calls.';

export function withQuery(path: string, options: Options): string {
  const query = new URLSearchParams(Object.entries(options).map(([name, value]) => [name, String(value)])).toString();
  return query ? `${path}?${query}` : path;
}
