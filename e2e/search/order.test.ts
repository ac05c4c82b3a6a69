import { expect, test } from 'vitest';
import { chosenValue } from '../../src/entries/chosen-field';
import { DAY } from '../../src/entries/time';
import { plainQuestion } from '../../src/lookup/question';
import { tieText } from '../../src/panel/text/wording';
import { connectDirect, idsOf } from '../../tools/drivers/direct-client';
import { entry, ids, series, T0 } from '../support/entries';
import { around, useEngine } from '../support/test-engine';

const testEngine = useEngine();
const NANOS = { '@timestamp': { type: 'date_nanos' } };
const at = (id, time, fields = {}) => entry(id, 0, { '@timestamp': time, ...fields });

const tiesIn = ({ rows }) => rows.filter(({ isTied }) => isTied).map(tieText);

test('a tiebreak field orders entries across two instants', async () => {
  const docs = [6, 5, 4, 3, 2, 1].map((offset) => entry(`${offset}`, offset > 3 ? 1000 : 0, { offset }));
  const table = await (await testEngine.create({ docs, shards: 3 }, { tiebreakField: 'offset' })).lookUp(
    around('4', 2, 2),
  );
  expect(idsOf(table)).toEqual(['2', '3', '4', '5', '6']);
  expect(tiesIn(table)).toEqual([]);
});

test.each([
  ['long', (seq) => seq],
  ['text with a keyword twin', (seq) => `s${seq}`],
])('equal times follow a tiebreak of type %s, not their arrival', async (_, write) => {
  const docs = [3, 1, 5, 2, 4].map((seq) => entry(`${seq}`, 0, { seq: write(seq) }));
  const direct = await testEngine.create([{ docs }, { docs: [entry('later', 5000)] }], { tiebreakField: 'seq' });
  expect(idsOf(await direct.lookUp(around('3', 2, 3)))).toEqual(['1', '2', '3', '4', '5', 'later']);
});

test('offsets from different files do not settle a tie', async () => {
  const docs = ['a', 'b'].map((path, offset) => entry(path, 0, { log: { offset, file: { path } } }));
  const table = await (await testEngine.create({ docs }, { tiebreakField: 'log.offset' })).lookUp(around('a', 2, 2));
  expect(table.rows.map(({ isTied }) => isTied)).toEqual([true, true]);
});

test('150 tied rows over five shards come once each, then the older row, then the end', async () => {
  const tied = Array.from({ length: 150 }, (_, n) => entry(`t${n}`, 0));
  const direct = await testEngine.create({ docs: [...tied, entry('X', -1000), entry('A', 1000)], shards: 5 });
  let table = await direct.lookUp(around('A', 5, 0));
  while (table.endings.older === 'count') {
    const before = idsOf(table);
    table = await direct.lookUp(around('A', table.question.older + 7, 0), table.result);
    expect(idsOf(table).slice(-before.length)).toEqual(before);
  }
  expect(idsOf(table).slice(1, -1).sort()).toEqual(tied.map(({ id }) => id).sort());
  expect([idsOf(table)[0], table.endings.older]).toEqual(['X', 'end']);
});

test('50,000 rows in one second give ten rows, marked as a cut, in under 200 KB', async () => {
  const docs = Array.from({ length: 50_000 }, (_, n) => at(`e${n}`, '2024-03-05T10:00:00Z'));
  const direct = await testEngine.create({ docs, shards: 3 });
  const table = await direct.lookUp(around('e25000', 5, 5));
  expect(new Set(idsOf(table)).size).toBe(11);
  expect(tiesIn(table)).toEqual(Array(11).fill('Showing 11 of 50,000 entries in this second; their order is unknown'));
  expect(direct.batches.reduce((sum, { reply }) => sum + reply.length, 0)).toBeLessThan(200_000);
});

test('a crowded millisecond is ordered by its extra digits', async () => {
  const docs = ids(0, 2499).map((id, n) => at(id, `2024-03-05T10:00:00.042${String(n * 7).padStart(6, '0')}Z`));
  const table = await (await testEngine.create({ docs: docs.reverse(), shards: 3 })).lookUp(around('e1200', 5, 5));
  expect(idsOf(table)).toEqual(ids(1195, 1205));
  expect(tiesIn(table)).toEqual([]);
});

test('tied rows keep their places through a merge', async () => {
  const direct = await testEngine.create({ docs: [], shards: 2 });
  for (let batch = 0; batch < 6; batch++)
    await testEngine.engine.load(
      direct.indices[0],
      ids(batch * 20, batch * 20 + 19).map((id) => entry(id, 0)),
    );
  const first = await direct.lookUp(around('e60', 2, 2));
  await testEngine.engine.request('POST', `/${direct.indices[0]}/_forcemerge?max_num_segments=1`);
  await testEngine.engine.request('POST', `/${direct.indices[0]}/_refresh`);
  for (const earlier of [first.result, undefined]) {
    const grown = idsOf(await direct.lookUp(around('e60', 40, 40), earlier));
    expect(grown.slice(38, 43)).toEqual(idsOf(first));
    expect(new Set(grown).size).toBe(81);
  }
});

test('date_nanos rows 1 ns apart fall on the right sides', async ({ skip }) => {
  if (testEngine.engine.major === 6) skip('Elasticsearch 6 has no date_nanos');
  const docs = [3, 1, 2].map((n) => at(`n${n}`, `2024-03-05T10:00:00.00000000${n}Z`));
  const table = await (await testEngine.create({ docs, properties: NANOS })).lookUp(around('n2', 5, 5));
  expect(idsOf(table)).toEqual(['n1', 'n2', 'n3']);
  expect(table.rows.map(({ distance }) => distance)).toEqual([1, 0, -1]);
});

test('a date index and a date_nanos index give one order', async ({ skip }) => {
  if (testEngine.engine.major === 6) skip('Elasticsearch 6 has no date_nanos');
  const docs = series(9);
  const direct = await testEngine.create([
    { docs: docs.filter((_, n) => n % 2) },
    { docs: docs.filter((_, n) => n % 2 === 0), properties: NANOS },
  ]);
  expect(idsOf(await direct.lookUp(around('e4', 9, 9)))).toEqual(ids(0, 8));
});

test.each([
  ['strict_date', (n) => `2014-01-0${n + 1}`],
  ['epoch_second', (n) => 1_388_534_400 + n],
  ['dd/MM/yyyy HH:mm:ss', (n) => `01/01/2014 00:00:0${n}`],
])('times stored as %s are in order and not tied', async (format, write) => {
  const docs = ids(0, 4).map((id, n) => at(id, write(n)));
  const table = await (
    await testEngine.create({ docs, properties: { '@timestamp': { type: 'date', format } } })
  ).lookUp(around('e2', 1, 1));
  expect(idsOf(table)).toEqual(ids(1, 3));
  expect(tiesIn(table)).toEqual([]);
});

test('a side widens until it is full, and never sends a bound before 1970', async () => {
  const direct = await testEngine.create({
    docs: [entry('A', 0), entry('near', -1000), entry('far', -3 * DAY), entry('years', -4000 * DAY)],
  });
  expect(idsOf(await direct.lookUp(around('A', 2, 0)))).toEqual(['far', 'near', 'A']);
  expect(idsOf(await direct.lookUp(around('A', 9, 0)))).toEqual(['years', 'far', 'near', 'A']);
  expect(direct.batches.flatMap(({ bodies }) => bodies).join()).not.toMatch(/"(?:gte|lt)":(?:-|null)/);
});

test('an index that is still empty leaves the order alone', async () => {
  const direct = await testEngine.create({ docs: series(3) });
  await testEngine.engine.request('PUT', `/${direct.pattern.replace('*', 'empty')}?wait_for_active_shards=1`);
  const table = await direct.lookUp(around('e1', 5, 5));
  expect([idsOf(table), tiesIn(table), table.endings.older]).toEqual([ids(0, 2), [], 'end']);
  expect(direct.batches.flatMap(({ bodies }) => bodies).join()).not.toContain('"_doc"');
});

test('one id in two indices is two entries', async () => {
  const direct = await testEngine.create([{ docs: [entry('same', 0)] }, { docs: [entry('same', 1000)] }]);
  const table = await direct.lookUp(plainQuestion({ entry: { id: 'same', index: direct.indices[0] } }, 5, 5));
  expect(table.rows.map((row) => row.entry?.index)).toEqual(direct.indices.toReversed());
  expect(table.centreAt).toBe(1);
});

test('a dense window takes one batch once the time is known, with no count', async () => {
  const direct = await testEngine.create({ docs: series(200) }, { early: testEngine.engine.major === 6 });
  await direct.lookUp(plainQuestion({ entry: { id: 'e100', index: direct.indices[0], ms: T0 + 100_000 } }, 5, 5));
  expect(direct.batches.map(({ bodies }) => bodies.map((body) => JSON.parse(body).track_total_hits))).toEqual([
    [false, false, false],
  ]);
});

test('a wrong time from the page is corrected', async () => {
  const direct = await testEngine.create({ docs: series(9) });
  expect(
    idsOf(await direct.lookUp(plainQuestion({ entry: { id: 'e4', index: direct.indices[0], ms: T0 } }, 1, 1))),
  ).toEqual(ids(3, 5));
});

test('a bare time lies just before the entries of that time', async () => {
  const direct = await testEngine.create({ docs: series(9) });
  const around = async (ms, nanos) => idsOf(await direct.lookUp(plainQuestion({ time: { ms: T0 + ms, nanos } }, 1, 1)));
  expect(await around(4000, 0)).toEqual(['e3', '|', 'e4']);
  expect(await around(4000, 1)).toEqual(['e4', '|', 'e5']);
});

test('10,000 a side are paged without loss', async () => {
  const docs = ids(0, 20_020).map((id, n) => entry(id, Math.floor(n / 3), { seq: n }));
  const direct = await testEngine.create({ docs, shards: 2 }, { tiebreakField: 'seq' });
  expect(idsOf(await direct.lookUp(around('e10010', 10_000, 10_000)))).toEqual(ids(10, 20_010));
});

test('lists, exclusions and aliases pass through', async () => {
  const made = await testEngine.create([
    { docs: [entry('a', 0)] },
    { docs: [entry('b', 1)] },
    { docs: [entry('c', 2)] },
  ]);
  const [a, b, c] = made.indices;
  const alias = `alias-of-${c}`;
  await testEngine.engine.request('POST', '/_aliases', { actions: [{ add: { index: c, alias } }] });
  for (const index of [`${made.pattern},-${b}`, `${a},${alias}`]) {
    expect(idsOf(await connectDirect(testEngine.engine, index).lookUp(around('a', 5, 5)))).toEqual(['a', 'c']);
  }
});

test('a data stream passes through', async ({ skip }) => {
  if (!testEngine.engine.isOpenSearch) skip('The bare Elasticsearch zips have no data streams');
  const name = `stream-${(await testEngine.create([])).pattern.slice(0, -2)}`;
  await testEngine.engine.request('PUT', `/_index_template/${name}`, { index_patterns: [name], data_stream: {} });
  try {
    for (const { id, source } of series(3))
      await testEngine.engine.request('PUT', `/${name}/_create/${id}?refresh=true`, source);
    expect(idsOf(await connectDirect(testEngine.engine, name).lookUp(around('e1', 5, 5)))).toEqual(ids(0, 2));
  } finally {
    await testEngine.engine.request('DELETE', `/_data_stream/${name}`);
    await testEngine.engine.request('DELETE', `/_index_template/${name}`);
  }
});

test('a remote cluster passes through', async () => {
  const { pattern, indices } = await testEngine.create({ docs: series(5) });
  // The engine is its own remote.
  const { nodes } = await testEngine.engine.request('GET', '/_nodes/transport');
  const setting = `${testEngine.engine.major === 6 ? 'search' : 'cluster'}.remote.vicinity_test.seeds`;
  const setSeeds = (seeds) =>
    testEngine.engine.request('PUT', '/_cluster/settings', { persistent: { [setting]: seeds } });
  await setSeeds([Object.values(nodes)[0].transport.publish_address]);
  try {
    const table = await connectDirect(testEngine.engine, `vicinity_test:${pattern}`).lookUp(around('e2', 1, 1));
    expect(idsOf(table)).toEqual(ids(1, 3));
    expect(table.result.anchor.index).toBe(`vicinity_test:${indices[0]}`);
  } finally {
    await setSeeds(null);
  }
});

test('a scripted field is shown like any other', async ({ skip }) => {
  if (testEngine.engine.major !== 6) skip('Only the Elasticsearch 6 zip has scripting');
  const kept = { script_fields: { twice: { script: { source: "doc['n'].value * 2", lang: 'painless' } } } };
  const table = await (await testEngine.create({ docs: series(3, (n) => ({ n })) }, { kept })).lookUp(
    around('e1', 1, 1),
  );
  expect(table.rows.map((row) => chosenValue(row.entry, 'twice'))).toEqual([4, 2, 0]);
});

test.each([
  ['long', ids(10, 20)],
  ['keyword', undefined],
])('an offset mapped as %s orders a file unasked, if it is a number', async (type, expected) => {
  const docs = ids(0, 29).map((id, n) =>
    entry(id, 0, { '@timestamp': '2024-03-05T10:00:00Z', log: { offset: n * 7 } }),
  );
  const direct = await testEngine.create({ docs: docs.reverse(), shards: 3, properties: { 'log.offset': { type } } });
  const table = await direct.lookUp(around('e15', 5, 5));
  expect(tiesIn(table).length > 0 ? undefined : idsOf(table)).toEqual(expected);
});
