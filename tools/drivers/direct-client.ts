// The product's own search code, talking to an engine with no browser and no Kibana between.

import { type EntryRef, isSameEntry } from '../../src/entries/entry';
import type { Http } from '../../src/kibana/http';
import type { SearchTarget } from '../../src/kibana/protocols/protocol';
import { replayTo } from '../../src/kibana/replay';
import { type CompareResult, compareQuestionOf } from '../../src/lookup/compare';
import type { HitResult } from '../../src/lookup/every-hit';
import type { Question } from '../../src/lookup/question';
import { emptyResult, type LookupResult, withPart } from '../../src/lookup/result';
import { carriedOver, cursorsOf } from '../../src/lookup/reuse';
import type { LookupContext } from '../../src/lookup/searches';
import { type RunTask, searchHandlers } from '../../src/lookup/tasks';
import { type Table, tableOf } from '../../src/panel/state/table';
import { Cache, readingOnce } from '../../src/search/cache';
import type { MappedField } from '../../src/search/mapping';
import type { SearchSource } from '../../src/search/source';
import type { Engine } from '../engine/client';

export interface DirectClient {
  context: LookupContext;
  source: SearchSource;
  /** Each request's search bodies, and its reply. */
  batches: { bodies: string[]; reply: string; isRefused: boolean }[];
  lookUp(question: Question, earlier?: LookupResult, knownTimes?: number[]): Promise<Table>;
  /** In the order of the hits. */
  lookUpEveryHit(hits: EntryRef[], question: Question): Promise<HitResult[]>;
  /** Presses Compare on a result. */
  compare(result: LookupResult, chosenMs?: number): Promise<CompareResult>;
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

const asSent = <T>(value: T): T => (value === undefined ? value : JSON.parse(JSON.stringify(value)));

/** Runs tasks as the worker does, with everything passing through JSON. `contextFor` stands for each new port. */
export function runInProcess(contextFor: (signal: AbortSignal) => LookupContext): RunTask {
  return async (kind, request, signal = new AbortController().signal, onPart = () => undefined) =>
    asSent(
      await searchHandlers(contextFor(signal))[kind](
        asSent(request()),
        (part) => signal.aborted || onPart(asSent(part)),
      ),
    );
}

/** With `rounds`, replies are parsed into doubles on their way, as most Kibanas do. */
export function connectDirect(
  engine: Engine,
  index: string,
  changes: Partial<SearchSource> = {},
  rounds = false,
): DirectClient {
  const source: SearchSource = { timeField: '@timestamp', filters: [], kept: {}, excludes: [], ...changes };
  const target: SearchTarget = {
    channel: { basePath: '', protocol: 'msearch' },
    index,
    options: { preference: 'one' },
    urlOptions: {},
    source,
  };
  const batches: DirectClient['batches'] = [];
  const http: Http = async ({ body = '' }) => {
    const reply = await fetch(`${engine.url}/_msearch`, {
      method: 'POST',
      body,
      headers: { 'content-type': 'application/x-ndjson' },
    });
    const text = await reply.text();
    batches.push({
      bodies: body.split('\n').filter((_, line) => line % 2 === 1),
      reply: text,
      isRefused: text.includes('"status":400'),
    });
    return { status: reply.status, text: rounds ? JSON.stringify(JSON.parse(text)) : text };
  };
  const replay = replayTo(http, target, {});
  let mapping: Promise<MappedField[]> | undefined;
  const context: LookupContext = {
    search: async (bodies, signal) =>
      (await replay(bodies, signal)).map((outcome) =>
        'failure' in outcome ? outcome : { ...outcome, rounded: rounds },
      ),
    source,
    memory: {},
    signal: new AbortController().signal,
    readOnce: readingOnce(new Cache(500), '', 0),
    mapping: () => {
      mapping ??= mappingOf(engine, index);
      return mapping;
    },
  };
  const run = runInProcess((signal) => ({ ...context, signal }));
  return {
    context,
    source,
    batches,
    async lookUp(question, earlier, knownTimes) {
      let result = earlier ? carriedOver(earlier, question) : emptyResult(question);
      await run(
        'lookup',
        () => ({ start: cursorsOf(result), knownTimes }),
        undefined,
        (part) => {
          result = withPart(result, part);
        },
      );
      const table = tableOf(result, { source });
      if (!table) throw new Error('The lookup gave no anchor.');
      return table;
    },
    async compare(result, chosenMs) {
      const parts: CompareResult = {};
      await run(
        'compare',
        () => compareQuestionOf(result, chosenMs),
        undefined,
        (part) => Object.assign(parts, part),
      );
      return parts;
    },
    async lookUpEveryHit(hits, question) {
      const results: HitResult[] = [];
      await run(
        'everyHit',
        () => ({ hits, question }),
        undefined,
        (round) => results.push(...round),
      );
      return hits.flatMap((hit) => results.filter((each) => isSameEntry(each.hit, hit)));
    },
  };
}

/** Oldest first, as cases are written. The marker of a bare time is `|`. */
export function idsOf({ rows }: Table): string[] {
  return rows.map(({ entry }) => entry?.id ?? '|').reverse();
}
