// The entries that have the chosen field.
import { chosenValue, isFilledIn } from '../entries/chosen-field';
import { type Direction, distinctEntries, type Entry, entryKey, type SortPosition } from '../entries/entry';
import { type Json, stringifyExact } from '../entries/json';
import { compareInstants, type Instant, nanosBetween } from '../entries/time';
import { compareEntries } from '../neighbours/order';

/** An entry that has the chosen field. */
export interface EntryWithField {
  entry: Entry;
  value: Json;
  /** The same for equal values. */
  valueId: string;
  /** Nanoseconds from the centre; negative when older. */
  distance: number;
  side: Direction;
}

export function valueIdOf(value: Json): string {
  return stringifyExact(value);
}

/** A bare time counts as just before the entries of that time. */
export function isOlder(entry: Entry, centre: Instant | SortPosition): boolean {
  return ('id' in centre ? compareEntries(entry, centre) : compareInstants(entry, centre)) < 0;
}

/** Nearest first. Among equal times the order of the log decides, and then the older side. */
export function withFieldAmong(entries: Entry[], field: string, centre: Instant | SortPosition): EntryWithField[] {
  const others = distinctEntries(entries).filter((entry) => !('id' in centre) || entryKey(entry) !== entryKey(centre));
  return others
    .flatMap((entry): EntryWithField[] => {
      const value = field ? chosenValue(entry, field) : undefined;
      if (!isFilledIn(value)) return [];
      const side = isOlder(entry, centre) ? 'older' : 'newer';
      return [{ entry, value, valueId: valueIdOf(value), distance: nanosBetween(centre, entry), side }];
    })
    .sort(
      (a, b) =>
        Math.abs(a.distance) - Math.abs(b.distance) ||
        Number(a.side === 'newer') - Number(b.side === 'newer') ||
        (a.side === 'older' ? -1 : 1) * compareEntries(a.entry, b.entry),
    );
}

export function firstOfEachValue<T extends { valueId: string }>(withField: T[]): T[] {
  const seen = new Set<string>();
  return withField.filter(({ valueId }) => !seen.has(valueId) && seen.add(valueId));
}
