// Sends the small searches of a batch as one. Each becomes a filter with its own top hits, so it gets exactly what it
// would get alone, while each shard is visited once.

import { dig, isObject, type Json, type JsonObject, listOf, numberOf } from '../entries/json';
import { TOO_MANY_CLAUSES } from './dialect';
import { anyOf } from './queries';
import type { Outcome, Search } from './search';

/** The engine's default limit for top hits. */
export const LARGEST_MERGED = 100;
/** The engine tries every filter on every entry that any of them matches. */
const MOST_MERGED = 30;
const TOP = 'top_hits';
const CANNOT_MERGE = /top.?hits|inner.result|aggregat|pars(?:e|ing)_exception/i;

/**
 * Keeps a search that matches many entries out of a merged one, where every other search's filter would be tried on each
 * of its matches. It is a symbol so that it is not sent to the engine.
 */
export const UNMERGED = Symbol('unmerged');

function canMerge(body: JsonObject): boolean {
  const { size, sort, search_after, aggs } = body;
  const isSmall = typeof size === 'number' && size > 0 && size <= LARGEST_MERGED;
  return isSmall && Boolean(sort) && !search_after && !aggs && !(UNMERGED in body);
}

/** The hits of all the searches in a merged one. */
export function mergedHitsIn(aggregations: Json | undefined): JsonObject[] {
  return Object.values(isObject(aggregations) ? aggregations : {}).flatMap(hitsOfPart);
}

function hitsOfPart(part: Json | undefined): JsonObject[] {
  return listOf(dig(part, TOP, 'hits', 'hits')).filter(isObject);
}

function mergedBody(bodies: JsonObject[]): JsonObject {
  const parts = bodies.map(({ query, track_total_hits, timeout, runtime_mappings, ...top }) => ({
    filter: query ?? null,
    aggs: { [TOP]: { [TOP]: top } },
  }));
  const { timeout, runtime_mappings } = bodies[0] ?? {};
  return {
    ...(timeout ? { timeout } : {}),
    ...(runtime_mappings ? { runtime_mappings } : {}),
    query: anyOf(...parts.map(({ filter }) => filter).filter(isObject)),
    // With a size of 0 the reply would take room from dashboards in the engine's request cache.
    size: 1,
    _source: false,
    track_total_hits: false,
    aggs: Object.fromEntries(parts.entries()),
  };
}

function partOf(outcome: Outcome, place: number): Outcome {
  if ('failure' in outcome) return outcome;
  const part = dig(outcome.aggregations, String(place));
  return { ...outcome, hits: hitsOfPart(part), total: numberOf(dig(part, 'doc_count')), aggregations: undefined };
}

function refusesMerging(outcome: Outcome): boolean {
  const reason = 'failure' in outcome ? (outcome.failure.reason ?? '') : outcome.gaps.join(' ');
  return CANNOT_MERGE.test(reason) || TOO_MANY_CLAUSES.test(reason);
}

/** The positions of the searches that go together. */
function groupsOf(bodies: JsonObject[]): number[][] {
  const small = [...bodies.keys()].filter((at) => canMerge(bodies[at] ?? {}));
  const count = Math.ceil(small.length / MOST_MERGED);
  return [
    ...Array.from({ length: count }, (_, group) => small.slice(group * MOST_MERGED, (group + 1) * MOST_MERGED)),
    ...[...bodies.keys()].filter((at) => !small.includes(at)).map((at) => [at]),
  ];
}

/** Where an index will not answer in that form, the searches are sent as they came. */
export function merging(search: Search): Search {
  return async (bodies, signal) => {
    const groups = groupsOf(bodies);
    const partsOf = (group: number[]): JsonObject[] => group.map((at) => bodies[at] ?? {});
    const sent = groups.map(partsOf).flatMap((parts) => (parts.length > 1 ? [mergedBody(parts)] : parts));
    const replies = await search(sent, signal);
    const outcomes: Outcome[] = [];
    const sortOut = async (group: number[], reply: Outcome): Promise<void> => {
      const parts =
        group.length === 1
          ? [reply]
          : refusesMerging(reply)
            ? await search(partsOf(group), signal)
            : group.map((_, place) => partOf(reply, place));
      for (const [place, part] of parts.entries()) outcomes[group[place] ?? -1] = part;
    };
    await Promise.all(replies.map((reply, at) => sortOut(groups[at] ?? [], reply)));
    return outcomes;
  };
}
