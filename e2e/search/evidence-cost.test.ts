// What the evidence asks of the cluster.

import { expect, test } from 'vitest';
import { HOUR, MINUTE } from '../../src/entries/time';
import { connectDirect } from '../../tools/drivers/direct-client';
import { entry, series, T0, UUID, uuid } from '../support/entries';
import { answered, around, ask, useEngine } from '../support/test-engine';

const testEngine = useEngine();

/** How far from T0 + `ms` each batch reached, in minutes. */
function reachesOf(direct, ms) {
  const bounds = ({ bodies }) =>
    [...bodies.join().matchAll(/"(?:gte|lt)":(\d+)/g)].map(([, bound]) => Math.abs(bound - T0 - ms));
  return answered(direct).map((batch) => Math.round(Math.max(...bounds(batch)) / MINUTE));
}

const atRow = (direct, n, ms = n * 1000) => ({
  centre: { entry: { id: `e${n}`, index: direct.indices[0], ms: T0 + ms } },
});

test('an answer within 15 minutes widens nothing, and the next entry reuses the sample', async () => {
  const direct = await testEngine.create({
    docs: series(400, (n) => ({ ref: uuid(Math.floor(n / 4)), user: n % 4 ? undefined : `u${n}` })),
  });
  expect((await ask(direct, '', 'user', atRow(direct, 201))).best.slice(0, 2)).toEqual(['u200', 'linked']);
  expect(reachesOf(direct, 201_000)).toEqual([15, 15]);
  expect((await ask(direct, '', 'user', atRow(direct, 206))).best.slice(0, 2)).toEqual(['u204', 'linked']);
  expect(
    direct.batches.map(({ bodies }) => bodies.length),
    'the rows, and the key',
  ).toEqual([3, 1]);
});

test('an id with no value nearby is sought within 24 hours, but only for a field', async () => {
  const docs = [
    entry('placed', -5 * HOUR, { order: UUID, user: 'right' }),
    ...series(40, (n) => (n === 20 ? { message: `lost ${UUID}` } : { user: `u${n}` })),
  ];
  const direct = await testEngine.create({ docs });
  await ask(direct, '', '', atRow(direct, 20));
  expect(Math.max(...reachesOf(direct, 20_000))).toBe(15);
  const other = connectDirect(testEngine.engine, direct.pattern);
  expect((await ask(other, '', 'user', atRow(direct, 20))).best.slice(0, 2)).toEqual(['right', 'linked']);
  expect(reachesOf(other, 20_000)).toEqual([15, 15, 24 * 60]);
});

test('with no field, an entry with nothing like an id costs nothing more', async () => {
  const direct = await testEngine.create({ docs: series(40, () => ({ status: 200, message: 'took 12 ms' })) });
  await ask(direct, '', '', atRow(direct, 20));
  expect(answered(direct)).toHaveLength(1);
});

test.each([
  ['busy', 10],
  ['quiet', 8000],
])('in %s logs, hits share searches, and each gets what it gets alone', async (_, apart) => {
  const docs = Array.from({ length: 2000 }, (_, n) => entry(`e${n}`, n * apart, n % 4 ? {} : { user: `u${n}` }));
  const direct = await testEngine.create({ docs });
  const hits = Array.from({ length: 50 }, (_, n) => 1501 - 20 * n).map((n) => atRow(direct, n, n * apart).centre.entry);
  const results = await direct.lookUpEveryHit(hits, around('', 5, 5, { field: 'user' }));
  const together = results.map(({ result }) => result.evidence);
  const searches = answered(direct).flatMap(({ bodies }) => bodies);
  expect(searches.length, 'five for each round of ten; one by one they would take 250').toBeLessThanOrEqual(25);
  expect(together.map(({ candidates }) => candidates[0].value)).toEqual(hits.map(({ id }) => `u${id.slice(1) - 1}`));
  for (const position of [0, 7, 23, 49]) {
    const alone = await ask(connectDirect(testEngine.engine, direct.pattern), hits[position].id, 'user');
    expect(together[position]).toEqual(alone.evidence);
  }
});
