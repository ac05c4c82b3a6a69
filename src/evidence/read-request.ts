// Searches for the request: its ids' entries and its streams' lines.

import { type CorrelationId, hasId, identityOf, mayBeFrom } from '../entries/correlation-ids';
import { DIRECTIONS, type Entry, entryKey } from '../entries/entry';
import type { JsonObject } from '../entries/json';
import { linePatternOf } from '../entries/line-pattern';
import { sourceQuery } from '../search/id-query';
import { LARGEST_MERGED } from '../search/merging';
import { allOf } from '../search/queries';
import type { Findings, IdLead, IdMatches, Lead, Step, StreamLead, StreamLines } from './findings';
import { isLong } from './id-kinds';
import { LINES_A_SIDE, nextLeads } from './leads';
import { type EvidenceSearches, rangeAround, type TimeRange } from './searches';
import { isOnStream, processFieldsOf, type Stream } from './streams';
import { isServerError, isTraceLine } from './traces';

const MOST_BATCHES = 5;

/** Whether other processes log the same lines with this id, as they do when each has a counter of its own. */
function isReusedElsewhere(id: CorrelationId, from: Entry, entries: Entry[]): boolean {
  if (isLong(id) || id.sourceFields) return false;
  const isOwn = (entry: Entry): boolean => mayBeFrom(entry, processFieldsOf(from));
  const own = new Set([from, ...entries.filter(isOwn)].map((entry) => linePatternOf(entry).text));
  return entries.some((entry) => !isOwn(entry) && own.has(linePatternOf(entry).text));
}

export async function readMatches(searches: EvidenceSearches, lead: IdLead, range: TimeRange): Promise<IdMatches> {
  const { id, from, fields } = lead;
  const { entries: found, isCut } = await searches.earliest(searches.idQuery(id, fields), range, LARGEST_MERGED);
  const isFrom = (entry: Entry): boolean => entryKey(entry) === entryKey(from);
  const entries = searches.inScope(found).filter((entry) => !isFrom(entry) && hasId(entry, id));
  // A search that misses the very entry that the id came from shows that the index lacks the words of its text.
  const isUnindexed = !isCut && searches.canCheckBy(from) && !found.some(isFrom);
  const seenAll = !isCut && !isUnindexed && searches.mayGoOn;
  if (!isReusedElsewhere(id, from, entries)) return { id: { ...id, isUnindexed }, from, fields, entries, seenAll };
  const local = { ...lead, id: { ...id, sourceFields: processFieldsOf(from) } };
  if (isCut && searches.mayGoOn) return readMatches(searches, local, range);
  return { ...local, entries: entries.filter((entry) => hasId(entry, local.id)), seenAll };
}

export function streamQuery(searches: EvidenceSearches, { sourceFields, ids }: Stream): JsonObject {
  return allOf(sourceQuery(sourceFields, searches.reader.source), ...ids.map((id) => searches.idQuery(id)));
}

async function readStream(searches: EvidenceSearches, lead: StreamLead, asked = lead.stream): Promise<StreamLines> {
  const { stream, from, size, reachMs } = lead;
  const range = rangeAround(from.ms, reachMs);
  // An error's trace follows it. What came before matters only if there is one.
  const isNewerOnly = size === LINES_A_SIDE.trace && !isTraceLine(from) && !isServerError(from);
  const { older, newer, isCut, hasCentre } = await searches.around(streamQuery(searches, asked), from, range, size, {
    sides: isNewerOnly ? ['newer'] : DIRECTIONS,
  });
  // Where the index cannot find a thread's name, its lines are picked out of its whole source.
  const isMissed = !hasCentre && !isCut.older && !isCut.newer && searches.canCheckBy(from);
  if (isMissed && asked.ids.length > 0)
    return readStream(searches, { ...lead, size: Math.max(size, LINES_A_SIDE.second) }, { ...stream, ids: [] });
  const own = (entries: Entry[]): Entry[] => searches.inScope(entries).filter((entry) => isOnStream(entry, stream));
  return {
    ...lead,
    entries: [...own(older).reverse(), from, ...own(newer)],
    isCut: { ...isCut, older: isCut.older || (isNewerOnly && newer.some(isTraceLine)) },
  };
}

function isSameWay(a: Lead, b: Lead): boolean {
  if ('id' in a) return 'id' in b && identityOf(a.id) === identityOf(b.id);
  return 'stream' in b && a.from === b.from && a.stream.name === b.stream.name && a.isForTrace === b.isForTrace;
}

/** A search that goes further along the same way replaces the earlier one. */
export function withSteps(findings: Findings, found: Step[]): Findings {
  const kept = findings.steps.map((step) => found.find((each) => isSameWay(each, step)) ?? step);
  return { ...findings, steps: [...kept, ...found.filter((step) => !kept.includes(step))] };
}

export function follow(searches: EvidenceSearches, leads: Lead[]): Promise<Step[]> {
  const range = rangeAround(searches.asked.centre.ms);
  return Promise.all(
    leads.map((lead) => ('id' in lead ? readMatches(searches, lead, range) : readStream(searches, lead))),
  );
}

/** Follows the request's leads, batch by batch. With a field, it goes on a little further while that is missing. */
export async function readRequest(searches: EvidenceSearches, start: Findings): Promise<Findings> {
  let findings = start;
  for (let batch = 1; batch < MOST_BATCHES && searches.mayGoOn; batch++) {
    const leads = nextLeads(findings);
    if (leads.length === 0) break;
    findings = withSteps(findings, await follow(searches, leads));
  }
  return findings;
}
