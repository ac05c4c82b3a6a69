// The pieces of work that need the engine. Each is self-contained and plain JSON, so it can cross to a worker.
import { bothSides, type Entry, type EntryRef, type Sides, type SortPosition, sortPositionOf } from '../entries/entry';
import { type Extent, type ExtentRequest, readExtents } from '../evidence/extents';
import { type LinkRequest, type Links, readLinks } from '../evidence/linked-entries';
import type { Side, SideRequest } from '../neighbours/side';
import { type Origin, readWindow } from '../neighbours/window';
import { restoreLongIntegers } from '../search/long-integers';
import { filterFor, matchesNarrowing, type Narrowing } from '../search/narrowing';
import { allOf, anyOf, idsQuery, type Projection } from '../search/queries';
import { type Connection, type PageReader, withReader } from '../search/reader';

export interface WindowRequest {
  origin: Origin;
  sides: Partial<Sides<SideRequest>>;
  narrowing: Narrowing;
  /** The fields to fetch. Without it, entries come whole. */
  only?: Projection;
}

export interface FilteredSide extends Side {
  /** The farthest entry read, whether or not it passed. Reading goes on from here. */
  cursor?: SortPosition;
  /** Entries that were read and did not pass. */
  skipped: number;
}

export interface FilteredWindow extends Sides<FilteredSide> {
  anchor?: Entry;
}

export interface Jobs {
  entry: { request: EntryRef; result: Entry };
  /** Those that still exist, in no order. */
  entries: { request: EntryRef[]; result: Entry[] };
  window: { request: WindowRequest; result: FilteredWindow };
  links: { request: LinkRequest; result: Links };
  extents: { request: ExtentRequest; result: Extent[] };
}

export type JobKind = keyof Jobs;

export type JobRunner = <K extends JobKind>(
  kind: K,
  request: Jobs[K]['request'],
  signal: AbortSignal,
) => Promise<Jobs[K]['result']>;

function filtered(side: Side, narrowing: Narrowing): FilteredSide {
  const entries = side.entries.filter((entry) => matchesNarrowing(entry, narrowing));
  const last = side.entries.at(-1);
  return { ...side, entries, cursor: last && sortPositionOf(last), skipped: side.entries.length - entries.length };
}

function read<T>(
  connection: Connection,
  only: Projection | undefined,
  work: (reader: PageReader, mend: (entries: Entry[]) => Promise<void>) => Promise<T>,
): Promise<T> {
  return withReader(connection, only, (reader) =>
    work(reader, (entries) => restoreLongIntegers(entries, reader, connection)),
  );
}

const JOBS: { [K in JobKind]: (request: Jobs[K]['request'], connection: Connection) => Promise<Jobs[K]['result']> } = {
  entry: (ref, connection) =>
    read(connection, undefined, async (reader, mend) => {
      const entry = await reader.find(ref);
      await mend([entry]);
      return entry;
    }),

  entries: (refs, connection) =>
    read(connection, undefined, async (reader, mend) => {
      const times = refs.flatMap(({ ms }) => ms ?? []);
      const when = times.length < refs.length ? [] : [anyOf(...times.map((ms) => reader.within(ms, ms)))];
      const { entries } = await reader.page({
        query: allOf(idsQuery(refs), ...when),
        direction: 'older',
        size: refs.length,
      });
      await mend(entries);
      return entries;
    }),

  window: ({ origin, sides, narrowing, only }, connection) =>
    read(connection, only, async (reader, mend) => {
      const window = await readWindow(reader, await filterFor(narrowing, connection), origin, sides);
      const { anchor, older, newer } = window;
      await mend([...(anchor ? [anchor] : []), ...older.entries, ...newer.entries]);
      return { anchor, ...bothSides((direction) => filtered(window[direction], narrowing)) };
    }),

  extents: (request, connection) =>
    withReader(connection, undefined, (reader) => readExtents(request, reader, connection)),

  links: (request, connection) =>
    read(connection, undefined, async (reader, mend) => {
      const links = await readLinks(request, reader, connection);
      await mend(links.entries);
      return links;
    }),
};

export function runJob<K extends JobKind>(
  kind: K,
  request: Jobs[K]['request'],
  connection: Connection,
): Promise<Jobs[K]['result']> {
  return JOBS[kind](request, connection);
}
