// How wide a window's first range is.

import { expect, test } from 'vitest';
import { MINUTE, SECOND } from '../../src/entries/time';
import { NO_EVIDENCE } from '../../src/evidence/gather';
import { emptyResult } from '../../src/lookup/result';
import { connect } from '../../src/lookup/searches';
import { readTimeline } from '../../src/lookup/timeline';
import { idsOf } from '../../tools/drivers/direct-client';
import { entry, ids, T0 } from '../support/entries';
import { answered, around, useEngine } from '../support/test-engine';

const testEngine = useEngine();

async function logAt(times) {
  const direct = await testEngine.create({ docs: times.map((ms, n) => entry(`e${n}`, ms, { pod: `p${n % 500}` })) });
  /** Checks the rows around an entry, and returns how many seconds each batch reached on its widest side. */
  const open = async (
    n,
    { knownTimes, ...changes } = {},
    wanted = ids(Math.max(0, n - 5), Math.min(times.length - 1, n + 5)),
  ) => {
    direct.batches.length = 0;
    const centre = { entry: { id: `e${n}`, index: direct.indices[0], ms: T0 + times[n] } };
    const question = around('', 5, 5, { centre, ...changes });
    // With the evidence given, only the rows are searched for.
    expect(idsOf(await direct.lookUp(question, emptyResult(question, undefined, NO_EVIDENCE), knownTimes))).toEqual(
      wanted,
    );
    const bounds = ({ bodies }) => [...bodies.join().matchAll(/"(?:gte|lt)":(\d+)/g)];
    const reachOf = (batch) => Math.max(...bounds(batch).map(([, at]) => Math.abs(at - T0 - times[n])));
    return answered(direct).flatMap((batch) => Math.round(reachOf(batch) / SECOND) || []);
  };
  const drawTimeline = (n) =>
    readTimeline({ fromMs: T0 + times[n] - 6000, stepMs: 100, steps: 121, scope: [] }, connect(direct.context));
  return { open, drawTimeline };
}

const evenly = (count, apart, from = 0) => Array.from({ length: count }, (_, n) => from + n * apart);

test('a log that the timeline shows to be busy is asked for a short range, which widens at a lull', async () => {
  const { open, drawTimeline } = await logAt([...evenly(4000, 2), ...evenly(10, 2, 12 * MINUTE)]);
  expect(await open(3500)).toEqual([900]);
  await drawTimeline(3500);
  expect(await open(2000)).toEqual([10]);
  const scoped = { scope: ['pod'], older: 1, newer: 1 };
  expect(await open(2000, scoped, ['e1500', 'e2000', 'e2500']), 'one pod may be quiet').toEqual([900]);
  expect(await open(3998)).toEqual([10, 900]);
});

test('a quiet log with bursts takes one batch, even at the edge of a burst', async () => {
  const { open, drawTimeline } = await logAt([0, 1, 2].flatMap((burst) => evenly(1000, 1, burst * 10 * MINUTE)));
  for (const n of [1500, 1510, 1999, 2000]) {
    expect(await open(n)).toEqual([900]);
    await drawTimeline(n);
  }
});

test('the times of the page’s own hits bound the very first range', async () => {
  const times = evenly(2000, 100);
  const { open } = await logAt(times);
  const knownTimes = times.filter((_, n) => n % 4 === 0).map((ms) => T0 + ms);
  expect(await open(1000, { knownTimes })).toEqual([10]);
  expect(await open(1000, { knownTimes: knownTimes.slice(0, 251) }), 'the newest of them').toEqual([60]);
  expect(await open(1000, { knownTimes: knownTimes.slice(240, 260) }), 'too few of them').toEqual([900]);
});

test('a side that grows in a busy log is asked for a short range, going by its own rows', async () => {
  const direct = await testEngine.create({ docs: evenly(4000, 2).map((ms, n) => entry(`e${n}`, ms)) });
  const { result } = await direct.lookUp(around('e3000', 5, 5));
  direct.batches.length = 0;
  expect(idsOf(await direct.lookUp(around('e3000', 400, 5), result))).toEqual(ids(2600, 3005));
  const starts = [...JSON.stringify(direct.batches.map(({ bodies }) => bodies)).matchAll(/gte\\":(\d+)/g)];
  expect(Math.round((T0 + 6000 - Math.min(...starts.map(([, ms]) => Number(ms)))) / SECOND)).toBe(10);
});
