// A request logs its id from start to end. One that had ended before the anchor, or had not begun, is less likely.
import { chosenValue, fieldsBehind, isInText } from '../entries/chosen-field';
import { DIRECTIONS, type SortPosition, signOf } from '../entries/entry';
import { type Json, stringifyExact } from '../entries/json';
import { MINUTE } from '../entries/time';
import { compareEntries } from '../neighbours/order';
import { isSearchable } from '../search/mapping';
import { valueQuery } from '../search/narrowing';
import { allOf, anyOf } from '../search/queries';
import type { Connection, PageReader } from '../search/reader';

export const VALUES_TRACED = 10;
const ENTRIES_A_SIDE = 100;

export interface ExtentRequest {
  anchor: SortPosition;
  field: string;
  values: Json[];
}

/** Where a value's entries lie, within a minute of the anchor. A single entry says nothing either way. */
export type Extent = 'both sides' | 'one side' | 'unknown';

/** The extent of each value, in the order given. */
export async function readExtents(
  { anchor, field, values }: ExtentRequest,
  reader: PageReader,
  connection: Connection,
): Promise<Extent[]> {
  if (isInText(field) || !isSearchable(field, await connection.mapping(), reader.source))
    return values.map(() => 'unknown');
  const wanted = anyOf(...values.map((value) => valueQuery(field, value)));
  const pages = await Promise.all(
    DIRECTIONS.map((direction) => {
      const range = reader.within(anchor.ms + Number(direction === 'newer'), anchor.ms + signOf(direction) * MINUTE);
      return reader.page({ query: allOf(range, wanted), direction, size: ENTRIES_A_SIDE, only: fieldsBehind(field) });
    }),
  );
  const isWhole = pages.every(({ full, gaps }) => !full && gaps.length === 0);
  const seen = pages
    .flatMap(({ entries }) => entries)
    .map((entry) => ({
      key: stringifyExact(chosenValue(entry, field) ?? null),
      isOlder: compareEntries(entry, anchor) < 0,
    }));
  return values.map((value) => {
    const key = stringifyExact(value);
    const sides = seen.filter((each) => each.key === key).map(({ isOlder }) => isOlder);
    if (new Set(sides).size > 1) return 'both sides';
    return isWhole && sides.length > 1 ? 'one side' : 'unknown';
  });
}
