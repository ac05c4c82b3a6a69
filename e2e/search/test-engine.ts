// An engine for a test file, and indices that are removed after each test.

import { randomBytes } from 'node:crypto';
import { afterAll, afterEach, beforeAll } from 'vitest';
import { plainQuestion, type Question } from '../../src/lookup/question';
import type { Source } from '../../src/search/source';
import { connectDirect, type Direct } from '../../tools/drivers/direct-client';
import { connectEngine, type Engine, PREFIX } from '../../tools/engine/client';
import { type RunningEngine, startEngine } from '../../tools/engine/launch';
import type { IndexSpec } from '../support/logs';

export interface Bed {
  engine: Engine;
  /** Makes one index for each spec, under one pattern. `@timestamp` is a `date` unless the spec maps it. */
  create(
    specs: IndexSpec | IndexSpec[],
    source?: Partial<Source>,
  ): Promise<Direct & { indices: string[]; pattern: string }>;
  clear(): Promise<void>;
}

export function useEngine(): Bed {
  const run = `${PREFIX}${randomBytes(4).toString('hex')}`;
  let own: RunningEngine | undefined;
  let made = 0;
  const bed = {
    async create(specs, source) {
      const name = `${run}-${made++}`;
      const indices: string[] = [];
      for (const { docs, properties, ...options } of [specs].flat()) {
        const index = `${name}-${indices.length}`;
        indices.push(index);
        await bed.engine.createIndex(index, {
          ...options,
          properties: { '@timestamp': { type: 'date' }, ...properties },
        });
        await bed.engine.load(index, docs);
      }
      return { ...connectDirect(bed.engine, `${name}-*`, source), indices, pattern: `${name}-*` };
    },
    clear: () => bed.engine.remove(`${run}-*`),
  } as Bed;
  beforeAll(async () => {
    own = process.env.VICINITY_ENGINE_URL ? undefined : await startEngine();
    bed.engine = await connectEngine(own?.url ?? process.env.VICINITY_ENGINE_URL ?? '');
  });
  afterEach(() => bed.clear());
  afterAll(() => own?.stop());
  return bed;
}

export function around(id: string, older: number, newer: number, changes: Partial<Question> = {}): Question {
  return { ...plainQuestion({ entry: { id } }, older, newer), ...changes };
}
