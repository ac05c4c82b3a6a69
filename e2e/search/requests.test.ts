// Requests that are hard to find, each among others and with a nearer wrong value. The anchor is `A`.

import { describe, expect, test } from 'vitest';
import { idsOf } from '../../tools/drivers/direct-client';
import { entry, uuid } from '../support/entries';
import { ask, useEngine } from '../support/test-engine';

const testEngine = useEngine();
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n)).flat();
const hex = (n) => uuid(n + 1000).replaceAll('-', '');

/** Lines are `[ms, fields]`. One with an `id` keeps it, and those of the anchor's request start with `A` or `own`. */
async function logOf(lines, properties) {
  const docs = lines.map(([ms, { id, ...fields }], n) => entry(id ?? `e${n}`, ms, fields));
  const direct = await testEngine.create({ docs, properties, shards: 2 });
  return {
    related: async (id = 'A') => idsOf((await ask(direct, id, '', { onlyRelated: true, older: 50, newer: 50 })).table),
    best: async (field, id = 'A') => (await ask(direct, id, field)).best.slice(0, 2),
    ask: (field) => ask(direct, 'A', field),
    direct,
  };
}

describe.each([
  ['in a field, with pauses', 400, (thread, message) => ({ thread, message })],
  [
    'in a prefix, with none',
    50,
    (thread, message) => ({ message: `10:00:00.1 [pool-${thread}] INFO a.b.C - ${message}` }),
  ],
])('a thread %s', (_, apart, on) => {
  const STEPS = ['start', 'loading', 'pricing', 'saving', 'end'];
  const lines = (ids) =>
    ['t4', 't5'].flatMap((thread, lane) =>
      times(20, (n) =>
        STEPS.map((step, turn) => [
          n * apart + turn * 10 - lane * 15 + 100,
          {
            ...on(thread, step),
            id: lane === 0 && n === 9 ? ids[turn] : undefined,
            status: step === 'end' ? `${thread}-${n}` : undefined,
          },
        ]),
      ),
    );

  test('gives its five lines, and the value of its own end line', async () => {
    const own = ['own0', 'A', 'own2', 'own3', 'own4'];
    const log = await logOf(lines(own));
    expect(await log.related()).toEqual(own);
    expect(await log.best('status')).toEqual(['t4-9', 'likely']);
    const { first, last, nanos } = (await log.ask('')).evidence.related.outline;
    expect([first.id, last.id, nanos]).toEqual(['own0', 'own4', 40e6]);
  });

  test('claims nothing for a line between two requests', async () => {
    const log = await logOf([...lines([]), [9 * apart + 145, { ...on('t4', 'evicting idle sessions'), id: 'A' }]]);
    const { values, evidence } = await log.ask('status');
    expect([new Set(values.map(({ verdict }) => verdict)), evidence.related.doubt.kind]).toEqual([
      new Set(['nearest']),
      'between',
    ]);
    expect(await log.related()).toEqual(['A']);
  });
});

test.each([
  [
    'Java',
    [
      'ERROR Request failed',
      'java.lang.IllegalStateException: no cart',
      '\tat a.B.c(B.java:1)',
      'Caused by: java.io.IOException',
      '\t... 9 more',
    ],
  ],
  [
    'Java, with a thread',
    [
      '10:00:00.1 [exec-1] ERROR a.b.C - failed',
      'a.BadError: x',
      '\tat a.B.c(B.java:1)',
      'Caused by: a.Worse',
      '\t... 9 more',
    ],
  ],
  [
    'Python',
    ['ERROR:app:failed', 'Traceback (most recent call last):', '  File "a.py", line 1, in f', '    g()', 'KeyError: 7'],
  ],
])('two pods throw at once, line by line: %s', async (_, trace) => {
  const own = ['own0', 'own1', 'own2', 'A', 'own4'];
  const thrown = (pod, start) =>
    trace.map((message, turn) => [
      start + 2 * turn,
      {
        message,
        pod,
        id: pod === 'a' ? own[turn] : undefined,
        trace: turn === 0 ? { id: hex(pod === 'a' ? 100 : 101) } : undefined,
      },
    ]);
  const others = times(20, (n) => [[n * 100, { message: 'INFO served', pod: 'ab'[n % 2], trace: { id: hex(n) } }]]);
  const log = await logOf([...others, ...thrown('a', 950), ...thrown('b', 953)]);
  expect(await log.best('trace.id')).toEqual([hex(100), 'likely']);
  expect([await log.related(), await log.related('own0')]).toEqual([own, own]);
});

test('a function’s print has the id that stands around it in its own log stream', async () => {
  const call = (n) =>
    [`START RequestId: ${uuid(n)} Version: $LATEST`, 'loading', 'saving', `END RequestId: ${uuid(n)}`].map(
      (message, turn) => [
        n * 35 + turn * 25,
        {
          message,
          logStream: `2024/03/05/[$LATEST]${hex(n % 3)}`,
          id: n === 10 ? ['own0', 'own1', 'A', 'own3'][turn] : undefined,
        },
      ],
    );
  const log = await logOf(times(24, call));
  expect(await log.best('message:RequestId')).toEqual([uuid(10), 'likely']);
  expect(await log.related()).toEqual(['own0', 'own1', 'A', 'own3']);
});

const bare = (id) => id.replaceAll('-', '');
const traceparent = (id) => ({ traceparent: `00-${bare(id)}-b7ad6b7169203331-01` });
const KEYWORDS = { traceparent: { type: 'keyword' }, ref: { type: 'keyword' } };

describe.each([
  ['with dashes and without', (id) => ({ message: `got ${id}` }), (id) => ({ message: `lost ${bare(id)}` })],
  ['in capitals', (id) => ({ message: `got ${id}` }), (id) => ({ ref: bare(id).toUpperCase() })],
  ['as a traceparent and bare', traceparent, (id) => ({ message: `lost ${bare(id)}` })],
  [
    'in a unit’s name and bare',
    (id) => ({ message: `Started cri-containerd-${bare(id)}${bare(id).replace(/.$/, 'e')}.scope` }),
    (id) => ({ message: `stop ${bare(id)}${bare(id).replace(/.$/, 'e')}` }),
  ],
])('one id, %s', (_, one, other) => {
  test.each([
    ['one side', one, other],
    ['the other', other, one],
  ])('links from %s', async (_side, holder, asker) => {
    const request = (n) => [
      [n * 10, { ...holder(uuid(n + 1000)), user: `u${n}`, id: n === 9 ? 'own' : undefined }],
      [n * 10 + 31, { ...asker(uuid(n + 1000)), id: n === 9 ? 'A' : undefined }],
    ];
    const log = await logOf(times(20, request), KEYWORDS);
    expect(await log.best('user')).toEqual(['u9', 'linked']);
    expect(await log.related()).toEqual(['own', 'A']);
  });
});

test.each([
  ['a field', (connection, n) => ({ RequestId: `${connection}:0000000${n}` })],
  ['two fields', (connection, n) => ({ RequestId: `${connection}:0000000${n}`, ConnectionId: connection })],
  ['a text', (connection, n) => ({ note: `on ${connection}:0000000${n} now` })],
  [
    'a session and a request id',
    (connection, n) => ({
      session: connection,
      request_id: hex(Number(connection.slice(-2)) * 10 + n),
    }),
  ],
])('an anonymous request is not Linked to an earlier one of its connection, in %s', async (_, idsOf) => {
  const connection = (c) =>
    [1, 2].flatMap((n) =>
      ['opened', 'closed'].map((message, turn) => [
        c * 10 + n * 300 + turn * 5,
        {
          ...idsOf(`0HMVFE0A28${1000 + c}`, n),
          message,
          user: n === 1 && turn === 0 ? `u${c}` : undefined,
          id: c === 9 && n === 2 ? ['own', 'A'][turn] : undefined,
        },
      ]),
    );
  const log = await logOf(times(20, connection));
  expect((await log.ask('user')).values.map(({ verdict }) => verdict)).not.toContain('linked');
  expect(await log.related()).toEqual(['own', 'A']);
});

test('a connection’s number from before a restart is another connection', async () => {
  const run = (pid, start) =>
    times(20, (n) =>
      ['connect', 'publish', 'disconnect'].map((words, turn) => [
        start + n * 10 + turn * 25,
        {
          message: `2024/03/05 10:00:00 [info] ${pid}#1: *${n} ${words}`,
          app: turn === 0 ? `${pid}-${n}` : undefined,
          id: pid === 52 && n === 2 ? ['own0', 'own1', 'A'][turn] : undefined,
        },
      ]),
    );
  const log = await logOf([...run(41, 0), ...run(52, 1000)]);
  expect(await log.related()).toEqual(['own0', 'own1', 'A']);
  expect(await log.best('app')).toEqual(['52-2', 'likely']);
});

test('the ids in a quiet pod’s file path join nothing', async () => {
  const from = (n) => ({
    log: { file: { path: `/var/log/containers/cart-7c9d5b8f4-x2k${n}q_shop_cart-${hex(n)}${hex(n)}.log` } },
  });
  const busy = times(20, (n) => [[n * 1000, { ...from(1), user: `u${n}` }]]);
  const log = await logOf([...busy, [500, { ...from(2), user: 'wrong' }], [9100, { ...from(2), id: 'A' }]]);
  expect(await log.best('user')).toEqual(['u9', 'nearest']);
  expect(log.direct.batches.flatMap(({ bodies }) => bodies).join()).not.toContain('multi_match');
});

test('an id on one line of a thread brings in that thread’s part, from another service', async () => {
  const request = (n) => [
    [n * 500, { service: 'gate', message: `GET /a request_id=${uuid(n)}`, id: n === 9 ? 'A' : undefined }],
    ...[`Handling ${uuid(n)}`, 'reading', 'replying'].map((message, turn) => [
      n * 500 + 5 + turn,
      { service: 'cart', thread: `t${n % 2}`, message, id: n === 9 ? `own${turn}` : undefined },
    ]),
  ];
  expect(await (await logOf(times(24, request))).related()).toEqual(['A', 'own0', 'own1', 'own2']);
});

test('an index that refuses merged searches gets them one by one', async () => {
  const request = (n) => [
    [n * 10, { ref: uuid(n), user: `u${n}` }],
    [n * 10 + 31, { ref: uuid(n), id: n === 9 ? 'A' : undefined }],
  ];
  const log = await logOf(times(20, request));
  await testEngine.engine.request('PUT', `/${log.direct.pattern}/_settings`, { max_inner_result_window: 5 });
  expect(await log.best('user')).toEqual(['u9', 'linked']);
});

test('a long request on a thread is read to its end once it is to be shown whole', async () => {
  const request = (start, steps, id) => [
    [start, { thread: 't1', message: 'GET /report' }],
    ...times(steps, (n) => [[start + n + 1, { thread: 't1', message: 'Adding a row', id: n === 0 ? id : undefined }]]),
    [start + steps + 1, { thread: 't1', message: 'Completed 200' }],
  ];
  const log = await logOf([
    ...times(10, (n) => request(n * 5000, 3)),
    ...request(50_000, 600, 'A'),
    ...request(55_000, 3),
  ]);
  const { table } = await ask(log.direct, 'A', '');
  expect(table.request.hasMore).toBe(true);
  const whole = await log.direct.lookUp(
    { ...table.question, onlyRelated: true, older: 2000, newer: 2000 },
    table.result,
  );
  expect([whole.rows.length, whole.request.hasMore, whole.request.outline.nanos]).toEqual([602, false, 601e6]);
});

test('a request whose closing line cannot be told from another’s is not said to be whole', async () => {
  const request = (n, start) =>
    [`GET /files/${n}`, `Sending /files/${n}`, 'Completed 200'].map((message, turn) => [
      start + 10 * turn,
      { pod: 'web', message, id: n === 9 ? ['own', 'A'][turn] : undefined },
    ]);
  const log = await logOf(times(20, (n) => request(n, n === 9 ? 8002 : n * 1000)));
  const { entries, hasMore } = (await log.ask('')).table.request;
  expect([entries.map(({ id }) => id), hasMore]).toEqual([['own'], true]);
});

test('where entries name no source, a worker’s field still gives its job’s value', async () => {
  const job = (n) =>
    ['Job taken', 'Rows read', 'Report written'].map((message, turn) => [
      n * 130 + turn * 210,
      { lane: `w${n % 6}`, message, user: turn ? undefined : `u${n}`, id: n === 61 && turn === 2 ? 'A' : undefined },
    ]);
  expect(await (await logOf(times(120, job))).best('user')).toEqual(['u61', 'likely']);
});

test('the worked example in docs/evidence.md comes out as it is told there', async () => {
  const log = await logOf(
    [
      [100, 'gate', 1, `GET /checkout user=ann traceId=${hex(1)}`, 'own0'],
      [104, 'cart', 7, `Handling a call traceId=${hex(1)}`, 'own1'],
      [105, 'gate', 2, `GET /search user=bob traceId=${hex(2)}`],
      [109, 'cart', 7, 'Reading 3 items', 'own2'],
      [110, 'stock', 7, 'Counting shelves'],
      [131, 'gate', 2, 'Completed 200'],
      [140, 'cart', 7, 'ERROR No price for item 12', 'A'],
      [141, 'cart', 7, 'Replied 500', 'own4'],
      [143, 'gate', 1, 'Completed 500', 'own5'],
      [2350, 'cart', 7, `Handling a call traceId=${hex(3)}`],
    ].map(([ms, pod, thread, message, id]) => [ms, { pod, thread: `exec-${thread}`, message, id }]),
  );
  expect(await log.related()).toEqual(['own0', 'own1', 'own2', 'A', 'own4', 'own5']);
  expect(await log.best('message:user')).toEqual(['ann', 'likely']);
});
