import { type EngineLink, successText } from './engine-link';
import { HttpError } from './route';

interface FieldsReply {
  hits: { hits: { _id: string; _index: string; fields?: Record<string, unknown[]> }[] };
}

type Row = Record<string, unknown[] | undefined>;

const QUERY = new RegExp(
  [
    String.raw`^\s*(?:set [^;]+; )*from\s+(?<sources>[^\s|]+)(?<metadata> metadata _id, _index)?`,
    String.raw`(?: \| where (?<field>\S+) == "(?<value>[^"]*)")?(?: \| keep (?<kept>[^|]+?))?`,
    String.raw`(?<counts> \| stats n = count\(\*\)(?: by (?<by>\S+))?)?(?: \| limit (?<limit>\d+))*\s*$`,
  ].join(''),
  'i',
);
const PLAIN_SUBQUERY = /\(from ([^\s)]+)\)/gi;
/** A stream's view reads the stream and its children. */
const STREAM_VIEW = /\$\.([^,]+)/g;

function countsOf(rows: Row[], by: string | undefined): Row[] {
  if (by === undefined) return [{ n: [rows.length] }];
  const values = rows.map((row) => row[by]?.[0]);
  return [...new Set(values)].map((value) => ({ n: [values.filter((each) => each === value).length], [by]: [value] }));
}

function isPoint(value: unknown): value is { coordinates: number[] } {
  return typeof value === 'object' && value !== null && 'coordinates' in value;
}

/** The bare engine zips have no ES|QL, so its simplest queries are run as a search and given the shape of a table. */
export async function runEsql(query: string, engine: EngineLink, signal: AbortSignal): Promise<object> {
  const parts = QUERY.exec(query.replace(PLAIN_SUBQUERY, '$1'))?.groups ?? {};
  const { sources, metadata, field, value, kept, counts, by, limit = '100' } = parts;
  if (!sources)
    throw new HttpError(
      400,
      'The stand-in runs only SET, FROM, METADATA, WHERE, KEEP, a count and LIMIT, in that order.',
    );
  const index = sources.replace(STREAM_VIEW, '$1,$1.*');
  const body = JSON.stringify({ size: Number(limit), _source: false, fields: ['*'], sort: [{ '@timestamp': 'desc' }] });
  const { hits } = JSON.parse(
    successText(await engine.search(index, new URLSearchParams(), body, signal)),
  ) as FieldsReply;
  const entries = hits.hits
    .filter(({ fields }) => !field || fields?.[field]?.[0] === value)
    .map(({ _id, _index, fields }) => ({
      ...fields,
      ...(metadata && { _id: [_id], _index: [_index] }),
    }));
  const rows: Row[] = counts ? countsOf(entries, by) : entries;
  const names = kept?.split(/,\s*/) ?? [...new Set(rows.flatMap(Object.keys))].sort();
  const typeOf = (name: string): string =>
    name === '@timestamp' ? 'date' : rows.some((row) => isPoint(row[name]?.[0])) ? 'geo_point' : 'keyword';
  const written = (value: unknown): unknown => (isPoint(value) ? `POINT (${value.coordinates.join(' ')})` : value);
  return {
    is_running: false,
    columns: names.map((name) => ({ name, type: typeOf(name) })),
    values: rows.map((row) => names.map((name) => written(row[name]?.[0] ?? null))),
  };
}
