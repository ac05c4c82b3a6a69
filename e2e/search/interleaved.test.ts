// Verdicts on generated requests with known answers.

import { expect, test } from 'vitest';
import { rankValues } from '../../src/lookup/values';
import { evidenceText } from '../../src/panel/text/verdicts';
import { keyLines } from '../../tools/bench/answer-key';
import { judgeLines, judgeRequests } from '../../tools/bench/judging';
import { connectDirect } from '../../tools/drivers/direct-client';
import { generateTraffic, ORDER_FIELD } from '../../tools/sample/interleaved';
import { around, ask, useEngine } from '../support/test-engine';

const testEngine = useEngine();
/** As in Every hit. The verdict is the same with rows, which the last test shows. */
const WITHOUT_ROWS = { older: 0, newer: 0, oneOfMany: true };

async function loaded(traffic) {
  const generated = generateTraffic({ seed: Number(process.env.VICINITY_SEED ?? 1), requests: 150, ...traffic });
  const texts = generated.map(({ source }) => JSON.stringify(source));
  const lines = keyLines(texts, ORDER_FIELD, (position) => `r${generated[position].request}`);
  const direct = await testEngine.create({
    docs: texts.map((source, position) => ({ id: String(position), source })),
    shards: 2,
  });
  return { direct, lines };
}

async function judged(traffic) {
  const { direct, lines } = await loaded(traffic);
  const all = await judgeLines(direct, direct.indices[0], lines, ORDER_FIELD, 7, WITHOUT_ROWS);
  const answerable = all.filter(({ hasAnswer }) => hasAnswer);
  const shareOf = (holds) => answerable.filter(holds).length / answerable.length;
  return {
    wrongMarks: all.filter(({ verdict, rank }) => verdict === 'linked' && rank !== 0).map(({ line }) => line.text),
    right: shareOf(({ rank }) => rank === 0),
    linked: shareOf(({ verdict }) => verdict === 'linked'),
  };
}

test.each([
  [1, 'uuid', 'text'],
  [10, 'hex', 'text'],
  [40, 'prefixed', 'text'],
  [10, 'counter', 'text'],
  [40, 'uuid', 'field'],
  [3, 'counter', 'field'],
])('%d at once, with a %s id in a %s: linked, and never wrongly', async (concurrency, shape, place) => {
  const { wrongMarks, right, linked } = await judged({ concurrency, id: { shape, in: place }, logsThread: true });
  expect(wrongMarks).toEqual([]);
  expect(right).toBeGreaterThanOrEqual(0.98);
  expect(linked).toBeGreaterThanOrEqual(0.9);
});

test.each([2, 12, 100])('%d reused threads and no id: the right value, never Linked', async (concurrency) => {
  expect(await judged({ concurrency, logsThread: true })).toEqual({ wrongMarks: [], right: 1, linked: 0 });
});

test.each([
  [1, 7],
  [10, 7],
  [10, 1],
])('%d at once with only decoys, %d in ten with an order: nothing is Linked', async (concurrency, ordersInTen) => {
  expect(await judged({ concurrency, ordersInTen })).toMatchObject({ wrongMarks: [], linked: 0 });
});

async function requestsIn(traffic) {
  const { direct, lines } = await loaded({ logsThread: true, ordersInTen: 10, ...traffic });
  const values = await judgeLines(direct, direct.indices[0], lines, ORDER_FIELD, 29, WITHOUT_ROWS);
  const requests = await judgeRequests(direct, direct.indices[0], lines, ORDER_FIELD, 29);
  const claimed = values.filter(({ verdict }) => verdict !== 'nearest');
  return {
    requestsRight: requests.filter(({ isRight }) => isRight).length / requests.length,
    claimed: claimed.length / values.length,
    wrongClaims: claimed.filter(({ rank }) => rank !== 0).length,
  };
}

test.each([
  ['the value first', { concurrency: 8, pool: 'waiting', orderIn: 'first' }],
  ['the value last', { concurrency: 8, pool: 'waiting', orderIn: 'last' }],
  ['a saturated pool', { concurrency: 8, pool: 'saturated', orderIn: 'last' }],
  ['ten pods that name their threads alike', { concurrency: 20, pods: 10, pool: 'waiting', orderIn: 'last' }],
])('threads alone give the request and its value, with %s', async (_, traffic) => {
  expect(await requestsIn(traffic)).toEqual({ requestsRight: 1, claimed: 1, wrongClaims: 0 });
});

test.each([2, 3, 20])(
  'an event loop with %d requests at once has no bounds, and nothing is claimed',
  async (concurrency) => {
    expect(await requestsIn({ concurrency, pool: 'event loop', orderIn: 'last' })).toMatchObject({ claimed: 0 });
  },
);

test('every hit gives each hit the verdict that it gets alone', async () => {
  const lines = generateTraffic({
    seed: 3,
    requests: 200,
    concurrency: 8,
    id: { shape: 'hex', in: 'text' },
    logsThread: true,
  });
  const direct = await testEngine.create({ docs: lines.map(({ source }, n) => ({ id: `e${n}`, source })), shards: 2 });
  const hits = lines.flatMap(({ source }, n) =>
    n % 29 ? [] : { id: `e${n}`, index: direct.indices[0], ms: Date.parse(source['@timestamp']) },
  );
  const common = around('', 5, 5, { field: ORDER_FIELD });
  // A panel lists the other values in its rows too, after these.
  const verdictsOf = (values, evidence) =>
    values
      .slice(0, values[0].verdict === 'own' ? 1 : evidence.candidates.length)
      .map((value) => [value.value, value.verdict, evidenceText(value)]);
  const results = await direct.lookUpEveryHit(hits, common);
  const together = results.map(({ result }) => verdictsOf(rankValues(result), result.evidence));
  const alone = [];
  for (const { id } of hits) {
    const { values, evidence } = await ask(connectDirect(testEngine.engine, direct.pattern), id, ORDER_FIELD);
    alone.push(verdictsOf(values, evidence));
  }
  expect(together).toEqual(alone);
  expect(new Set(alone.map(([[, verdict]]) => verdict))).toEqual(new Set(['own', 'linked', 'nearest']));
});
