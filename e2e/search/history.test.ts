// When a message was first and last seen, and whether it is new.
import { expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../src/entries/time';
import { historyText } from '../../src/panel/text/comparison';
import { entry, T0 } from '../support/entries';
import { around, useEngine } from '../support/test-engine';

const testEngine = useEngine();

const inPod = (pod, message) => ({ message, kubernetes: { pod: { name: `${pod}-7c9d5b8f4-x2x4z` } } });
const at = (minutes, fields, name = 'e') => minutes.map((minute) => entry(`${name}${minute}`, minute * MINUTE, fields));
const FAILED = inPod('pay', 'ERROR Card 4111 was refused by the bank');
const CALM = at([-180, -120, -60], inPod('pay', 'INFO Paid'), 'calm');

async function historyOf(spec, id = 'e0') {
  const direct = await testEngine.create(spec);
  const { result } = await direct.lookUp(around(id, 0, 0));
  const state = await direct.compare(result);
  return { ...state.history.found, text: historyText(state, { entry: result.anchor, timeZone: 'UTC' }) };
}

test('a message is new where its service was logging without it', async () => {
  const others = [
    ...at([-2], inPod('pay', 'ERROR Card 77 was refused by the bank'), 'other'),
    ...at([-100], inPod('pay-admin', FAILED.message), 'admin'),
  ];
  const { text, counts } = await historyOf({ docs: [...CALM, ...others, ...at([0, 1, 3], FAILED)] });
  expect(text).toBe(
    'New in pay: first seen at 09:58:00, and not in the 3 h before. Seen 4 times, last at 10:03:00. Searched up to 7 days after this entry.',
  );
  expect(counts).toEqual([
    [T0 - 15 * MINUTE, 1],
    [T0, 3],
  ]);
});

test('it is new though the index holds the later entries first', async () => {
  const busy = Array.from({ length: 300 }, (_, n) => entry(`busy${n}`, -n * 100, inPod('pay', 'INFO Paid')));
  const { text } = await historyOf({ docs: [...busy, ...at([0, 1], FAILED), ...CALM] });
  expect(text).toContain('New in pay: first seen at 10:00:00, and not in the 3 h before.');
});

test.each([
  [
    'the service logged nothing before it',
    [...at([-60], inPod('cart', 'INFO Added'), 'cart'), ...at([0, 1], FAILED)],
    '10:00:00',
  ],
  ['it comes about that seldom', [...CALM, ...at([-125, 0, 130], FAILED)], '07:55:00'],
  ['it came in a burst long before', [...CALM, ...at([-150, -149, -148, -147, 0], FAILED)], '07:30:00'],
])('it is not called new where %s', async (_, docs, first) => {
  expect((await historyOf({ docs })).text).toMatch(new RegExp(`^Seen \\d times in pay, first at ${first} `));
});

test('it goes back a day, and says how long ago it last came', async () => {
  const recent = Math.floor((Date.now() - T0) / MINUTE) - 60;
  const docs = at([recent - (DAY + HOUR) / MINUTE, recent, recent + 50], FAILED);
  const { count, text } = await historyOf({ docs }, `e${recent}`);
  expect([count, text]).toEqual([2, expect.stringMatching(/ last at .+ \(1[01](\.\d)? min ago\)\. .* until now\.$/)]);
});

test('a longer message with the same words makes the count an upper bound', async () => {
  const longer = at([-5], inPod('pay', `${FAILED.message} and will be tried again`), 'longer');
  expect(await historyOf({ docs: [...CALM, ...longer, ...at([0, 1], FAILED)] })).toMatchObject({
    firstMs: T0,
    text: expect.stringContaining('up to 3 times'),
  });
});

test.each([
  'INFO:root:No route for user:ann7 in zone 4',
  'Bad input "a OR b" AND (c:*) for /api/7?x=1',
  `Too long ${'word '.repeat(37)}unfinished words go on`,
])('the words of %j are searched as text', async (message) => {
  const docs = [...CALM, ...at([-1, 0], inPod('pay', message))];
  expect(await historyOf({ docs })).toMatchObject({ count: 2, isApproximate: false });
});

test('it says so where the index lacks the message’s words', async () => {
  const { text } = await historyOf({
    docs: [...CALM, ...at([0], FAILED)],
    properties: { message: { type: 'keyword' } },
  });
  expect(text).toBe('Its history is not known, since the index cannot be searched for its words.');
});
