import { STATUS_CODES } from 'node:http';

export interface Call {
  /** The decoded groups of the route's path. */
  params: (string | undefined)[];
  query: URLSearchParams;
  body: string;
  /** Fires when the client closes its connection before the reply is complete. */
  signal: AbortSignal;
}

export interface RouteReply {
  status: number;
  headers: Record<string, string>;
  body: string | AsyncIterable<string>;
}

export interface ServerRoute {
  method: 'GET' | 'POST' | 'DELETE';
  /** A regular expression for the whole path after the prefix. */
  path: string;
  /** Kibana 8 and later check `elastic-api-version` on these. */
  versioned?: 'internal' | 'public';
  /** Open to outside callers on Kibana 9, as is every versioned public route. */
  isPublic?: boolean;
  handle(call: Call): RouteReply | Promise<RouteReply>;
}

export class HttpError extends Error {
  constructor(
    readonly statusCode: number,
    message = STATUS_CODES[statusCode],
    readonly attributes?: object,
  ) {
    super(message);
  }
}

export function asHttpError(error: unknown): HttpError {
  return error instanceof HttpError ? error : new HttpError(500, (error as Error).message);
}

export function jsonText(body: string, status = 200): RouteReply {
  return { status, headers: { 'content-type': 'application/json; charset=utf-8' }, body };
}

export const json = (value: unknown, status = 200): RouteReply => jsonText(JSON.stringify(value), status);

export function parseBody<Body>(text: string, parse: (text: string) => unknown = JSON.parse): Body {
  try {
    return parse(text) as Body;
  } catch {
    throw new HttpError(400, 'Invalid request payload JSON format');
  }
}
