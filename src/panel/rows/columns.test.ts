import { expect, test } from 'vitest';
import { columnsOf } from './columns';

const columnsFor = (sources, field = '') =>
  columnsOf({
    rows: sources.map((source) => ({ entry: { source, computed: {}, whole: true } })),
    centreAt: 0,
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
