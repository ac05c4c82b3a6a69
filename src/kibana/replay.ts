// Sends our searches through Kibana, with retries and polling.

import { dig, isTooDeep, type JsonObject, numberOf } from '../entries/json';
import { holdsLong } from '../search/long-integers';
import { mergedHitsIn } from '../search/merging';
import { type Outcome, type Search, SearchError } from '../search/search';
import { timeoutOf } from '../search/source';
import { failureFor, failureOfReply, gapsIn, NO_ANSWER, noIndexMatches, reasonOf } from './failures';
import { type Http, type HttpCall, type HttpReply, LONGEST_CALL, type SearchTarget } from './http';
import { hitsIn, type ReplyItem, readReply } from './replies';
import { strategyFor, type Transport, transportsFor } from './transports';

/** Which routes this host turned out to lack, or to round on. */
export interface RouteMemory {
  lacking?: string[];
}

/** A 504 is not retried: the first search may still be running. */
const PASSING_FAULTS = [429, 502, 503];
const RETRY_DELAYS = [400, 1600];
const LONGEST_RETRY_DELAY = 10_000;
const POLL_DELAYS = { first: 100, longest: 2500 };

function pause(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const stop = (): void => {
      clearTimeout(timer);
      reject(signal.reason);
    };
    const timer = setTimeout(() => {
      signal.removeEventListener('abort', stop);
      resolve();
    }, ms);
    signal.addEventListener('abort', stop, { once: true });
  });
}

function lacksRoute({ status, text }: HttpReply): boolean {
  return (status === 404 && !text.includes('index_not_found')) || (status === 400 && text.includes('is not available'));
}

/** OpenSearch has a permission of its own for `_msearch`, which a role may lack though it can read the index. */
function forbidsBatches({ status, text }: HttpReply): boolean {
  return status === 403 && text.includes('indices:data/read/msearch');
}

function holdsLongValue(item: ReplyItem | undefined): boolean {
  const hits = [...hitsIn(item), ...mergedHitsIn(item?.response?.aggregations)];
  return hits.some((hit) => !isTooDeep(hit) && holdsLong([hit._source ?? null, hit.fields ?? null]));
}

class Replay {
  constructor(
    private readonly http: Http,
    private readonly target: SearchTarget,
    private readonly memory: RouteMemory,
    private readonly signal: AbortSignal,
  ) {}

  async wave(bodies: JsonObject[]): Promise<Outcome[]> {
    const transports = transportsFor(this.target).filter(({ envelope }) => !this.memory.lacking?.includes(envelope));
    const [transport, fallback] = transports;
    if (!transport) throw new SearchError({ message: 'This Kibana has no search route that Vicinity knows.' });
    if (bodies.length > transport.batch) return this.inParts(bodies, transport.batch);
    const reply = await this.send(transport.call(bodies));
    const byFallback = (): Promise<Outcome[]> => {
      this.memory.lacking = [...(this.memory.lacking ?? []), transport.envelope];
      return this.wave(bodies);
    };
    if (fallback && (lacksRoute(reply) || forbidsBatches(reply))) return byFallback();
    if (reply.status === 413 && bodies.length > 1) return this.inParts(bodies, Math.ceil(bodies.length / 2));
    const items = reply.status === 200 ? readReply(transport.envelope, reply.text) : [];
    // The route that keeps long integers cannot batch, so it is taken only once the logs turn out to hold one.
    const hasExactRoute = fallback?.rounds === false;
    if (hasExactRoute && items.some(holdsLongValue)) return byFallback();
    const used = hasExactRoute ? { ...transport, rounds: false } : transport;
    return Promise.all(bodies.map((_, position) => this.outcomeOf(items[position], reply, used)));
  }

  private async inParts(bodies: JsonObject[], size: number): Promise<Outcome[]> {
    const parts = Array.from({ length: Math.ceil(bodies.length / size) }, (_, part) =>
      bodies.slice(part * size, (part + 1) * size),
    );
    return (await Promise.all(parts.map((part) => this.wave(part)))).flat();
  }

  private async send(call: HttpCall): Promise<HttpReply> {
    let reply = await this.http(call, this.signal);
    for (const delay of RETRY_DELAYS) {
      const wait = Math.max(delay, 1000 * Number(reply.retryAfter) || 0);
      if (!PASSING_FAULTS.includes(reply.status) || wait > LONGEST_RETRY_DELAY) break;
      await pause(wait, this.signal);
      reply = await this.http(call, this.signal);
    }
    return reply;
  }

  private async outcomeOf(item: ReplyItem | undefined, reply: HttpReply, transport: Transport): Promise<Outcome> {
    const { index } = this.target;
    if (item?.runningAs) return this.poll(item.runningAs, transport);
    if (item?.error) return { failure: { ...failureFor(item.status ?? 0, reasonOf(item.error), index), alone: true } };
    const response = item?.response;
    if (!response || !dig(response, 'hits')) return { failure: failureOfReply(reply, index) };
    const gaps = gapsIn(response, Boolean(item.partial));
    if (dig(response, '_shards', 'total') === 0 && gaps.length === 0) return { failure: noIndexMatches(index) };
    const total = numberOf(dig(response, 'hits', 'total', 'value') ?? dig(response, 'hits', 'total')) ?? -1;
    return {
      hits: hitsIn(item),
      total: total >= 0 ? total : undefined,
      aggregations: response.aggregations,
      gaps,
      timedOut: response.timed_out === true,
      rounded: transport.rounds,
    };
  }

  /** Some versions answer even the synchronous route with an id. A search that we give up is deleted. */
  private async poll(id: string, transport: Transport): Promise<Outcome> {
    const { channel } = this.target;
    const base = `/internal/search/${strategyFor(channel)}`;
    const call: HttpCall = {
      method: 'POST',
      prefix: channel.prefix,
      route: `${base}/${encodeURIComponent(id)}`,
      body: JSON.stringify({ id }),
    };
    let { route } = call;
    let isDone = false;
    const deadline = Date.now() + LONGEST_CALL;
    try {
      for (let delay = POLL_DELAYS.first; Date.now() < deadline; delay = Math.min(delay * 2, POLL_DELAYS.longest)) {
        await pause(delay, this.signal);
        const reply = await this.send({ ...call, route });
        const [item] = reply.status === 200 ? readReply('C', reply.text) : [];
        // Kibana 7.7 takes the id in the body alone.
        if (lacksRoute(reply) && route !== base) route = base;
        else if (!item?.runningAs) {
          isDone = item !== undefined;
          return await this.outcomeOf(item, reply, transport);
        }
      }
      return { failure: NO_ANSWER };
    } finally {
      if (!isDone) void this.http({ ...call, method: 'DELETE', body: undefined });
    }
  }
}

/** Sends searches the way the page's own went, by the best route that its host has. */
export function replayTo(http: Http, target: SearchTarget, memory: RouteMemory): Search {
  const { source, options, urlOptions } = target;
  const hasTimeout = [source.kept, options, urlOptions].some((each) => 'timeout' in each);
  const bounded = (body: JsonObject): JsonObject => (hasTimeout ? body : { ...body, timeout: timeoutOf(source) });
  return (bodies, signal) => new Replay(http, target, memory, signal).wave(bodies.map(bounded));
}
