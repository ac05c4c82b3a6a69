// Puts a comparison's differences in their places among the rows.

import type { Difference } from '../../compare/difference';
import { type Entry, entryKey } from '../../entries/entry';
import type { Row } from './table';

/** A gap can be drawn only where `isWholeRequest`, since otherwise other rows may stand within it. */
export function markDifferences(rows: Row[], differences: Difference[], isWholeRequest: boolean): void {
  const byKey = new Map(
    rows.flatMap((row) => [row.key, ...(row.repeats ?? []).map(entryKey)].map((key) => [key, row])),
  );
  const mark = (entry: Entry | undefined, marks: Partial<Row>): void => {
    Object.assign((entry && byKey.get(entryKey(entry))) ?? {}, marks);
  };
  // Where two fall on one row, the likelier cause has it.
  for (const difference of differences.toReversed()) {
    const { kind, after, others } = difference;
    if (kind === 'missing') mark(after, { missing: difference });
    for (const { entry, gap } of [difference, ...others]) {
      if (kind === 'extra') mark(entry, { isExtra: true });
      if (gap && isWholeRequest) mark(entry, { gap: gap.took, usualGap: gap.usual });
    }
  }
}
