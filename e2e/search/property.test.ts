// The oracle is the order in which entries were emitted. No comparator of the product takes part in it.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Table } from '../../src/panel/state/table';
import { idsOf } from '../../tools/drivers/direct-client';
import { T0 } from '../support/entries';
import { around, useEngine } from '../support/test-engine';

const testEngine = useEngine();

/** Steps between entries, in nanoseconds: from a tie to more than a month. */
const STEPS = [0n, 1n, 1000n, 40_000n, 1_000_000n, 300_000_000n, 3_600_000_000_000n, 3_000_000_000_000_000n];

const histories = fc.record({
  bursts: fc.array(
    fc.record({
      gap: fc.constantFrom(...STEPS),
      step: fc.constantFrom(...STEPS.slice(0, 6)),
      size: fc.constantFrom(1, 1, 2, 7, 30, 90),
    }),
    { minLength: 2, maxLength: 9 },
  ),
  indices: fc.array(
    fc.record({ shards: fc.integer({ min: 1, max: 4 }), digits: fc.constantFrom(0, 3, 6, 9), isNanos: fc.boolean() }),
    { minLength: 1, maxLength: 2 },
  ),
  tiebreak: fc.constantFrom('none', 'none', 'all', 'most'),
  pageSize: fc.constantFrom(10_000, 10_000, 40),
  spread: fc.array(fc.nat(), { minLength: 23, maxLength: 23 }),
  looks: fc.array(
    fc.record({
      anchor: fc.nat(),
      windows: fc.array(fc.tuple(fc.nat(60), fc.nat(60)), { minLength: 1, maxLength: 3 }),
    }),
    { minLength: 3, maxLength: 3 },
  ),
});

type History = typeof histories extends fc.Arbitrary<infer Value> ? Value : never;

function stamp(nanos: bigint, digits: number) {
  const second = new Date(Number(nanos / 1_000_000n)).toISOString().slice(0, 19);
  return `${second}${digits ? '.' : ''}${String(nanos % 1_000_000_000n)
    .padStart(9, '0')
    .slice(0, digits)}Z`;
}

function emit({ bursts, indices, tiebreak, spread }: History) {
  let now = BigInt(T0) * 1_000_000n;
  const times = bursts.flatMap(({ gap, step, size }) => {
    return Array.from({ length: size }, (_, n) => {
      now += n === 0 ? gap : step;
      return now;
    });
  });
  return times.map((time, n) => {
    const luck = spread[n % spread.length] ?? 0;
    const index = luck % indices.length;
    const hasSeq = tiebreak === 'all' || (tiebreak === 'most' && luck % 7 !== 0);
    const source = { '@timestamp': stamp(time, indices[index]?.digits ?? 3), ...(hasSeq && { seq: n }) };
    return { n, index, arrival: (luck + n * 7919) % 101, doc: { id: String(n), source } };
  });
}

/**
 * The entries that a window must not pass over. Among finer times, one logged in whole seconds stands at the start
 * of its second, which may be outside the window: a limit that docs/rows.md states.
 */
function placeable({ indices }: History, emitted: ReturnType<typeof emit>) {
  const isMixed = indices.some(({ digits }) => digits > 0);
  return emitted.filter(({ index }) => !isMixed || indices[index]?.digits !== 0).map(({ n }) => n);
}

/** Every pair is in emitted order or marked as tied, and no entry is missing between rows that are not marked. */
function expectTrue(table: Table, expected: number[]) {
  const rows = table.rows.toReversed().map(({ entry, isTied }) => ({ n: Number(entry?.id), isTied }));
  const shown = new Set(rows.map(({ n }) => n));
  expect(shown.size).toBe(rows.length);
  const wrongPairs = rows.flatMap((a, at) =>
    rows
      .slice(at + 1)
      .filter((b) => a.n > b.n && !(a.isTied && b.isTied))
      .map((b) => [a.n, b.n]),
  );
  expect(wrongPairs).toEqual([]);
  const sure = rows.filter(({ n, isTied }) => !isTied && expected.includes(n)).map(({ n }) => n);
  expect(expected.filter((n) => n > Math.min(...sure) && n < Math.max(...sure) && !shown.has(n))).toEqual([]);
}

test('no row is lost or repeated, and each pair is in true order or marked as tied', async () => {
  const seen = { exact: 0, tied: 0 };
  await fc.assert(
    fc.asyncProperty(histories, async (history) => {
      const emitted = emit(history);
      const specs = history.indices.map(({ shards, isNanos }, index) => ({
        shards,
        settings: { max_result_window: history.pageSize },
        properties: {
          '@timestamp': { type: isNanos && testEngine.engine.major !== 6 ? 'date_nanos' : 'date' },
          seq: { type: 'long' },
        },
        // Entries arrive out of order, so that the engine's own order is no help.
        docs: emitted
          .filter((each) => each.index === index)
          .sort((a, b) => a.arrival - b.arrival)
          .map(({ doc }) => doc),
      }));
      const direct = await testEngine.create(specs, { tiebreakField: history.tiebreak === 'none' ? undefined : 'seq' });
      for (const lookUp of history.looks) {
        const anchor = lookUp.anchor % emitted.length;
        const whole = await direct.lookUp(around(String(anchor), 1000, 1000));
        expect(whole.rows).toHaveLength(emitted.length);
        expect(whole.endings).toEqual({ older: 'end', newer: 'end' });
        expectTrue(whole, placeable(history, emitted));
        const [all, at] = [idsOf(whole), emitted.length - 1 - whole.centreAt];
        let table: Table | undefined;
        for (const [older, newer] of lookUp.windows) {
          table = await direct.lookUp(around(String(anchor), older, newer), table?.result);
          expectTrue(table, placeable(history, emitted));
          // However a window is reached, it is a slice of one order.
          expect(idsOf(table)).toEqual(all.slice(Math.max(0, at - older), at + newer + 1));
          seen[table.rows.some(({ isTied }) => isTied) ? 'tied' : 'exact']++;
        }
      }
      await testEngine.clear();
    }),
    {
      seed: Number(process.env.VICINITY_SEED ?? 20_240_305),
      numRuns: Number(process.env.VICINITY_RUNS ?? 30),
      endOnFailure: true,
    },
  );
  // Marking everything as tied would pass all of the above.
  expect(seen.exact).toBeGreaterThan(5);
  expect(seen.tied).toBeGreaterThan(5);
}, 900_000);
