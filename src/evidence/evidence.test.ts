import { expect, test } from 'vitest';
import { weighEvidence } from './evidence';

const UUID = '72330e75-125e-4f5e-a858-eb9ba89727f8';
const entryOf = (message) => ({ source: { message }, computed: {} });

test.each([
  [
    'nearness alone',
    'failed',
    [
      ['near', 1, ''],
      ['far', 2, ''],
    ],
    ['near', 'near', false],
  ],
  [
    'a shared identifier',
    `failed ${UUID}`,
    [
      ['near', 1, ''],
      ['far', 9, UUID],
    ],
    ['far', 'shared', true],
  ],
  [
    'an identifier that two values share',
    UUID,
    [
      ['a', 1, UUID],
      ['b', 2, UUID],
    ],
    ['a', 'shared', false],
  ],
  [
    'a mention',
    'order o-12345678 failed',
    [
      ['o-87654321', 1, ''],
      ['o-12345678', 9, ''],
    ],
    ['o-12345678', 'mentioned', true],
  ],
])('ranking by %s', (_, anchor, holders, first) => {
  const inWindow = holders.map(([value, distance, text]) => ({
    key: value,
    value,
    distance,
    side: 'newer',
    entry: entryOf(text),
  }));
  const [{ sighting, evidence, isStrong }] = weighEvidence({
    anchor: entryOf(anchor),
    inWindow,
    elsewhere: [],
    exhausted: [UUID],
  });
  expect([sighting.value, evidence.kind, isStrong]).toEqual(first);
});
