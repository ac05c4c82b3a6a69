// Where a request's time went: the few gaps between its entries that are long.
import { compareInstants, nanosBetween } from '../../entries/time';
import type { Row } from './table';

const LEAST_SHARE = 0.1;
/** Among steps that all take about as long, none stands out. */
const TIMES_USUAL = 3;
/** Two entries that were timed to the second can be a second apart by rounding alone. */
const TIMES_PRECISION = 2;

/** `rows` are a whole request's, oldest first. */
export function markLongGaps(rows: Row[]): void {
  const entries = rows
    .flatMap((row) => (row.entry ? [row.entry, ...(row.repeats ?? [])] : []).map((entry) => ({ row, entry })))
    .sort((a, b) => compareInstants(a.entry, b.entry));
  const gaps = entries.slice(1).map((after, at) => {
    const before = entries[at] ?? after;
    return { before, after, nanos: nanosBetween(before.entry, after.entry) };
  });
  const lengths = gaps.map(({ nanos }) => nanos).sort((a, b) => a - b);
  const total = lengths.reduce((sum, nanos) => sum + nanos, 0);
  const least = Math.max(LEAST_SHARE * total, TIMES_USUAL * (lengths[Math.floor((lengths.length - 1) / 2)] ?? 0));
  for (const { before, after, nanos } of gaps) {
    const precision = Math.max(before.entry.span, after.entry.span);
    if (nanos >= Math.max(least, TIMES_PRECISION * precision) && before.row !== after.row) after.row.gap = nanos;
  }
}
