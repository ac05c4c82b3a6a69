import { expect, test } from 'vitest';
import { keyInText, keysInText } from './in-text';
import { patternInText } from './patterns';

test.each([
  ['a=1&user=ann&b=2', 'user', 'ann'],
  ['Config(user=ann)', 'user', 'ann'],
  ['[user: ann]', 'user', 'ann'],
  ['user = ann; next', 'user', 'ann'],
  ['superuser=root', 'user', undefined],
  ['user.id=7', 'id', undefined],
  ['user_name=ann', 'user', undefined],
  ['{"user":null}', 'user', null],
  ['{"users":[{"id":1},{"id":2}]}', 'users.id', [1, 2]],
  ['user=ann', '', undefined],
])('in %s, the key %s', (text, key, value) => {
  expect(keyInText(text, key)).toEqual(value);
});

test.each([
  ['a=1 b.c="x y"', ['a', 'b.c']],
  ['if a==b', []],
  ['error: disk full at 10:00', []],
  ['k=1 {"a":{"b":2}}', ['k', 'a.b']],
])('the keys suggested from %s', (text, keys) => {
  expect(keysInText(text)).toEqual(keys);
});

test.each([
  ['user  failed', 'user <value> failed', undefined],
  ['[a] [b]', '[<value>]', 'a'],
  ['order ', 'order <value>', undefined],
  ['POST /b 201', '<method> <value>', '/b'],
  ['TARGET /b', '<method> <value>', undefined],
  ['moved ab-1 to 7 now', 'moved <any> to <value> now', '7'],
  ['saw <any> 7', 'saw <any> <value>', '7'],
  ['7 retries', '<value> retries', '7'],
])('in %s, the pattern %s', (text, pattern, value) => {
  expect(patternInText(text, pattern)).toEqual(value);
});

test('the quote that closes a text is no part of the last value in it', () => {
  expect(keyInText('Read "application/json;charset=UTF-8" to', 'charset')).toBe('UTF-8');
});
