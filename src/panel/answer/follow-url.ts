import { MINUTE, NANOS_PER_MS } from '../../entries/time';
import { followQuery } from '../../evidence/follow-query';
import type { RankedValue } from '../../lookup/values';
import type { DataViewClient } from '../host';
import { shownText, visibleLine } from '../text/visible';

const FOLLOW_MARGIN = 15 * MINUTE;

/** Discover on every entry that holds a value, around its entry and the anchor. */
export function followUrl(
  dataView: DataViewClient,
  field: string,
  { value, entry, distance }: RankedValue,
): string | undefined {
  const times = [entry.ms, entry.ms - Math.round(distance / NANOS_PER_MS)];
  const range: [number, number] = [Math.max(0, Math.min(...times) - FOLLOW_MARGIN), Math.max(...times) + FOLLOW_MARGIN];
  return dataView.discoverUrl(followQuery(field, value), `holds ${visibleLine(shownText(value), 60)}`, range);
}
