// Evidence on a real engine. Nothing is set but the field, unless a test says so.

import { describe, expect, test } from 'vitest';
import { pickableIds } from '../../src/entries/correlation-ids';
import { DAY } from '../../src/entries/time';
import { evidenceText } from '../../src/panel/text/verdicts';
import { connectDirect, idsOf } from '../../tools/drivers/direct-client';
import { entry, series, T0, timeAt, UUID, uuid } from '../support/entries';
import { answered, ask, useEngine } from '../support/test-engine';

const testEngine = useEngine();

const askIn = async (docs, id, field, properties) =>
  ask(await testEngine.create({ docs, properties, shards: 2 }), id, field);

async function valuesAround(special) {
  return (
    await askIn(
      series(201, (n) => special(n) ?? { user: `user${n}` }),
      'e100',
      'user',
    )
  ).values;
}

test('a linked value outside the window ranks first', async () => {
  const [first, second] = await valuesAround(
    (n) => ({ 100: { message: `order ${UUID} failed` }, 20: { user: 'right', order: UUID } })[n],
  );
  expect([first.value, first.verdict, first.count, evidenceText(first)]).toEqual([
    'right',
    'linked',
    0,
    'shares order 72330e75… with this entry',
  ]);
  expect([second.verdict, evidenceText(second)]).toEqual(['nearest', 'close in time only']);
});

test('an identifier that many values share links nothing', async () => {
  const values = await valuesAround((n) =>
    n === 100 ? { tenant: UUID } : n % 3 ? undefined : { user: `user${n}`, tenant: UUID },
  );
  expect(values.filter(({ verdict, count }) => verdict !== 'nearest' || count === 0)).toEqual([]);
});

test('the id of a shipper or pod links nothing', async () => {
  const shipper = { agent: { id: UUID }, kubernetes: { pod: { name: 'checkout-578fcf4766-9csqn' } } };
  const values = await valuesAround((n) => ({ 100: shipper, 97: { user: 'wrong', ...shipper } })[n]);
  expect(new Set(values.map(({ reason }) => reason.kind))).toEqual(new Set(['near']));
});

test('a value far outside the window is given, as nearest only', async () => {
  const { best } = await askIn(
    series(80, (n) => (n === 10 ? { batch: 'b7' } : {})),
    'e70',
    'batch',
  );
  expect(best).toEqual(['b7', 'nearest', 'close in time only']);
});

test.each([
  ['a field', (thread) => ({ thread })],
  ['the text', (thread) => ({ message: `[pool-1-thread-${thread[1]}] working` })],
])('a thread with no bounds, named in %s, gives its last value as a guess', async (_, on) => {
  const lines = [['t1', 'u-1'], ['t2', 'u-2'], ['t1'], ['t3', 'u-3'], ['t2'], ['t1', 'u-4'], ['t2', 'u-5']];
  const { best } = await askIn(
    series(7, (n) => ({ ...on(lines[n][0]), user: lines[n][1] })),
    'e4',
    'user',
  );
  expect(best).toEqual(['u-2', 'nearest', 'last logged by the same thread']);
});

test('a thread’s last value is found beyond the nearest entries with the field', async () => {
  const docs = series(
    400,
    (n) =>
      ({ 10: { thread: 'slow', user: 'right' }, 390: { thread: 'slow' } })[n] ?? { thread: `t${n % 5}`, user: `u${n}` },
  );
  expect((await askIn(docs, 'e390', 'user')).best).toEqual(['right', 'nearest', 'last logged by the same thread']);
});

const twoSteps = series(
  170,
  (n) =>
    ({
      10: { message: 'session s-7f3a9c21d4 opened', user: 'first' },
      110: { message: 'job j-55e1b0c977 queued by session s-7f3a9c21d4' },
      129: { message: 'session s-0b1c2d3e4f opened', user: 'second' },
      130: { message: 'job j-55e1b0c977 crashed' },
    })[n],
);

test('a link may take two steps, and names both, in three requests within 15 minutes', async () => {
  const direct = await testEngine.create({ docs: twoSteps });
  const { best } = await ask(direct, 'e130', 'user', {
    centre: { entry: { id: 'e130', index: direct.indices[0], ms: T0 + 130_000 } },
  });
  expect(best).toEqual(['first', 'linked', 'through job j-55e1b0c977, then session s-7f3a9c21d4']);
  expect(answered(direct).length, 'the rows, and three more').toBeLessThanOrEqual(4);
});

test.each([
  ['trace_id', '0'.repeat(32)],
  ['gl2_source_node', UUID],
  ['request_id', UUID],
])('a %s of %s on every entry links nothing', async (name, id) => {
  for (const count of [8, 300]) {
    const { best } = await askIn(
      series(count, (n) => ({ [name]: id, user: n === 2 ? 'ann' : undefined })),
      'e5',
      'user',
    );
    expect(best).toEqual(['ann', 'nearest', 'close in time only']);
  }
});

test('a request too long to read at once keeps its value in an otherwise quiet log', async () => {
  const request = Array.from({ length: 150 }, (_, n) =>
    entry(`e${n}`, 10 * n, { request_id: UUID, ...(n === 0 && { message: 'Import started', user: 'ann' }) }),
  );
  const { best } = await askIn([entry('earlier', -DAY / 2, {}), ...request], 'e5', 'user');
  expect(best).toEqual(['ann', 'likely', 'shares request_id 72330e75… with this entry']);
});

test.each([
  ['no other order has the field', () => undefined],
  ['other accounts’ orders have it', (n) => (n % 20 === 1 ? `o-${n}` : undefined)],
])('an account that hundreds of lines name is not Linked, where %s', async (_, orderOf) => {
  const docs = series(600, (n) => ({
    message: `account ${n % 2 ? uuid(n) : UUID} did something`,
    order_id: n === 298 ? 'o-1' : orderOf(n),
  }));
  expect((await askIn(docs, 'e300', 'order_id')).values.map(({ verdict }) => verdict)).not.toContain('linked');
});

test('an order that is merely mentioned is shown, and the one that the trace leads to is Linked', async () => {
  const docs = series(
    40,
    (n) =>
      ({
        5: { order_id: uuid(1), trace: uuid(9) },
        19: { order_id: uuid(2), trace: uuid(8) },
        20: { message: `replaces ${uuid(2)}`, trace: uuid(9) },
      })[n],
  );
  const { values } = await askIn(docs, 'e20', 'order_id');
  expect(values.map(({ value, verdict }) => [value, verdict])).toEqual([
    [uuid(1), 'linked'],
    [uuid(2), 'likely'],
  ]);
});

test('a key in a text 20,000 lines away is found in two batches', async () => {
  const direct = await testEngine.create({
    docs: series(20_010, (n) => (n === 3 ? { message: 'began tenant=acme' } : {})),
  });
  const { best } = await ask(direct, 'e20003', 'message:tenant');
  expect(best).toEqual(['acme', 'nearest', 'close in time only']);
  expect(direct.batches.filter(({ bodies }) => bodies.join().includes('tenant'))).toHaveLength(2);
});

test('a key that the index cannot find is not Linked, since its other entries are unseen', async () => {
  const docs = series(
    40,
    (n) => ({ 15: { message: `paid ${UUID}`, user: 'ann' }, 19: { user: 'bob' }, 20: { message: `lost ${UUID}` } })[n],
  );
  expect((await askIn(docs, 'e20', 'user', { message: { type: 'keyword' } })).best.slice(0, 2)).toEqual([
    'ann',
    'likely',
  ]);
});

test('a field that the engine cannot search is found by a scan', async () => {
  const docs = series(900, (n) => (n === 200 ? { raw: { user: 'ann' } } : {}));
  expect((await askIn(docs, 'e800', 'raw.user', { raw: { type: 'object', enabled: false } })).best[0]).toBe('ann');
});

test('with nothing within 24 hours it says so, and looks further when asked', async () => {
  const direct = await testEngine.create({ docs: [entry('far', -3 * DAY, { user: 'ann' }), ...series(20)] });
  expect((await ask(direct, 'e10', 'user')).evidence).toMatchObject({ candidates: [], reachMs: DAY });
  expect((await ask(direct, 'e10', 'user', { further: { older: 0, newer: 0, value: 1 } })).best[0]).toBe('ann');
});

describe('related entries', () => {
  test('are shown alone, in order, with no field chosen, and suggest their fields', async () => {
    const { table, evidence } = await ask(await testEngine.create({ docs: twoSteps }), 'e130', '', {
      onlyRelated: true,
    });
    expect(idsOf(table)).toEqual(['e10', 'e110', 'e130']);
    expect(evidence.related.suggestions).toEqual([{ field: 'user', value: 'first', others: 0 }]);
  });

  test('follow the ids that are switched off or added', async () => {
    const direct = await testEngine.create({
      docs: twoSteps.map((doc, n) => ({ ...doc, source: { ...doc.source, shelf: n % 65 ? 'low' : 'top' } })),
    });
    const { evidence, table } = await ask(direct, 'e130', 'user');
    const [job, session] = evidence.related.ids;
    const shelf = pickableIds(table.result.anchor).find(({ text }) => text === 'top');
    const withKeys = async (off, added) => {
      const { table: related, best } = await ask(direct, 'e130', 'user', { onlyRelated: true, ids: { off, added } });
      return [idsOf(related), best[0]];
    };
    expect(await withKeys([session], [])).toEqual([['e110', 'e130'], 'second']);
    expect(await withKeys([job], [])).toEqual([['e130'], 'second']);
    expect(await withKeys([job], [shelf])).toEqual([['e0', 'e65', 'e130'], 'second']);
  });
});

test('trace ids that are numbers above 2^53 keep their requests apart, on a route that rounds them', async ({
  skip,
}) => {
  if (testEngine.engine.major === 6) skip('Kibana 6 rounds nothing');
  const docs = Array.from({ length: 20 }, (_, n) =>
    [
      [`open${n}`, n * 10, `"message":"Opened","user":"u${n}"`],
      [`fail${n}`, n * 10 + 55, '"message":"Failed"'],
    ].map(([id, ms, rest]) => ({
      id,
      source: `{"@timestamp":"${timeAt(ms)}","trace_id":${7391827364518273645n + BigInt(n)},${rest}}`,
    })),
  ).flat();
  const { pattern } = await testEngine.create({ docs, properties: { trace_id: { type: 'long' } } });
  const { best, table } = await ask(connectDirect(testEngine.engine, pattern, {}, true), 'fail7', 'user');
  expect([best.slice(0, 2), table.request.entries.map(({ id }) => id)]).toEqual([['u7', 'linked'], ['open7']]);
});
