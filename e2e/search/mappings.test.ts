// Where the index and `_source` hold different things, and what an engine refuses.

import { expect, test } from 'vitest';
import { chosenValue } from '../../src/entries/chosen-field';
import { connectDirect, idsOf } from '../../tools/drivers/direct-client';
import { entry, ids, series, T0 } from '../support/entries';
import { around, useEngine } from '../support/test-engine';

const testEngine = useEngine();
const users = series(9, (n) => ({ user: n === 4 ? undefined : `u${n}` }));
const valuesOf = ({ rows }, field) => rows.map(({ entry }) => chosenValue(entry, field)).reverse();
/** As Kibana 8 asks, where the engine can. */
const modern = () => (testEngine.engine.major >= 8 ? { fields: ['*'] } : {});

test('a value too long to index is not skipped', async () => {
  const docs = series(300, (n) => ({ query: { 100: 'short', 150: 'x'.repeat(2000) }[n] }));
  const direct = await testEngine.create({ docs, properties: { query: { type: 'keyword', ignore_above: 1024 } } });
  expect(idsOf(await direct.lookUp(around('e299', 2, 0, { field: 'query', onlyWithField: true })))).toEqual([
    'e100',
    'e150',
    'e299',
  ]);
  const { values } = await connectDirect(testEngine.engine, direct.pattern).lookUp(
    around('e160', 1, 0, { field: 'query' }),
  );
  expect(values[0].entry.id).toBe('e150');
});

test.each([
  ['is off', { enabled: false }, { type: 'keyword' }],
  ['is off, and the field is text with a twin', { enabled: false }, undefined],
  ['excludes the field', { excludes: ['user'] }, { type: 'keyword' }],
])('values come from doc values where _source %s', async (_, source, user) => {
  const direct = await testEngine.create({ docs: users, source, properties: user && { user } }, modern());
  for (const [client, count, onlyWithField] of [
    [direct, 2, false],
    [connectDirect(testEngine.engine, direct.pattern, modern()), 100, true],
  ]) {
    const table = await client.lookUp(around('e4', count, 1, { field: 'user', onlyWithField }));
    expect(valuesOf(table, 'user').slice(-4)).toEqual(['u2', 'u3', undefined, 'u5']);
    expect(table.values[0].value).toBe('u3');
  }
});

test.each([
  ['its excludes', { excludes: ['us*'] }],
  ['a pattern with two stars', { excludes: ['*ser*'] }],
  ['a list of the others', { includes: ['message'] }],
  [
    'a list of thousands',
    { includes: ['message', ...Array.from({ length: 9000 }, (_, n) => `some.${(n * 7919).toString(36)}.field`)] },
  ],
])('a data view hides a field by %s, in a long window too', async (_, filter) => {
  const direct = await testEngine.create(
    { docs: users, properties: { user: { type: 'keyword' } } },
    { ...modern(), ...filter },
  );
  for (const count of [4, 100]) {
    const table = await direct.lookUp(around('e4', count, 0, { field: 'user' }));
    expect([valuesOf(table, 'message').at(0), valuesOf(table, 'user').filter(Boolean), table.values]).toEqual([
      'line e0',
      [],
      [],
    ]);
  }
});

test.each([
  ['*password*', ['password', 'db.password_hash', 'passwords.old']],
  ['d*.pass*_*', ['db.password_hash']],
  ['*s', ['passwords.old']],
  ['*time*', ['runtime']],
  ['db', ['db.password_hash', 'db.name']],
])('what the filter %s hides is never fetched', async (pattern, hidden) => {
  const names = ['password', 'db.password_hash', 'db.name', 'passwords.old', 'runtime'];
  const docs = series(9, () => Object.fromEntries(names.map((name) => [name, `<${name}>`])));
  const direct = await testEngine.create({ docs }, { ...modern(), excludes: [pattern] });
  for (const count of [4, 100]) {
    const table = await direct.lookUp(around('e4', count, 0, { columns: names }));
    expect(names.filter((name) => valuesOf(table, name)[0] === undefined)).toEqual(hidden);
  }
  const replies = direct.batches.map(({ reply }) => reply).join();
  expect(names.filter((name) => !replies.includes(`<${name}>`))).toEqual(hidden);
});

test('with expensive queries off, a key in a text is still found', async ({ skip, onTestFinished }) => {
  if (testEngine.engine.major === 6) skip('Elasticsearch 6 has no such setting');
  const allow = (value) =>
    testEngine.engine.request('PUT', '/_cluster/settings', { transient: { 'search.allow_expensive_queries': value } });
  const direct = await testEngine.create({ docs: series(300, (n) => (n === 5 ? { message: 'user:ann' } : {})) });
  onTestFinished(() => allow(null));
  await allow(false);
  const table = await direct.lookUp(around('e299', 1, 0, { field: 'message:user', onlyWithField: true }));
  expect([idsOf(table), table.values[0].value]).toEqual([['e5', 'e299'], 'ann']);
});

test.for([
  ['flattened', { labels: { type: 'flattened' } }, {}],
  ['flat_object', { labels: { type: 'flat_object' } }, {}],
  [
    'a synthetic _source',
    { labels: { properties: { user: { type: 'keyword' } } }, message: { type: 'keyword' } },
    { source: { mode: 'synthetic' } },
  ],
])('a field in %s is shown, narrowed to and scoped by', async ([name, properties, more], { skip }) => {
  const docs = series(200, (n) => (n % 50 ? {} : { labels: { user: `u${n % 100}` } }));
  const direct = await testEngine.create({ docs, properties, ...more }, modern()).catch((error) => {
    if (
      /No handler for type|mapper type .* does not exist|unsupported parameters|unknown parameter/i.test(error.message)
    )
      skip(`This engine has no ${name}`);
    throw error;
  });
  expect(idsOf(await direct.lookUp(around('e100', 5, 5, { field: 'labels.user', onlyWithField: true })))).toEqual(
    ids(0, 150, 50),
  );
  expect(idsOf(await direct.lookUp(around('e100', 5, 5, { scope: ['labels.user'] })))).toEqual(['e0', 'e100']);
});

test.each([
  ['the one that agrees', { level: 'warn', made: 1, empty: null }, 'b'],
  ['a list in any order, and a float', { tags: ['y', 'x'], ratio: 0.10000000149011612 }, 'a'],
  ['one whose address is written otherwise', { level: 'warn', ip: '2001:db8::1' }, 'b'],
  ['one whose keyword was normalised', { level: 'WARN' }, 'b'],
  ['none where two agree', { level: 'info' }, undefined],
  ['none where none does', { level: 'fatal' }, undefined],
])('a result row is matched to %s', async (_, columns, id) => {
  const docs = [
    entry('a', 5, { level: 'info', tags: ['x', 'y'], ratio: 0.1 }),
    entry('b', 5, { level: 'warn', ip: '2001:0db8:0:0:0:0:0:1' }),
    entry('c', 5, { level: 'info' }),
    entry('d', 6, { level: 'warn' }),
  ];
  const direct = await testEngine.create({ docs });
  expect(
    (
      await direct.lookUp(
        around('', 0, 0, {
          centre: {
            time: { ms: T0 + 5, nanos: 0 },
            row: { time: { ms: T0 + 5, nanos: 0, span: 1e6 }, columns, typed: ['ratio', 'ip'] },
          },
        }),
      )
    ).result.anchor?.id,
  ).toBe(id);
});

test.each([
  [{}, '10s'],
  [{ timeouts: 1 }, '30s'],
  [{ kept: { timeout: '5000ms' } }, '5000ms'],
])('every search of %j has the timeout %s', async (source, timeout) => {
  const direct = await testEngine.create({ docs: users }, source);
  await direct.lookUp(around('e4', 2, 2, { field: 'user' }));
  expect(new Set(direct.batches.flatMap(({ bodies }) => bodies.map((body) => JSON.parse(body).timeout)))).toEqual(
    new Set([timeout]),
  );
});
