// Which value comes first, and how sure it is, over small logs of one idea each.
import { describe, expect, test } from 'vitest';
import { entry } from '../support/entries';
import { ask, useEngine } from '../support/test-engine';

const testEngine = useEngine();
const uuid = (n) => `${String(n).padStart(4, '0')}e75a-125e-4f5e-a858-eb9ba89727f8`;
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n)).flat();
const filler = (count) => times(count, () => ({ message: 'tick' }));

/** The lines are 10 ms apart, and the one with `A` is the anchor. */
async function weigh(lines, field = 'user') {
  const docs = lines.map(({ A, ms, ...fields }, n) =>
    entry(A ? 'A' : `${n}`, ms ?? n * 10, { message: undefined, ...fields }),
  );
  const { values, evidence } = await ask(await testEngine.create({ docs }), 'A', field);
  return { values, related: evidence.related };
}

const first = async (lines) =>
  (await weigh(lines)).values.slice(0, 1).flatMap(({ value, verdict, reason }) => [value, verdict, reason.kind]);
const A = (fields) => ({ A: true, message: 'failed', ...fields });
const requests = (name, keyOf) =>
  times(8, (n) => [
    { user: `u${n}`, message: 'start', [name]: keyOf(n) },
    { message: 'end', [name]: keyOf(n) },
  ]);

test.each([
  ['nothing but time', [{ user: 'far' }, ...filler(9), { user: 'near' }, A()], ['near', 'nearest', 'near']],
  [
    'a blank value of its own',
    [{ user: 'ann', order: uuid(1) }, { user: '-', order: uuid(1) }, { user: 'near' }, A({ user: '', order: uuid(1) })],
    ['ann', 'linked', 'id'],
  ],
  [
    'a rare long id',
    [{ user: 'far', order: uuid(1) }, { user: 'near' }, A({ message: `order ${uuid(1)}` })],
    ['far', 'linked', 'id'],
  ],
  [
    'a long id with two values',
    [{ user: 'a', s: uuid(1) }, { user: 'b', s: uuid(1) }, { user: 'c' }, A({ s: uuid(1) })],
    ['b', 'likely', 'id'],
  ],
  [
    'two ids that disagree',
    [{ user: 'a', x: uuid(1) }, { user: 'b', y: uuid(2) }, A({ x: uuid(1), y: uuid(2) })],
    ['a', 'likely', 'id'],
  ],
  [
    'a value that is only named',
    [{ user: uuid(1) }, { user: 'near' }, A({ message: uuid(1) })],
    [uuid(1), 'likely', 'mentioned'],
  ],
  [
    'a short name, once',
    [{ user: 'far', message: 'for ORD-123' }, { user: 'near' }, A({ message: 'ORD-123 failed' })],
    ['far', 'likely', 'id'],
  ],
  ['a number that sorts the values', [...requests('n', (n) => 70 + n), A({ n: 72 })], ['u2', 'linked', 'id']],
  [
    'a number in a text that does',
    [...requests('note', (n) => `on try=${70 + n}`), A({ note: 'lost try=72' })],
    ['u2', 'linked', 'id'],
  ],
  ['the same number under another name', [...requests('n', (n) => 70 + n), A({ m: 72 })], ['u7', 'nearest', 'near']],
  [
    'a number that agrees by chance',
    [...times(8, (n) => [{ user: `u${n}`, n: 70 + n }, { n: 900 + n }]), A({ n: 72 })],
    ['u7', 'nearest', 'near'],
  ],
  [
    'a size, however well it sorts them',
    [...requests('bytes', (n) => 70 + n), A({ bytes: 72 })],
    ['u7', 'nearest', 'near'],
  ],
  [
    'a thread, however well it sorts them',
    [...requests('thread', (n) => `t${n}`), A({ thread: 't2' })],
    ['u2', 'likely', 'request'],
  ],
  [
    'a thread of that name on another host',
    [
      { user: 'a', thread: 'main', host: 'x' },
      { user: 'b', thread: 'main', host: 'y' },
      A({ thread: 'main', host: 'x' }),
    ],
    ['a', 'likely', 'request'],
  ],
  [
    'a process id in a text',
    [{ user: 'a', message: 'sshd[41]: in' }, { user: 'b', message: 'sshd[42]: in' }, A({ message: 'sshd[41]: out' })],
    ['a', 'likely', 'request'],
  ],
  [
    'the one process that logs everything',
    [
      ...times(6, (n) => ({ user: `u${n}`, pid: 7, message: 'tick' })),
      A({ pid: 7 }),
      { user: 'b', pid: 7, message: 'tick' },
    ],
    ['u5', 'nearest', 'stream'],
  ],
  [
    'a kind of id that is seen to be reused',
    [...times(6, (n) => ({ user: `u${n}`, s: uuid(n % 3) })), { user: 'x', s: uuid(9) }, A({ s: uuid(9) })],
    ['x', 'likely', 'id'],
  ],
  [
    'a long-lived id that its value opens',
    [...requests('ref', (n) => 70 + n), ...times(60, () => ({ ref: 72 })), A({ ref: 72 })],
    ['u2', 'linked', 'id'],
  ],
  [
    'a long-lived id with a value in passing',
    [...times(60, () => ({ ref: 72 })), ...requests('ref', (n) => 70 + n), A({ ref: 72 })],
    ['u2', 'likely', 'id'],
  ],
])('the first value, given %s', async (_, lines, expected) => {
  expect(await first(lines)).toEqual(expected);
});

test.each([
  '0'.repeat(32),
  '00000000-0000-0000-0000-000000000000',
  'ffffffffffffffff',
  '4294967295',
  '-',
  '2024-03-05T10:00:00.123456Z',
])('%s links nothing', async (id) => {
  expect(await first([{ user: 'far', id }, { user: 'near' }, A({ id })])).toEqual(['near', 'nearest', 'near']);
});

test('values that are about as near are a toss-up', async () => {
  const tossUp = async (...ms) =>
    (await weigh([A({ ms: 1000 }), ...ms.map((each, n) => ({ user: `u${n}`, ms: each }))])).values[0].tossUp;
  expect([await tossUp(990, 1012, 1025, 1900), await tossUp(990, 1900)]).toEqual([3, undefined]);
});

test('a value in flight comes first only where values open and close with their own lines', async () => {
  const log = (close) => [
    ...times(12, (n) => [
      { user: `u${n}`, message: 'start' },
      { user: `u${n}`, message: close },
    ]),
    ...[
      { user: 'open', message: 'start' },
      { user: 'done', message: 'start' },
      { user: 'done', message: close },
    ],
    ...[A(), ...filler(5), { user: 'open', message: close }],
  ];
  expect([await first(log('end')), await first(log('start'))]).toEqual([
    ['open', 'nearest', 'around'],
    ['done', 'nearest', 'near'],
  ]);
});

describe('related entries', () => {
  test('suggest the fields that the anchor lacks', async () => {
    const { related } = await weigh(
      [{ message: `paid ${uuid(1)} by card=visa`, total: 7 }, ...filler(3), A({ message: uuid(1) })],
      '',
    );
    expect(related.suggestions.map(({ field, value }) => [field, value])).toEqual([
      ['total', 7],
      ['message:card', 'visa'],
    ]);
  });

  test('suggest the values in their text, as patterns', async () => {
    const request = (path, middle) => [
      { thread: 't1', message: `GET "${path}", mode=fast user=u-4821` },
      { thread: 't1', ...middle },
      { thread: 't1', message: 'Completed 500' },
    ];
    const { related } = await weigh([...times(4, () => request('/a', { message: 'fine' })), ...request('/b', A())], '');
    expect(related.suggestions.map(({ field, value }) => [field, value])).toEqual([
      ['message:user', 'u-4821'],
      ['<method> "<value>"', '/b'],
      ['Completed <value>', '500'],
      ['message:mode', 'fast'],
    ]);
  });

  test.each([
    ['a field that only sounds like a thread', [{ 'worker.pool': 'v1', message: 'a' }, A({ 'worker.pool': 'v1' })]],
    ['a pod', [{ pod: uuid(1) }, ...filler(3), A({ pod: uuid(1) })]],
    ['a thread with no bounds', [...times(8, () => ({ thread: 't2', message: 'tick' })), A({ thread: 't2' })]],
    [
      'an event type',
      [
        ...times(18, (n) => ({ id: 100 + (n % 6), message: `event ${'abcdef'[n % 6]}` })),
        A({ id: 100, message: 'event a' }),
      ],
    ],
  ])('are not those of %s', async (_, lines) => {
    expect((await weigh(lines, '')).related.entries).toEqual([]);
  });
});
