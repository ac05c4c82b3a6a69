// Wrong "Linked" marks, guarded on generated requests with known answers.
import { expect, test } from 'vitest';
import { keyLines } from '../../tools/bench/answer-key';
import { judgeLines } from '../../tools/bench/judging';
import { generateTraffic, ORDER_FIELD } from '../../tools/sample/interleaved';
import { useEngine } from '../support/test-engine';

const testEngine = useEngine();

async function judged(traffic) {
  const generated = generateTraffic({ seed: Number(process.env.VICINITY_SEED ?? 1), requests: 150, ...traffic });
  const texts = generated.map(({ source }) => JSON.stringify(source));
  const lines = keyLines(texts, ORDER_FIELD, (position) => `r${generated[position].request}`);
  const direct = await testEngine.create({
    docs: texts.map((source, position) => ({ id: String(position), source })),
    shards: 2,
  });
  const all = await judgeLines(direct, direct.indices[0], lines, ORDER_FIELD, 7);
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
