import { expect, test } from 'vitest';
import { inTextQuery } from './text-queries';

test.each([
  ['text', true],
  ['match_only_text', true],
  ['pattern_text', false],
  ['keyword', false],
])('the words of a %s field can be searched for: %s', (type, can) => {
  const mapping = [{ name: 'message', types: [type], searchable: true }];
  expect(['message:user', 'user <value>'].map((field) => inTextQuery(field, mapping, {}) !== undefined)).toEqual([
    can,
    can,
  ]);
});
