import { expect, test } from 'vitest';
import { planStretch, reachesEnds } from './stretch';

test('a stretch reaches the close hits on each side, and not the far ones', () => {
  expect(planStretch(1000, [0, 900, 1000, 1020, 9000], 30, 2)).toEqual({
    span: [900, 1020],
    sizes: { older: 130, newer: 70 },
  });
});

test.each([undefined, 0])('with a spacing of %s, nothing is read for other hits', (spacing) => {
  expect(planStretch(1000, [999, 1000, 1001], 30, spacing)).toEqual({
    span: [1000, 1000],
    sizes: { older: 55, newer: 55 },
  });
});

test('a full page reaches only as far as its last whole millisecond', () => {
  const stretch = { older: [{ ms: 40 }], newer: [{ ms: 60 }], isCut: { older: true, newer: false }, range: [0, 100] };
  expect(reachesEnds(stretch, [41, 100])).toEqual({ older: true, newer: true });
  expect(reachesEnds(stretch, [40, 101])).toEqual({ older: false, newer: false });
});
