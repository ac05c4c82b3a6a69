// Finds the anchor's request, and then its value.

import { chosenValue, isFilledIn } from '../entries/chosen-field';
import type { Failure } from '../search/search';
import { type Findings, isIdStep } from './findings';
import { firstLeads } from './leads';
import { follow, readRequest, withSteps } from './read-request';
import { readValue } from './read-value';
import { type Nearest, readNearest, readSample, widenSample, wideReachOf } from './read-with-field';
import { NOTHING_RELATED, type Related, relatedOf } from './related';
import { NO_SAMPLE, SampleStats } from './sample-stats';
import { type EvidenceRequest, type EvidenceSearches, FIRST_REACH } from './searches';
import { byNearness, type Candidate } from './value';

export interface Evidence {
  /** Best first. */
  candidates: Candidate[];
  related: Related;
  /** How far entries with the field were sought. Unset for all time. */
  reachMs?: number;
  /** Where no query finds the field: how many entries were read without coming to the end of that reach. */
  scanned?: number;
  /** The fields that turned out to need their doc values. */
  docValues?: string[];
  gaps: string[];
  failure?: Failure;
}

type Found = Pick<Evidence, 'candidates' | 'related'> & Pick<Nearest, 'widened'>;

export const NO_EVIDENCE: Evidence = { candidates: [], related: NOTHING_RELATED, gaps: [] };

/** Unset for a bare time. An anchor that has the field needs no other entry's value. */
function startOf({ anchor, field, ...asked }: EvidenceRequest): Findings | undefined {
  const sought = anchor && isFilledIn(chosenValue(anchor, field)) ? '' : field;
  return anchor && { ...asked, anchor, field: sought, steps: [], stats: new SampleStats(NO_SAMPLE) };
}

/** With no value to find, an entry that has neither an id nor a source costs no search. */
export function needsSearching(asked: EvidenceRequest): boolean {
  const start = startOf(asked);
  return (start ?? asked).field !== '' || (start !== undefined && firstLeads(start).length > 0);
}

async function find(searches: EvidenceSearches): Promise<Found> {
  const start = startOf(searches.asked);
  const withField = (start ?? searches.asked).field === '' ? undefined : await searches.hasFieldQuery();
  if (!start) {
    const { withField: nearest, widened } = await readNearest(searches, withField ?? {});
    return { candidates: byNearness(nearest), related: NOTHING_RELATED, widened };
  }
  const leads = firstLeads(start);
  // The sample shows how ids predict the value, so it is read only where there is an id.
  const [steps, sample] = await Promise.all([
    follow(searches, leads),
    withField && leads.some((lead) => 'id' in lead) ? readSample(searches, withField) : NO_SAMPLE,
    leads.some((lead) => 'id' in lead && !lead.id.isWhole) && searches.checkAnalyser(start.anchor),
  ]);
  const stats = await widenSample(searches, new SampleStats(sample), steps.filter(isIdStep));
  const request = await readRequest(searches, withSteps({ ...start, stats }, steps));
  const { findings, ...value } = withField
    ? await readValue(searches, request, withField)
    : { findings: request, candidates: [] };
  const related = relatedOf(findings, searches.asked.field);
  const missesLongerWords =
    searches.reader.dialect.punctuatedField !== undefined && related.ids.some(({ isWhole }) => !isWhole);
  return { ...value, related: missesLongerWords ? { ...related, missesLongerWords } : related };
}

export async function gatherEvidence(searches: EvidenceSearches): Promise<Evidence> {
  const { widened, ...found } = await find(searches);
  return {
    ...found,
    reachMs: widened ? wideReachOf(searches) : FIRST_REACH,
    scanned: widened?.scanned,
    docValues: searches.reader.dialect.docValues,
    gaps: [...searches.gaps],
    failure: searches.failure,
  };
}
