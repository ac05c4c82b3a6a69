import { expect, test } from 'vitest';
import { traffic } from './costs';
import { main, partsNamed } from './speed';
import { timings } from './timings';

test('--only takes the parts that it names', () => {
  expect(partsNamed('traffic, timings')).toEqual([traffic, timings]);
});

test.each(['trafic', 'timings,trafic'])('--only %s is an error that lists the parts', async (typed) => {
  await expect(main(['--only', typed])).rejects.toThrow(
    'no part "trafic". The parts are timings, traffic, longWindow, idleCost, heap, opening, usualOpening, everyHit, comparing.',
  );
});
