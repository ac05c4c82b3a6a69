import { expect, test } from 'vitest';
import { longInteger } from './json';
import { refineTime } from './time';

const SECOND = Date.UTC(2024, 2, 5, 10);

test.each([
  ['2024-03-05T10:00:00.042Z', 42, 0, 1e6],
  ['2024-03-05T10:00:00.042019998Z', 42, 19_998, 1],
  ['2024-03-05 18:00:00,042019', 42, 19_000, 1000],
  ['2024-03-05T10:00:00Z', 0, 0, 1e9],
  [1709632800, 0, 0, 1e9],
  ['1709632800.0425', 42, 500_000, 1e5],
  [longInteger('1709632800042019998'), 42, 19_998, 1],
  ['2024-03-05T10:00:00.999123Z', 42, 0, 1e6],
  [undefined, 0, 0, 1e6],
])('the time stored as %j', (stored, ms, nanos, span) => {
  expect(refineTime(SECOND + ms, stored)).toEqual({ ms: SECOND + ms, nanos, span });
});
