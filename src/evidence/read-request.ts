// Searches for the request: its ids' entries and its streams' lines.

import { chosenValue, isFilledIn } from '../entries/chosen-field';
import { type CorrelationId, hasId } from '../entries/correlation-ids';
import { DIRECTIONS, type Entry, entryKey } from '../entries/entry';
import type { JsonObject } from '../entries/json';
import { SECOND } from '../entries/time';
import { sourceQuery } from '../search/id-query';
import { LARGEST_MERGED } from '../search/merging';
import { allOf } from '../search/queries';
import { cutOf, type StreamLines } from './bounds';
import { type IdMatches, idTypeOf } from './id-matches';
import { firstLeads, type Lead, nextLeads, START_AND_END } from './leads';
import { type Findings, requestOf, type Step } from './request';
import { type EvidenceSearches, rangeAround, type TimeRange } from './searches';
import { isOnStream, type Stream } from './streams';
import { isTraceLine } from './traces';
import { withFieldIn } from './value';

/** The most entries of a request that are read on each side of the anchor. */
export const LONGEST_REQUEST = 2000;
const MOST_BATCHES = 3;
/** A side of a stream is read this far, and then once more if that leaves doubt or the index cannot find it. */
const A_SIDE = { trace: 5, first: 30, second: 200 };

export async function readMatches(
  searches: EvidenceSearches,
  id: CorrelationId,
  from: Entry,
  range: TimeRange,
  inUsualFields = false,
): Promise<IdMatches> {
  const { entries: found, isCut } = await searches.earliest(searches.idQuery(id, inUsualFields), range, LARGEST_MERGED);
  const entries = searches.inScope(found).filter((entry) => entryKey(entry) !== entryKey(from) && hasId(entry, id));
  // A search that misses the very entry that the id came from shows that the index lacks the words of its text.
  const isUnindexed = !isCut && searches.canCheckBy(from) && !found.some((entry) => entryKey(entry) === entryKey(from));
  return {
    id: isUnindexed ? { ...id, isUnindexed } : id,
    from,
    entries,
    seenAll: !isCut && !isUnindexed && searches.isComplete,
  };
}

export function streamQuery(searches: EvidenceSearches, { sourceFields, ids }: Stream): JsonObject {
  return allOf(sourceQuery(sourceFields, searches.reader.source), ...ids.map((id) => searches.idQuery(id)));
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
  if (lines.isMissed && stream.ids.length > 0)
    return read(streamQuery(searches, { ...stream, ids: [] }), A_SIDE.second);
  if (!cutOf(lines).needsMore || !searches.isComplete) return lines;
  const more = await read(query, A_SIDE.second);
  const goesOn = cutOf(more).isOpen && searches.asked.readsWholeRequest && searches.isComplete;
  return goesOn ? read(query, LONGEST_REQUEST) : more;
}

/** A request's id is first sought in messages and in fields named like ids, which is far cheaper than in all. */
async function followId(searches: EvidenceSearches, id: CorrelationId, from: Entry): Promise<IdMatches> {
  const { field, centre } = searches.asked;
  const range = rangeAround(centre.ms);
  if (id.form === 'random' && idTypeOf(id, from) === 'request') {
    const usual = await readMatches(searches, id, from, range, true);
    const hasValue = field === '' || [from, ...usual.entries].some((entry) => isFilledIn(chosenValue(entry, field)));
    if (!searches.isComplete || (usual.entries.length >= START_AND_END && hasValue)) return usual;
  }
  return readMatches(searches, id, from, range);
}

export function follow(searches: EvidenceSearches, lead: Lead): Promise<Step> {
  return 'id' in lead ? followId(searches, lead.id, lead.from) : readStream(searches, lead);
}

/** With a `field`, it goes on a little further where the request so far does not hold it. */
export async function readRequest(searches: EvidenceSearches, start: Findings, field: string): Promise<Findings> {
  let [findings, leads] = [start, firstLeads(start)];
  for (let batch = 0; batch < MOST_BATCHES && leads.length > 0 && searches.isComplete; batch++) {
    const found = await Promise.all(leads.map((lead) => follow(searches, lead)));
    findings = { ...findings, steps: [...findings.steps, ...found] };
    const request = requestOf(findings);
    leads = nextLeads(findings, request, field !== '' && withFieldIn(request, searches.asked).length === 0);
  }
  return findings;
}
