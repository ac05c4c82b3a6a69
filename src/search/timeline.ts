// Counts the entries, and the errors among them, in equal steps of time. It is one aggregation over a bounded range.
import type { Entry } from '../entries/entry';
import { storedValue } from '../entries/fields';
import { dig, type JsonObject, listOf, numberOf } from '../entries/json';
import { errorLevelsLike } from '../entries/level';
import { readingOf } from '../entries/reading';
import { filterFor, type Narrowing } from './narrowing';
import { allOf } from './queries';
import type { Connection, PageReader } from './reader';
import { phraseIn } from './text-queries';

export interface TimelineRequest {
  /** A multiple of `stepMs`, since the engine's buckets start at those. */
  fromMs: number;
  stepMs: number;
  steps: number;
  scope: Narrowing['same'];
  errors?: JsonObject;
}

export interface Timeline {
  counts: { entries: number; errors: number }[];
  gaps: string[];
}

/** Matches the errors of a log whose entries are like this one. Without a level field, it goes by the word. */
export function errorsQuery(entry: Entry): JsonObject | undefined {
  const { level, severity, messageField } = readingOf(entry);
  if (level && storedValue(entry, level.field) !== undefined)
    return { terms: { [level.field]: errorLevelsLike(entry, level.field) } };
  return severity && messageField ? phraseIn('ERROR', [messageField]) : undefined;
}

/** Leaves out the steps that have no entry. */
export function histogramOf({ source, dialect }: PageReader, stepMs: number): JsonObject {
  const interval = { [dialect.fixedInterval ? 'fixed_interval' : 'interval']: `${stepMs}ms` };
  return { date_histogram: { field: source.timeField, ...interval, min_doc_count: 1 } };
}

/** A search that fetches no entry. */
export function summaryBody({ source }: PageReader, query: JsonObject, aggs: JsonObject): JsonObject {
  const { script_fields: _, ...options } = source.kept;
  return { ...options, size: 0, track_total_hits: false, query, aggs };
}

export async function countEntries(
  { fromMs, stepMs, steps, scope, errors }: TimelineRequest,
  reader: PageReader,
  connection: Connection,
): Promise<Timeline> {
  const filter = await filterFor({ same: scope, hidden: [] }, connection);
  const query = allOf(reader.within(fromMs, fromMs + steps * stepMs - 1), filter);
  const histogram = { ...histogramOf(reader, stepMs), ...(errors ? { aggs: { errors: { filter: errors } } } : {}) };
  const { aggregations, gaps } = await reader.send(summaryBody(reader, query, { steps: histogram }));
  const buckets = new Map(listOf(dig(aggregations, 'steps', 'buckets')).map((bucket) => [dig(bucket, 'key'), bucket]));
  const counts = Array.from({ length: steps }, (_, step) => {
    const bucket = buckets.get(fromMs + step * stepMs);
    return {
      entries: numberOf(dig(bucket, 'doc_count')) ?? 0,
      errors: numberOf(dig(bucket, 'errors', 'doc_count')) ?? 0,
    };
  });
  return { counts, gaps };
}
