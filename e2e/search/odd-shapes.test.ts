// Entries and clusters of unusual shapes, which must still give the right order and value.
import { describe, expect, test } from 'vitest';
import { lineEndOf } from '../../src/panel/rows/row-text';
import { idsOf } from '../../tools/drivers/direct-client';
import { entry, ids, series, T0, timeAt, uuid } from '../support/entries';
import { around, ask, useEngine } from '../support/test-engine';

const testEngine = useEngine();
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n)).flat();

describe.each([
  ['a runtime’s time', (nanos) => ({ time: `2024-03-05T10:00:00.250${nanos}Z` })],
  ['a time in another zone', (nanos) => ({ app: { logged: `2024-03-05 15:30:00,250${nanos}+05:30` } })],
  ['nanoseconds since 1970', (nanos) => ({ timeUnixNano: `${T0 + 250}${nanos}` })],
  ['a sequence number', (nanos) => ({ event: { sequence: Number(nanos) } })],
])('entries of one millisecond are ordered by %s', (_, fieldsOf) => {
  test.each([
    [12, 5],
    [300, 5],
    [300, 120],
  ])('%i of them, at %i a side', async (count, side) => {
    const docs = times(count, (n) => entry(`e${n}`, 250, fieldsOf(String(n * 1000 + 7).padStart(6, '0'))));
    const direct = await testEngine.create({ docs: docs.reverse(), shards: 3 });
    const table = await direct.lookUp(around(`e${count / 2}`, side, side));
    expect(idsOf(table)).toEqual(ids(count / 2 - side, count / 2 + side));
    expect(table.rows.some(({ isTied }) => isTied)).toBe(false);
  });
});

test('another instant with more digits orders nothing', async () => {
  const docs = times(4, (n) => entry(`e${n}`, 250, { ingested: timeAt(3250).replace('Z', `00${9 - n}Z`) }));
  const table = await (await testEngine.create({ docs })).lookUp(around('e1', 3, 3));
  expect(table.rows.every(({ isTied }) => isTied)).toBe(true);
});

test.each([
  ['OTLP', 'attributes', (key, value) => ({ key, value: { stringValue: value } }), {}],
  ['Jaeger', 'tags', (key, value) => ({ key, type: 'string', value }), {}],
  ['Jaeger, as a nested field', 'tags', (key, value) => ({ key, value }), { tags: { type: 'nested' } }],
])('an attribute is asked for by its key, in %s', async (_, list, attribute, properties) => {
  const docs = times(60, (n) => [
    entry(`open${n}`, n * 10, {
      message: `Opened ${uuid(n)}`,
      [list]: [attribute('zone', 'a'), attribute('user.id', `u${n}`)],
    }),
    entry(`fail${n}`, n * 10 + 55, { message: `Lost ${uuid(n)}`, [list]: [attribute('zone', 'b')] }),
  ]);
  const direct = await testEngine.create({ docs, properties });
  const { best, table } = await ask(direct, 'fail7', `${list}.user.id`);
  expect(best.slice(0, 2)).toEqual(['u7', 'linked']);
  expect(table.request.suggestions).toContainEqual({ field: `${list}.user.id`, value: 'u7', others: 0 });
  // The field list of Elasticsearch 6 does not say what is nested, so "Only with this field" finds nothing there.
  if (testEngine.engine.major === 6 && properties.tags) return;
  const long = await ask(direct, 'fail59', `${list}.user.id`, { older: 100, newer: 0, onlyWithField: true });
  expect(idsOf(long.table)).toEqual([...times(60, (n) => `open${n}`), 'fail59']);
});

test.each([
  ['a trace id', (n) => ({ trace: { id: uuid(n) } })],
  ['an id in the text', (n) => ({ message: `order ${uuid(n)}` })],
  ['a thread', (n) => ({ thread: `t${n % 8}` })],
])('with an index that always fails its shards, the value that shares %s is Likely', async (_, joinOf) => {
  const docs = times(40, (n) => [
    entry(`open${n}`, n * 10, { message: 'Request started', user: `u${n}`, ...joinOf(n) }),
    entry(`fail${n}`, n * 10 + 55, { message: 'Request finished', ...joinOf(n) }),
  ]);
  const broken = { docs: series(1), properties: { '@timestamp': { type: 'text' } } };
  const { best, evidence } = await ask(await testEngine.create([{ docs }, broken]), 'fail20', 'user');
  expect([best.slice(0, 2), evidence.gaps.length > 0]).toEqual([['u20', 'likely'], true]);
});

test('the last piece of a line that was cut up shows how the line ends', async () => {
  const line = `Saving ${'x '.repeat(20_000)}failed: the disk is full`;
  const docs = [1, 2, 3].map((n) =>
    entry(`p${n}`, 0, {
      message: line.slice((n - 1) * 16_384, n * 16_384),
      partial_id: 'a',
      partial_ordinal: n,
      partial_last: n === 3,
    }),
  );
  const { rows } = await (await testEngine.create({ docs })).lookUp(around('p3', 3, 3));
  expect(rows.map(({ entry: piece }) => lineEndOf(piece))).toEqual([
    expect.stringMatching(/^… .*the disk is full$/),
    undefined,
    undefined,
  ]);
});
