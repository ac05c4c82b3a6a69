import { expect, test } from 'vitest';
import { entry, uuid } from '../../../e2e/support/entries';
import { refIn } from '../../../e2e/support/stores';
import { memoryView } from '../../../tools/drivers/memory-view';
import { asCsv, asFinding, asLog, asMarkdown, asNdjson, asValues } from '../export/formats';
import { exportOfEveryHit } from '../export/hits-export';
import { EveryHitStore } from './every-hit-store';

const WRAPPER = 'Servlet.service() threw exception [failed; nested exception is a.b.';
/** Its digits make each copy as long as no other, so a text that was cut first would differ at its end. */
const startUpFailure = (n) => `Bean ${'9'.repeat(n)} ${'could not be made '.repeat(15)}`;
const docs = [
  ...Array.from({ length: 6 }, (_, n) => [
    entry(`open${n}`, n * 1000, {
      request_id: uuid(n),
      ...(n < 4 ? { message: 'GET /cart', user: 'ann' } : { message: 'PUT /pay', order: `o-${n}` }),
    }),
    entry(`other${n}`, n * 1000 + 5, { message: 'Another request’s line' }),
    entry(`hit${n}`, n * 1000 + 10 * (n + 1), {
      request_id: uuid(n),
      message: `${WRAPPER}${n % 2 ? 'IOException: gone' : `SeatException: seat ${n}`}]`,
    }),
  ]).flat(),
  ...[6, 7, 8].map((n) => entry(`hit${n}`, n * 1000, { message: startUpFailure(n) })),
];

async function everyHit(choices, entries = docs) {
  const view = memoryView(entries);
  const hits = entries.filter(({ id }) => id.startsWith('hit')).map(({ id }) => refIn(view, id));
  const store = new EveryHitStore(view, hits.reverse(), choices);
  store.readMissing();
  await store.loaded;
  return store;
}

const countsIn = (store) => store.groups.value.map(({ lines, kind, text }) => [lines.length, kind, text.slice(0, 24)]);

test('hits are counted by opening line or by root cause', async () => {
  const store = await everyHit();
  expect(countsIn(store)).toEqual([
    [4, 'fact', 'GET /cart'],
    [2, 'fact', 'PUT /pay'],
    [3, 'none', 'No known request'],
  ]);
  store.groupBy('cause');
  expect(countsIn(store)).toEqual([
    [3, 'fact', 'Bean * could not be made'],
    [3, 'fact', 'IOException: gone'],
    [3, 'fact', 'SeatException: seat *'],
  ]);
});

test('guesses are counted apart from facts', async () => {
  const store = await everyHit({ field: 'user' });
  expect(countsIn(store)).toEqual([
    [4, 'fact', 'ann'],
    [5, 'guess', 'ann'],
  ]);
  expect(asFinding(exportOfEveryHit(store)).split('\n').slice(1)).toEqual([
    '4 of 9 (4 linked): ann',
    '5 of 9 (only a guess): ann',
  ]);
});

test('a pressed count narrows the suggestions, and the longest request sorts first', async () => {
  const store = await everyHit();
  store.sortBy('duration');
  expect(store.shownLines.value.map(({ hit }) => hit.id).slice(0, 3)).toEqual(['hit5', 'hit4', 'hit3']);
  store.onlyGroup.value = store.groups.value[1].id;
  expect(store.suggestions.map(({ value }) => value)).toEqual(['o-5', '/pay']);
});

test.each([asValues, asLog, asMarkdown, asCsv, asNdjson])(
  '%o holds the opening lines and a pressed count, and no foreign line',
  async (format) => {
    const store = await everyHit();
    store.onlyGroup.value = store.groups.value[0].id;
    const text = format(exportOfEveryHit(store));
    expect(text).toMatch(/GET \/cart.*4 of 9|4 of 9.*GET \/cart/s);
    expect(text).not.toContain('Another request');
  },
);

test.each([asFinding, asValues, asLog, asMarkdown, asCsv, asNdjson])(
  '%o says which of Discover’s hits these are',
  async (format) => {
    const store = await everyHit();
    store.total.value = 2976;
    expect(format(exportOfEveryHit(store))).toContain('These are the newest 9 of Discover’s 2,976 hits.');
  },
);
