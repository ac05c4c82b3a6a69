import { expect, test } from 'vitest';
import { readLink, writeLink } from './link';
import { defaultsIn } from './table';

test('a link carries the settings, and no log text', () => {
  const chosen = { field: 'user <value>', newer: 0, scope: ['pod'], withinMs: 9000, oldestFirst: true };
  const text = writeLink({ ...defaultsIn('view'), ...chosen, older: 9000, hidden: ['secret'], rowHeight: 90 });
  expect(text).toBe(
    '{"field":"user <value>","older":500,"newer":0,"scope":["pod"],"withinMs":9000,"oldestFirst":true}',
  );
  expect(readLink(text).settings).toMatchObject({
    ...chosen,
    older: 500,
    columns: [],
    foldsRepeats: false,
    wrapsLines: false,
  });
});

test.each([
  ['{"older":10000,"newer":1}', '“older”'],
  ['{"older":1,"newer":1,"scope":[{}]}', '“scope.0”'],
  [`{"older":1,"newer":1,"field":"${'x'.repeat(501)}"}`, '“field”'],
  ['{"older":1,"ne', 'cut short'],
  ['null', 'damaged'],
])('a bad link gets a message: %#', (text, cause) => {
  expect(readLink(text).problem).toContain(cause);
});

test('what a link has no say in is dropped', () => {
  expect(readLink('{"older":1,"newer":1,"hidden":["x"],"oneOfMany":true}').settings).not.toHaveProperty('hidden');
});
