// Reads sorted pages of entries, in a dialect that the engine accepts.

import type { Direction, Entry, EntryRef } from '../entries/entry';
import type { Json, JsonObject } from '../entries/json';
import type { ReadOnce } from './cache';
import { adapt, type Dialect, firstDialect } from './dialect';
import { isHidden } from './field-filter';
import { entryOf } from './hits';
import type { MappedField } from './mapping';
import { docValueName } from './mapping';
import { UNMERGED } from './merging';
import {
  allOf,
  entriesQuery,
  exists,
  fetchOptions,
  type Projection,
  projectionFor,
  sortFor,
  timeRange,
} from './queries';
import { type Reply, SearchError, type SearchOne } from './search';
import type { SearchSource } from './source';

/** The engine's default limit for one search. */
const MOST_DOC_VALUES = 100;

export interface PageRequest {
  query: JsonObject;
  direction: Direction;
  size: number;
  after?: Json[];
  /** Overrides the reader's choice of fields. */
  only?: readonly string[] | 'all';
  count?: boolean;
  /** The query matches a single millisecond. */
  inOneMs?: boolean;
  /** The query matches so many entries that it is cheaper to send it as a search of its own. */
  isUnmerged?: boolean;
}

export interface Page extends Omit<Reply, 'hits'> {
  entries: Entry[];
  /** The engine may hold more. */
  full: boolean;
}

/** Remembers a dialect between lookups. Losing it costs one refused search. */
export interface DialectMemory {
  dialect?: Dialect;
}

/** Thrown to start the work over in another dialect. */
class Refusal extends Error {
  constructor(readonly instead: Dialect) {
    super('The engine refused part of a search.');
  }
}

/** Reads sorted pages of entries from one source. */
export class PageReader {
  /** Some reply passed through a host that rounds long integers. */
  rounded = false;

  constructor(
    readonly search: SearchOne,
    readonly source: SearchSource,
    readonly dialect: Dialect,
    private readonly mapping: Connection['mapping'],
    private readonly only?: Projection,
  ) {}

  within(a: number, b: number): JsonObject {
    return timeRange(this.source.timeField, a, b);
  }

  async page(request: PageRequest): Promise<Page> {
    const only =
      request.only === 'all' ? undefined : request.only ? projectionFor(request.only, this.source) : this.only;
    const size = Math.min(request.size, this.dialect.pageSize);
    const { hits, ...reply } = await this.send({
      ...fetchOptions(this.source, this.dialect, only),
      query: request.query,
      sort: sortFor(this.source, this.dialect, request.direction, request.inOneMs),
      size,
      track_total_hits: request.count ?? false,
      ...(request.after ? { search_after: request.after } : {}),
      ...(request.isUnmerged ? { [UNMERGED]: true } : {}),
    });
    this.rounded ||= reply.rounded;
    if (hits.some((hit) => hit._source === undefined)) await this.turnToDocValues();
    const entries = hits.map((hit) => entryOf(hit, this.source, this.dialect, !only));
    // An offset that is mapped as a string would put 100 before 99.
    if (!this.source.tiebreakField && entries.some(({ tiebreak }) => typeof tiebreak === 'string'))
      throw new Refusal({ ...this.dialect, tiebreak: undefined });
    return { ...reply, entries, full: hits.length >= size };
  }

  /** Starts over with the doc values of these fields, or of as many as may be, if that adds any. */
  async turnToDocValues(names?: string[]): Promise<void> {
    const mapped = (await this.mapping()) ?? [];
    const wanted = (names ?? mapped.map(({ name }) => name)).filter(
      (name) => !name.startsWith('_') && !isHidden(name, this.source),
    );
    const known = this.dialect.docValues ?? [];
    const asked = wanted.flatMap((name) => docValueName(name, mapped) ?? []);
    if (asked.every((name) => known.includes(name)) || (!names && known.length >= MOST_DOC_VALUES)) return;
    const docValues = [...new Set(names ? [...asked, ...known] : [...known, ...asked])].slice(0, MOST_DOC_VALUES);
    throw new Refusal({ ...this.dialect, docValues });
  }

  /** Starts over, with no query on this field. */
  turnToScanning(field: string): never {
    throw new Refusal({ ...this.dialect, scans: [...(this.dialect.scans ?? []), field] });
  }

  /** Starts over, and looks for an id beside punctuation too. */
  turnToPunctuatedWords(field: string): never {
    throw new Refusal({ ...this.dialect, punctuatedField: field });
  }

  /** One whole entry. With no index given the newest of that id wins, as in Kibana. */
  async find(ref: EntryRef): Promise<Entry> {
    const time = ref.ms === undefined ? exists(this.source.timeField) : this.within(ref.ms, ref.ms);
    const query = allOf(entriesQuery([ref]), time);
    const { entries, gaps, ifEmpty } = await this.page({ query, direction: 'older', size: 1, only: 'all' });
    if (entries[0]) return entries[0];
    if (ref.ms !== undefined) return this.find({ ...ref, ms: undefined });
    if (gaps.length > 0) throw new SearchError({ message: 'This entry could not be read.', reason: gaps.join(' ') });
    if (ifEmpty) throw new SearchError(ifEmpty);
    throw new SearchError({
      message: `This entry was not found. It has been deleted, or has no ${this.source.timeField}. Open another one.`,
    });
  }

  async send(body: JsonObject): Promise<Reply> {
    const reply = await this.search(body).catch((error: unknown) => {
      if (error instanceof SearchError) this.adaptTo(error.failure.reason ?? '');
      throw error;
    });
    // When only some indices refuse, the refusal comes as failed shards.
    this.adaptTo(reply.gaps.join(' '));
    return reply;
  }

  private adaptTo(refusal: string): void {
    const instead = adapt(this.dialect, refusal);
    if (instead) throw new Refusal(instead);
  }
}

export interface Connection {
  search: SearchOne;
  source: SearchSource;
  memory: DialectMemory;
  /** The mapped fields, or undefined where the host will not list them. */
  mapping: () => Promise<MappedField[] | undefined>;
  readOnce: ReadOnce;
}

/** Runs `work`, and starts it over in another dialect when the engine refuses the one in use. */
export async function withReader<T>(
  { search, source, memory, mapping }: Connection,
  only: Projection | undefined,
  work: (reader: PageReader) => Promise<T>,
): Promise<T> {
  for (;;) {
    try {
      return await work(new PageReader(search, source, memory.dialect ?? firstDialect(source), mapping, only));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      memory.dialect = error.instead;
    }
  }
}
