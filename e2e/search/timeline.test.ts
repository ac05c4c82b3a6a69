import { expect, test } from 'vitest';
import { connect } from '../../src/lookup/searches';
import { readTimeline } from '../../src/lookup/timeline';
import { errorsQuery } from '../../src/search/timeline';
import { series, T0 } from '../support/entries';
import { answered, useEngine } from '../support/test-engine';

const testEngine = useEngine();

test('the timeline counts entries and errors in a scope, with one bounded search', async () => {
  const docs = series(100, (n) => ({ host: `h${n % 2}`, s: n % 10 ? 'I' : 'E' }));
  const direct = await testEngine.create({ docs, shards: 2 });
  const errors = errorsQuery({ source: docs[1].source, computed: {} });
  const request = { fromMs: T0 + 90_000, stepMs: 5000, steps: 3, scope: [{ field: 'host', value: 'h0' }], errors };
  expect(await readTimeline(request, connect(direct.context))).toEqual({
    counts: [
      { entries: 3, errors: 1 },
      { entries: 2, errors: 0 },
      { entries: 0, errors: 0 },
    ],
    gaps: [],
  });
  expect(answered(direct).flatMap(({ bodies }) => bodies)).toHaveLength(1);
});
