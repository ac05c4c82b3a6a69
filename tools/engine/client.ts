/** Starts the name of every index and view that a test or benchmark writes. */
export const TEST_PREFIX = 'vicinity-test-';

export interface Doc {
  id?: string;
  routing?: string;
  /** A string is sent as it stands, so that integers above 2^53 survive. */
  source: object | string;
}

export interface IndexOptions {
  shards?: number;
  properties?: Record<string, object>;
  settings?: Record<string, unknown>;
  /** The mapping's `_source` options. */
  source?: object;
}

export interface Engine {
  url: string;
  /** The product's own major version: 2 for OpenSearch 2.19. */
  major: number;
  isOpenSearch: boolean;
  /** Sends JSON, or a string as it stands (NDJSON to `_bulk` and `_msearch`). Throws `EngineError` unless 2xx. */
  request<Reply = unknown>(method: string, path: string, body?: object | string): Promise<Reply>;
  createIndex(name: string, options?: IndexOptions): Promise<void>;
  /** Indexes the documents in the order given, and makes them searchable. */
  load(index: string, docs: readonly Doc[]): Promise<void>;
  /** Deletes the indices that match, if any. */
  remove(pattern: string): Promise<void>;
}

export class EngineError extends Error {
  constructor(
    call: string,
    readonly status: number,
    readonly body: string,
  ) {
    super(`${call} gave ${status}: ${body.slice(0, 2000)}`);
  }
}

interface NodesReply {
  nodes: Record<string, { version: string }>;
}

interface BulkReply {
  items?: { index: { error: object } }[];
}

const BATCH_SIZE = 2000;
/** Elasticsearch 6 needs a mapping type. This is the one that Beats used. */
const LEGACY_TYPE = 'doc';

export async function connectEngine(address: string): Promise<Engine> {
  const url = address.replace(/\/+$/, '');

  async function request<Reply>(method: string, path: string, body?: object | string): Promise<Reply> {
    const isLines = /\/_(bulk|msearch)\b/.test(`/${path}`);
    const reply = await fetch(`${url}/${path.replace(/^\//, '')}`, {
      method,
      headers: body === undefined ? {} : { 'content-type': isLines ? 'application/x-ndjson' : 'application/json' },
      body: typeof body === 'object' ? JSON.stringify(body) : body,
    }).catch((cause: unknown) => {
      throw new Error(`No engine answers at ${url}.`, { cause });
    });
    const text = await reply.text();
    if (!reply.ok) throw new EngineError(`${method} ${path}`, reply.status, text);
    return (text && reply.headers.get('content-type')?.includes('json') ? JSON.parse(text) : text) as Reply;
  }

  // The bare Elasticsearch 8 and 9 zips have no `GET /`, so the node list gives the version.
  const { nodes } = await request<NodesReply>('GET', '/_nodes?filter_path=nodes.*.version');
  const major = Number.parseInt(Object.values(nodes)[0]?.version ?? '', 10);
  // No supported Elasticsearch is older than 6, and no OpenSearch is as new.
  const isOpenSearch = major < 6;
  const hasTypes = major === 6;

  function bulkLines({ id, routing, source }: Doc): string {
    const action = { index: { _id: id, routing, _type: hasTypes ? LEGACY_TYPE : undefined } };
    const text = typeof source === 'string' ? source.replace(/[\r\n]+/g, ' ') : JSON.stringify(source);
    return `${JSON.stringify(action)}\n${text}\n`;
  }

  return {
    url,
    major,
    isOpenSearch,
    request,

    async createIndex(name, { shards = 1, properties = {}, settings = {}, source } = {}) {
      const mappings = { properties, _source: source };
      await request('PUT', `/${encodeURIComponent(name)}`, {
        settings: { number_of_shards: shards, number_of_replicas: 0, 'translog.durability': 'async', ...settings },
        mappings: hasTypes ? { [LEGACY_TYPE]: mappings } : mappings,
      });
      // Creation can return while shards are still starting, and a search would then report them as failed.
      await request('GET', `/_cluster/health/${encodeURIComponent(name)}?wait_for_status=yellow`);
    },

    async load(index, docs) {
      const path = `/${encodeURIComponent(index)}`;
      for (let start = 0; start < docs.length; start += BATCH_SIZE) {
        const lines = docs.slice(start, start + BATCH_SIZE).map(bulkLines);
        const { items } = await request<BulkReply>('POST', `${path}/_bulk?filter_path=items.*.error`, lines.join(''));
        if (items?.[0]) throw new Error(`${index} refused a document: ${JSON.stringify(items[0].index.error)}`);
      }
      await request('POST', `${path}/_refresh`);
    },

    async remove(pattern) {
      // Elasticsearch 8 refuses wildcards in a delete, so each index is named.
      const path = `/${encodeURIComponent(pattern)}/_settings/index.uuid?ignore_unavailable=true&expand_wildcards=all`;
      for (const name of Object.keys(await request<object>('GET', path))) {
        await request('DELETE', `/${encodeURIComponent(name)}?ignore_unavailable=true`);
      }
    },
  };
}
