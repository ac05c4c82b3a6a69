// "None" is a claim, which a search may make only if it could have found something.
import { expect, test } from 'vitest';
import { idsOf } from '../../tools/drivers/direct-client';
import { ids, series } from '../support/entries';
import { around, ask, useEngine } from '../support/test-engine';

const testEngine = useEngine();

/** As with a masked field, no query finds the value that an entry shows. */
const MASKED = { type: 'text', analyzer: 'standard', search_analyzer: 'keyword' };
const inPods = series(200, (n) => ({
  pod: n % 2 ? 'Odd' : 'Even',
  ...(n === 190 || n === 21 ? { user: `u${n}` } : {}),
}));

test('a scope that its own anchor fails is scanned', async () => {
  const direct = await testEngine.create({ docs: inPods, properties: { pod: MASKED } });
  expect(idsOf(await direct.lookUp(around('e20', 3, 3, { scope: ['pod'] })))).toEqual(ids(14, 26, 2));
});

test('so is its value, where no rows were read', async () => {
  const direct = await testEngine.create({ docs: inPods, properties: { pod: MASKED } });
  const { best } = await ask(direct, 'e20', 'user', { scope: ['pod'], older: 0, newer: 0 });
  expect(best).toEqual(['u190', 'nearest', 'close in time only']);
});

/** The one holder is far beyond the entries that are loaded. */
const withOneValue = (count) =>
  series(count, (n) => ({ message: n === count - 1 ? 'paid (cart,user=ann)' : 'read (cart,items=none) done' }));
const SPLIT_AT_SPACES = { message: { type: 'text', analyzer: 'whitespace' } };

test.each(['message:user', 'cart,user=<value>)'])('%s is found in a text that is analysed otherwise', async (field) => {
  const direct = await testEngine.create({ docs: withOneValue(200), properties: SPLIT_AT_SPACES });
  expect((await ask(direct, 'e5', field)).best[0]).toBe('ann');
});

test('so are the entries that have it', async () => {
  const direct = await testEngine.create({ docs: withOneValue(200), properties: SPLIT_AT_SPACES });
  expect(idsOf(await direct.lookUp(around('e5', 1, 1, { field: 'message:user', onlyWithField: true })))).toEqual([
    'e5',
    'e199',
  ]);
});

test.each([
  ['a scan says how far it read', SPLIT_AT_SPACES, { candidates: [], scanned: expect.any(Number) }],
  ['the standard analyser needs none', undefined, { candidates: [expect.objectContaining({ value: 'ann' })] }],
])('%s', async (_, properties, expected) => {
  const direct = await testEngine.create({ docs: withOneValue(1200), properties });
  expect((await ask(direct, 'e5', 'message:user')).evidence).toMatchObject(expected);
});

test('a scan within a scope still knows which entries are in it', async () => {
  const docs = withOneValue(200).map(({ id, source }) => ({ id, source: { ...source, pod: 'a' } }));
  const direct = await testEngine.create({ docs, properties: SPLIT_AT_SPACES });
  expect((await ask(direct, 'e5', 'message:user', { scope: ['pod'] })).best[0]).toBe('ann');
});
