import { type EngineLink, successText } from './engine-link';
import { HttpError } from './route';

interface FieldsReply {
  hits: { hits: { _id: string; _index: string; fields?: Record<string, unknown[]> }[] };
}

const QUERY =
  /^\s*(?:set [^;]+; )*from\s+([^\s|]+)( metadata _id, _index)?(?: \| keep ([^|]+?))?( \| stats n = count\(\*\))?(?: \| limit (\d+))*\s*$/i;

function isPoint(value: unknown): value is { coordinates: number[] } {
  return typeof value === 'object' && value !== null && 'coordinates' in value;
}

/** The bare engine zips have no ES|QL, so its simplest queries are run as a search and given the shape of a table. */
export async function runEsql(query: string, engine: EngineLink, signal: AbortSignal): Promise<object> {
  const [, index, metadata, kept, counts, limit = '100'] = QUERY.exec(query) ?? [];
  if (!index)
    throw new HttpError(400, 'The stand-in runs only SET, FROM, METADATA, KEEP, a count and LIMIT, in that order.');
  const body = JSON.stringify({ size: Number(limit), _source: false, fields: ['*'], sort: [{ '@timestamp': 'desc' }] });
  const { hits } = JSON.parse(
    successText(await engine.search(index, new URLSearchParams(), body, signal)),
  ) as FieldsReply;
  const entries = hits.hits.map(({ _id, _index, fields }) => ({
    ...fields,
    ...(metadata && { _id: [_id], _index: [_index] }),
  }));
  const rows: Record<string, unknown[] | undefined>[] = counts ? [{ n: [entries.length] }] : entries;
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
