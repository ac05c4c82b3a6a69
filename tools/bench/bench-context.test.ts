import { expect, test } from 'vitest';
import { inTurns } from './bench-context';

test.each([2, 3, 4])('of %i pages, each goes before each other in half of the rounds', async (count) => {
  const pages = Array.from({ length: count }, (_, index) => `page ${index}`);
  let clock = 0;
  const times = await inTurns({ runs: 2 * count }, pages, async () => clock++);
  for (const [index, own] of times.entries()) {
    for (const other of times.slice(index + 1)) {
      expect(own.filter((time, round) => time < other[round])).toHaveLength(count);
    }
  }
});
