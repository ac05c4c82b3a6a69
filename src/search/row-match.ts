// Finds the entry behind a result row that has no id: the one at its time that agrees with its columns.
import { type Entry, type EntryRef, refOf } from '../entries/entry';
import { storedValue, textOf } from '../entries/fields';
import { type Json, type JsonObject, listOf, longDigits } from '../entries/json';
import { type LoggedTime, NANOS_PER_MS, nanosBetween } from '../entries/time';
import type { PageReader } from './reader';

export interface ResultRow {
  time: LoggedTime;
  /** Those that stand for a field of the same name. */
  columns: JsonObject;
  /** Those that may be written otherwise than they were stored, as a location or an IPv6 address is. */
  typed: string[];
}

const MOST_AT_ONE_TIME = 500;

/** A column has the field's mapped type, its items in any order, a float's rounding and a normaliser's case. */
function asSet(value: Json | undefined): string {
  const item = (each: Json): string => {
    const text = textOf(each);
    return /^-?\d+\.\d+$/.test(text) && !longDigits(each) ? String(Math.fround(Number(text))) : text.toLowerCase();
  };
  return JSON.stringify(
    [
      ...new Set(
        listOf(value)
          .flat()
          .filter((each) => each !== null)
          .map(item),
      ),
    ].sort(),
  );
}

function agreeingWith({ columns, typed }: ResultRow, entries: Entry[]): Entry[] {
  const agrees = (entry: Entry, name: string): boolean => asSet(storedValue(entry, name)) === asSet(columns[name]);
  const isKnownTo = (entry: Entry, name: string): boolean =>
    typed.includes(name) ? agrees(entry, name) : storedValue(entry, name) !== undefined;
  // An empty column proves nothing: the language may not support its type. One that no entry has was made by the query.
  const telling = Object.keys(columns).filter(
    (name) => columns[name] !== null && entries.some((entry) => isKnownTo(entry, name)),
  );
  return entries.filter((entry) => telling.every((name) => agrees(entry, name)));
}

export async function matchRow(row: ResultRow, reader: PageReader): Promise<EntryRef | null> {
  const { time } = row;
  const query = reader.within(time.ms, time.ms + Math.ceil(time.span / NANOS_PER_MS) - 1);
  const { entries, full, gaps } = await reader.page({ query, direction: 'newer', size: MOST_AT_ONE_TIME });
  const atTime = entries.filter((entry) => nanosBetween(time, entry) >= 0 && nanosBetween(time, entry) < time.span);
  const [only, another] = agreeingWith(row, atTime);
  return only && !another && !full && gaps.length === 0 ? refOf(only) : null;
}
