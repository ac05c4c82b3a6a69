// A query can miss entries silently, as on a masked field. So it is tried on loaded entries that it must match.
import { isInText, splitKey } from '../entries/chosen-field';
import { type Entry, timesOf } from '../entries/entry';
import { storedValue } from '../entries/fields';
import { type JsonObject, stringOf } from '../entries/json';
import { VALUE_MARK } from '../entries/patterns';
import { readingOf } from '../entries/reading';
import type { MappedField } from './mapping';
import { fieldQueries, matchesNarrowing, type Narrowing } from './narrowing';
import { allOf, anyOf, entriesQuery, noneOf } from './queries';
import type { Connection, PageReader } from './reader';
import { allWords, hasWordsIndexed } from './text-queries';

/** A query, and entries that it must match. */
interface Trial {
  entries: Entry[];
  query: JsonObject;
}

const GAP = String.raw`[\s=,;/()[\]{}"<>|&?@#-]`;
/** A word that the standard analyser parts from what stands beside it. */
const WORD_APART = new RegExp(`(?<=(^|${GAP}))[A-Za-z]{3,}(?=($|${GAP}|[.:]\\s))`, 'g');
const TEXT_READ = 500;
const MOST_WORDS = 20;

/** Analysers split words at different punctuation, so one word is tried for each mark that these texts use. */
function wordTrials(chosen: string, loaded: Entry[], mapping: MappedField[]): Trial[] {
  const byMark = new Map<string, Trial>();
  for (const entry of loaded) {
    const field = (chosen.includes(VALUE_MARK) ? readingOf(entry).messageField : splitKey(chosen)?.[0]) ?? '';
    const text = hasWordsIndexed(field, mapping) ? (stringOf(storedValue(entry, field)) ?? '') : '';
    for (const { 0: word, 1: before, 2: after, index } of text.slice(0, TEXT_READ).matchAll(WORD_APART)) {
      const isCut = index + word.length === TEXT_READ;
      const unseen = [`${before} `, ` ${after}`].find((mark) => !byMark.has(mark));
      if (unseen && !isCut) byMark.set(unseen, { entries: [entry], query: allWords(field, word) });
    }
  }
  return [...byMark.values()].slice(0, MOST_WORDS);
}

async function anyFails(trials: Trial[], reader: PageReader): Promise<boolean> {
  const times = timesOf(trials.flatMap(({ entries }) => entries));
  if (times.length === 0) return false;
  const failing = trials.map(({ entries, query }) => allOf(entriesQuery(entries), noneOf(query)));
  const query = allOf(reader.within(Math.min(...times), Math.max(...times)), anyOf(...failing));
  return (await reader.page({ query, direction: 'newer', size: 1, only: [] })).entries.length > 0;
}

/** If a query misses one of the `loaded` entries that it should match, the search starts over as a scan. */
export async function checkQueriesOn(
  narrowing: Narrowing,
  loaded: Entry[],
  reader: PageReader,
  connection: Connection,
): Promise<void> {
  if (loaded.length === 0) return;
  const queries = await fieldQueries(narrowing, connection);
  const mapping = queries.length > 0 ? ((await connection.mapping()) ?? []) : [];
  await Promise.all(
    queries.map(async ({ field, part, query }) => {
      const entries = loaded.filter((entry) => matchesNarrowing(entry, part));
      const trials = [
        ...(entries.length > 0 ? [{ entries, query }] : []),
        ...(part.has !== undefined && isInText(field) ? wordTrials(field, loaded, mapping) : []),
      ];
      if (await anyFails(trials, reader)) reader.turnToScanning(field);
    }),
  );
}
