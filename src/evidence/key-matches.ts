// Finds the entries and holders that share a key, or a stream, with the anchor.

import type { Entry } from '../entries/entry';
import { DIRECTIONS, distinctEntries, entryKey } from '../entries/entry';
import type { Key } from '../entries/keys';
import { hasKey } from '../entries/keys';
import { sortOutward } from '../neighbours/order';
import { allOf } from '../search/queries';
import type { EvidenceContext } from './context';
import type { Holder, KeyMatches, Sample } from './findings';
import type { Lessons } from './learning';
import { seesAllHolders } from './sampling';
import type { TimeRange } from './stretch';

const ENTRIES_A_KEY = 50;
const HOLDERS_A_KEY = 20;

export async function readKey(
  context: EvidenceContext,
  key: Key,
  lessons: Lessons,
  range: TimeRange,
  via?: Key,
): Promise<KeyMatches> {
  const { entries: found, isCut } = await context.searches.earliest(
    allOf(context.filters.all, context.searches.keyQuery(key)),
    range,
    ENTRIES_A_KEY + 1,
  );
  const sampled = lessons.entriesWith(key).filter(({ ms }) => ms >= range[0] && ms <= range[1]);
  const foundKeys = new Set(found.map(entryKey));
  // The sample is the check on the index: a keyword, or another analyser, hides the words of a text.
  const isUnindexed = !isCut && context.searches.isComplete && sampled.some((entry) => !foundKeys.has(entryKey(entry)));
  const entries = context
    .inScope(distinctEntries([...found, ...(isUnindexed ? sampled : [])]))
    .filter((entry) => hasKey(entry, key));
  const seenAll = !isCut && !isUnindexed && context.searches.isComplete;
  const matches = {
    key: isUnindexed ? { ...key, isUnindexed } : key,
    via,
    entries: sortOutward(entries, 'newer'),
    seenAll,
  };
  const holderShare = context.holdersIn(entries).length / Math.max(1, entries.length);
  return withHolders(context, { ...matches, holderShare, holders: [], seenNearestHolders: seenAll }, lessons.sample);
}

export function withHolders(
  context: EvidenceContext,
  matches: KeyMatches,
  sample: Sample,
  more: Entry[] = [],
): KeyMatches {
  const known = [...matches.entries, ...[...matches.holders, ...sample.holders].map(({ entry }) => entry), ...more];
  const holders = context.holdersIn(known.filter((entry) => hasKey(entry, matches.key)));
  const nearest = DIRECTIONS.flatMap((side) =>
    holders.filter((holder) => holder.side === side).slice(0, HOLDERS_A_KEY),
  );
  return {
    ...matches,
    holders: holders.filter((holder) => nearest.includes(holder)),
    seenNearestHolders: matches.seenNearestHolders || seesAllHolders(sample, context.range),
  };
}

export async function readHolders(
  context: EvidenceContext,
  matches: KeyMatches,
  sample: Sample,
  range: TimeRange,
): Promise<KeyMatches> {
  const query = allOf(context.filters.holders, context.searches.keyQuery(matches.key));
  const pages = await Promise.all(DIRECTIONS.map((side) => context.searches.side(query, range, side, HOLDERS_A_KEY)));
  const entries = pages.flatMap((page) => page.entries);
  return withHolders(context, { ...matches, seenNearestHolders: !matches.key.isUnindexed }, sample, entries);
}

export function holdersInStream(context: EvidenceContext, keys: Key[], entries: Entry[]): Holder[] {
  return keys.length > 0 ? context.holdersIn(entries.filter((entry) => keys.every((key) => hasKey(entry, key)))) : [];
}

/** The stream's last holders, unless the sample already shows which they are. */
export async function readStream(context: EvidenceContext, keys: Key[], sample: Sample): Promise<Entry[]> {
  const { searches, filters, range } = context;
  const sampled = holdersInStream(
    context,
    keys,
    sample.holders.map(({ entry }) => entry),
  );
  if (keys.length === 0 || sample.covers[0] <= range[0] || sampled.some(({ side }) => side === 'older')) return [];
  const query = allOf(filters.holders, ...keys.map((key) => searches.keyQuery(key)));
  return (await searches.side(query, range, 'older', HOLDERS_A_KEY)).entries;
}
