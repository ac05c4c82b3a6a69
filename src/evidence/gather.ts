// Finds the anchor's request, and then its value. The files named `read-` search, and the others judge.

import { chosenValue, isFilledIn } from '../entries/chosen-field';
import type { Entry } from '../entries/entry';
import type { Failure } from '../search/search';
import type { IdChoices } from './id-choices';
import { firstLeads } from './leads';
import { readRequest } from './read-request';
import { readValue } from './read-value';
import { type Nearest, readNearest, wideReachOf } from './read-with-field';
import { NOTHING_RELATED, type Related, relatedOf } from './related';
import { requestOf } from './request';
import { type EvidenceSearches, FIRST_REACH } from './searches';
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

/** With no field chosen, an entry that has neither an id nor a source costs no search. */
export function mayHaveRequest(anchor: Entry, choices: IdChoices): boolean {
  return firstLeads({ anchor, choices, steps: [] }).length > 0;
}

async function find(searches: EvidenceSearches): Promise<Found> {
  const { anchor, field, ids: choices } = searches.asked;
  const start = anchor && { anchor, choices, steps: [] };
  // An anchor that has the field needs no other entry's value.
  if (start && (field === '' || isFilledIn(chosenValue(start.anchor, field)))) {
    const request = requestOf(await readRequest(searches, start, ''));
    return { candidates: [], related: relatedOf(request, start.anchor, field) };
  }
  const withField = await searches.hasFieldQuery();
  if (start) {
    const { request, ...value } = await readValue(searches, start, withField);
    return { ...value, related: relatedOf(request, start.anchor, field) };
  }
  const { withField: nearest, widened } = await readNearest(searches, withField);
  return { candidates: byNearness(nearest), related: NOTHING_RELATED, widened };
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
