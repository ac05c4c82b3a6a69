import { expect, test } from 'vitest';
import { longInteger } from '../entries/json';
import { compareEntries, sortOutward } from './order';
import { findTies } from './ties';

const at = (changes) => ({
  index: 'i',
  id: 'a',
  ms: 0,
  nanos: 0,
  span: 1e6,
  tiebreak: null,
  arrival: 0,
  source: {},
  computed: {},
  ...changes,
});

test.each([
  ['the millisecond, before its digits', { ms: 1, nanos: 9 }, { ms: 2 }],
  ['the digits, before the tiebreak', { nanos: 1, tiebreak: 9 }, { nanos: 2, tiebreak: 1 }],
  ['a numeric tiebreak, as a number', { tiebreak: 9, arrival: 1 }, { tiebreak: 10 }],
  [
    'a tiebreak above 2^53',
    { tiebreak: longInteger('9007199254740992'), arrival: 1 },
    { tiebreak: longInteger('9007199254740993') },
  ],
  ['a text tiebreak, by code point', { tiebreak: '\uFFFD', arrival: 1 }, { tiebreak: '😀' }],
  ['a tiebreak, before none', { tiebreak: 5, arrival: 1 }, { tiebreak: null }],
  ['the index, before arrival', { index: 'a', arrival: 1 }, { index: 'b' }],
  ['arrival, before the id', { arrival: 1, id: 'z' }, { arrival: 2 }],
  ['the id, last', { id: 'a' }, { id: 'b' }],
])('entries are ordered by %s', (_, older, newer) => {
  expect([compareEntries(at(older), at(newer)), compareEntries(at(newer), at(older))].map(Math.sign)).toEqual([-1, 1]);
});

test('a side is sorted away from the anchor', () => {
  const entries = [2, 3, 1].map((ms) => at({ ms }));
  expect(['older', 'newer'].map((side) => sortOutward(entries, side).map(({ ms }) => ms))).toEqual([
    [3, 2, 1],
    [1, 2, 3],
  ]);
});

const inFile = (file, tiebreak) => ({ tiebreak, source: { file } });

test.each([
  ['different milliseconds', [{ ms: 1 }, { ms: 2 }], undefined, []],
  ['one millisecond', [{ ms: 1 }, { ms: 2 }, { ms: 2 }, { ms: 3 }], undefined, [[1, 2]]],
  [
    'one millisecond, with more digits',
    [
      { nanos: 1, span: 1 },
      { nanos: 2, span: 1 },
    ],
    undefined,
    [],
  ],
  ['a whole second, and a finer time in it', [{ span: 1e9 }, { ms: 900 }, { ms: 1000 }], undefined, [[0, 1]]],
  ['a tiebreak that differs', [{ tiebreak: 1 }, { tiebreak: 2 }], 'seq', []],
  ['a tiebreak that repeats', [{ tiebreak: 1 }, { tiebreak: 2 }, { tiebreak: 2 }], 'seq', [[1, 2]]],
  ['a tiebreak that one lacks', [{ tiebreak: 1 }, { tiebreak: 2 }, {}], 'seq', [[0, 2]]],
  ['offsets in one file', [inFile('a', 1), inFile('a', 2)], 'log.offset', []],
  ['offsets in two files', [inFile('a', 1), inFile('b', 2)], 'log.offset', [[0, 1]]],
])('ties among %s', (_, entries, tiebreakField, ties) => {
  expect(findTies(entries.map(at), tiebreakField, []).map(({ first, last }) => [first, last])).toEqual(ties);
});

test('a tie counts the entries that were not fetched', () => {
  const unfetched = { ms: 0, nanos: 0, span: 1e6, total: 500 };
  expect(findTies([at({}), at({ ms: 1 })], undefined, [unfetched])).toEqual([
    { first: 0, last: 0, total: 500, span: 1e6, counted: true },
  ]);
});
