// A loopback proxy in front of a front end. It records what the browser sends, and can put faults in the way.
import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type IncomingMessage, request, type ServerResponse } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { setTimeout as pause } from 'node:timers/promises';

export interface ProxyReply {
  status: number;
  headers?: IncomingHttpHeaders;
  body?: string | Buffer;
  /** Drops the connection halfway through the body. */
  isCut?: boolean;
}

export interface Passing {
  method: string;
  path: string;
  headers: IncomingHttpHeaders;
  body: string;
  /** The extension sent it. */
  isOurs: boolean;
  /** For entries. The timeline's aggregation is apart, since nothing waits for it. */
  isSearch: boolean;
  isTimeline: boolean;
  /** The browser closed the connection before it had a reply. */
  wasAbandoned: boolean;
  reply?: ProxyReply;
  /** Sends it on, with another body if one is given. */
  forward(body?: string): Promise<ProxyReply>;
}

/** With no reply, the request goes on as it is. */
export type Interceptor = (passing: Passing) => ProxyReply | undefined | Promise<ProxyReply | undefined>;

export interface LoopbackProxy {
  /** With the front end's prefix. */
  url: string;
  seen: Passing[];
  /** The extension's searches. */
  readonly searches: Passing[];
  mostInFlight: number;
  intercept: Interceptor | undefined;
  stop(): Promise<void>;
}

export interface ProxyOptions {
  /** A name that the browser resolves to loopback. */
  host?: string;
  /** Any free one, unless given. */
  port?: number;
  tls?: { pfx: Buffer; passphrase: string };
  /** Added to each round trip. */
  delayMs?: number;
}

function send(upstream: URL, incoming: IncomingMessage, body: string, signal: AbortSignal): Promise<ProxyReply> {
  const headers = { ...incoming.headers, 'content-length': Buffer.byteLength(body) };
  return new Promise((resolve, reject) => {
    const options = { method: incoming.method, path: incoming.url, headers, signal };
    const outgoing = request(upstream.origin, options, (reply) => {
      buffer(reply).then(
        (bytes) => resolve({ status: reply.statusCode ?? 502, headers: reply.headers, body: bytes }),
        reject,
      );
    });
    outgoing.on('error', reject).end(body);
  });
}

function answer(response: ServerResponse, { status, headers = {}, body = '', isCut }: ProxyReply): void {
  const { 'transfer-encoding': _, ...kept } = headers;
  const bytes = Buffer.from(body);
  response.writeHead(status, { ...kept, 'content-length': bytes.length });
  if (isCut) response.write(bytes.subarray(0, bytes.length / 2), () => response.destroy());
  else response.end(bytes);
}

export async function startProxy(
  address: string,
  { host = '127.0.0.1', port = 0, tls, delayMs = 0 }: ProxyOptions = {},
): Promise<LoopbackProxy> {
  const upstream = new URL(address);
  let inFlight = 0;
  const pass = async (incoming: IncomingMessage, response: ServerResponse): Promise<void> => {
    const { method = '', url: path = '', headers } = incoming;
    const body = (await buffer(incoming)).toString();
    const closed = new AbortController();
    const isOurs = headers['kbn-xsrf'] === 'vicinity' && /Mozilla/.test(headers['user-agent'] ?? '');
    const isTimeline = isOurs && body.includes('date_histogram');
    const forward = (other = body): Promise<ProxyReply> => send(upstream, incoming, other, closed.signal);
    const passing: Passing = {
      method,
      path,
      headers,
      body,
      isOurs,
      isSearch: isOurs && method === 'POST' && !isTimeline,
      isTimeline,
      wasAbandoned: false,
      forward,
    };
    proxy.seen.push(passing);
    if (isOurs) proxy.mostInFlight = Math.max(proxy.mostInFlight, ++inFlight);
    response.on('close', () => {
      passing.wasAbandoned = !passing.reply;
      if (isOurs && !passing.reply) inFlight--;
      closed.abort();
    });
    if (delayMs > 0) await pause(delayMs);
    const reply = (await proxy.intercept?.(passing)) ?? (await forward());
    if (closed.signal.aborted) return;
    passing.reply = reply;
    if (isOurs) inFlight--;
    answer(response, reply);
  };
  const listener = (incoming: IncomingMessage, response: ServerResponse): void =>
    void pass(incoming, response).catch(() => response.destroy());
  const server = tls ? createSecureServer(tls, listener) : createServer(listener);
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const proxy: LoopbackProxy = {
    url: `${tls ? 'https' : 'http'}://${host}:${(server.address() as AddressInfo).port}${upstream.pathname.replace(/\/$/, '')}`,
    seen: [],
    get searches() {
      return this.seen.filter(({ isSearch }) => isSearch);
    },
    mostInFlight: 0,
    intercept: undefined,
    async stop() {
      const stopped = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await stopped;
    },
  };
  return proxy;
}

/** Lets a test hold requests until it is ready for them. */
export function gate(): { opened: Promise<undefined>; open: () => void } {
  let open = (): void => undefined;
  const opened = new Promise<undefined>((resolve) => {
    open = () => resolve(undefined);
  });
  return { opened, open };
}

/** Signs in whoever loads a page with no cookie, as `user`. */
export function cookieLogin(user: string, attributes = 'SameSite=Lax'): Interceptor {
  return async ({ path, headers, forward }) => {
    if (headers.cookie || !path.includes('/app/')) return undefined;
    const reply = await forward();
    return { ...reply, headers: { ...reply.headers, 'set-cookie': [`user=${user}; Path=/; HttpOnly; ${attributes}`] } };
  };
}
