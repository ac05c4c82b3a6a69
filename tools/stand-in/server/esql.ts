import { type EngineLink, successText } from './engine-link';
import { HttpError } from './route';

interface FieldsReply {
  hits: { hits: { fields?: Record<string, unknown[]> }[] };
}

/** The bare engine zips have no ES|QL, so its simplest query is run as a search and given the shape of a table. */
export async function runEsql(query: string, engine: EngineLink, signal: AbortSignal): Promise<object> {
  const [, index, limit = '100'] = /^\s*from\s+([^\s|]+)\s*(?:\|\s*limit\s+(\d+)\s*)?$/i.exec(query) ?? [];
  if (!index) throw new HttpError(400, 'The stand-in runs only FROM <indices> | LIMIT <count>.');
  const body = JSON.stringify({ size: Number(limit), _source: false, fields: ['*'] });
  const { hits } = JSON.parse(
    successText(await engine.search(index, new URLSearchParams(), body, signal)),
  ) as FieldsReply;
  const rows = hits.hits.map((hit) => hit.fields ?? {});
  const names = [...new Set(rows.flatMap(Object.keys))].sort();
  return {
    is_running: false,
    columns: names.map((name) => ({ name })),
    values: rows.map((row) => names.map((name) => row[name]?.[0] ?? null)),
  };
}
