// The pieces of work that need the engine. Each is self-contained and plain JSON, so it can cross to a worker.

import { isPresent } from '../entries/chosen-field';
import type { Direction } from '../entries/entry';
import {
  bothSides,
  DIRECTIONS,
  type Entry,
  type EntryRef,
  type Sides,
  type SortPosition,
  sortPositionOf,
  timesOf,
} from '../entries/entry';
import { storedValue } from '../entries/fields';
import type { Json } from '../entries/json';
import { type Evidence, gatherEvidence } from '../evidence/gather';
import type { PageCache } from '../evidence/page-cache';
import { type EvidenceRequest, EvidenceSearches, rangeAround } from '../evidence/searches';
import { type DensityMemory, noteCounts } from '../neighbours/density';
import type { Side, SideRequest } from '../neighbours/side';
import type { EntryWindow } from '../neighbours/window';
import { type Origin, readWindow } from '../neighbours/window';
import { restoreLongIntegers } from '../search/long-integers';
import { filterFor, matchesNarrowing, type Narrowing, narrows } from '../search/narrowing';
import { allOf, anyOf, exists, idsQuery, type Projection } from '../search/queries';
import { type Connection, type DialectMemory, type PageReader, withReader } from '../search/reader';
import type { ResultRow } from '../search/row-match';
import { matchRow } from '../search/row-match';
import type { SearchOne } from '../search/search';
import type { Timeline, TimelineRequest } from '../search/timeline';
import { readTimeline } from '../search/timeline';
import { checkForDocValues, checkForSkippedValues } from '../search/unseen-holders';
import { checkByWitnesses } from '../search/witnesses';
import { type EvidenceWanted, evidenceRequestFor } from './evidence-request';
import type { RecentWindows } from './recent-windows';

export interface WindowRequest {
  origin: Origin;
  sides: Partial<Sides<SideRequest>>;
  narrowing: Narrowing;
  /** Loaded entries, by which the narrowing's queries are checked. */
  witnesses?: Entry[];
  /** The fields to fetch. Without it, entries come whole. */
  only?: Projection;
  /** Its searches may be merged with those of the other hits. */
  oneOfMany?: boolean;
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
  evidence: { request: EvidenceRequest; result: Evidence };
  /** The evidence for the anchor of a window that has just been asked for. Null if it must be asked for afterwards. */
  evidenceAfter: { request: { window: WindowRequest; wanted: EvidenceWanted }; result: Evidence | null };
  /** Null unless exactly one entry fits. */
  match: { request: ResultRow; result: EntryRef | null };
  timeline: { request: TimelineRequest; result: Timeline };
  /** A value for each of these fields that an entry near this time has. */
  examples: { request: { fields: string[]; ms: number }; result: [field: string, value: Json][] };
}

export interface JobContext extends Connection {
  memory: DialectMemory & DensityMemory;
  pages: PageCache;
  /** Each with what was learnt of the host while it was read. */
  windows: RecentWindows<[FilteredWindow, JobContext['memory']]>;
  /** As `search`, but the small searches of a wave go as one. */
  searchMerged: SearchOne;
}

const EXAMPLE_ENTRIES = 100;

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

function stretchesRead(
  window: EntryWindow,
  origin: Origin,
  sides: WindowRequest['sides'],
): [Direction, number, number][] {
  const from = 'time' in origin ? origin.time.ms : 'cursor' in origin ? origin.cursor.ms : (window.anchor?.ms ?? 0);
  return DIRECTIONS.flatMap((direction) => {
    const { entries, readTo } = window[direction];
    const count = sides[direction]?.count ?? 0;
    return count > 0 ? [[direction, from, entries[count - 1]?.ms ?? readTo ?? from]] : [];
  });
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

function merged(context: JobContext): JobContext {
  return { ...context, search: context.searchMerged };
}

function readFiltered(request: WindowRequest, connection: JobContext): Promise<FilteredWindow> {
  const { origin, sides, narrowing, witnesses = [], only, oneOfMany } = request;
  return read(oneOfMany ? merged(connection) : connection, only, async (reader, mend) => {
    const has = reader.dialect.scans?.includes(narrowing.has ?? '') ? undefined : narrowing.has;
    const filter = await filterFor(narrowing, connection);
    const [window] = await Promise.all([
      readWindow(reader, filter, origin, sides, narrows(narrowing) ? undefined : connection.memory),
      checkByWitnesses(narrowing, witnesses, reader, connection),
    ]);
    const { anchor, older, newer } = window;
    if (has !== undefined && !older.failure && !newer.failure) {
      await checkForDocValues(has, [...older.entries, ...newer.entries], reader, connection);
      await checkForSkippedValues(narrowing, stretchesRead(window, origin, sides), reader, connection);
    }
    await mend([...(anchor ? [anchor] : []), ...older.entries, ...newer.entries]);
    return { anchor, ...bothSides((direction) => filtered(window[direction], narrowing)) };
  });
}

/** Whether a window brings the whole anchor of a panel, which is all that its evidence waits for. */
export function findsAnchor({ origin, only, oneOfMany }: WindowRequest): boolean {
  return 'entry' in origin && !only && !oneOfMany;
}

const JOBS: { [K in JobKind]: (request: Jobs[K]['request'], connection: JobContext) => Promise<Jobs[K]['result']> } = {
  entry: (ref, connection) =>
    read(connection, undefined, async (reader, mend) => {
      const entry = await reader.find(ref);
      await mend([entry]);
      return entry;
    }),

  entries: (refs, connection) =>
    read(connection, undefined, async (reader, mend) => {
      const times = timesOf(refs);
      const when = times.length < refs.length ? [] : [anyOf(...times.map((ms) => reader.within(ms, ms)))];
      const { entries } = await reader.page({
        query: allOf(idsQuery(refs), ...when),
        direction: 'older',
        size: refs.length,
      });
      await mend(entries);
      return entries;
    }),

  window: (request, context) => {
    const reading = readFiltered(request, context);
    if (findsAnchor(request))
      context.windows.keep(
        request,
        reading.then((window) => [window, context.memory]),
      );
    return reading;
  },

  evidence: (request, context) => {
    const connection = merged(context);
    return withReader(connection, undefined, async (reader) =>
      gatherEvidence(await EvidenceSearches.open(request, reader, connection)),
    );
  },

  evidenceAfter: async ({ window: asked, wanted }, context) => {
    const [window, memory] = (await context.windows.get(asked)) ?? [];
    // A piece of a cut line is joined to the others in the tab.
    if (!window?.anchor || window.anchor.piece || window.older.failure || window.newer.failure) return null;
    Object.assign(context.memory, memory);
    // The rows leave for the tab first.
    await new Promise((resolve) => setTimeout(resolve));
    const request = evidenceRequestFor(wanted, sortPositionOf(window.anchor), window);
    return request ? JOBS.evidence(request, context) : null;
  },

  match: (row, connection) => withReader(connection, undefined, (reader) => matchRow(row, reader)),

  timeline: async (request, connection) => {
    const timeline = await withReader(connection, undefined, (reader) => readTimeline(request, reader, connection));
    const { scope, steps, stepMs, fromMs } = request;
    // The newer half may lie in the future.
    const older = timeline.counts.slice(0, Math.floor(steps / 2)).map(({ entries }) => entries);
    if (scope.length === 0) noteCounts(connection.memory, older, stepMs, fromMs + older.length * stepMs);
    return timeline;
  },

  examples: ({ fields, ms }, connection) =>
    withReader(connection, undefined, async (reader) => {
      const query = allOf(
        reader.within(...rangeAround(ms)),
        ...connection.source.filters,
        anyOf(...fields.map(exists)),
      );
      const { entries } = await reader.page({ query, direction: 'older', size: EXAMPLE_ENTRIES, only: fields });
      return fields.flatMap((field) => {
        const value = entries.map((entry) => storedValue(entry, field)).find(isPresent);
        return value === undefined ? [] : [[field, value]];
      });
    }),
};

export function runJob<K extends JobKind>(
  kind: K,
  request: Jobs[K]['request'],
  connection: JobContext,
): Promise<Jobs[K]['result']> {
  return JOBS[kind](request, connection);
}
