// The rows of an ES|QL or PPL reply, and which of them an opened row shows.
import { textOf } from '../entries/fields';
import { dig, type Json, type JsonObject, listOf, stringOf } from '../entries/json';
import { type LoggedTime, refineTime, SECOND } from '../entries/time';

export interface ResultTable {
  rows: JsonObject[];
  dateColumns: string[];
  /** Those that are not text. The language may write such a value otherwise than it was stored. */
  typedColumns: string[];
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
  const typeOf = (column: number): string => stringOf(dig(columns[column], 'type')) ?? '';
  return {
    rows: lists.map((values) => Object.fromEntries(names.map((name, column) => [name, values[column] ?? null]))),
    dateColumns: names.filter((_, column) => /^(?:date|timestamp)/.test(typeOf(column))),
    typedColumns: names.filter((_, column) => !/^(?:keyword|text|string)$/.test(typeOf(column))),
  };
}

/** PPL leaves the zone out, and means UTC. */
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

/** Kibana indents a message that is JSON. */
const squeezed = (text: string): string => text.replace(/\s+/g, '');

/** A tab, a page of fields or a search among them shows a part of a row. What the same row showed before still holds. */
export function withEarlier(now: ShownRow, earlier: ShownRow | undefined): ShownRow {
  const agrees = ([name, text]: [string, string]): boolean =>
    squeezed(earlier?.texts.get(name) ?? text) === squeezed(text);
  const isSameRow = earlier !== undefined && earlier.position === now.position && [...now.texts].every(agrees);
  return isSameRow ? { ...now, texts: new Map([...earlier.texts, ...now.texts]) } : now;
}

/** What several rows have in common. */
function commonPart([first = {}, ...rest]: JsonObject[]): JsonObject {
  const shared = Object.entries(first).filter(([name, value]) =>
    rest.every((row) => textOf(row[name] ?? null) === textOf(value)),
  );
  return rest.length === 0 ? first : Object.fromEntries(shared);
}

/** The row that agrees best with what is shown, or as much of it as is certain. Undefined where that leaves its time in doubt. */
export function rowShown(
  { rows }: ResultTable,
  timeField: string,
  { texts, ms, position = -1 }: ShownRow,
): JsonObject | undefined {
  const timeOf = (row: JsonObject): number | undefined => timeIn(row[timeField])?.ms;
  // A format may leave out the milliseconds.
  const span = /:\d\d[.,]\d{3}/.test(texts.get(timeField) ?? '') ? 1 : SECOND;
  const isAtTime = (row: JsonObject): boolean =>
    ms === undefined || Math.floor((timeOf(row) ?? -1) / span) === Math.floor(ms / span);
  const agreement = (row: JsonObject): number =>
    [...texts].filter(
      ([name, text]) => Object.hasOwn(row, name) && squeezed(textOf(row[name] ?? null)) === squeezed(text),
    ).length + Number(timeOf(row) === ms);
  const scored = rows.filter(isAtTime).map((row) => ({ row, score: agreement(row) }));
  const top = scored.reduce((best, { score }) => Math.max(best, score), 0);
  const best = scored.filter(({ score }) => score === top && (score > 0 || ms !== undefined)).map(({ row }) => row);
  const atOneTime = new Set(best.map((row) => row[timeField])).size === 1;
  return atOneTime ? (best.find((row) => row === rows[position]) ?? commonPart(best)) : undefined;
}
