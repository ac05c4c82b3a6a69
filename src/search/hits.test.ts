import { expect, test } from 'vitest';
import { LARGE_ENTRIES } from '../../tools/sample/large-entries';
import { choosableIn, chosenValue } from '../entries/chosen-field';
import { idsIn } from '../entries/correlation-ids';
import { readingOf } from '../entries/reading';
import { firstDialect } from './dialect';
import { entryOf } from './hits';

const SOURCE = { timeField: '@timestamp', filters: [], kept: {}, excludes: [] };
const read = (_source) => entryOf({ _source, sort: [0, 0] }, SOURCE, firstDialect(SOURCE), true);

// Work in the square of the size would run past the test's time limit. `npm run bench:size` has the figures.
test.each(Object.entries(LARGE_ENTRIES))('a megabyte of %s is read whole', (_, make) => {
  const entry = read({ ...make(1e6), ref: 'u-4821' });
  expect(readingOf(entry)).toMatchObject({ message: expect.stringMatching(/./), problem: undefined });
  expect([choosableIn(entry).includes('ref'), chosenValue(entry, 'message:absent')]).toEqual([true, undefined]);
  expect(idsIn(entry).length).toBeLessThanOrEqual(2000);
});

test('a long list gives all its values, and leaves room for the ids after it', () => {
  const entry = read({ ...LARGE_ENTRIES['a list of small objects'](1_200_000), note: 'for order A-77120' });
  expect(chosenValue(entry, 'items.id')).toHaveLength(50_000);
  expect(idsIn(entry).map(({ text }) => text)).toContain('A-77120');
});

test('a stored field that is nested too deeply is left out, and the entry says so', () => {
  const entry = read({ message: 'hello', deep: JSON.parse(`${'['.repeat(6000)}${']'.repeat(6000)}`) });
  expect(JSON.stringify(entry.source)).toBe('{"message":"hello"}');
  expect(readingOf(entry)).toMatchObject({ message: 'hello', problem: expect.stringContaining('nested too deeply') });
});

test('an entry whose reading throws says so', () => {
  const source = Object.defineProperty({}, 'message', { enumerable: true, get: () => JSON.parse('{') });
  expect(readingOf({ source, computed: {} }).problem).toContain('This entry could not be read');
});
