// Logs in which the order of a thread's or a source's lines decides.
import { type CorpusCase, type CorpusLine, hexOf, type Logged, others, repeated, requests, uuidOf } from './case';

const user = (n: number): object => ({ user: `u${n}` });
const on = (fields: object, steps: Logged[]): Logged[] =>
  steps.map(([ms, message, own]) => [ms, message, { ...fields, ...own }]);

function found(name: string, lines: CorpusLine[], anchor: CorpusCase['anchor']): CorpusCase {
  return { name, lines, anchor, isJoined: true, verdict: 'likely' };
}

function unjoined(name: string, lines: CorpusLine[], anchor: CorpusCase['anchor']): CorpusCase {
  return { name, lines, anchor, isJoined: false, verdict: 'nearest' };
}

/** Two threads take requests in turn. */
function pool(name: string, apartMs: number, stepsOf: (n: number) => Logged[], step = 1): CorpusCase {
  return found(
    name,
    requests(60, apartMs, (n) => on({ thread: `t${n % 2}` }, stepsOf(n))),
    ['r30', step],
  );
}

/** Six workers take jobs in turn, and only a field of no known name says which. */
function workers(name: string, fieldsOf: (worker: number) => object): CorpusCase {
  const stepsOf = (n: number): Logged[] => [
    [0, 'Job taken', user(n)],
    [210, 'Rows read'],
    [420, 'Report written'],
  ];
  return found(
    `workers named by ${name}`,
    requests(120, 130, (n) => on(fieldsOf(n % 6), stepsOf(n))),
    ['r61', 2],
  );
}

/** Pairs of requests that overlap in one file, with no id and no thread. */
function overlapping(name: string, stepsOf: (n: number, lateMs: number) => Logged[], step: number): CorpusCase {
  const pair = (n: number): Logged[] => on({ pod: 'web' }, stepsOf(n, n % 2 ? -995 : 0));
  return found(`requests that overlap, ${name}`, requests(44, 1000, pair), ['r20', step]);
}

/** The gateway and two services log the trace id on one line each, and their threads on all. */
function partlyTraced(name: string, tracedStep: number, anchorStep: number): CorpusCase {
  const visit = (n: number, service: string, ms: number): Logged[] =>
    ['checked', 'read', 'priced', 'sent'].slice(0, 3 + (n % 2)).map((words, step) => [
      ms + step * 3,
      `${['Cart', 'Stock', 'Price', 'Tax'][(n * n + step) % 4]} ${words}`,
      {
        service,
        thread: `t${n % 3}`,
        ...(step === tracedStep && { traceId: hexOf(n) }),
        ...(step === 1 && ms === 0 && user(n)),
      },
    ]);
  const lines = requests(45, 100, (n) => [...visit(n, 'gate', 0), ...visit(n, 'cart', 70), ...visit(n, 'stock', 140)]);
  return found(`a trace id on ${name}`, lines, ['r20', anchorStep]);
}

const WORDS = 'Apt Bay Cod Dew Elm Fig Gem Hay Ivy Jam Kit Lid Map Net Oak Pen Rye Sap Tin'.split(' ');

const TRACEBACK = [
  'Traceback (most recent call last):',
  '  File "app.py", line 8, in pay',
  '    charge()',
  'KeyError: 7',
];

/** An access log, one of whose requests fails. Its traceback is shipped line by line. */
function traceback(name: string, linesOf: (access: string) => string[], step: number): CorpusCase {
  const lines = requests(20, 20, (n) => {
    const access = `10.0.0.${n} - "GET /pay HTTP/1.1" ${n === 9 ? 500 : 200}`;
    return (n === 9 ? linesOf(access) : [access]).map((text, turn) => [
      3 * turn,
      text,
      { pod: 'web', ...(text === access && user(n)) },
    ]);
  });
  return found(`a traceback ${name}`, lines, ['r9', step]);
}

const alone = (n: number): Logged[] => [
  [0, 'Request starting /a', user(n)],
  [2, 'Reading'],
  [4, 'Request finished'],
];
const eventLoop = requests(40, 1000, (n) =>
  on({ pod: 'web' }, n % 4 === 1 ? alone(n).map(([ms, ...rest]) => [ms - 999, ...rest]) : alone(n)),
);

export const BY_STREAM: CorpusCase[] = [
  pool('a thread that rests between requests', 500, (n) => [
    [0, 'Alpha', user(n)],
    ...repeated(1 + (n % 3), (turn) => [40 + turn, 'Beta']),
  ]),
  pool('a thread that never rests, with a slow step', 156, (n) => [
    [0, 'GET /a'],
    [2, 'Reading'],
    [302, 'Writing'],
    [310, 'Completed 200', user(n)],
  ]),
  pool(
    'a thread that never rests, and logs only how a task ended',
    15,
    (n) => [...repeated(1 + (n % 3), (turn) => [10 * turn, 'Working']), [29, `Task ${uuidOf(n)} succeeded`, user(n)]],
    0,
  ),
  pool('a thread whose steps only repeat', 15, (n) => [
    [0, 'Statement', user(n)],
    [15, 'Duration'],
  ]),
  found(
    'a task that runs others inside it',
    requests(30, 100, (n) => {
      const [first, took] = n === 15 ? [-250, 0.251] : [-1, 0.001];
      return on({ thread: 't1' }, [
        [first, 'Fetching'],
        [0, `Task ${uuidOf(n)} succeeded in ${took}s`, user(n)],
      ]);
    }),
    ['r15', 0],
  ),
  found(
    'a process that logs one burst',
    requests(3, 5, (n) =>
      on({ pid: 40 + n }, [
        [0, 'Hello', user(n)],
        [12, 'Oops'],
        [20, 'Bye'],
      ]),
    ),
    ['r0', 1],
  ),
  unjoined(
    'a quiet process, whose few lines are minutes apart',
    requests(1, 0, () =>
      on({ pid: 7 }, [
        [0, 'Listening'],
        [150_000, 'Resizing', user(0)],
        [400_000, 'Trim failed'],
      ]),
    ),
    ['r0', 2],
  ),
  workers('a letter and a digit', (worker) => ({ lane: `w${worker}`, host: 'jobs' })),
  workers('a number, in a pod', (worker) => ({ slot: worker + 1, pod: 'jobs', stream: 'stdout' })),
  workers('a word, in a process', (worker) => ({
    team: ['red', 'tan', 'blue', 'grey', 'pink', 'teal'][worker],
    pid: 7,
  })),
  overlapping(
    'told apart by a path and a duration',
    (n, late) => [
      [late, `Request starting GET https://shop.example/files/f${n}.png`, user(n)],
      [late + 10, `Sending "/files/f${n}.png"`],
      [late + 30, 'Request finished in 30.2ms'],
    ],
    1,
  ),
  overlapping(
    'told apart by a path alone',
    (n, late) => [
      [late, `Job started for /carts/${700 + n}`, user(n)],
      [late + 30, `Job done for /carts/${700 + n}`],
    ],
    1,
  ),
  found('an event loop, while one request runs', eventLoop, ['r22', 1]),
  unjoined('an event loop, while two run', eventLoop, ['r20', 1]),
  unjoined(
    'a program that restarts amid a request',
    [
      ...requests(20, 1000, (n) => on({ pod: 'web' }, alone(n))),
      ...others([20_000, 'Request starting /a', { pod: 'web', user: 'last' }]),
      ...requests(1, 0, () => [[90_000, 'Loading settings', { pod: 'web' }]], 'start'),
    ],
    ['start0', 0],
  ),
  unjoined(
    'an event loop with no words that open or close',
    requests(90, 400, (n) =>
      on(
        { thread: 'loop' },
        ['Alpha', 'Beta', 'Gamma'].map((word, turn) => [6 * turn - (n % 3 === 1 ? 397 : 0), word, turn ? {} : user(n)]),
      ),
    ),
    ['r45', 2],
  ),
  unjoined(
    'an event loop with a trace id on some lines',
    requests(60, 40, (n) =>
      on({ thread: 'loop' }, [
        [0, `${WORDS[n % 19]} asked`, { traceId: hexOf(n), ...user(n) }],
        ...repeated(4, (turn) => [41 + 9 * turn + (n % 3), `${WORDS[(n * 5 + turn * 3) % 19]} ran`]),
      ]),
    ),
    ['r30', 1],
  ),
  unjoined(
    'a daemon’s burst of lines',
    requests(30, 5000, (n) =>
      on(
        { pid: 7 },
        repeated(2 + (n % 3), (turn) => [
          turn,
          `${WORDS[(n * 7 + turn * (n + 1)) % WORDS.length]} here`,
          turn ? {} : user(n),
        ]),
      ),
    ),
    ['r14', 1],
  ),
  pool('a thread whose lines all start alike', 15, (n) => [
    [0, 'Record taken', user(n)],
    [15, 'Record applied'],
  ]),
  pool(
    'a thread that never rests, with a trace id on its first line',
    156,
    (n) => [
      [0, 'GET /a', { traceId: hexOf(n), ...user(n) }],
      [2, 'Reading'],
      [302, 'Writing'],
      [310, 'Completed 200'],
    ],
    2,
  ),
  found(
    'a long wait between two lines with a trace id',
    requests(6, 9000, (n) =>
      on({ thread: 't1' }, [
        [0, `${WORDS[n]} asked`, { traceId: hexOf(n), ...user(n) }],
        [n === 3 ? 4000 : 2, `${WORDS[n + 6]} retried`],
        [n === 3 ? 8000 : 4, `${WORDS[n + 12]} sent`, { traceId: hexOf(n) }],
      ]),
    ),
    ['r3', 1],
  ),
  {
    ...found(
      'a trace id on one line of a thread in another service',
      requests(24, 500, (n) => [
        ...repeated(4, (turn) => [
          turn,
          'Checking',
          { service: 'gate', traceId: hexOf(n), ...(turn === 0 && user(n)) },
        ]),
        ...on({ service: 'cart', thread: `t${n % 2}` }, [
          [5, 'Handling', { traceId: hexOf(n) }],
          [6, 'Reading'],
          [7, 'Replying'],
        ]),
      ]),
      ['r9', 3],
    ),
    verdict: 'linked',
  },
  pool('a thread’s last line, where the value is on the line with the trace id', 500, (n) => [
    [0, 'GET /a', { traceId: hexOf(n), ...user(n) }],
    [2, 'Completed 500'],
  ]),
  pool('a thread that prints the same object for several requests', 500, (n) => [
    [0, 'GET /a', user(n)],
    [2, `Writing Cart@${hexOf(n >> 3).slice(0, 8)}`],
    [4, 'Completed 200'],
  ]),
  found(
    'a task that one thread queues and another runs',
    requests(40, 500, (n) => [
      [0, `Received task ${uuidOf(n)}`, { thread: 'main', ...user(n) }],
      ...on({ thread: `t${n % 2}` }, [
        [9, 'Fetching'],
        [20, `Task ${uuidOf(n)} succeeded`],
      ]),
    ]),
    ['r20', 1],
  ),
  found(
    'a short name, where the thread has no bounds',
    [
      ...requests(1, 0, () => [
        [0, 'Placed ORD-123', { thread: 't2', ...user(0) }],
        [905, 'Lost ORD-123', { thread: 't1' }],
      ]),
      ...others(...repeated(40, (turn) => [turn * 40, 'Tick', { thread: 't1' }])),
    ],
    ['r0', 1],
  ),
  partlyTraced('each service’s first line', 0, 8),
  partlyTraced('each service’s last line', 2, 3),
  traceback('after its access line', (access) => [access, ...TRACEBACK], 4),
  traceback(
    'after its access line and an error',
    (access) => [access, 'ERROR: Exception in application', ...TRACEBACK],
    1,
  ),
  traceback('before its access line', (access) => ['ERROR in app: Exception on /pay', ...TRACEBACK, access], 2),
];
