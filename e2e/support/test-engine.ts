// An engine for a test file, and indices that are removed after each test, or after the last.

import { randomBytes } from 'node:crypto';
import { afterAll, afterEach, beforeAll } from 'vitest';
import { plainQuestion, type Question } from '../../src/lookup/question';
import { evidenceText } from '../../src/panel/text/verdicts';
import type { SearchSource } from '../../src/search/source';
import { connectDirect, type DirectClient } from '../../tools/drivers/direct-client';
import { connectEngine, type Engine, TEST_PREFIX } from '../../tools/engine/client';
import { type RunningEngine, startEngine } from '../../tools/engine/launch';
import type { IndexSpec } from './logs';

export interface TestEngine {
  engine: Engine;
  /** Makes one index for each spec, under one pattern. `@timestamp` is a `date` unless the spec maps it. */
  create(
    specs: IndexSpec | IndexSpec[],
    source?: Partial<SearchSource>,
  ): Promise<DirectClient & { indices: string[]; pattern: string }>;
  clear(): Promise<void>;
}

/** `needsEs8` is for runtime fields. Without it, tests run on whichever engine the run is about. */
export function useEngine({ needsEs8 = false, keepsIndices = false } = {}): TestEngine {
  const url = needsEs8 ? process.env.VICINITY_ES8_URL : process.env.VICINITY_ENGINE_URL;
  const run = `${TEST_PREFIX}${randomBytes(4).toString('hex')}`;
  let own: RunningEngine | undefined;
  let made = 0;
  const testEngine = {
    async create(specs, source) {
      const name = `${run}-${made++}`;
      const indices: string[] = [];
      for (const { docs, properties, ...options } of [specs].flat()) {
        const index = `${name}-${indices.length}`;
        indices.push(index);
        await testEngine.engine.createIndex(index, {
          ...options,
          properties: { '@timestamp': { type: 'date' }, ...properties },
        });
        await testEngine.engine.load(index, docs);
      }
      return { ...connectDirect(testEngine.engine, `${name}-*`, source), indices, pattern: `${name}-*` };
    },
    clear: () => testEngine.engine.remove(`${run}-*`),
  } as TestEngine;
  beforeAll(async () => {
    own = url ? undefined : await startEngine(needsEs8 ? 'elasticsearch-8.12' : undefined);
    testEngine.engine = await connectEngine(own?.url ?? url ?? '');
  });
  afterEach(() => (keepsIndices ? undefined : testEngine.clear()));
  afterAll(() => testEngine.clear().finally(() => own?.stop()));
  return testEngine;
}

export function around(id: string, older: number, newer: number, changes: Partial<Question> = {}): Question {
  return { ...plainQuestion({ entry: { id } }, older, newer), ...changes };
}

/** Looks a field up at 5 a side, counting batches from here. */
export async function ask(direct: DirectClient, id: string, field: string, changes?: Partial<Question>) {
  direct.batches.length = 0;
  const table = await direct.lookUp(around(id, 5, 5, { field, ...changes }));
  const values = table.values;
  return {
    table,
    values,
    evidence: table.result.evidence,
    best: values[0] && [values[0].value, values[0].verdict, evidenceText(values[0])],
  };
}

/** An old engine refuses one request, from which its dialect is learnt. That is no cost of the evidence. */
export const answered = ({ batches }: DirectClient) => batches.filter(({ isRefused }) => !isRefused);
