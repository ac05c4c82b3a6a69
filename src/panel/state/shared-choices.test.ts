import { expect, test } from 'vitest';
import { savedChoices } from './choices';
import { readShared, writeShared } from './shared-choices';

test('a link carries the choices, and no log text', () => {
  const choices = {
    ...savedChoices(undefined),
    field: 'user <value>',
    scope: ['pod'],
    counts: { older: 9000, newer: 0 },
    hidden: ['secret'],
  };
  const text = writeShared(choices, { oldestFirst: true });
  expect(text).toBe('{"field":"user <value>","older":500,"newer":0,"scope":["pod"],"oldestFirst":true}');
  expect(readShared(text).value).toMatchObject({
    choices: {
      field: 'user <value>',
      scope: ['pod'],
      counts: { older: 500, newer: 0 },
      columns: [],
      foldsRepeats: false,
    },
    display: { oldestFirst: true, wrapsLines: false },
  });
});

test.each([
  ['{"older":10000,"newer":1}', '“older”'],
  ['{"older":1,"newer":1,"scope":[{}]}', '“scope.0”'],
  [`{"older":1,"newer":1,"field":"${'x'.repeat(501)}"}`, '“field”'],
  ['{"older":1,"ne', 'cut short'],
  ['null', 'damaged'],
])('a bad link gets a message: %#', (text, cause) => {
  expect(readShared(text).problem).toContain(cause);
});

test('what a link has no say in is dropped', () => {
  expect(readShared('{"older":1,"newer":1,"hidden":["x"],"oneOfMany":true}').value.choices).not.toHaveProperty(
    'hidden',
  );
});
