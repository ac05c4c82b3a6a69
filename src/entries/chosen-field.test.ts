import { describe, expect, test } from 'vitest';
import { choosableIn, chosenValue, nearestName, resolveField } from './chosen-field';
import { leavesOf } from './fields';
import { parseExact, stringifyExact } from './json';

const read = (source, field) => chosenValue({ source, computed: {} }, field);

test.each([
  ['nested', { a: { b: { c: 1 } } }, 1],
  ['as a dotted key', { 'a.b.c': 1 }, 1],
  ['half and half', { a: { 'b.c': 1 } }, 1],
  ['inside a list of objects', { a: [{ b: { c: 1 } }, { 'b.c': 2 }, {}] }, [1, 2]],
  ['nowhere', { a: { b: 'c' } }, undefined],
])('a field stored %s', (_, source, value) => {
  expect(read(source, 'a.b.c')).toEqual(value);
});

test('an alias or a pass-through name is not suggested beside its field, and can still be chosen', () => {
  const entry = {
    source: { body: { text: 'paid' }, attributes: { 'http.status': 200 }, retries: 1 },
    computed: { message: 'paid', 'http.status': 200, 'data_stream.type': 'logs', attempt: 1 },
  };
  expect(choosableIn(entry)).toEqual(['body.text', 'attributes.http.status', 'retries', 'data_stream.type', 'attempt']);
  expect([chosenValue(entry, 'http.status'), chosenValue(entry, 'message')]).toEqual([200, 'paid']);
});

test('__proto__ is an ordinary key', () => {
  const source = parseExact('{"__proto__":{"x":1}}');
  expect([read(source, '__proto__.x'), read(source, 'x'), read({}, 'constructor')]).toEqual([1, undefined, undefined]);
  expect([...leavesOf({ source, computed: {} })]).toEqual([['__proto__.x', 1]]);
});

test('long integers keep their digits, and text that looks like one stays text', () => {
  const text = '{"a":9007199254740993,"b":[-12345678901234567890],"c":": 9007199254740993","d":0.12345678901234568}';
  expect(stringifyExact(parseExact(text))).toBe(text);
});

describe('values inside text', () => {
  test.each([
    ['got {"user":{"id":7}} back', 'message:user.id', 7],
    ['login other_user=no user=ann, ok', 'message:user', 'ann'],
    ['login user="ann \\"a\\" lee" ok', 'message:user', 'ann "a" lee'],
    ["login user: 'ann lee'", 'message:user', 'ann lee'],
    ['cut short {"user": "ann", "rest', 'message:user', 'ann'],
    ['user= next=1', 'message:user', ''],
    ['the user left', 'message:user', undefined],
    ['cart of user 7 a failed', 'cart of user <value> failed', '7 a'],
    ['user unknown, so user 7 failed', 'user <value> failed', '7'],
    ['took 12 ms', '<value> ms', '12'],
    ['order o-1 placed', 'order <value>', 'o-1'],
    ['a.* x', '.* <value>', 'x'],
    ['cart of user 7 saved', 'cart of user <value> failed', undefined],
  ])('%s | %s', (message, field, value) => {
    expect(read({ message }, field)).toEqual(value);
  });

  test('the keys that are seen are suggested', () => {
    const source = { message: 'at 10:00 error: a=1 b: "x" {"c":{"d":1}}' };
    expect(choosableIn({ source, computed: {} })).toEqual(['message', 'message:a', 'message:b', 'message:c.d']);
  });

  test('text made to trap a backtracking matcher is read to its end', () => {
    const message = `${'user "a '.repeat(500_000)}user=x`;
    expect([read({ message }, 'message:user'), read({ message }, 'user <value> failed')]).toEqual(['x', undefined]);
  });
});

describe('a field as people type it', () => {
  const names = new Set(['payload.fields.user', 'message', 'message:cart', 'Host', 'HOST']);
  test.each([
    ['payload.fields.user', 'payload.fields.user'],
    ['._source.payload.fields.user', 'payload.fields.user'],
    ['payload.fields.user.keyword', 'payload.fields.user'],
    ['  payload. fields.user\u00A0', 'payload.fields.user'],
    ['Payload.Fields.USER', 'payload.fields.user'],
    ['payload.fields', 'payload.fields'],
    ['host', 'host'],
    ['"payload.fields.user"', 'payload.fields.user'],
    ['payload.fields.user:', 'payload.fields.user'],
    ['"payload.fields.user": ', 'payload.fields.user'],
    ['payload.fields.user : *', 'payload.fields.user'],
    ['cart', 'message:cart'],
    ['message.cart', 'message:cart'],
    ['message.unseen', 'message:unseen'],
  ])('%s', (typed, field) => {
    expect(resolveField(typed, names).field).toBe(field);
  });
});

test.each([
  ['who.acount', 'who.account'],
  ['hwo.account', 'who.account'],
  ['tenant', undefined],
])('the name nearest to %s', (typed, name) => {
  expect(nearestName(typed, ['who.agent', 'who.account', 'message'])).toBe(name);
});
