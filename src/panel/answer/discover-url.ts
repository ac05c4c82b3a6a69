import { MINUTE, NANOS_PER_MS } from '../../entries/time';
import type { RankedValue } from '../../lookup/values';
import { anywhereQuery } from '../../search/anywhere-query';
import type { DataViewClient } from '../host';
import { shownText, visibleLine } from '../text/visible';

const MARGIN = 15 * MINUTE;

/** Discover on every entry that holds a value, around its entry and the anchor. */
export function discoverUrlFor(
  dataView: DataViewClient,
  field: string,
  { value, entry, distance }: RankedValue,
): string | undefined {
  const times = [entry.ms, entry.ms - Math.round(distance / NANOS_PER_MS)];
  const range: [number, number] = [Math.max(0, Math.min(...times) - MARGIN), Math.max(...times) + MARGIN];
  return dataView.discoverUrl(anywhereQuery(field, value), `holds ${visibleLine(shownText(value), 60)}`, range);
}
