// Sends our searches through Kibana, by the best protocol that it has, and polls those that run long.

import { dig, isTooDeep, type JsonObject, numberOf } from '../entries/json';
import { holdsLong } from '../search/long-integers';
import { mergedHitsIn } from '../search/merging';
import { NO_ANSWER, type Outcome, type Search, SearchError } from '../search/search';
import { engineTimeoutOf, longestSilenceOf } from '../search/source';
import { failureFor, failureOfReply, gapsIn, noIndexMatches, reasonOf } from './failures';
import type { Http, HttpReply } from './http';
import { replayProtocols } from './protocols/all';
import { hitsIn } from './protocols/parts';
import type { ReplyItem, SearchTarget } from './protocols/protocol';
import { strategy, strategyRoute } from './protocols/strategy';
import { pause, withRetries } from './retries';

export interface ProtocolMemory {
  /** The protocols that this host turned out to lack, or to round long integers in. */
  lacking?: string[];
}

const POLL_DELAYS = { first: 100, longest: 2500 };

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
    private readonly memory: ProtocolMemory,
    private readonly signal: AbortSignal,
  ) {}

  async send(bodies: JsonObject[]): Promise<Outcome[]> {
    const { target, memory } = this;
    const [protocol, fallback] = replayProtocols(target).filter(({ name }) => !memory.lacking?.includes(name));
    if (!protocol) throw new SearchError({ message: 'This Kibana has no search route that Vicinity knows.' });
    if (bodies.length > protocol.batchSize) return this.inParts(bodies, protocol.batchSize);
    const reply = await this.post(protocol.replay(target, bodies));
    const byFallback = (): Promise<Outcome[]> => {
      memory.lacking = [...(memory.lacking ?? []), protocol.name];
      return this.send(bodies);
    };
    if (fallback && (lacksRoute(reply) || forbidsBatches(reply))) return byFallback();
    if (reply.status === 413 && bodies.length > 1) return this.inParts(bodies, Math.ceil(bodies.length / 2));
    const items = reply.status === 200 ? protocol.readReply(reply.text) : [];
    // The route that keeps long integers cannot batch, so it is taken only once the logs turn out to hold one.
    const hasExactRoute = fallback?.rounds(target.channel) === false;
    if (hasExactRoute && items.some(holdsLongValue)) return byFallback();
    const rounded = !hasExactRoute && protocol.rounds(target.channel);
    return Promise.all(bodies.map((_, position) => this.outcomeOf(items[position], reply, rounded)));
  }

  private async inParts(bodies: JsonObject[], size: number): Promise<Outcome[]> {
    const parts = Array.from({ length: Math.ceil(bodies.length / size) }, (_, part) =>
      bodies.slice(part * size, (part + 1) * size),
    );
    return (await Promise.all(parts.map((part) => this.send(part)))).flat();
  }

  private post(request: { route: string; body: string }): Promise<HttpReply> {
    const { channel, source } = this.target;
    const call = { ...request, basePath: channel.basePath, longestSilence: longestSilenceOf(source) };
    return this.http({ ...call, method: 'POST' }, this.signal);
  }

  private async outcomeOf(item: ReplyItem | undefined, reply: HttpReply, rounded: boolean): Promise<Outcome> {
    const { index } = this.target;
    if (item?.failure) return { failure: item.failure };
    if (item?.runningAs) return this.poll(item.runningAs, rounded);
    if (item?.error) return { failure: { ...failureFor(item.status ?? 0, reasonOf(item.error), index), alone: true } };
    const response = item?.response;
    if (!response || !dig(response, 'hits')) return { failure: failureOfReply(reply, index) };
    const gaps = gapsIn(response, Boolean(item.partial));
    const total = numberOf(dig(response, 'hits', 'total', 'value') ?? dig(response, 'hits', 'total')) ?? -1;
    return {
      hits: hitsIn(item),
      total: total >= 0 ? total : undefined,
      aggregations: response.aggregations,
      gaps,
      timedOut: response.timed_out === true,
      rounded,
      ...(dig(response, '_shards', 'total') === 0 && { ifEmpty: noIndexMatches(index) }),
    };
  }

  /** Some versions answer even the synchronous route with an id. A search that we give up is deleted. */
  private async poll(id: string, rounded: boolean): Promise<Outcome> {
    const { channel, source } = this.target;
    const base = strategyRoute(channel);
    const ownRoute = `${base}/${encodeURIComponent(id)}`;
    let route = ownRoute;
    let isDone = false;
    const deadline = Date.now() + longestSilenceOf(source);
    try {
      for (let delay = POLL_DELAYS.first; Date.now() < deadline; delay = Math.min(delay * 2, POLL_DELAYS.longest)) {
        await pause(delay, this.signal);
        const reply = await this.post({ route, body: JSON.stringify({ id }) });
        const [item] = reply.status === 200 ? strategy.readReply(reply.text) : [];
        // Kibana 7.7 takes the id in the body alone.
        if (lacksRoute(reply) && route !== base) route = base;
        else if (!item?.runningAs) {
          isDone = item !== undefined;
          return await this.outcomeOf(item, reply, rounded);
        }
      }
      return { failure: NO_ANSWER };
    } finally {
      if (!isDone) this.http({ method: 'DELETE', basePath: channel.basePath, route: ownRoute }).catch(() => undefined);
    }
  }
}

/** Sends searches the way the page's own went, by the best route that its host has. */
export function replayTo(http: Http, target: SearchTarget, memory: ProtocolMemory): Search {
  const { source, options, urlOptions } = target;
  const hasTimeout = [source.kept, options, urlOptions].some((each) => 'timeout' in each);
  const bounded = (body: JsonObject): JsonObject => (hasTimeout ? body : { ...body, timeout: engineTimeoutOf(source) });
  const retrying = withRetries(http);
  return (bodies, signal) => new Replay(retrying, target, memory, signal).send(bodies.map(bounded));
}
