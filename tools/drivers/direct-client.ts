// The product's own search code, talking to an engine with no browser and no Kibana between.

import { PageCache } from '../../src/evidence/page-cache';
import type { Http, SearchTarget } from '../../src/kibana/http';
import { replayTo } from '../../src/kibana/replay';
import type { Answer } from '../../src/lookup/answer';
import type { JobContext } from '../../src/lookup/jobs';
import { type JobRunner, runJob } from '../../src/lookup/jobs';
import type { Question } from '../../src/lookup/question';
import { RecentWindows } from '../../src/lookup/recent-windows';
import { LookupRunner } from '../../src/lookup/runner';
import { type Table, tableOf } from '../../src/panel/state/table';
import type { MappedField } from '../../src/search/mapping';
import { merging } from '../../src/search/merging';
import { inWaves } from '../../src/search/search';
import type { SearchSource } from '../../src/search/source';
import { tiebreakOf } from '../../src/search/source';
import type { Engine } from '../engine/client';

export interface DirectClient {
  load: JobRunner;
  source: SearchSource;
  /** Each request's search bodies, and its reply. */
  waves: { bodies: string[]; reply: string; isRefused: boolean }[];
  lookUp(question: Question, earlier?: Answer): Promise<Table>;
}

interface FieldCaps {
  fields: Record<string, Record<string, { searchable: boolean; aggregatable: boolean }>>;
}

async function mappingOf(engine: Engine, index: string): Promise<MappedField[]> {
  const { fields } = await engine.request<FieldCaps>('GET', `/${index}/_field_caps?fields=*`);
  const isNested = (name: string): boolean =>
    Object.keys(fields).some((path) => fields[path]?.nested && name.startsWith(`${path}.`));
  return Object.entries(fields)
    .filter(([, types]) => !types.object && !types.nested)
    .map(([name, types]) => ({
      name,
      types: Object.keys(types),
      hasDocValues: Object.values(types).every(({ aggregatable }) => aggregatable),
      searchable: Object.values(types).some(({ searchable }) => searchable) && !isNested(name),
    }));
}

export const NEVER = new AbortController().signal;

export function connectDirect(engine: Engine, index: string, changes: Partial<SearchSource> = {}): DirectClient {
  const source: SearchSource = { timeField: '@timestamp', filters: [], kept: {}, excludes: [], ...changes };
  const target: SearchTarget = {
    channel: { prefix: '', envelope: 'A' },
    index,
    options: { preference: 'one' },
    urlOptions: {},
    source,
  };
  const waves: DirectClient['waves'] = [];
  const http: Http = async ({ body = '' }) => {
    const reply = await fetch(`${engine.url}/_msearch`, {
      method: 'POST',
      body,
      headers: { 'content-type': 'application/x-ndjson' },
    });
    const text = await reply.text();
    waves.push({
      bodies: body.split('\n').filter((_, line) => line % 2 === 1),
      reply: text,
      isRefused: text.includes('"status":400'),
    });
    return { status: reply.status, text };
  };
  let mapping: Promise<MappedField[]> | undefined;
  const replay = replayTo(http, target, {});
  const connection: JobContext = {
    search: inWaves(replay, NEVER),
    searchMerged: inWaves(merging(replay), NEVER),
    source,
    memory: {},
    pages: new PageCache(),
    windows: new RecentWindows(),
    mapping: () => {
      mapping ??= mappingOf(engine, index);
      return mapping;
    },
  };
  // Through JSON, as between the tab and the worker.
  const load: JobRunner = async (kind, request) =>
    JSON.parse(JSON.stringify(await runJob(kind, JSON.parse(JSON.stringify(request)), connection)));
  return {
    load,
    source,
    waves,
    async lookUp(question, earlier) {
      const table = tableOf(question, await new LookupRunner(load, question, NEVER, earlier).run(), tiebreakOf(source));
      if (!table) throw new Error('The lookup gave no anchor.');
      return table;
    },
  };
}

/** Oldest first, as cases are written. The marker of a bare time is `|`. */
export function idsOf({ rows }: Table): string[] {
  return rows.map(({ entry }) => entry?.id ?? '|').reverse();
}
