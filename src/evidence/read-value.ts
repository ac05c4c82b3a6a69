// Searches for the value, as far as the request leaves it open.

import { hasId } from '../entries/correlation-ids';
import type { JsonObject } from '../entries/json';
import { type IdMatches, idTypeOf } from './id-matches';
import { firstLeads, numberLeads } from './leads';
import { follow, readMatches, readRequest, streamQuery } from './read-request';
import { type Nearest, readNearest, readSample, readWithField, wideRangeOf } from './read-with-field';
import { checkedBy, type Findings, isIdStep, ownStream, type Request, requestOf, type Step } from './request';
import { SampleStats } from './sample-stats';
import { type EvidenceSearches, rangeAround } from './searches';
import { isOnStream } from './streams';
import { type Candidate, rankCandidates } from './value';
import { type EntryWithField, firstOfEachValue, withFieldAmong } from './with-field';

const IDS_FOLLOWED_UP = 2;
const NONE: Nearest = { withField: [], near: [] };

/** Reads the entries with the field that an id's first page missed. With `widens`, it also looks further away. */
async function readUnseen(
  searches: EvidenceSearches,
  withField: JsonObject,
  steps: Step[],
  widens: boolean,
  stats: SampleStats,
): Promise<Step[]> {
  const { field, centre } = searches.asked;
  const valuesOf = ({ entries }: IdMatches): number => firstOfEachValue(withFieldAmong(entries, field, centre)).length;
  const isOpen = (step: IdMatches): boolean => {
    const { id, from, seenAll } = step;
    const mayLast = id.form === 'random' || idTypeOf(id, from) === 'connection';
    if (id.isUnindexed || (!mayLast && stats.predictionAt(id.position) !== 'decides')) return false;
    // Hours away, the same short number may be another request's.
    return valuesOf(step) === 0 && widens ? mayLast || !seenAll : !seenAll && valuesOf(step) <= 1;
  };
  const open = steps.filter(isIdStep).filter(isOpen).slice(0, IDS_FOLLOWED_UP);
  return Promise.all(
    steps.map(async (step) => {
      if (!isIdStep(step) || !open.includes(step)) return step;
      const range = widens && valuesOf(step) === 0 ? wideRangeOf(searches) : rangeAround(centre.ms);
      if (step.seenAll) {
        const wider = await readMatches(searches, step.id, step.from, range);
        return valuesOf(wider) > 0 ? wider : step;
      }
      const found = await readWithField(searches, withField, searches.idQuery(step.id), range);
      return { ...step, withField: found.filter((entry) => hasId(entry, step.id)) };
    }),
  );
}

/** Where a thread has no bounds, its last value is still the best guess. */
async function withFieldInStream(
  searches: EvidenceSearches,
  withField: JsonObject,
  findings: Findings,
): Promise<EntryWithField[]> {
  const { field, centre } = searches.asked;
  const lines = ownStream(findings);
  if (!lines || lines.stream.name === 'source' || requestOf(findings).doubt?.kind !== 'unbounded') return [];
  const seen = withFieldAmong(lines.entries, field, centre);
  if (!lines.isCut.older || seen.some(({ side }) => side === 'older')) return seen;
  const found = await readWithField(searches, withField, streamQuery(searches, lines.stream), rangeAround(centre.ms));
  return withFieldAmong([...lines.entries, ...found.filter((entry) => isOnStream(entry, lines.stream))], field, centre);
}

export async function readValue(
  searches: EvidenceSearches,
  start: Findings,
  withField: JsonObject,
): Promise<{ candidates: Candidate[]; request: Request; widened: Nearest['widened'] }> {
  const { field, centre } = searches.asked;
  const range = rangeAround(centre.ms);
  // The sample shows how ids predict the value, so it is read only where there is an id.
  const hasIds = firstLeads(start).some((lead) => 'id' in lead);
  const [first, sample] = await Promise.all([
    readRequest(searches, start, field),
    hasIds ? readSample(searches, withField) : NONE,
  ]);
  let sought = { field, centre, stats: new SampleStats(sample), nearest: NONE.withField, inStream: NONE.withField };
  let findings = checkedBy(sought.stats, first, range);
  const rank = (): Candidate[] => rankCandidates(findings, requestOf(findings), sought);
  let candidates = rank();
  const isOpen = (): boolean => searches.isComplete && candidates[0]?.verdict !== 'linked';
  let widened: Nearest['widened'];

  if (isOpen()) {
    const lacksValue = candidates.length === 0;
    const [steps, nearest, inStream] = await Promise.all([
      readUnseen(searches, withField, findings.steps, lacksValue, sought.stats),
      lacksValue ? readNearest(searches, withField) : NONE,
      lacksValue ? withFieldInStream(searches, withField, findings) : [],
    ]);
    const sampled = withFieldAmong(
      [...sample.withField, ...nearest.withField].map(({ entry }) => entry),
      field,
      centre,
    );
    const stats = new SampleStats({ withField: sampled, near: [...sample.near, ...nearest.near] });
    sought = { ...sought, stats, nearest: nearest.withField, inStream };
    findings = checkedBy(stats, { ...findings, steps }, range);
    [widened, candidates] = [nearest.widened, rank()];
  }
  const leads = isOpen() ? numberLeads(findings, sought.stats) : [];
  if (leads.length > 0) {
    const numbers = await Promise.all(leads.map((lead) => follow(searches, lead)));
    const steps = await readUnseen(searches, withField, numbers, false, sought.stats);
    findings = checkedBy(sought.stats, { ...findings, steps: [...findings.steps, ...steps] }, range);
    candidates = rank();
  }
  return { candidates, request: requestOf(findings), widened };
}
