import { expect, test } from 'vitest';
import { shortSources } from '../text/short-names';
import { columnsOf, sharedText } from './columns';
import { rowText } from './row-text';

const columnsFor = (sources, field = '') =>
  columnsOf({
    rows: sources.map((source) => ({ entry: { source, computed: {}, whole: true } })),
    centreAt: 0,
    source: {},
    question: { field, columns: [] },
  });

test.each([
  [
    'one host and two processes',
    [
      { host: 'h', process: { name: 'a' } },
      { host: 'h', process: { name: 'b' } },
    ],
    'process',
  ],
  [
    'one host and two units',
    [
      { host: 'h', _SYSTEMD_UNIT: 'a' },
      { host: 'h', _SYSTEMD_UNIT: 'b' },
    ],
    'process',
  ],
  [
    'one service in two pods',
    [
      { service: 's', pod: 'a' },
      { service: 's', pod: 'b' },
    ],
    'pod',
  ],
  [
    'one of everything',
    [
      { host: 'h', pid: 1 },
      { host: 'h', pid: 1 },
    ],
    undefined,
  ],
])('the source among %s', (_, sources, role) => {
  expect(columnsFor(sources).sourceRole).toBe(role);
});

test.each([
  [[{}, {}], false],
  [[{ level: 'info' }, { level: 'info' }], false],
  [[{ level: 'info' }, { level: 'warn' }], true],
  [[{}, { level: 'warn' }], true],
])('%j has a level column: %s', (sources, hasColumn) => {
  expect(columnsFor(sources).levelWidth > 0).toBe(hasColumn);
});

test('the chosen field has a column if any row of a long window has it', () => {
  const rows = (holder) => Array.from({ length: 1000 }, (_, n) => (n === holder ? { user: 'ann' } : {}));
  expect([columnsFor(rows(777), 'user').fields.length, columnsFor(rows(-1), 'user').fields.length]).toEqual([1, 0]);
});

const line = (thread, pod) => ({ message: `10:00:00.1 [${thread}] INFO a.b.C - ready`, pod });

test('a level and a thread have a column where they differ, and are otherwise said once', () => {
  const read = (...sources) => [columnsFor(sources).threadWidth, sharedText(columnsFor(sources))];
  expect(read(line('exec-1', 'a'), line('exec-1', 'a'))).toEqual([0, 'In every row: INFO · a · thread exec-1']);
  expect(read(line('http-nio-8080-exec-1', 'a'), line('http-nio-8080-exec-2', 'a'))).toEqual([
    6,
    'In every row: INFO · a',
  ]);
  expect(read(line('exec-1', 'a'), line('exec-1', 'b'))).toEqual([6, 'In every row: INFO']);
  expect(columnsFor(Array(500).fill(line('exec-1', 'a'))), 'a long window is only sampled').toMatchObject({
    levelWidth: 4,
    shared: [],
  });
});

test('ids with which every message starts are said once, and words are not', () => {
  const startOf = (start) => columnsFor(['a', 'b', 'c'].map((end) => ({ message: `${start} ${end}` }))).sharedStart;
  expect(startOf('[req-56318eee-2acb-498a-aa54-928ec042b59a - -]')).toBe(
    '[req-56318eee-2acb-498a-aa54-928ec042b59a - -] ',
  );
  expect(startOf('Could not reach the payment provider')).toBe('');
});

test('a message whose words begin on its second line keeps no id in the other rows', () => {
  const ids = '[req-56318eee-2acb-498a-aa54-928ec042b59a 8437f2bba65047d29e62f708f8d918b2] ';
  const sources = ['Calling', '\nHTTP/1.1 200 OK', 'Done'].map((words) => ({ message: ids + words }));
  expect(columnsFor(sources).sharedStart).toBe(ids);
});

test.each([[{}], [{ about: 'the same long sentence in every entry' }]])(
  'with no message, the fields that differ come first, beside %j',
  (prose) => {
    const constant = Object.fromEntries(Array.from({ length: 18 }, (_, n) => [`c${n}`, n]));
    const sources = [1, 2].map((n) => ({ ...prose, ...constant, cart: n, sum: 10 * n }));
    expect(rowText({ source: sources[0], computed: {} }, columnsFor(sources).varying).text).toMatch(/^cart=1 sum=10 /);
  },
);

test.each([
  [
    ['cart-7c9d5b8f4-7fbee', 'cart-7c9d5b8f4-x2k9q'],
    ['cart-7fbee', 'cart-x2k9q'],
  ],
  [
    ['recommendation-7c9d5b8f4-7fbee', 'recommendation-7c9d5b8f4-x2k9q'],
    ['recommen…7fbee', 'recommen…x2k9q'],
  ],
  [
    ['ts-preserve-service-b5ccf8557-j4txs', 'ts-preserve-other-service-5b67c48447-mv5hb', 'ts-seat-service-0'],
    ['preserve', 'preserve-other', 'seat'],
  ],
  [
    ['notification-sender-email', 'notification-sender-push', 'cart'],
    ['notificat…email', 'notificat…-push', 'cart'],
  ],
  [
    ['ip-10-0-1-7.eu-west-1.internal', 'ip-10-0-2-7.eu-west-1.internal'],
    ['ip-10-0-1-7', 'ip-10-0-2-7'],
  ],
  [
    ['order', 'order-other'],
    ['order', 'order-other'],
  ],
])('the sources %j can be told apart', (names, shown) => {
  expect([...shortSources(names, 15, true).names.values()]).toEqual(shown);
});

test('among rows of other kinds, an entry with no message still starts with the fields whose values differ', () => {
  const sources = [...[1, 2].map((cart) => ({ zone: 'a', tier: 'b', cart })), { message: 'hello there' }];
  expect(rowText({ source: sources[0], computed: {} }, columnsFor(sources).varying).text).toBe('cart=1 zone=a tier=b');
});
