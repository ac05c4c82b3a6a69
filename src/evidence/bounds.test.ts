import { expect, test } from 'vitest';
import { boundsOf } from './bounds';

const uuid = (n) => `${String(n).padStart(4, 'a')}e75a-125e-4f5e-a858-eb9ba89727f8`;
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n)).flat();

/** A number is a pause in ms, and other lines are 2 ms apart. The anchor starts with `>`. */
function cut(script, name = 'thread', isCut = { older: true, newer: true }) {
  let [ms, from] = [0, undefined];
  const entries = script.flatMap((line, n) => {
    ms += typeof line === 'number' ? line : 2;
    if (typeof line === 'number') return [];
    const entry = {
      index: 'i',
      id: `${n}`,
      ms,
      nanos: 0,
      span: 1e6,
      source: { message: line.replace(/^>/, '') },
      computed: {},
    };
    if (line.startsWith('>')) from = entry;
    return entry;
  });
  const found = boundsOf({
    stream: { name, sourceFields: [{ field: 'pod', value: 'a' }], ids: [] },
    from,
    entries,
    isCut,
  });
  return found.doubt ?? found.entries.map(({ source }) => source.message);
}

const among = (usual, own) => [...times(12, usual), ...own, ...times(12, (n) => usual(n + 12))];
const unnamed = () => ['alpha', 'beta', 'gamma', 900];
const named = () => ['GET /a', 'reading', 300, 'writing', 'Completed 200'];
const task = (n) => [`Task t[${uuid(n)}] succeeded in 0.001s`];

test.each([
  ['pauses alone', among(unnamed, ['alpha', '>oops', 'gamma', 900]), ['alpha', 'oops', 'gamma']],
  ['a long wait within it', among(unnamed, ['alpha', 30_000, '>timeout', 'gamma', 900]), ['alpha', 'timeout', 'gamma']],
  ['no closing line of its own', among(unnamed, ['alpha', '>died', 900]), ['alpha', 'died']],
  ['a line between two', among(unnamed, ['>cleaning', 900]), 'between'],
  [
    'a pool that never rests, and a slow step',
    among(named, ['POST /b', '>reading', 300, 'writing', 'Completed 500']),
    ['POST /b', 'reading', 'writing', 'Completed 500'],
  ],
  [
    'first words that are alike',
    among(() => ['Request starting', 'work', 'Request finished'], ['Request starting', '>oops', 'Request finished']),
    ['Request starting', 'oops', 'Request finished'],
  ],
  [
    'a closing line alone, in batches',
    among((n) => [...task(2 * n), ...task(2 * n + 1), ...(n % 4 ? [] : [900, 'polling'])], ['>oops', ...task(99)]),
    ['oops', ...task(99)],
  ],
  [
    'requests inside it',
    among(task, ['>fetching', 200, ...task(97), ...task(98), `Task t[${uuid(99)}] succeeded in 0.21s`]),
    ['fetching', `Task t[${uuid(99)}] succeeded in 0.21s`],
  ],
  [
    'an event loop',
    among(
      (n) =>
        n % 2 ? ['GET /a', 'GET /b', 'reading', 'reading', 'Completed 200', 'Completed 200', 900] : [...named(), 900],
      ['GET /a', 'GET /b', '>oops', 'Completed 200', 'Completed 500', 900],
    ),
    'overlap',
  ],
  [
    'one overlap among many',
    among(() => [...named(), 900], ['GET /a', 'GET /b', '>oops', 'Completed 200', 'Completed 500', 900]),
    'overlap',
  ],
  ['lines that are all alike', among(() => ['tick'], ['>tick']), 'unbounded'],
  ['a burst between two silences', ['old', 60_000, 'hello', '>oops', 'bye', 60_000, 'new'], ['hello', 'oops', 'bye']],
  [
    'a stack trace in it',
    among(unnamed, ['alpha', 'ERROR oops', 'java.io.IOException: x', '>\tat a.B.c(B.java:1)', 'gamma', 900]),
    ['alpha', 'ERROR oops', 'java.io.IOException: x', '\tat a.B.c(B.java:1)', 'gamma'],
  ],
])('the request, given %s', (_, script, expected) => {
  expect(cut(script)).toEqual(expected);
});

const one = (n) => [`GET /n${n}`, 'reading', 'Completed 200', 900];
const pair = ['GET /p', 'GET /q', 'Completed 200', 'Completed 200', 900];

test.each([
  [
    'a later line names the other',
    ['GET /a', '>GET /b', 'Completed 200', 'sent /a', 'Completed 200'],
    ['GET /b', 'Completed 200'],
  ],
  ['either may have closed', ['GET /a', 'GET /b', 'Completed 200', '>reading', 'Completed 200'], 'overlap'],
  ['its line is also logged while idle', [...pair, 'tick', 900, 'GET /a', '>tick', 'Completed 200'], 'overlap'],
  [
    'an earlier one has died',
    [...pair, 'GET /x', 60_000, 'GET /a', '>oops', 'Completed 200'],
    ['GET /a', 'oops', 'Completed 200'],
  ],
  ['one began before what was read', [...pair, 'GET /a', '>oops', 'Completed 200', 'Completed 200'], 'overlap'],
  [
    'most name the same file',
    [
      ...times(6, () => ['GET /a /all', 'Completed 200']),
      'GET /a /all',
      'GET /b',
      '>sent /all',
      'Completed 200',
      'Completed 200',
    ],
    'overlap',
  ],
])('among requests that overlap, where %s', (_, script, expected) => {
  expect(cut(among(one, script))).toEqual(expected);
});

test('a stream that is seldom seen idle may have any number running', () => {
  expect(cut([...pair, 'GET /a', '>oops', 'Completed 200'])).toBe('overlap');
});

test('a whole source has bounds only where its words say that requests close', () => {
  const script = among((n) => ['alpha', 'beta', ...['x', 'y', 'z'].slice(0, n % 4), 900], ['alpha', '>beta', 900]);
  expect([cut(script), cut(script, 'source')]).toEqual([['alpha', 'beta'], 'unbounded']);
});
