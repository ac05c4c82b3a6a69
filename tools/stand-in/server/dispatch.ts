import { type IncomingHttpHeaders, type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
import { type Flavour, initials, isModern } from '../flavours';
import { asHttpError, HttpError, json, type RouteReply, type ServerRoute } from './route';

const MAX_PAYLOAD_BYTES = 1024 * 1024;
const PUBLIC_VERSION = '2023-10-31';

/** Answers one request, after the checks that the real server makes. */
export async function dispatch(
  flavour: Flavour,
  routes: ServerRoute[],
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const gone = new AbortController();
  response.once('close', () => response.writableEnded || gone.abort());
  const reply = await answer(flavour, routes, request, gone.signal).catch((error: unknown) => {
    const { statusCode, message, attributes } = asHttpError(error);
    return json({ statusCode, error: STATUS_CODES[statusCode], message, attributes }, statusCode);
  });
  response.writeHead(reply.status, {
    [`${initials(flavour)}-name`]: 'stand-in',
    'cache-control': 'private, no-cache, no-store, must-revalidate',
    ...reply.headers,
  });
  for await (const chunk of typeof reply.body === 'string' ? [reply.body] : reply.body) response.write(chunk);
  response.end();
}

async function answer(
  flavour: Flavour,
  routes: ServerRoute[],
  request: IncomingMessage,
  signal: AbortSignal,
): Promise<RouteReply> {
  const { pathname, searchParams: query } = new URL(`http://stand-in${request.url}`);
  const body = Buffer.concat(await request.toArray());
  // Nothing answers outside the prefix, so a caller that forgets it fails here instead of in another space.
  if (!`${pathname}/`.startsWith(`${flavour.prefix}/`)) throw new HttpError(404);
  const path = pathname.slice(flavour.prefix.length);

  for (const route of routes) {
    const match = route.method === request.method && new RegExp(`^${route.path}$`).exec(path);
    if (!match) continue;
    checkXsrf(flavour, route, request.headers);
    if (isModern(flavour)) checkAccess(flavour, route, request.headers, path);
    if (body.length > MAX_PAYLOAD_BYTES) {
      throw new HttpError(
        flavour.bodies === '6.2' ? 400 : 413,
        `Payload content length greater than maximum allowed: ${MAX_PAYLOAD_BYTES}`,
      );
    }
    const params = match.slice(1).map((part) => part && decodeURIComponent(part));
    return route.handle({ params, query, body: body.toString(), signal });
  }
  throw new HttpError(404);
}

function checkXsrf(flavour: Flavour, route: ServerRoute, headers: IncomingHttpHeaders): void {
  const name = initials(flavour);
  const version = headers[`${name}-version`];
  if (version !== undefined && version !== flavour.version) {
    const message = `Browser client is out of date, please refresh the page ("${name}-version" header was "${version}" but should be "${flavour.version}")`;
    throw new HttpError(400, message, { expected: flavour.version, got: version });
  }
  if (route.method !== 'GET' && version === undefined && headers[`${name}-xsrf`] === undefined) {
    throw new HttpError(400, `Request must contain a ${name}-xsrf header.`);
  }
}

function checkAccess(flavour: Flavour, route: ServerRoute, headers: IncomingHttpHeaders, path: string): void {
  const isOpen = route.isPublic || route.versioned === 'public';
  if (flavour.bodies === '9' && !isOpen && headers['x-elastic-internal-origin'] === undefined) {
    const method = route.method.toLowerCase();
    throw new HttpError(
      400,
      `uri [${path}] with method [${method}] exists but is not available with the current configuration`,
    );
  }

  const version = headers['elastic-api-version'];
  if (route.versioned === 'internal' && version !== '1') {
    throw new HttpError(400, 'Please specify a version via elastic-api-version header. Available versions: [1]');
  }
  if (route.versioned === 'public' && version !== undefined && version !== PUBLIC_VERSION) {
    throw new HttpError(
      400,
      `Invalid version. Received "${version}", expected a valid date string formatted as YYYY-MM-DD.`,
    );
  }
}
