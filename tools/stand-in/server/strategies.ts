import { randomUUID } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import { type Flavour, isModern, LONG_NUMERALS } from '../flavours';
import { type EngineLink, successText } from './engine-link';
import { runEsql } from './esql';
import { parseKeepingDigits, stringifyKeepingDigits } from './exact-json';
import { HttpError } from './route';

export interface SearchRequest {
  id?: string;
  stream?: boolean;
  params?: { index?: string | string[]; body?: object } & Record<string, unknown>;
}

interface SearchResponse {
  _shards?: { total: number; successful: number; failed: number };
  hits?: { total?: number | { value: number } };
}

interface Progress {
  id?: string;
  /** The engine's reply, absent while the search runs. */
  text?: string;
}

export interface Strategies {
  /** The result may hold marked integers: serialise it with `stringifyKeepingDigits`. */
  search(strategy: string, request: SearchRequest, signal: AbortSignal): Promise<object>;
  cancel(id: string): void;
}

const ASYNC_WAIT_MS = 200;
const NOTHING_YET = JSON.stringify({
  took: 0,
  timed_out: false,
  _shards: { total: 1, successful: 0, skipped: 0, failed: 0 },
  hits: { total: { value: 0, relation: 'gte' }, max_score: null, hits: [] },
});

export function flattenTotal<Response extends SearchResponse>(response: Response): Response {
  if (typeof response.hits?.total === 'object') response.hits.total = response.hits.total.value;
  return response;
}

/** What answers under `/internal/search/`. The bare engine zips have no async search, so it is kept here. */
export function createStrategies(flavour: Flavour, engine: EngineLink): Strategies {
  const running = new Map<string, { reply: Promise<string>; controller: AbortController }>();

  async function run({ params = {} }: SearchRequest, signal: AbortSignal): Promise<string> {
    const { index, body: given, ...others } = params;
    const [body, options] = given ? [given, others] : [others, {}];
    const query = new URLSearchParams({ ignore_unavailable: 'true', track_total_hits: 'true', timeout: '30000ms' });
    for (const [name, value] of Object.entries(options)) {
      query.set(
        name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
        String(value),
      );
    }
    return successText(await engine.search(index?.toString(), query, stringifyKeepingDigits(body), signal), flavour);
  }

  async function submit(request: SearchRequest): Promise<Progress> {
    const id = randomUUID();
    const controller = new AbortController();
    const reply = run(request, controller.signal);
    // A failure is reported to whoever polls, which may be nobody.
    reply.catch(() => undefined);
    running.set(id, { reply, controller });
    // On Kibana 9 every search counts as slow, so that tests always meet a first reply with no hits.
    if (flavour.bodies === '9') return { id };
    const progress = await poll(id);
    if (progress.text === undefined) return progress;
    running.delete(id);
    return { text: progress.text };
  }

  async function poll(id: string): Promise<Progress> {
    const search = running.get(id);
    if (!search)
      throw new HttpError(404, 'resource_not_found_exception', {
        error: { type: 'resource_not_found_exception', reason: id },
      });
    return { id, text: await Promise.race([search.reply, pause(ASYNC_WAIT_MS, undefined)]) };
  }

  return {
    async search(strategy, request, signal) {
      if (!flavour.strategies.includes(strategy)) {
        throw new HttpError(isModern(flavour) ? 404 : 500, `Search strategy ${strategy} not found`);
      }
      if (strategy.startsWith('esql')) {
        const table = await runEsql(String(request.params?.query), engine, signal);
        return request.stream ? table : { rawResponse: table };
      }

      const isAsync = strategy === 'ese';
      const { id, text }: Progress = isAsync
        ? await (request.id ? poll(request.id) : submit(request))
        : { text: await run(request, signal) };
      const isRunning = text === undefined;
      if (isAsync && request.stream && flavour.bodies === '9') {
        return { id, is_partial: isRunning, is_running: isRunning, response: parseKeepingDigits(text ?? NOTHING_YET) };
      }

      // The real server reads the reply with JSON.parse, which is where long integers lose digits.
      const parse = strategy === LONG_NUMERALS ? parseKeepingDigits : JSON.parse;
      const rawResponse = flattenTotal(parse(text ?? NOTHING_YET) as SearchResponse);
      // The real server trips over a `filter_path` that leaves the shard counts out.
      if (!rawResponse._shards) throw new HttpError(500, "Cannot destructure property 'total' of 'response._shards'");
      const { total, successful = 0, failed = 0 } = rawResponse._shards;
      return { id, isPartial: isRunning, isRunning, rawResponse, total, loaded: successful + failed };
    },

    cancel(id) {
      running.get(id)?.controller.abort();
      running.delete(id);
    },
  };
}
