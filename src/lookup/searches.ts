// The searches that a lookup is made of. Each starts over by itself if the engine refuses a part of it.

import { isPresent } from '../entries/chosen-field';
import {
  bothSides,
  DIRECTIONS,
  type Direction,
  type Entry,
  type EntryRef,
  type Sides,
  sortPositionOf,
  timesOf,
} from '../entries/entry';
import { storedValue } from '../entries/fields';
import type { Json } from '../entries/json';
import { type Evidence, gatherEvidence } from '../evidence/gather';
import { type EvidenceRequest, EvidenceSearches, rangeAround } from '../evidence/searches';
import type { DensityMemory } from '../neighbours/density';
import type { SideRequest } from '../neighbours/side';
import { type EntryWindow, readWindow, type WindowStart } from '../neighbours/window';
import { longIntegerRestorer } from '../search/long-integers';
import { merging } from '../search/merging';
import { filterFor, matchesNarrowing, type Narrowing, narrows } from '../search/narrowing';
import { allOf, anyOf, entriesQuery, exists, type Projection } from '../search/queries';
import { checkQueriesOn } from '../search/query-checks';
import { type Connection, type DialectMemory, withReader } from '../search/reader';
import { type Failure, failureOf, inBatches, type Search } from '../search/search';
import { checkForDocValues, checkForSkippedValues } from '../search/unindexed-values';
import { keeping, type LoadedSide } from './result';

/** What a lookup is given. `search` is its only way to the engine. `mapping` may fail, and the searches then do without. */
export interface LookupContext extends Omit<Connection, 'search'> {
  search: Search;
  memory: DialectMemory & DensityMemory;
  signal: AbortSignal;
}

export interface BatchedConnection extends Connection {
  memory: LookupContext['memory'];
  /** Why the mapping could not be read, once a search has needed it. */
  mappingFailure: () => Failure | undefined;
  /** The same, but the small searches of a batch go as one search. */
  merged: Omit<BatchedConnection, 'merged'>;
}

/** Searches that start together on one connection leave in one request. */
export function connect({ search, signal, mapping, ...rest }: LookupContext, mergesAll = false): BatchedConnection {
  let failure: Failure | undefined;
  const noteFailure = (error: unknown): undefined => {
    failure = failureOf(error);
  };
  const shared = { ...rest, mapping: () => mapping().catch(noteFailure), mappingFailure: () => failure };
  const merged = { ...shared, search: inBatches(merging(search), signal) };
  return { ...shared, search: mergesAll ? merged.search : inBatches(search, signal), merged };
}

export interface RowsRequest {
  start: WindowStart;
  sides: Partial<Sides<SideRequest>>;
  narrowing: Narrowing;
  /** Entries that are already loaded, on which the narrowing's queries are tried. */
  loaded?: Entry[];
  /** The fields to fetch. Without it, entries come whole. */
  only?: Projection;
}

const EXAMPLE_ENTRIES = 100;

function stretchesRead(
  window: EntryWindow,
  start: WindowStart,
  sides: RowsRequest['sides'],
): [Direction, number, number][] {
  const from = 'time' in start ? start.time.ms : 'cursor' in start ? start.cursor.ms : (window.anchor?.ms ?? 0);
  return DIRECTIONS.flatMap((direction) => {
    const { entries, readTo } = window[direction];
    const count = sides[direction]?.count ?? 0;
    return count > 0 ? [[direction, from, entries[count - 1]?.ms ?? readTo ?? from]] : [];
  });
}

export function readRows(
  { start, sides, narrowing, loaded = [], only }: RowsRequest,
  connection: BatchedConnection,
): Promise<Sides<LoadedSide> & { anchor?: Entry }> {
  return withReader(connection, only, async (reader) => {
    const has = reader.dialect.scans?.includes(narrowing.has ?? '') ? undefined : narrowing.has;
    const filter = await filterFor(narrowing, connection);
    const [window] = await Promise.all([
      readWindow(reader, filter, start, sides, narrows(narrowing) ? undefined : connection.memory),
      checkQueriesOn(narrowing, loaded, reader, connection),
    ]);
    const { anchor, older, newer } = window;
    if (has !== undefined && !older.failure && !newer.failure) {
      await checkForDocValues(has, [...older.entries, ...newer.entries], reader, connection);
      await checkForSkippedValues(narrowing, stretchesRead(window, start, sides), reader, connection);
    }
    const all = [...(anchor ? [anchor] : []), ...older.entries, ...newer.entries];
    const exact = await longIntegerRestorer(all, reader, connection);
    const narrowed = (direction: Direction): LoadedSide => {
      const last = window[direction].entries.at(-1);
      const side = {
        ...window[direction],
        entries: window[direction].entries.map(exact),
        skipped: 0,
        cursor: last && sortPositionOf(last),
        limit: sides[direction]?.limit,
      };
      return keeping(side, (entry) => matchesNarrowing(entry, narrowing));
    };
    return { anchor: anchor && exact(anchor), ...bothSides(narrowed) };
  });
}

export function readEntry(ref: EntryRef, connection: Connection): Promise<Entry> {
  return withReader(connection, undefined, async (reader) => {
    const entry = await reader.find(ref);
    return (await longIntegerRestorer([entry], reader, connection))(entry);
  });
}

/** Those that still exist, in no order. */
export function readEntries(refs: EntryRef[], connection: Connection): Promise<Entry[]> {
  return withReader(connection, undefined, async (reader) => {
    const times = timesOf(refs);
    const when = times.length < refs.length ? [] : [anyOf(...times.map((ms) => reader.within(ms, ms)))];
    const query = allOf(entriesQuery(refs), ...when);
    const { entries } = await reader.page({ query, direction: 'older', size: refs.length });
    return entries.map(await longIntegerRestorer(entries, reader, connection));
  });
}

export function readEvidence(request: EvidenceRequest, { merged }: BatchedConnection): Promise<Evidence> {
  return withReader(merged, undefined, async (reader) =>
    gatherEvidence(await EvidenceSearches.open(request, reader, merged)),
  );
}

/** A value for each of these fields that an entry near this time has. */
export function readExamples(fields: string[], ms: number, connection: Connection): Promise<[string, Json][]> {
  return withReader(connection, undefined, async (reader) => {
    const query = allOf(reader.within(...rangeAround(ms)), ...connection.source.filters, anyOf(...fields.map(exists)));
    const { entries } = await reader.page({ query, direction: 'older', size: EXAMPLE_ENTRIES, only: fields });
    return fields.flatMap((field) => {
      const value = entries.map((entry) => storedValue(entry, field)).find(isPresent);
      return value === undefined ? [] : [[field, value]];
    });
  });
}
