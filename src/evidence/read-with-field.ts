// Searches for entries that have the chosen field: a sample to learn from, an id's or a stream's, and the nearest.

import { DIRECTIONS, distinctEntries, type Entry, entryKey } from '../entries/entry';
import type { JsonObject } from '../entries/json';
import { DAY, MINUTE } from '../entries/time';
import { sortOutward } from '../neighbours/order';
import { allOf } from '../search/queries';
import type { IdMatches } from './findings';
import { kindOf } from './id-kinds';
import type { Sample, SampleStats } from './sample-stats';
import { type Around, type EvidenceSearches, FIRST_REACH, rangeAround, type TimeRange } from './searches';
import { type EntryWithField, withFieldAmong } from './with-field';

export interface Nearest extends Sample {
  /** Set when no entry nearby had the field. `scanned` counts those read, if that stopped short of the wider reach. */
  widened?: { scanned?: number };
}

/** All entries of such a period learn from one sample, so each gets the same verdict alone as among other hits. */
const PERIOD = 5 * MINUTE;
const A_SIDE = { withField: 60, near: 30, ofOne: 20 };
const BROAD = { isBroad: true };
/** A sample is read once for many entries, so merging it with their searches would only slow those down. */
const SAMPLE = { ...BROAD, isUnmerged: true };
const SCAN_PAGE = 1000;
const SCAN_PAGES_A_PRESS = 5;
const WIDER_REACHES = [DAY, 30 * DAY];

/** Unset for all time. */
export function wideReachOf({ asked }: EvidenceSearches): number | undefined {
  return WIDER_REACHES[asked.further];
}

export function wideRangeOf(searches: EvidenceSearches): TimeRange {
  return rangeAround(searches.asked.centre.ms, wideReachOf(searches) ?? Number.POSITIVE_INFINITY);
}

const entriesOf = ({ older, newer }: Around): Entry[] => [...older, ...newer];

function sampleOf(searches: EvidenceSearches, found: Entry[], near: Entry[]): Sample {
  const { field, centre, anchor } = searches.asked;
  const others = (entries: Entry[]): Entry[] =>
    searches.inScope(entries).filter((entry) => !anchor || entryKey(entry) !== entryKey(anchor));
  // An entry that has the field counts even if the index does not know that, as long as it was loaded.
  return { withField: withFieldAmong(others([...found, ...near]), field, centre), near: others(near) };
}

export async function readSample(searches: EvidenceSearches, withField: JsonObject): Promise<Sample> {
  const ms = Math.floor(searches.asked.centre.ms / PERIOD) * PERIOD;
  const [found, near] = await Promise.all([
    searches.around(
      withField,
      { ms, nanos: 0 },
      [Math.max(0, ms + PERIOD - FIRST_REACH), ms + FIRST_REACH - 1],
      A_SIDE.withField,
      SAMPLE,
    ),
    searches.earliest(allOf(), [ms, ms + PERIOD - 1], 2 * A_SIDE.near, SAMPLE),
  ]);
  await searches.checkDocValues(entriesOf(found));
  return sampleOf(searches, entriesOf(found), near.entries);
}

/**
 * In a quiet log one request can fill the sample, and its id would then pass for a constant. The entries from before
 * it began tell the two apart. An id on very many entries costs this search only if it is called a request's.
 */
export async function widenSample(
  searches: EvidenceSearches,
  stats: SampleStats,
  matches: IdMatches[],
): Promise<SampleStats> {
  const inDoubt = matches
    .filter(({ id, from, seenAll }) => (seenAll || kindOf(id, from) === 'request') && stats.isConstant(id))
    .flatMap(({ from, entries }) => [from, ...entries]);
  const [first] = sortOutward(inDoubt, 'newer');
  if (!first || !searches.mayGoOn) return stats;
  const { entries } = await searches.beyond(allOf(), first, rangeAround(first.ms, DAY), 'older', A_SIDE.near);
  return stats.with(sampleOf(searches, [], entries));
}

/** The nearest entries with the field that an id's or a thread's query matches. */
export async function readWithField(
  searches: EvidenceSearches,
  withField: JsonObject,
  query: JsonObject,
  range: TimeRange,
): Promise<Entry[]> {
  const found = await searches.around(allOf(withField, query), searches.asked.centre, range, A_SIDE.ofOne);
  return searches.inScope(entriesOf(found));
}

/** For when no entry nearby has the field. If no query can single such entries out, this is a scan. */
async function readFurther(
  searches: EvidenceSearches,
  withField: JsonObject,
  isScan: boolean,
): Promise<{ withField: EntryWithField[]; scanned?: number }> {
  const { field, further, centre } = searches.asked;
  const pages = isScan ? Math.max(1, further * SCAN_PAGES_A_PRESS) : 1;
  const [size, only] = isScan ? [SCAN_PAGE, field] : [A_SIDE.withField];
  const sides = await Promise.all(
    DIRECTIONS.map(async (direction) => {
      let [entries, isCut]: [Entry[], boolean] = [[], true];
      for (let page = 0; page < pages && isCut && sampleOf(searches, entries, []).withField.length === 0; page++) {
        const read = await searches.beyond(
          withField,
          entries.at(-1) ?? centre,
          wideRangeOf(searches),
          direction,
          size,
          only,
        );
        [entries, isCut] = [distinctEntries([...entries, ...read.entries]), read.full];
      }
      return { entries, isCut };
    }),
  );
  const { near: entries, withField: found } = sampleOf(
    searches,
    [],
    distinctEntries(sides.flatMap((side) => side.entries)),
  );
  await searches.checkDocValues(entries);
  return { withField: found, scanned: sides.some(({ isCut }) => isCut) ? entries.length : undefined };
}

export async function readNearest(searches: EvidenceSearches, withField: JsonObject): Promise<Nearest> {
  const { centre } = searches.asked;
  const [found, near] = await Promise.all([
    searches.around(withField, centre, rangeAround(centre.ms), A_SIDE.withField, BROAD),
    searches.around(allOf(), centre, rangeAround(centre.ms, MINUTE), A_SIDE.near, BROAD),
  ]);
  if (entriesOf(found).length === 0 && searches.mayGoOn) {
    const mapped = await searches.hasFieldQuery(true);
    if (JSON.stringify(mapped) !== JSON.stringify(withField)) return readNearest(searches, mapped);
  }
  await searches.checkDocValues(entriesOf(found));
  if (searches.mayGoOn && sampleOf(searches, [], entriesOf(near)).withField.length === 0)
    await searches.checkQueries(entriesOf(near));
  const sample = sampleOf(searches, entriesOf(found), entriesOf(near));
  if (sample.withField.length > 0 || !searches.mayGoOn) return sample;
  const { scanned, ...further } = await readFurther(searches, withField, found.isCut.older || found.isCut.newer);
  return { ...sample, ...further, widened: { scanned } };
}
