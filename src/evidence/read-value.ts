// Searches for the value, as far as the request leaves it open.

import type { JsonObject } from '../entries/json';
import { hasKey } from '../entries/keys';
import { firstOfEachValue, type Holder, holdersAmong } from './holders';
import { type KeyMatches, standingOf } from './keys';
import { firstLeads, numberLeads } from './leads';
import { Lessons } from './lessons';
import { isOnStream } from './origin';
import { type Nearest, readHoldersOf, readNearest, readSample, wideRangeOf } from './read-holders';
import { follow, readKey, readRequest, streamQuery } from './read-request';
import { checkedBy, type Findings, isKeyStep, ownStream, type Request, requestOf, type Step } from './request';
import { type EvidenceSearches, rangeAround } from './searches';
import { type Candidate, rankCandidates } from './value';

const KEYS_FOLLOWED_UP = 2;
const NONE: Nearest = { holders: [], near: [] };

/** Holders that a key's page did not reach. With `widens`, a key that has none nearby is sought further away. */
async function withHolders(
  searches: EvidenceSearches,
  holders: JsonObject,
  steps: Step[],
  widens: boolean,
  lessons: Lessons,
): Promise<Step[]> {
  const { field, centre } = searches.asked;
  const valuesOf = ({ entries }: KeyMatches): number => firstOfEachValue(holdersAmong(entries, field, centre)).length;
  const isOpen = (step: KeyMatches): boolean => {
    const { key, from, seenAll } = step;
    const mayLast = key.form === 'random' || standingOf(key, from) === 'connection';
    if (key.isUnindexed || (!mayLast && lessons.kindOf(key.slot) !== 'decides')) return false;
    // Hours away, the same short number may be another request's.
    return valuesOf(step) === 0 && widens ? mayLast || !seenAll : !seenAll && valuesOf(step) <= 1;
  };
  const open = steps.filter(isKeyStep).filter(isOpen).slice(0, KEYS_FOLLOWED_UP);
  return Promise.all(
    steps.map(async (step) => {
      if (!isKeyStep(step) || !open.includes(step)) return step;
      const range = widens && valuesOf(step) === 0 ? wideRangeOf(searches) : rangeAround(centre.ms);
      if (step.seenAll) {
        const wider = await readKey(searches, step.key, step.from, range);
        return valuesOf(wider) > 0 ? wider : step;
      }
      const found = await readHoldersOf(searches, holders, searches.keyQuery(step.key), range);
      return { ...step, holders: found.filter((entry) => hasKey(entry, step.key)) };
    }),
  );
}

/** Where a thread has no bounds, its last value is still the best guess. */
async function holdersInStream(searches: EvidenceSearches, holders: JsonObject, findings: Findings): Promise<Holder[]> {
  const { field, centre } = searches.asked;
  const lines = ownStream(findings);
  if (!lines || lines.stream.name === 'source' || requestOf(findings).doubt?.kind !== 'unbounded') return [];
  const seen = holdersAmong(lines.entries, field, centre);
  if (!lines.isCut.older || seen.some(({ side }) => side === 'older')) return seen;
  const found = await readHoldersOf(searches, holders, streamQuery(searches, lines.stream), rangeAround(centre.ms));
  return holdersAmong([...lines.entries, ...found.filter((entry) => isOnStream(entry, lines.stream))], field, centre);
}

export async function readValue(
  searches: EvidenceSearches,
  start: Findings,
  holders: JsonObject,
): Promise<{ candidates: Candidate[]; request: Request; widened: Nearest['widened'] }> {
  const { field, centre } = searches.asked;
  const range = rangeAround(centre.ms);
  // Only a key can link, and only then is there a slot to learn about.
  const hasKeys = firstLeads(start).some((lead) => 'key' in lead);
  const [first, sample] = await Promise.all([
    readRequest(searches, start, field),
    hasKeys ? readSample(searches, holders) : NONE,
  ]);
  let sought = { field, centre, lessons: new Lessons(sample), nearest: NONE.holders, inStream: NONE.holders };
  let findings = checkedBy(sought.lessons, first, range);
  const rank = (): Candidate[] => rankCandidates(findings, requestOf(findings), sought);
  let candidates = rank();
  const isOpen = (): boolean => searches.isComplete && candidates[0]?.verdict !== 'linked';
  let widened: Nearest['widened'];

  if (isOpen()) {
    const lacksValue = candidates.length === 0;
    const [steps, nearest, inStream] = await Promise.all([
      withHolders(searches, holders, findings.steps, lacksValue, sought.lessons),
      lacksValue ? readNearest(searches, holders) : NONE,
      lacksValue ? holdersInStream(searches, holders, findings) : [],
    ]);
    const sampled = holdersAmong(
      [...sample.holders, ...nearest.holders].map(({ entry }) => entry),
      field,
      centre,
    );
    const lessons = new Lessons({ holders: sampled, near: [...sample.near, ...nearest.near] });
    sought = { ...sought, lessons, nearest: nearest.holders, inStream };
    findings = checkedBy(lessons, { ...findings, steps }, range);
    [widened, candidates] = [nearest.widened, rank()];
  }
  const leads = isOpen() ? numberLeads(findings, sought.lessons) : [];
  if (leads.length > 0) {
    const numbers = await Promise.all(leads.map((lead) => follow(searches, lead)));
    const steps = await withHolders(searches, holders, numbers, false, sought.lessons);
    findings = checkedBy(sought.lessons, { ...findings, steps: [...findings.steps, ...steps] }, range);
    candidates = rank();
  }
  return { candidates, request: requestOf(findings), widened };
}
