import { expect, test } from 'vitest';
import { hasId, idsIn } from './correlation-ids';

const entryOf = (source) => ({ source, computed: {}, ms: 1709632800000 });

test.each([
  ['order 72330e75-125e-4f5e-a858-eb9ba89727f8 failed', [['72330e75-125e-4f5e-a858-eb9ba89727f8', 'random', 'order']]],
  ['TraceID: 37fe85493bcae898.', [['37fe85493bcae898', 'random', 'TraceID']]],
  [
    '[conn26] closed by u-4821',
    [
      ['conn26', 'named', 'conn'],
      ['u-4821', 'named', 'u'],
    ],
  ],
  [
    'sshd[812]: from 192.0.2.14',
    [
      ['812', 'plain', 'pid'],
      ['192.0.2.14', 'named', 'from'],
    ],
  ],
  ['mail to ann@example.com', [['ann@example.com', 'named', 'to']]],
  ['\u001B[32m7f3a9c21d4\u001B[0m done', [['7f3a9c21d4', 'random', '']]],
  ['2024-03-05 10:00:00,042 took 12ms or 1.5 of 3GiB in v1.2.3 at 1709632800042', []],
  ['parent 0000000000000000 uid 4294967295', []],
])('the ids of %j', (message, ids) => {
  expect(idsIn(entryOf({ message })).map(({ text, form, label }) => [text, form, label])).toEqual(ids);
});

test('a class name with digits is no random id', () => {
  expect(
    idsIn(entryOf({ message: 'in Http11Processor and Base64Encoder' })).filter(({ form }) => form === 'random'),
  ).toEqual([]);
});

test.each([
  [{ trace: '37fe85493bcae898' }, { message: 'parent=00-37fe85493bcae898-01' }, true],
  [{ trace: '37fe85493bcae898' }, { message: '37fe85493bcae8980' }, false],
  [{ ctx: 'conn26' }, { message: 'closing conn26' }, true],
  [{ ctx: 'conn26' }, { ctx: 'conn261' }, false],
  [{ seq: 50 }, { seq: '50' }, true],
  [{ seq: 50 }, { size: 50, message: 'seq 50' }, false],
])('the id of %j is in %j: %s', (anchor, other, isShared) => {
  expect(hasId(entryOf(other), idsIn(entryOf(anchor))[0])).toBe(isShared);
});
