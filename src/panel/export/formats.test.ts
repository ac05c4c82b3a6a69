import { expect, test } from 'vitest';
import { longInteger } from '../../entries/json';
import { asCsv, asFinding, asLog, asMarkdown, asNdjson, asValues } from './formats';

function exportOf(values, incomplete) {
  const records = values.map((value, n) => ({
    facts: { n: -n },
    laterFacts: {},
    chosen: [value],
    line: [{ logged: value }],
    logLine: value,
  }));
  const [notes, finding] = [[], values];
  return {
    title: 'Title',
    fields: ['=f'],
    headings: ['=f'],
    records,
    notes,
    finding,
    values: { list: values },
    summary: 'summary',
    incomplete,
  };
}

test('CSV keeps records intact, and runs no formula', () => {
  const values = [
    'a,"b"\nç',
    '=1+1',
    '+1',
    '-1',
    '@x',
    ' =1',
    '\t1',
    '＝1',
    -1,
    longInteger('9007199254740993'),
    undefined,
  ];
  expect(asCsv(exportOf(values)).split('\r\n')).toEqual([
    `\uFEFF"'=f","n","incomplete"`,
    '"a,""b""\nç",0,',
    `"'=1+1",-1,`,
    `"'+1",-2,`,
    `"'-1",-3,`,
    `"'@x",-4,`,
    `"' =1",-5,`,
    `"'\t1",-6,`,
    `"'＝1",-7,`,
    '-1,-8,',
    '9007199254740993,-9,',
    ',-10,',
    '',
  ]);
});

test('values come one a line', () => {
  expect(asValues(exportOf(['a', undefined, 'b\nc', '', 0, { a: [1] }]))).toBe('a\n"b\\nc"\n""\n0\n{"a":[1]}');
});

test('in Markdown, log text stays inside its cell and its code span', () => {
  const rows = asMarkdown(exportOf(['a|b\n@here', '`[x](y)``', 'a\\|b']))
    .split('\n')
    .slice(4, 7);
  expect(rows).toEqual(['| `a\\|b↵@here` |', '| ``` `[x](y)`` ``` |', '| `a\\\\\\|b` |']);
});

test('NDJSON keeps long integers', () => {
  expect(asNdjson(exportOf([longInteger('9007199254740993')]))).toBe('{"n":0,"fields":{"=f":9007199254740993}}\n');
});

test('in a finding or a log, an entry cannot add a line or mention anyone', () => {
  expect(asFinding(exportOf(['a\nb', 'ask @here', 'ann@example.com']))).toBe('a↵b\n`ask @here`\nann@example.com');
  expect(asLog(exportOf(['a\n# Value: forged']))).toBe('# Title\na\n  # Value: forged');
});

test('a later column of a CSV never takes the name of a chosen field', () => {
  const table = {
    ...exportOf([]),
    fields: ['service'],
    records: [{ chosen: ['a'], facts: {}, laterFacts: { service: 'b' } }],
  };
  expect(asCsv(table)).toBe('\uFEFF"service","incomplete","vicinity_service"\r\n"a",,"b"\r\n');
});

test.each([asValues, asLog, asMarkdown, asCsv, asNdjson])('%o says when the result is incomplete', (format) => {
  expect(format(exportOf(['a'], 'A shard failed.'))).toContain('A shard failed.');
});
