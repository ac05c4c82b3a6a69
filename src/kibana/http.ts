// The only requests that Vicinity makes. Each is read-only, and stays on the page's own origin.
import { SECOND } from '../entries/time';
import { LARGEST_REPLY } from '../search/search';
import { PROTOCOLS } from './protocols/all';

export interface HttpCall {
  method: 'GET' | 'POST' | 'DELETE';
  basePath: string;
  /** The path after the basePath, with its query string. */
  route: string;
  body?: string;
  /** The call is given up once nothing has come for this many milliseconds. */
  longestSilence?: number;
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
  /** Why we cut the connection ourselves. */
  givenUp?: 'silent' | 'too large';
}

export type Http = (call: HttpCall, signal?: AbortSignal) => Promise<HttpReply>;

const METADATA_ROUTE = new RegExp(
  '^/(?:api/(?:index_patterns/_fields_for_wildcard|saved_objects/(?:_find|index-pattern/[^/]+)?|data_views(?:/data_view/[^/]+)?' +
    '|v1/multitenancy/tenant|(?:kibana|opensearch-dashboards)/settings)|internal/(?:data_views/_fields_for_wildcard|kibana/settings))$',
);
const POLLED_SEARCH = /^\/internal\/search\/[^/]+\/[^/]+$/;

function isAllowed(method: HttpCall['method'], path: string): boolean {
  if (method === 'GET') return METADATA_ROUTE.test(path);
  return PROTOCOLS.some(({ replayRoute }) => replayRoute.test(path)) && (method === 'POST' || POLLED_SEARCH.test(path));
}

/** A proxy may decode these before it routes, so they may not hide in a path. */
const ENCODED_SEPARATOR = /%(?:2f|5c|3f|23|2e|25|00)/i;

/** The address of a call, or undefined if it is not on the list or could lead anywhere else. */
export function addressOf({ method, basePath, route }: HttpCall, origin: string): string | undefined {
  const [path = ''] = route.split('?');
  if (!/^(?:\/[\w~%@:+=,.-]+)*$/.test(basePath) || ENCODED_SEPARATOR.test(basePath) || !isAllowed(method, path))
    return undefined;
  if (path.startsWith('/elasticsearch/') && ENCODED_SEPARATOR.test(path)) return undefined;
  const url = new URL(origin + basePath + route);
  return url.origin === origin && url.pathname === basePath + path ? url.href : undefined;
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

export const REFUSED_ADDRESS = 'The address is not one that Vicinity calls.';

/** `onBytes` is told how many have come so far. */
async function readBody({ body }: Response, onBytes: (total: number) => void): Promise<string> {
  const [reader, decoder] = [body?.getReader(), new TextDecoder()];
  let [text, total] = ['', 0];
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    total += chunk.value.byteLength;
    onBytes(total);
    text += decoder.decode(chunk.value, { stream: true });
  }
  return text;
}

/** Makes calls with the cookies of whichever context this runs in. Only an abort is thrown. */
export function httpAt(origin: string): Http {
  return async (call, signal) => {
    const address = addressOf(call, origin);
    if (!address) return { status: 0, text: '', networkError: REFUSED_ADDRESS };
    const { method, body, longestSilence = 45 * SECOND } = call;
    const giveUp = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const onBytes = (total: number): void => {
      clearTimeout(timer);
      timer = setTimeout(() => giveUp.abort('silent'), longestSilence);
      if (total > LARGEST_REPLY) giveUp.abort('too large');
      giveUp.signal.throwIfAborted();
    };
    try {
      onBytes(0);
      const response = await fetch(address, {
        method,
        body,
        signal: signal ? AbortSignal.any([signal, giveUp.signal]) : giveUp.signal,
        headers: headersOf(call),
        credentials: 'include',
        redirect: 'manual',
        cache: 'no-store',
      });
      const { status, type, headers } = response;
      const redirected = type === 'opaqueredirect' || (status >= 300 && status < 400);
      const retryAfter = headers.get('retry-after') ?? undefined;
      return { status, redirected, retryAfter, text: await readBody(response, onBytes) };
    } catch (error) {
      signal?.throwIfAborted();
      return { status: 0, text: '', networkError: String(error), givenUp: giveUp.signal.reason };
    } finally {
      clearTimeout(timer);
    }
  };
}
