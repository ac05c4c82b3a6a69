import { expect, test } from 'vitest';
import { chosenValue } from './chosen-field';
import { fieldFor, wordsIn } from './pointing';
import { readingOf } from './reading';
import { passesWords, wordsTyped } from './words';

const PREFIX = '2024-03-05T10:00:00.042Z DEBUG 48 --- [exec-6] c.e.s.Basket : ';
const entryOf = (words, more) => ({ source: { message: PREFIX + words, ...more }, computed: {} });

function pointAt(entry, value, others = []) {
  const text = readingOf(entry).message;
  return fieldFor(entry, { text, start: text.lastIndexOf(value), end: text.lastIndexOf(value) + value.length }, others);
}

test.each([
  ['GET "/api/a?x=1", parameters={}', 'GET|/api/a?x=1|parameters'],
  ['user:ann@shop.test paid 10.5 at 10:00:00.', 'user|ann@shop.test|paid|10.5|at|10:00:00'],
  ['注文A-77120を受付、会員番号：m204', '注文|A-77120|を受付|会員番号|m204'],
])('the words of %s', (text, words) => {
  expect(wordsIn(text).map(({ start, end }) => text.slice(start, end))).toEqual(words.split('|'));
});

// The line and the value that is pointed at, and what is then found in other lines.
test.each([
  ['GET "/a", parameters={}', '/a', { 'POST "/b", parameters={masked}': '/b', 'Using "json"': undefined }],
  ['GET /a 200', '/a', { 'DELETE /b/7 404': '/b/7' }],
  ['Completed 200 OK', '200', { 'Completed 404 NOT_FOUND': '404' }],
  ['paid user=ann', 'ann', { 'user="bob b" left': 'bob b' }],
  ['[query][Route: r-1]', 'r-1', { '[find][Route: r-2 , x]': 'r-2' }],
  ['sent {"cart":{"id":7}}', '7', { 'got {"id":1,"cart":{"id":8}}': 8 }],
  ['Task shop.pay[3f-1] succeeded', 'shop.pay', { 'Task shop.mail[9a-2] raised': 'shop.mail' }],
])('in %s, %s', (words, value, elsewhere) => {
  const others = Object.keys(elsewhere).map((each) => entryOf(each));
  for (const loaded of [[], others]) {
    const field = pointAt(entryOf(words), value, loaded);
    expect(
      others.map((other) => chosenValue(other, field)),
      field,
    ).toEqual(Object.values(elsewhere));
  }
});

test('a word that differs between lines of one kind is not relied on', () => {
  const others = ['Letter from bob to kim sent', 'Parcel moved to depot'].map((each) => entryOf(each));
  const field = pointAt(entryOf('Letter from ann to eve sent'), 'eve', others);
  expect(others.map((other) => chosenValue(other, field))).toEqual(['kim', undefined]);
});

test('a number among numbers is found by its place', () => {
  const field = pointAt(entryOf('Timings 12 34'), '34');
  expect([field, chosenValue(entryOf('Timings 5 6'), field)]).toEqual(['Timings <any> <value>', '6']);
});

test('a field that was parsed from the text is used, and one that is equal by chance is not', () => {
  const [own, other] = [entryOf('GET /cart', { path: '/cart' }), entryOf('PUT /pay', { path: '/pay' })];
  expect(pointAt(own, '/cart', [other])).toBe('path');
  expect(pointAt(entryOf('Calling cart', { app: 'cart' }), 'cart', [entryOf('ready', { app: 'shop' })])).toBe(
    'Calling <value>',
  );
});

test('in an opened entry, a value is its field, a key in it, or a part of the prefix', () => {
  const entry = entryOf('ready', { user: 'ann', query: 'a=1&cart=77' });
  const at = (field, value) => {
    const text = entry.source[field];
    return fieldFor(entry, { field, text, start: text.indexOf(value), end: text.indexOf(value) + value.length }, []);
  };
  expect([at('user', 'ann'), at('query', '77'), at('message', 'exec-6')]).toEqual([
    'user',
    'query:cart',
    'head:thread',
  ]);
});

test.each([
  ['cart', true],
  ['EXEC-6 nothing', true],
  ['-health', true],
  ['cart -empty', false],
  ['-"is empty"', false],
  ['"-1"', true],
  ['cart*', false],
  ['-', true],
])('Find with %s keeps the entry: %s', (typed, isKept) => {
  expect(passesWords(entryOf('cart -1 is empty'), wordsTyped(typed))).toBe(isKept);
});
