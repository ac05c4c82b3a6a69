// A data view for unit tests of the stores: the real lookup and caches, over entries in memory.

import type { JsonObject } from '../../src/entries/json';
import type { DataViewClient } from '../../src/panel/host';
import { Cache, readingOnce } from '../../src/search/cache';
import type { Search } from '../../src/search/search';
import type { Doc } from '../engine/client';
import { runInProcess } from './direct-client';
import { searchIn } from './memory-search';

export interface MemoryView extends DataViewClient {
  docs: Doc[];
  /** The searches of each request so far. */
  requests: JsonObject[][];
  /** Awaited before each reply, which has been worked out by then. It may throw. */
  beforeReply?: () => unknown;
}

export function memoryView(docs: Doc[]): MemoryView {
  const source = { timeField: '@timestamp', filters: [], kept: {}, excludes: [] };
  const [cache, saved, memory] = [new Cache<Promise<object>>(500), {}, {}];
  const search: Search = async (bodies, signal) => {
    view.requests.push(bodies);
    const outcomes = bodies.map((body) => searchIn(view.docs, body));
    await Promise.race([
      view.beforeReply?.(),
      new Promise((resolve) => AbortSignal.any([signal]).addEventListener('abort', resolve)),
    ]);
    signal.throwIfAborted();
    return outcomes;
  };
  const view: MemoryView = {
    ...{ id: 'logs', name: 'logs', index: 'logs', source, docs, requests: [], timeZone: 'UTC' },
    generation: 0,
    lookups: new Cache(8),
    runner: () =>
      runInProcess((signal) => {
        const readOnce = readingOnce(cache, '', view.generation);
        return { search, source, memory, signal, readOnce, mapping: async () => undefined };
      }),
    saved: () => saved,
    save: (changes) => Object.assign(saved, changes),
    fields: async () => [],
    viewNames: async () => [],
    openView: async () => memoryView(docs),
    entryUrl: () => undefined,
    discoverUrl: () => undefined,
  };
  return view;
}
