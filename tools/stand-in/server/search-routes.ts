import { deflateSync } from 'node:zlib';
import { type Flavour, LONG_NUMERALS } from '../flavours';
import { type EngineLink, successText } from './engine-link';
import { parseKeepingDigits, stringifyKeepingDigits } from './exact-json';
import { asHttpError, HttpError, json, jsonText, parseBody, type ServerRoute } from './route';
import { createStrategies, flattenTotal, type SearchRequest, type Strategies } from './strategies';

interface Batch {
  batch: { request: SearchRequest; options?: { strategy?: string } }[];
}

interface Searches {
  searches: { header: { index?: unknown }; body: object }[];
}

/** The search routes of Kibana 7.7 and later, and of OpenSearch Dashboards. */
export function searchRoutes(flavour: Flavour, engine: EngineLink): ServerRoute[] {
  const strategies = createStrategies(flavour, engine);
  const routes: ServerRoute[] = [
    {
      method: 'POST',
      path: '/internal/search/([^/]+)(?:/([^/]+))?',
      versioned: 'internal',
      async handle({ params: [strategy = '', id], body, signal }) {
        const request = parseBody<SearchRequest>(
          body || '{}',
          strategy === LONG_NUMERALS ? parseKeepingDigits : JSON.parse,
        );
        return jsonText(stringifyKeepingDigits(await strategies.search(strategy, { ...request, id }, signal)));
      },
    },
    {
      method: 'DELETE',
      path: '/internal/search/[^/]+/([^/]+)',
      versioned: 'internal',
      handle({ params: [id = ''] }) {
        strategies.cancel(id);
        return { status: 200, headers: {}, body: '' };
      },
    },
  ];
  if (flavour.batchRoute === '/internal/_msearch') routes.push(msearchRoute(engine));
  if (flavour.batchRoute === '/internal/bsearch') routes.push(bsearchRoute(strategies));
  return routes;
}

function msearchRoute(engine: EngineLink): ServerRoute {
  return {
    method: 'POST',
    path: '/internal/_msearch',
    async handle({ body, signal }) {
      const lines = parseBody<Searches>(body).searches.flatMap((search, position) => {
        if (typeof search.header.index !== 'string') {
          throw new HttpError(400, `[request body.searches.${position}.header.index]: expected value of type [string]`);
        }
        return [
          { ignore_unavailable: true, ...search.header },
          { timeout: '30000ms', ...search.body },
        ];
      });
      const text = lines.map((line) => `${JSON.stringify(line)}\n`).join('');
      const reply = await engine.msearch(undefined, new URLSearchParams(), text, signal);
      const { responses } = JSON.parse(successText(reply)) as { responses: object[] };
      return json({ body: { responses: responses.map(flattenTotal) }, statusCode: 200 });
    },
  };
}

function bsearchRoute(strategies: Strategies): ServerRoute {
  return {
    method: 'POST',
    path: '/internal/bsearch',
    versioned: 'internal',
    handle({ query, body, signal }) {
      const items = parseBody<Batch>(body).batch.map(({ request, options }, id) =>
        strategies.search(options?.strategy ?? 'ese', request, signal).then(
          (result) => ({ id, result }),
          (error: unknown) => {
            const { message, statusCode, attributes } = asHttpError(error);
            return { id, error: { message, statusCode, attributes } };
          },
        ),
      );
      const lines = linesAsReady(items, query.get('compress') === 'true');
      return { status: 200, headers: { 'content-type': 'application/x-ndjson' }, body: lines };
    },
  };
}

async function* linesAsReady(items: Promise<{ id: number }>[], isPacked: boolean): AsyncGenerator<string> {
  const waiting = new Map(items.entries());
  while (waiting.size > 0) {
    const item = await Promise.race(waiting.values());
    waiting.delete(item.id);
    const line = stringifyKeepingDigits(item);
    yield `${isPacked ? deflateSync(line).toString('base64') : line}\n`;
  }
}
