// Searches for the value, as far as the request leaves it open.

import { hasId } from '../entries/correlation-ids';
import type { JsonObject } from '../entries/json';
import { type Findings, type IdMatches, ownStream } from './findings';
import { candidatesOf } from './id-kinds';
import { ownIds } from './leads';
import { follow, readMatches, streamQuery, withSteps } from './read-request';
import { type Nearest, readNearest, readWithField, wideRangeOf } from './read-with-field';
import { type JudgedId, requestOf } from './request';
import { type EvidenceSearches, rangeAround } from './searches';
import { isOnStream } from './streams';
import { type Candidate, rankCandidates } from './value';
import { type EntryWithField, firstOfEachValue, withFieldAmong } from './with-field';

const IDS_FOLLOWED_UP = 4;

/** Reads the entries with the field that an id's first page missed. With `widens`, it also looks further away. */
function readUnseen(
  searches: EvidenceSearches,
  withField: JsonObject,
  findings: Findings,
  widens: boolean,
): Promise<IdMatches[]> {
  const { field, centre, stats } = findings;
  const valuesOf = ({ entries }: IdMatches): number => firstOfEachValue(withFieldAmong(entries, field, centre)).length;
  const isOpen = ({ matches, facts }: JudgedId): boolean => {
    const mayLast = facts.isLong || facts.kind === 'connection';
    if (matches.withField || facts.isUnindexed || facts.isOnEveryLine) return false;
    if (facts.kind === 'number' && stats.predictionFor(matches.id) !== 'decides') return false;
    // Hours away, the same short number may be another request's.
    return valuesOf(matches) === 0 && widens ? mayLast || !facts.seenAll : !facts.seenAll && valuesOf(matches) <= 1;
  };
  // An id that no other entry nearby has is probably the line's own.
  const open = requestOf(findings)
    .ids.filter(isOpen)
    .sort((a, b) => Number(a.facts.count === 0) - Number(b.facts.count === 0));
  return Promise.all(
    open.slice(0, IDS_FOLLOWED_UP).map(async ({ matches }) => {
      const range = widens && valuesOf(matches) === 0 ? wideRangeOf(searches) : rangeAround(centre.ms);
      if (matches.seenAll) {
        const wider = await readMatches(searches, { ...matches, fields: 'all' }, range);
        return valuesOf(wider) > 0 ? wider : matches;
      }
      const found = await readWithField(searches, withField, searches.idQuery(matches.id), range);
      return { ...matches, withField: found.filter((entry) => hasId(entry, matches.id)) };
    }),
  );
}

/** Where a thread has no bounds, its last value is still the best guess. */
async function readLastInStream(
  searches: EvidenceSearches,
  withField: JsonObject,
  findings: Findings,
): Promise<EntryWithField[]> {
  const { field, centre } = findings;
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
): Promise<{ candidates: Candidate[]; findings: Findings; widened?: Nearest['widened'] }> {
  const isOpen = ([best]: Candidate[]): boolean => searches.mayGoOn && best?.verdict !== 'linked';
  const known = rankCandidates(start);
  if (!isOpen(known)) return { candidates: known, findings: start };
  const lacksValue = known.length === 0;
  // A field that was taken for a worker's name may hold a request's number, which only a sample can show.
  const needsNearest =
    lacksValue || candidatesOf(start.anchor).some(({ field }) => field === ownStream(start)?.stream.name);
  const [unseen, nearest, inStream] = await Promise.all([
    readUnseen(searches, withField, start, lacksValue),
    needsNearest ? readNearest(searches, withField) : undefined,
    lacksValue ? readLastInStream(searches, withField, start) : [],
  ]);
  let findings = withSteps({ ...start, stats: nearest ? start.stats.with(nearest) : start.stats }, unseen);
  const rank = (): Candidate[] => rankCandidates(findings, inStream, nearest?.withField);
  // A bare number is followed only where the sample shows that each goes with one value.
  const { stats } = findings;
  const numbers = ownIds(findings, (_, id) => stats.predictionFor(id) === 'decides' && stats.groupsEntries(id));
  if (numbers.length > 0 && isOpen(rank())) {
    findings = withSteps(findings, await follow(searches, numbers));
    findings = withSteps(findings, await readUnseen(searches, withField, findings, false));
  }
  return { candidates: rank(), findings, widened: nearest?.widened };
}
