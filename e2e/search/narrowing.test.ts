import { expect, test } from 'vitest';
import { linePatternOf } from '../../src/entries/line-pattern';
import { DAY } from '../../src/entries/time';
import { tableOf } from '../../src/panel/state/table';
import { endingText } from '../../src/panel/text/wording';
import { connectDirect, idsOf } from '../../tools/drivers/direct-client';
import { entry, ids, series, T0 } from '../support/entries';
import { around, useEngine } from '../support/test-engine';

const testEngine = useEngine();
const LONG = 'word '.repeat(80);
const AWKWARD = 'C:\\logs\\"a b" OR *';

test.each([
  ['a keyword', { type: 'keyword' }, AWKWARD, [`${AWKWARD} `, 'a b']],
  ['text with a twin', undefined, 'web-1', ['web-1-b', 'Web-1', 'x web 1']],
  ['text with no twin', { type: 'text' }, 'web-1', ['web-1-b', 'Web-1', '1 web']],
  ['text with no words in it', { type: 'text' }, '---', ['--', '']],
  ['text too long for its twin', undefined, LONG, [`${LONG}more`, 'word']],
  ['a keyword too long to index', { type: 'keyword', ignore_above: 256 }, LONG, [`${LONG}more`, 'word']],
  ['a field that is not indexed', { type: 'keyword', index: false, doc_values: false }, 'a', ['b']],
  ['an empty string', { type: 'keyword' }, '', [' ']],
  ['a number', { type: 'long' }, 0, [10, -1]],
  ['a float', { type: 'float' }, 0.1, [0.100000001]],
  ['a boolean', { type: 'boolean' }, false, [true]],
  ['a list', undefined, ['a', 'b'], [['a'], ['a', 'b', 'c'], 'a b']],
])('a scope on %s matches exactly', async (_, mapping, value, others) => {
  const docs = series(41, (n) => ({ key: n % 4 === 0 ? value : others[n % others.length] }));
  const direct = await testEngine.create({ docs, properties: mapping && { key: mapping } });
  expect(idsOf(await direct.lookUp(around('e20', 3, 3, { scope: ['key'] })))).toEqual(ids(8, 32, 4));
});

test('a scope on a runtime field ignores the twin of the field that it hides', async ({ skip }) => {
  if (testEngine.engine.major < 8) skip('Runtime fields need Elasticsearch 8');
  const source = { kept: { runtime_mappings: { code: { type: 'long' } } }, fields: ['*'] };
  const direct = await testEngine.create(
    { docs: series(5, (n) => ({ code: ['07', '1', '7', '1', '007'][n] })) },
    source,
  );
  expect(idsOf(await direct.lookUp(around('e2', 5, 5, { scope: ['code'] })))).toEqual(ids(0, 4, 2));
});

test('a filter that excludes the anchor leaves it in place', async () => {
  const direct = await testEngine.create(
    { docs: series(9, (n) => ({ odd: n % 2 })) },
    { filters: [{ term: { odd: 1 } }] },
  );
  expect(idsOf(await direct.lookUp(around('e4', 2, 2)))).toEqual(['e1', 'e3', 'e4', 'e5', 'e7']);
});

test('a narrowed search stops at 24 hours, says so, and can look further', async () => {
  const direct = await testEngine.create({
    docs: [entry('far', -3 * DAY, { user: 'u' }), entry('near', -1000), entry('A', 0)],
  });
  const question = around('A', 1, 0, { field: 'user', onlyWithField: true });
  const first = await direct.lookUp(question);
  expect([idsOf(first), endingText(first, 'older')]).toEqual([['A'], 'None within 24 hours']);
  expect(idsOf(await direct.lookUp({ ...question, further: { older: 1, newer: 0 } }, first.result))).toEqual([
    'far',
    'A',
  ]);
});

test.for([
  ['in a nested object', 'items.sku', { items: { type: 'nested' } }, { items: [{ sku: 's' }] }],
  ['in a disabled object', 'raw.user', { raw: { type: 'object', enabled: false } }, { raw: { user: 'u' } }],
  ['inside a keyword', 'message:user', { message: { type: 'keyword' } }, { message: 'login user=u' }],
  [
    'behind a pattern in a keyword',
    'cart of user <value> failed',
    { message: { type: 'keyword' } },
    { message: 'cart of user u failed' },
  ],
])('only entries with a field %s are found by scanning', async ([, field, properties, fields], { skip }) => {
  if (testEngine.engine.major === 6 && properties.items)
    skip('The field list of Elasticsearch 6 does not say what is nested');
  const direct = await testEngine.create({ docs: series(400, (n) => (n % 130 === 0 ? fields : {})), properties });
  expect(idsOf(await direct.lookUp(around('e300', 2, 2, { field, onlyWithField: true })))).toEqual([
    'e130',
    'e260',
    'e300',
    'e390',
  ]);
});

test.each([
  ['message:user', ['login user=u', 'login user:ann', 'got {"user":"u"}', '\u001B[1muser\u001B[0m=u'], 'the user left'],
  ['message:user.id', ['user.id=1', 'got {"user":{"id":2}}', 'user.id: "3"', '{"user.id":4}'], 'id=5'],
  ['message:x-user', ['x-user=a', 'x-user:b', 'x-user: "c"', '{"x-user":"d"}'], 'user=e'],
  [
    'cart of user_<value> failed',
    ['a', 'b1', 'c d', '7'].map((name) => `cart of user_${name} failed`),
    'failed cart of',
  ],
])('%s is found by a query, and then checked', async (field, holders, decoy) => {
  const messageOf = (n) => (n % 400 === 0 ? holders[n / 400] : n % 100 === 0 ? decoy : `line ${n}`);
  const direct = await testEngine.create({ docs: series(1600, (n) => ({ message: messageOf(n) })) });
  const table = await direct.lookUp(around('e1599', 5, 0, { field, onlyWithField: true }));
  expect(idsOf(table)).toEqual([...ids(0, 1200, 400), 'e1599']);
  expect(table.result.older.skipped).toBeLessThanOrEqual(12);
});

test('a scan stops at its budget, says how far it looked, and goes on when asked', async () => {
  const direct = await testEngine.create({
    docs: series(7000, (n) => (n === 0 ? { message: 'user=u' } : {})),
    properties: { message: { type: 'keyword' } },
  });
  const question = around('e6999', 1, 0, { field: 'message:user', onlyWithField: true });
  const first = await direct.lookUp(question);
  expect(first.endings.older).toBe('budget');
  expect(endingText(first, 'older')).toMatch(/^Looked through 5,\d{3} entries, to 1\.\d h older$/);
  expect(idsOf(await direct.lookUp({ ...question, further: { older: 1, newer: 0 } }, first.result))).toEqual([
    'e0',
    'e6999',
  ]);
});

test('a time limit ends a side before its count', async () => {
  const docs = [-70, -50, -10, 0].map((s) => entry(`${s}`, s * 1000, { thread: 't' }));
  const direct = await testEngine.create({ docs: [...docs, entry('other', -5000, { thread: 'u' })] });
  const table = await direct.lookUp(around('0', 5, 5, { scope: ['thread'], withinMs: 60_000 }));
  expect([idsOf(table), table.endings.older]).toEqual([['-50', '-10', '0'], 'within']);
  expect(idsOf(await direct.lookUp(around('0', 5, 5, { scope: ['thread'] }), table.result))).toEqual([
    '-70',
    '-50',
    '-10',
    '0',
  ]);
});

test('hidden entries do not count toward the window', async () => {
  const direct = await testEngine.create({
    docs: series(101, (n) => (n % 25 ? { message: `GET /health took ${n}ms` } : {})),
  });
  const hidden = [linePatternOf({ source: { message: 'GET /health took 1ms' }, computed: {} }).text];
  expect(idsOf(await direct.lookUp(around('e50', 2, 1, { hidden })))).toEqual(['e0', 'e25', 'e50', 'e75']);
});

test.each([
  ['plain', {}],
  ['scoped', { scope: ['host'] }],
  ['with a field', { field: 'user' }],
  ['scoped, with a field', { field: 'user', scope: ['host'] }],
  ['only with the field', { field: 'user', onlyWithField: true }],
  ['within a time', { withinMs: 25 }],
])('every hit equals each hit alone, %s, in fewer searches', async (_, changes) => {
  const timeOf = (n) => Math.floor(n / 2) * 10 + Math.floor(n / 150) * 60_000;
  const docs = ids(0, 599).map((id, n) =>
    entry(id, timeOf(n), { host: `h${n % 3}`, ...(n % 4 === 1 && { user: `u${n % 11}` }) }),
  );
  const direct = await testEngine.create({ docs, shards: 3 });
  const hits = [599, 598, 590, 580, 452, 449, 448, 440, 300, 299, 160, 151, 149, 12, 6, 3, 0].map((n) => ({
    id: `e${n}`,
    index: direct.indices[0],
    ms: T0 + timeOf(n),
  }));
  const common = around('', 4, 3, changes);
  const all = [...hits, { id: 'deleted', index: direct.indices[0], ms: T0 }];
  const results = await direct.lookUpEveryHit(all, common);
  const searchesTogether = direct.batches.splice(0).flatMap(({ bodies }) => bodies).length;
  expect(results.at(-1).failure.message).toMatch(/not found/);
  // With a field, a hit shows its best value and no rows.
  const view = ({ rows, values, result }) =>
    common.field
      ? [values[0], ...(result.evidence?.candidates ?? [])].map(({ valueId, distance, verdict, reason }) => [
          valueId,
          distance,
          verdict,
          reason,
        ])
      : rows.map(({ key, isTied }) => [key, isTied]);
  for (const [position, hit] of hits.entries()) {
    const own = connectDirect(testEngine.engine, direct.pattern);
    const alone = await own.lookUp({ ...common, centre: { entry: hit } });
    direct.batches.push(...own.batches);
    expect(view(tableOf(results[position].result, direct))).toEqual(view(alone));
  }
  expect(searchesTogether).toBeLessThan(direct.batches.flatMap(({ bodies }) => bodies).length);
});
