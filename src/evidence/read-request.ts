// Searches for the request: its keys' entries and its streams' lines.

import { chosenValue, isPresent } from '../entries/chosen-field';
import { DIRECTIONS, type Entry, entryKey } from '../entries/entry';
import type { JsonObject } from '../entries/json';
import { hasKey, type Key } from '../entries/keys';
import { SECOND } from '../entries/time';
import { originQuery } from '../search/key-query';
import { LARGEST_MERGED } from '../search/merging';
import { allOf } from '../search/queries';
import { cutOf, type StreamLines } from './bounds';
import { type KeyMatches, standingOf } from './keys';
import { firstLeads, type Lead, nextLeads, START_AND_END } from './leads';
import { isOnStream, type Stream } from './origin';
import { type Findings, requestOf, type Step } from './request';
import { type EvidenceSearches, rangeAround, type TimeRange } from './searches';
import { isTraceLine } from './traces';
import { holdersIn } from './value';

const MOST_WAVES = 3;
/** A side of a stream is read this far, and then once more if that leaves doubt or the index cannot find it. */
const A_SIDE = { trace: 5, first: 30, second: 200 };

export async function readKey(
  searches: EvidenceSearches,
  key: Key,
  from: Entry,
  range: TimeRange,
  inUsualFields = false,
): Promise<KeyMatches> {
  const { entries: found, isCut } = await searches.earliest(
    searches.keyQuery(key, inUsualFields),
    range,
    LARGEST_MERGED,
  );
  const entries = searches.inScope(found).filter((entry) => entryKey(entry) !== entryKey(from) && hasKey(entry, key));
  // A keyword, or another analyser, hides the words of a text.
  const isUnindexed = !isCut && searches.canCheckBy(from) && !found.some((entry) => entryKey(entry) === entryKey(from));
  return {
    key: isUnindexed ? { ...key, isUnindexed } : key,
    from,
    entries,
    seenAll: !isCut && !isUnindexed && searches.isComplete,
  };
}

export function streamQuery(searches: EvidenceSearches, { origin, keys }: Stream): JsonObject {
  return allOf(originQuery(origin, searches.reader.source), ...keys.map((key) => searches.keyQuery(key)));
}

async function readStream(searches: EvidenceSearches, lead: Extract<Lead, { stream: Stream }>): Promise<StreamLines> {
  const { stream, from, isForTrace } = lead;
  // A trace follows the line that it belongs to.
  const sides = isForTrace && !isTraceLine(from) ? (['newer'] as const) : DIRECTIONS;
  const read = async (query: JsonObject, size: number): Promise<StreamLines & { isMissed: boolean }> => {
    const range = rangeAround(from.ms, isForTrace ? SECOND : undefined);
    const { older, newer, isCut, hasCentre } = await searches.around(query, from, range, size, { sides });
    const own = (entries: Entry[]): Entry[] => searches.inScope(entries).filter((entry) => isOnStream(entry, stream));
    const isMissed = !hasCentre && !isCut.older && !isCut.newer && searches.canCheckBy(from);
    return { ...lead, entries: [...own(older).reverse(), from, ...own(newer)], isCut, isMissed };
  };
  const query = streamQuery(searches, stream);
  const lines = await read(query, isForTrace ? A_SIDE.trace : A_SIDE.first);
  if (lines.isMissed && stream.keys.length > 0)
    return read(streamQuery(searches, { ...stream, keys: [] }), A_SIDE.second);
  return cutOf(lines).needsMore && searches.isComplete ? read(query, A_SIDE.second) : lines;
}

/** A request's id mostly stands in texts and in fields that are called ids. All others are tried if those give too little. */
async function followKey(searches: EvidenceSearches, key: Key, from: Entry): Promise<KeyMatches> {
  const { field, centre } = searches.asked;
  const range = rangeAround(centre.ms);
  if (key.form === 'random' && standingOf(key, from) === 'request') {
    const usual = await readKey(searches, key, from, range, true);
    const hasValue = field === '' || [from, ...usual.entries].some((entry) => isPresent(chosenValue(entry, field)));
    if (!searches.isComplete || (usual.entries.length >= START_AND_END && hasValue)) return usual;
  }
  return readKey(searches, key, from, range);
}

export function follow(searches: EvidenceSearches, lead: Lead): Promise<Step> {
  return 'key' in lead ? followKey(searches, lead.key, lead.from) : readStream(searches, lead);
}

/** With a `field`, it goes on a little further where the request so far does not hold it. */
export async function readRequest(searches: EvidenceSearches, start: Findings, field: string): Promise<Findings> {
  let [findings, leads] = [start, firstLeads(start)];
  for (let wave = 0; wave < MOST_WAVES && leads.length > 0 && searches.isComplete; wave++) {
    const found = await Promise.all(leads.map((lead) => follow(searches, lead)));
    findings = { ...findings, steps: [...findings.steps, ...found] };
    const request = requestOf(findings);
    leads = nextLeads(findings, request, field !== '' && holdersIn(request, searches.asked).length === 0);
  }
  return findings;
}
