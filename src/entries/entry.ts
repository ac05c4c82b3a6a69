import type { Json, JsonObject } from './json';
import { oncePer } from './memo';
import type { LoggedTime } from './time';

export type Direction = 'older' | 'newer';
export const DIRECTIONS: readonly Direction[] = ['older', 'newer'];

export type Sides<T> = Record<Direction, T>;

export function bothSides<T>(make: (direction: Direction) => T): Sides<T> {
  return { older: make('older'), newer: make('newer') };
}

/** +1 toward newer entries, -1 toward older ones. */
export function signOf(direction: Direction): 1 | -1 {
  return direction === 'newer' ? 1 : -1;
}

/** What a page knows of an entry. The context page's address gives the id alone. */
export interface EntryRef {
  id: string;
  index?: string;
  /** Saves a lookup when given. */
  ms?: number;
}

/** Which part of a cut line an entry is. */
export interface Piece {
  id: string;
  /** From 1. */
  ordinal: number;
  mayBeLast: boolean;
}

/** All that fixes an entry's place in the order. */
export interface SortPosition extends LoggedTime {
  index: string;
  id: string;
  tiebreak: Json;
  /** The stored field that gave its finer time or its tiebreak, where the engine's sort did not. */
  orderField?: string;
  piece?: Piece;
  /** Order of arrival within a shard. */
  arrival: number;
  /** The engine's own sort values, for paging. */
  sort: Json[];
}

export interface Entry extends SortPosition {
  source: JsonObject;
  /** Runtime, scripted and other fields that `source` lacks, by dotted name. */
  computed: JsonObject;
  /** False when only some fields were fetched. */
  whole: boolean;
  /** Fields whose long integers lost digits on the way and could not be restored. */
  rounded?: string[];
  /** The fields that were fetched from doc values, since `_source` does not hold them. */
  docValues?: string[];
  /** The field that the user has named as the message. */
  messageField?: string;
  /** For a piece: its whole line, once all of that has been read. */
  uncut?: { field: string; text: string; pieces: number };
  /** A filter has left out the entry that was read just before it. */
  followsSkipped?: boolean;
  /** Why a part of it was left out. */
  problem?: string;
  /** The mapping type, which Kibana 6 needs in a link. */
  type?: string;
}

export function entryKey(entry: { index: string; id: string }): string {
  // An index name cannot hold a space.
  return `${entry.index} ${entry.id}`;
}

export const keysOf = oncePer(
  (entries: { index: string; id: string }[]): Set<string> => new Set(entries.map(entryKey)),
);

export function isSameEntry(a: EntryRef | undefined, b: EntryRef | undefined): boolean {
  return a?.id === b?.id && a?.index === b?.index;
}

export function refOf({ id, index, ms }: EntryRef): EntryRef {
  return { id, index, ms };
}

export function timesOf(refs: EntryRef[] = []): number[] {
  return refs.flatMap(({ ms }) => ms ?? []);
}

export function sortPositionOf({
  index,
  id,
  ms,
  nanos,
  span,
  tiebreak,
  orderField,
  piece,
  arrival,
  sort,
}: SortPosition): SortPosition {
  return { index, id, ms, nanos, span, tiebreak, orderField, piece, arrival, sort };
}

export function orderFieldsOf(entries: SortPosition[]): string[] {
  return [...new Set(entries.flatMap(({ orderField }) => orderField ?? []))];
}

export function distinctEntries<T extends SortPosition>(entries: T[]): T[] {
  return [...new Map(entries.map((entry) => [entryKey(entry), entry])).values()];
}

export function isRounded({ rounded = [] }: Entry, field: string): boolean {
  return rounded.some((name) => name === field || name.startsWith(`${field}.`));
}
