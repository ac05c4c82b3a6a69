// Restores the digits that Kibana rounds off integers above 2^53.
import { type Entry, entryKey } from '../entries/entry';
import { leavesOf } from '../entries/fields';
import { dig, isObject, type Json, type JsonObject, listOf, longDigits, longInteger, stringOf } from '../entries/json';
import { allOf, entriesQuery } from './queries';
import type { Connection, PageReader } from './reader';
import { SearchError } from './search';

export function holdsLong(node: Json): boolean {
  if (typeof node !== 'object' || node === null) return typeof node === 'number' && Math.abs(node) >= 1e21;
  return longDigits(node) !== undefined || Object.values(node).some(holdsLong);
}

function longFieldsOf(entry: Entry): string[] {
  if (!holdsLong(entry.source) && !holdsLong(entry.computed)) return [];
  return [...leavesOf(entry)].filter(([, value]) => holdsLong(value)).map(([name]) => name);
}

/** Doc values keep an integer's digits only in these types. A `double` has lost them for good. */
async function docValueRequests(names: string[], { mapping }: Connection): Promise<JsonObject[]> {
  const mapped = (await mapping()) ?? [];
  return names.flatMap((name): JsonObject[] => {
    const types = mapped.find((field) => field.name === name)?.types.join();
    if (types === 'long' || types === 'unsigned_long') return [{ field: name, format: '0' }];
    return types === 'keyword' ? [{ field: name }] : [];
  });
}

async function fetchDigits(entries: Entry[], wanted: JsonObject[], reader: PageReader): Promise<Map<string, Json>> {
  const digits = new Map<string, Json>();
  const { pageSize } = reader.dialect;
  for (let start = 0; wanted.length > 0 && start < entries.length; start += pageSize) {
    const some = entries.slice(start, start + pageSize);
    const times = some.map(({ ms }) => ms);
    const query = allOf(reader.within(Math.min(...times), Math.max(...times)), entriesQuery(some));
    const body = { query, size: some.length, _source: false, docvalue_fields: wanted, track_total_hits: false };
    const reply = await reader.search(body).catch((error: unknown) => {
      // The entries are then marked as rounded, which is the truth.
      if (!(error instanceof SearchError)) throw error;
    });
    for (const hit of reply?.hits ?? []) {
      digits.set(entryKey({ index: String(hit._index), id: String(hit._id) }), hit.fields ?? null);
    }
  }
  return digits;
}

/** Puts exact digits in place of rounded ones, and notes each field where that cannot be done. */
function restored(node: Json, name: string, exact: Json | undefined, lost: Set<string>): Json {
  if (!holdsLong(node)) return node;
  if (Array.isArray(node)) return node.map((item) => restored(item, name, exact, lost));
  if (isObject(node) && longDigits(node) === undefined) {
    const children = Object.entries(node);
    return Object.fromEntries(
      children.map(([key, child]) => [key, restored(child, name ? `${name}.${key}` : key, exact, lost)]),
    );
  }
  const rounded = Number(longDigits(node) ?? node);
  const fitting = new Set(
    listOf(dig(exact, name)).filter((digits) => /^-?\d+$/.test(stringOf(digits) ?? '') && Number(digits) === rounded),
  );
  const [digits] = fitting;
  if (fitting.size === 1) return longInteger(String(digits));
  lost.add(name);
  return node;
}

/**
 * Most hosts parse replies into doubles. This reads the digits from doc values, which come as text, and gives a function
 * that corrects any of these entries. It makes a copy, since what has been read from an entry is remembered.
 * With `only`, other fields are marked as rounded and cost no search.
 */
export async function longIntegerRestorer(
  entries: Entry[],
  reader: PageReader,
  connection: Connection,
  only?: string[],
): Promise<(entry: Entry) => Entry> {
  const names = reader.rounded ? entries.map(longFieldsOf) : [];
  const affected = new Set(entries.filter((_, position) => names[position]?.length));
  const asked = [...new Set(names.flat())].filter((name) => only?.includes(name) ?? true).slice(0, 100);
  const wanted = asked.length > 0 ? await docValueRequests(asked, connection) : [];
  const digits = await fetchDigits([...affected], wanted, reader);
  return (entry) => {
    if (!affected.has(entry)) return entry;
    const lost = new Set<string>();
    const [source = {}, computed = {}] = [entry.source, entry.computed].map((part) => {
      const repaired = restored(part, '', digits.get(entryKey(entry)), lost);
      return isObject(repaired) ? repaired : part;
    });
    return { ...entry, source, computed, rounded: lost.size > 0 ? [...lost] : undefined };
  };
}
