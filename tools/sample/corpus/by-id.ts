// Logs in which ids decide. Requests overlap, so the nearest value is another's.
import { type CorpusCase, hexOf, type Logged, others, repeated, requests, uuidOf } from './case';

const user = (n: number): object => ({ user: `u${n}` });
const stranger = (ms: number): Logged => [ms, 'Signed in', { user: 'stranger' }];

/** Each pod counts its own requests, so all three use the same number at once. */
function counters(
  name: string,
  idOf: (n: number) => [words: string, fields?: object],
  sourceOf: (n: number) => object,
): CorpusCase {
  const lines = requests(36, 10, (n) => {
    const [words, fields] = idOf(Math.floor(n / 3) + 1);
    const own = { ...fields, ...sourceOf(n % 3) };
    return [
      [0, `Got a call ${words}`, { ...own, ...user(n) }],
      [95, `Could not pay ${words}`, own],
    ];
  });
  return { name: `replicas that count alike, ${name}`, lines, anchor: ['r19', 1], isJoined: true, verdict: 'linked' };
}

/** A quiet daemon, all of whose lines have one long id. Its failure has nothing to do with the call that it served. */
function daemon(name: string, apartMs: number, fieldsOf: (n: number) => object): CorpusCase {
  const lines = [
    ...requests(1, 0, () => [[0, 'Timer failed', fieldsOf(0)]]),
    ...others([-apartMs, 'Served a call', { ...fieldsOf(0), ...user(0) }], [-3 * apartMs, 'Timer failed', fieldsOf(0)]),
    ...others(...repeated(12, (turn) => [turn * 9000 - 50_000, 'Sync done', fieldsOf(1)])),
  ];
  return { name: `a process’s own id, ${name}`, lines, anchor: ['r0', 0], isJoined: false, verdict: 'nearest' };
}

/** A call that lasts for hundreds of lines, among others in one process. */
function longCalls(name: string, idOf: (n: number) => string): CorpusCase {
  const lines = requests(8, 2000, (n) => [
    [0, `[${idOf(n)}] New call`, { pid: 7, ...user(n) }],
    ...repeated(n === 4 ? 130 : 12, (turn) => [
      700 * (turn + 1),
      `[${idOf(n)}] ${turn % 3 ? 'Playing' : 'Prompt done'}`,
      { pid: 7 },
    ]),
  ]);
  return {
    name: `a long call, with ${name} in its text`,
    lines,
    anchor: ['r4', 120],
    isJoined: false,
    verdict: 'likely',
  };
}

/** Nothing else is logged for 40 minutes before it, so every entry of a sample has its id. */
function alone(name: string, words: string, steps: number, verdict: CorpusCase['verdict']): CorpusCase {
  const lines = requests(1, 0, () => [
    [0, `Opened ${words}`, user(0)],
    ...repeated(steps, (turn) => [10 * (turn + 1), `${turn % 2 ? 'Row read' : 'Row written'} ${words}`]),
  ]).concat(others([-2_400_000, 'Cache warmed']));
  return { name: `a request alone in a quiet log, with ${name}`, lines, anchor: ['r0', 2], isJoined: true, verdict };
}

export const BY_ID: CorpusCase[] = [
  {
    name: 'a word that the user matches by',
    lines: [
      ...requests(1, 0, () => [
        [0, 'Stocked', { shelf: 'top', ...user(0) }],
        [90_000, 'Stocked', { shelf: 'top' }],
      ]),
      ...others(stranger(89_000)),
    ],
    anchor: ['r0', 1],
    added: 'top',
    isJoined: true,
    verdict: 'likely',
  },
  daemon('in a journal', 200_000, (n) => ({ _PID: String(40 + n), _STREAM_ID: hexOf(n) })),
  daemon('in a container', 200_000, (n) => ({ container_name: `c${n}`, run: uuidOf(n) })),
  daemon('within one minute', 15_000, (n) => ({ process: { pid: 40 + n }, execution: uuidOf(n) })),
  {
    name: 'an order, whose lines each have a request id of their own',
    lines: requests(12, 10, (n) => [
      [0, `Placed ${uuidOf(n)}`, { requestId: uuidOf(100 + n), ...user(n) }],
      [55, `Lost ${uuidOf(n)}`, { traceId: hexOf(200 + n) }],
    ]),
    anchor: ['r6', 1],
    isJoined: true,
    verdict: 'linked',
  },
  {
    name: 'a trace, whose order is named again later',
    lines: [
      ...requests(12, 10, (n) => [
        [0, 'Opened', { traceId: hexOf(n), ...user(n) }],
        [55, `Lost order ${uuidOf(100 + n)}`, { traceId: hexOf(n) }],
      ]),
      ...others([30_000, `Archived ${uuidOf(106)}`]),
    ],
    anchor: ['r6', 1],
    isJoined: true,
    verdict: 'linked',
  },
  {
    name: 'a session of two requests',
    lines: requests(24, 10, (n) => {
      const ids = { visit: uuidOf(n % 12), call: uuidOf(100 + n) };
      return [
        [0, 'Opened', { ...ids, ...user(n) }],
        [55, 'Lost', ids],
      ];
    }),
    anchor: ['r18', 1],
    isJoined: true,
    verdict: 'linked',
  },
  {
    name: 'a connection that lasts for minutes',
    lines: requests(12, 1000, (n) => [
      [0, 'Accepted', { ctx: `conn${20 + n}`, ...user(n) }],
      [100_000, 'Slow query', { ctx: `conn${20 + n}` }],
      [200_000, 'Slow query', { ctx: `conn${20 + n}` }],
    ]),
    anchor: ['r6', 2],
    isJoined: true,
    verdict: 'linked',
  },
  {
    name: 'a customer who comes twice',
    lines: requests(24, 500, (n) => [
      [0, 'Cart read', { customerId: uuidOf(n % 12), ...user(n % 12) }],
      [700, 'Payment lost', { customerId: uuidOf(n % 12) }],
    ]),
    anchor: ['r18', 1],
    isJoined: false,
    verdict: 'linked',
  },
  {
    name: 'one message, retried',
    lines: [
      ...requests(1, 0, () => repeated(3, (turn) => [turn * 2000, `Sending ${uuidOf(1)}`, turn ? {} : user(0)])),
      ...others(stranger(3900)),
    ],
    anchor: ['r0', 2],
    isJoined: true,
    verdict: 'linked',
  },
  {
    name: 'a product that many look at',
    lines: [...requests(5, 900, () => [[0, 'Showing SKU-123']]), ...others(stranger(2000))],
    anchor: ['r2', 0],
    isJoined: false,
    verdict: 'nearest',
  },
  {
    name: 'a long request, among few others',
    lines: requests(4, 10, (n) => [
      [0, 'Opened', { traceId: hexOf(n), ...user(n) }],
      ...repeated(30, (turn) => [1500 * (turn + 1), turn % 2 ? 'Row read' : 'Row written', { traceId: hexOf(n) }]),
    ]),
    anchor: ['r1', 20],
    isJoined: true,
    verdict: 'linked',
  },
  {
    name: 'a short request id on many lines',
    lines: requests(8, 10, (n) => [
      [0, 'Opened', { request_id: `r-${40 + n}`, ...user(n) }],
      ...repeated(24, (turn) => [30 * (turn + 1), 'Row read', { request_id: `r-${40 + n}` }]),
    ]),
    anchor: ['r1', 20],
    isJoined: true,
    verdict: 'linked',
  },
  {
    name: 'a block that three nodes write, for over a minute',
    lines: requests(12, 1000, (n) => {
      const block = `blk_${n % 2 ? '-' : ''}${hexOf(n).replace(/\D/g, '7').slice(0, 18)}`;
      return [
        [0, `Allocated ${block}`, user(n)],
        ...repeated(3, (turn) => [100 + turn, `Receiving block ${block}`]),
        ...repeated(6, (turn) => [80_000 + turn, turn % 2 ? `Stored ${block}` : `Responder for ${block} gone`]),
      ];
    }),
    anchor: ['r5', 4],
    isJoined: true,
    verdict: 'linked',
  },
  {
    name: 'a short name, seen once',
    lines: [
      ...requests(1, 0, () => [
        [0, 'Placed ORD-123', user(0)],
        [900, 'Lost ORD-123'],
      ]),
      ...others(stranger(850)),
    ],
    anchor: ['r0', 1],
    isJoined: true,
    verdict: 'likely',
  },
  {
    name: 'a tenant with many users',
    lines: [
      ...requests(12, 40_000, (n) => [[0, 'Signed in', { tenant: uuidOf(1), ...(n === 6 ? {} : user(n)) }]]),
      ...others(stranger(240_001)),
    ],
    anchor: ['r6', 0],
    isJoined: false,
    verdict: 'nearest',
  },
  {
    name: 'trace ids that are numbers above 2^53',
    lines: requests(12, 10, (n) => [
      [0, 'Opened', { trace_id: 7391827364518273645n + BigInt(n), ...user(n) }],
      [55, 'Lost', { trace_id: 7391827364518273645n + BigInt(n) }],
    ]),
    anchor: ['r6', 1],
    isJoined: true,
    verdict: 'linked',
  },
  counters(
    'in a field',
    (n) => ['', { request_id: n }],
    (n) => ({ pod: `shop-${n}` }),
  ),
  counters(
    'in a text',
    (n) => [`req-${n}`],
    (n) => ({ host: { name: `node-${n}` } }),
  ),
  counters(
    'on one host',
    (n) => ['', { reqId: `req-${n}` }],
    (n) => ({ hostname: 'node-1', pid: 70 + n }),
  ),
  {
    name: 'a job that a list of many jobs names',
    lines: [
      ...requests(1, 0, () => [
        [0, `Queued ${[1, 2, 3, 4, 5, 6, 7, 8].map(uuidOf).join(' ')}`],
        [900, `Lost job ${uuidOf(8)}`],
      ]),
      ...others([100, `Paid job ${uuidOf(1)}`, user(1)]),
    ],
    anchor: ['r0', 1],
    isJoined: true,
    verdict: 'nearest',
  },
  {
    name: 'a connection whose session goes on in another',
    lines: [
      ...requests(1, 0, () => [
        [0, `Command in session ${uuidOf(1)}`, { ctx: 'conn21' }],
        [900, 'Slow query', { ctx: 'conn21' }],
      ]),
      ...others([100, `Login in session ${uuidOf(1)}`, { ctx: 'conn22', ...user(1) }]),
    ],
    anchor: ['r0', 1],
    isJoined: true,
    verdict: 'nearest',
  },
  {
    name: 'a trace id that another service keeps in a field of its own',
    lines: requests(12, 10, (n) => [
      [0, 'Opened', { ref: hexOf(n), ...user(n) }],
      [55, `Lost traceId=${hexOf(n)}`],
    ]),
    anchor: ['r6', 1],
    isJoined: true,
    verdict: 'linked',
  },
  alone('a trace id', `traceId=${hexOf(1)}`, 70, 'likely'),
  alone('an order', `for order ${uuidOf(1)}`, 4, 'linked'),
  longCalls('a long id', uuidOf),
  longCalls('a counter', (n) => `C-0000000${n + 1}`),
];
