// Lines that nobody parsed, repeats, Find and cut lines, on a real engine.

import { expect, test } from 'vitest';
import { chosenValue } from '../../src/entries/chosen-field';
import { readingOf } from '../../src/entries/reading';
import { wordsTyped } from '../../src/entries/words';
import { copiesText, endingText } from '../../src/panel/text/wording';
import { idsOf } from '../../tools/drivers/direct-client';
import { entry, series, uuid } from '../support/entries';
import { around, ask, useEngine } from '../support/test-engine';

const testEngine = useEngine();
const wrapped = (shopId) => JSON.stringify({ body: JSON.stringify({ shopId, order: uuid(shopId.length) }) });

// A holder shares an id with the anchor, lies beyond the sample, and has a nearer rival.
test.each([
  ['a list', 'message:plan', (value, id) => ({ message: [`web: ${id} plan=${value}`, `${id} plan=${value}`] })],
  ['JSON in JSON', 'log:shopId', (value, id) => ({ log: wrapped(value), message: `for ${id}` })],
  ['escaped breaks', 'message:plan', (value, id) => ({ message: `${id} failed:\\nplan=${value}\\n\\tat a.B` })],
  ['Japanese', 'message:会員番号', (value, id) => ({ message: `注文${id}を受付、会員番号：${value}、数量：2` })],
  ['Russian', 'message:тариф', (value, id) => ({ message: `заказ ${id} тариф:${value}` })],
  [
    'any request line',
    '<method> "<value>"',
    (value, id) => ({ message: `${value === 'gold' ? 'PUT' : 'GET'} "${value}" ${id}` }),
  ],
])('a value in %s is found', async (_, field, holding) => {
  const docs = [
    entry('holder', 0, holding('gold', uuid(100))),
    ...series(80, () => ({})).slice(1),
    entry('rival', 79_500, holding('tin', uuid(200))),
    entry('anchor', 80_000, { message: `failed ${uuid(100)}` }),
  ];
  const direct = await testEngine.create({ docs });
  expect((await ask(direct, 'anchor', field)).best.slice(0, 2)).toEqual(['gold', 'linked']);
  expect(idsOf(await direct.lookUp(around('anchor', 5, 5, { field, onlyWithField: true })))).toEqual([
    'holder',
    'rival',
    'anchor',
  ]);
});

test('what a loaded row holds is found, though the index misses it', async () => {
  const properties = { message: { type: 'text', analyzer: 'whitespace' } };
  const direct = await testEngine.create({
    properties,
    docs: series(200, (n) => (n === 100 ? { message: 'got (plan=gold)' } : {})),
  });
  const wide = await direct.lookUp(around('e150', 50, 5));
  const found = await direct.lookUp(around('e150', 5, 5, { field: 'message:plan' }), wide.result);
  expect(found.values[0].value).toBe('gold');
  const only = await direct.lookUp(around('e150', 5, 5, { field: 'message:plan', onlyWithField: true }), found.result);
  expect(idsOf(only)).toEqual(['e100', 'e150']);
});

test.each([
  ['in brackets', (thread) => `10:00:00.1 [${thread}] INFO a.b.C - `],
  ['between colons', (thread) => `INFO:${thread}:shop:`],
])('a thread %s is a scope and a stream', async (_, headOf) => {
  const line = (n) => ({ message: `${headOf(['MainThread', 'SyncThread', 'MailThread'][n % 3])}step`, pod: 'p' });
  const docs = series(90, (n) => ({ ...line(n), ...(n % 9 < 3 && { user: `u${n}` }) }));
  const direct = await testEngine.create({ docs });
  expect(idsOf(await direct.lookUp(around('e43', 2, 2, { scope: ['head:thread'] })))).toEqual([
    'e37',
    'e40',
    'e43',
    'e46',
    'e49',
  ]);
  expect((await ask(direct, 'e43', 'user')).best).toEqual(['u37', 'nearest', 'last logged by the same thread']);
});

const foldedRows = ({ rows }) =>
  rows
    .map(
      ({ entry: { source }, repeats = [] }) =>
        `${source.message}${repeats.length > 0 ? ` × ${repeats.length + 1}` : ''}`,
    )
    .reverse();

test.each([40, 300])('an entry that is stored %i times is said to be, and folds into one row', async (times) => {
  const copies = Array.from({ length: times }, (_, n) =>
    entry(`copy${n}`, 20_500, { message: 'failed', event: { ingested: n } }),
  );
  const direct = await testEngine.create({ shards: 3, docs: [...series(40), ...copies] });
  const plain = await direct.lookUp(around('copy7', 2, 2));
  expect(copiesText(plain)).toMatch(times === 40 ? /^This entry is stored 40 times\.$/ : /stored at least \d\d times/);
  const folded = await direct.lookUp(around('copy7', 2, 2, { foldsRepeats: true }), plain.result);
  expect(foldedRows(folded)).toEqual(['line e19', 'line e20', `failed × ${times}`, 'line e21', 'line e22']);
  expect([folded.rows.some(({ isTied }) => isTied), copiesText(folded)]).toEqual([false, undefined]);
});

test('a run of one line folds, unless its pod or its value differs', async () => {
  const fields = (n) =>
    n < 5 || n > 200 ? {} : { message: 'ping', pod: n < 150 ? 'a' : 'b', user: n === 190 ? 'ann' : undefined };
  const direct = await testEngine.create({ docs: series(205, fields) });
  const table = await direct.lookUp(around('e201', 5, 0, { foldsRepeats: true, field: 'user' }));
  expect(foldedRows(table)).toEqual(['line e4', 'ping × 145', 'ping × 40', 'ping', 'ping × 10', 'line e201']);
});

test.each([
  ['(paid)', ['e0', 'e300', 'e450', 'e600']],
  ['-health', ['e0', 'e300', 'e450', 'e600']],
  ['paid -"u300"', ['e0', 'e450', 'e600']],
  ['pa*d', ['e450']],
])('Find with %s reads on until the counts are filled', async (typed, wanted) => {
  const direct = await testEngine.create({
    docs: series(700, (n) => (n % 300 ? { message: 'Health check' } : { message: 'order (paid)', user: `u${n}` })),
  });
  const table = await direct.lookUp(around('e450', 2, 2, { words: wordsTyped(typed) }));
  expect([idsOf(table), table.endings.newer]).toEqual([wanted, expect.stringMatching(/end|reach/)]);
  expect(endingText(table, 'newer')).toContain('passed over');
});

test.each([0, 200])(
  'a line that was cut in three is in order and whole, among %i others of its time',
  async (crowd) => {
    const line = JSON.stringify({ msg: 'saved', filler: 'x '.repeat(20_000), cart: 'c-7' });
    const piece = (n) => ({
      log: line.slice((n - 1) * 16_384, n * 16_384),
      message: undefined,
      partial_id: 'abc',
      partial_ordinal: `${n}`,
      partial_last: `${n === 3}`,
    });
    const others = Array.from({ length: crowd }, (_, n) => entry(`other${n}`, 5500));
    const docs = [...series(10), ...[3, 1, 2].map((n) => entry(`part${n}`, 5500, piece(n))), ...others];
    const table = await (await testEngine.create({ shards: 3, docs })).lookUp(around('part2', 1, 2));
    expect(idsOf(table)).toEqual(['part1', 'part2', 'part3', 'e6']);
    expect(
      table.rows.slice(1).map((row) => [readingOf(row.entry).message, chosenValue(row.entry, 'log:cart'), row.isTied]),
    ).toEqual(Array(3).fill(['saved', 'c-7', crowd > 0]));
  },
);
