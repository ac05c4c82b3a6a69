import { unzlibSync } from 'fflate';
import type { Hit } from './hit';
import { flavour, setting } from './host';
import { byFetch, byXhr } from './http';

export interface PageSearch {
  params: { index: string; body?: object; preference?: number | string; track_total_hits?: boolean };
  /** What Kibana 8 sends beside the request, for sessions and tracing. */
  options?: { executionContext?: object } & Record<string, unknown>;
  strategy?: string;
  /** The single-document page skips batching. */
  isDirect?: boolean;
}

export interface SearchResponse {
  hits: { total?: number | { value: number }; hits: Hit[] };
  aggregations?: Record<string, { buckets: { key: number; doc_count: number }[] }>;
  error?: object;
}

interface Result {
  id?: string;
  isRunning?: boolean;
  is_running?: boolean;
  rawResponse?: SearchResponse;
  response?: SearchResponse;
}

const BATCH_WINDOW_MS = 10;
const POLL_DELAY_MS = 100;

/** Sends a search by the protocol that the flavour and its settings call for. */
export async function send(search: PageSearch): Promise<SearchResponse> {
  const response = await pickTransport(search)(search);
  if (response.error) throw new Error(JSON.stringify(response.error));
  return response;
}

function pickTransport({ isDirect }: PageSearch): (search: PageSearch) => Promise<SearchResponse> {
  switch (flavour.transport) {
    case 'msearch':
      return isDirect ? byIndexPath : byProxiedMsearch;
    case 'search':
      return byIndexPath;
    case 'strategy':
      return setting('courier:batchSearches') && !isDirect ? byInternalMsearch : byStrategy;
    case 'bsearch':
      return setting('bfetch:disable') ? byStrategy : byBsearch;
    case 'stream':
      return byStrategy;
  }
}

/** Gathers the calls of one moment into one request. */
function batched<Item, Reply>(sendAll: (items: Item[]) => Promise<Reply[]>): (item: Item) => Promise<Reply> {
  let open: { items: Item[]; replies: Promise<Reply[]> } | undefined;
  return async (item) => {
    if (!open) {
      const items: Item[] = [];
      const replies = pause(BATCH_WINDOW_MS).then(() => {
        open = undefined;
        return sendAll(items);
      });
      open = { items, replies };
    }
    const position = open.items.push(item) - 1;
    return (await open.replies)[position] as Reply;
  };
}

const pause = (millis: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, millis));

const byProxiedMsearch = batched<PageSearch, SearchResponse>(async (searches) => {
  const isEarly = flavour.bodies === '6.2';
  const lines = searches.flatMap(({ params: { index, body, preference } }) => [
    { index: isEarly ? [index] : index, ignore_unavailable: true, preference },
    isEarly ? body : { ...body, timeout: '30000ms' },
  ]);
  const query = isEarly ? '' : '?rest_total_hits_as_int=true&ignore_throttled=true';
  const text = lines.map((line) => `${JSON.stringify(line)}\n`).join('');
  return JSON.parse(await byXhr(`/elasticsearch/_msearch${query}`, text, 'application/x-ndjson')).responses;
});

async function byIndexPath({ params: { index, body, preference }, isDirect }: PageSearch): Promise<SearchResponse> {
  const options = `rest_total_hits_as_int=true&ignore_unavailable=true&ignore_throttled=true&preference=${preference}&timeout=30000ms`;
  const path = `/elasticsearch/${encodeURIComponent(index)}/_search${isDirect ? '' : `?${options}`}`;
  return JSON.parse(await byXhr(path, JSON.stringify(body)));
}

const byInternalMsearch = batched<PageSearch, SearchResponse>(async (all) => {
  const searches = all.map(({ params: { index, preference, body } }) => ({ header: { index, preference }, body }));
  return (await byFetch<{ body: { responses: SearchResponse[] } }>('/internal/_msearch', { searches })).body.responses;
});

async function untilDone(ask: (id?: string) => Promise<Result>): Promise<SearchResponse> {
  let result = await ask();
  while (result.isRunning || result.is_running) {
    await pause(POLL_DELAY_MS);
    result = await ask(result.id);
  }
  return (result.rawResponse ?? result.response) as SearchResponse;
}

function byStrategy({ params, options, strategy }: PageSearch): Promise<SearchResponse> {
  const name = strategy ?? (flavour.strategies.includes('ese') ? 'ese' : flavour.strategies[0]);
  const { executionContext: _inHeader, ...session } = options ?? {};
  const stream = flavour.transport === 'stream' || undefined;
  return untilDone((id) =>
    id
      ? byFetch(`/internal/search/${name}/${id}`, { params: stream ? {} : params, ...session, stream })
      : byFetch(`/internal/search/${name}`, { params, ...session, stream }),
  );
}

interface BatchLine {
  id: number;
  result: Result;
  error?: { message: string };
}

const sendBatchItem = batched<object, BatchLine>(async (batch) => {
  const isPacked = !setting('bfetch:disableCompression');
  const text = await byXhr(`/internal/bsearch${isPacked ? '?compress=true' : ''}`, JSON.stringify({ batch }));
  const unpack = (line: string): string =>
    new TextDecoder().decode(unzlibSync(Uint8Array.from(atob(line), (byte) => byte.charCodeAt(0))));
  const lines = text.trim().split('\n');
  return lines.map((line) => JSON.parse(isPacked ? unpack(line) : line) as BatchLine).sort((a, b) => a.id - b.id);
});

async function inBatch(request: object, options: object): Promise<Result> {
  const { result, error } = await sendBatchItem({ request, options });
  if (error) throw new Error(error.message);
  return result;
}

function byBsearch({ params, options }: PageSearch): Promise<SearchResponse> {
  return untilDone((id) => inBatch({ id, params }, { ...options, strategy: 'ese' }));
}

interface EsqlTable {
  columns: { name: string }[];
  values: unknown[][];
}

export async function sendEsql(query: string): Promise<EsqlTable> {
  const params = { query, locale: 'en' };
  if (flavour.transport !== 'bsearch')
    return byFetch('/internal/search/esql_async', { params: { ...params, dropNullColumns: true }, stream: true });
  const table: unknown = (await inBatch({ params }, { strategy: 'esql' })).rawResponse;
  return table as EsqlTable;
}
