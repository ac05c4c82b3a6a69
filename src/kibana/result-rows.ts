// The rows of an ES|QL or PPL reply, and which of them an opened row shows.
import { textOf } from '../entries/fields';
import { dig, type Json, type JsonObject, listOf, stringOf } from '../entries/json';
import { type LoggedTime, refineTime } from '../entries/time';

export interface ResultTable {
  rows: JsonObject[];
  dateColumns: string[];
}

/** ES|QL answers row by row, and PPL column by column. */
export function resultTableIn(response: Json | undefined): ResultTable {
  const frame = dig(response, 'body', 'fields');
  const columns = listOf(frame ?? dig(response, 'columns'));
  const names = columns.map((column) => stringOf(dig(column, 'name')) ?? '');
  const lists = frame
    ? listOf(dig(columns[0], 'values')).map((_, row) =>
        columns.map((column) => listOf(dig(column, 'values'))[row] ?? null),
      )
    : listOf(dig(response, 'values')).map(listOf);
  return {
    rows: lists.map((values) => Object.fromEntries(names.map((name, column) => [name, values[column] ?? null]))),
    dateColumns: names.filter((_, column) => /^(?:date|timestamp)/.test(stringOf(dig(columns[column], 'type')) ?? '')),
  };
}

/** Both languages give times in UTC, and PPL leaves the zone out. */
export function timeIn(value: Json | undefined): LoggedTime | undefined {
  const text = stringOf(value)?.replace(/^(\d{4}-\d\d-\d\d)[ T]([\d:.]+)Z?$/, '$1T$2Z');
  const ms = text && /^\d{4}-\d\d-\d\dT/.test(text) ? Date.parse(text) : Number.NaN;
  return ms >= 0 ? refineTime(ms, text) : undefined;
}

/** What the page shows of an opened row. */
export interface ShownRow {
  /** Formatted for people, by column. */
  texts: Map<string, string>;
  /** Its time, where the format could be read. */
  ms?: number;
  /** Its place in the table, which the browser may have sorted. */
  position?: number;
}

const squeezed = (text: string): string => text.replace(/\s+/g, ' ').trim();

/** The row that agrees best with what is shown. Undefined where that leaves its time in doubt. */
export function rowShown(
  { rows }: ResultTable,
  timeField: string,
  { texts, ms, position = -1 }: ShownRow,
): JsonObject | undefined {
  const timeOf = (row: JsonObject): number | undefined => timeIn(row[timeField])?.ms;
  // A format may leave out the milliseconds.
  const isAtTime = (row: JsonObject): boolean =>
    ms === undefined || timeOf(row) === ms || (ms % 1000 === 0 && Math.floor((timeOf(row) ?? 0) / 1000) === ms / 1000);
  const agreement = (row: JsonObject): number =>
    [...texts].filter(
      ([name, text]) => Object.hasOwn(row, name) && squeezed(textOf(row[name] ?? null)) === squeezed(text),
    ).length + Number(timeOf(row) === ms);
  const scored = rows.filter(isAtTime).map((row) => ({ row, score: agreement(row) }));
  const top = scored.reduce((best, { score }) => Math.max(best, score), 0);
  const best = scored.filter(({ score }) => score === top && (score > 0 || ms !== undefined)).map(({ row }) => row);
  const atOneTime = new Set(best.map(timeOf)).size === 1;
  return atOneTime ? (best.find((row) => row === rows[position]) ?? best[0]) : undefined;
}
