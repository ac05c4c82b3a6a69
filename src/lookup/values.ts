// The chosen field's values in a result, best first: those that the evidence found, then the others in the window.
import { chosenValue, isFilledIn } from '../entries/chosen-field';
import { DIRECTIONS, type Entry } from '../entries/entry';
import type { Candidate } from '../evidence/value';
import { firstOfEachValue, valueIdOf, withFieldAmong } from '../evidence/with-field';
import { shownEntries } from './endings';
import { centreOf, hasFailed, isComplete, type LookupResult } from './result';

export interface RankedValue extends Candidate {
  /** Its entries in the window. */
  count: number;
}

function ownValue({ question: { field }, anchor }: LookupResult): Candidate[] {
  const value = anchor && chosenValue(anchor, field);
  if (!anchor || !isFilledIn(value)) return [];
  return [
    {
      entry: anchor,
      value,
      valueId: valueIdOf(value),
      distance: 0,
      side: 'newer',
      verdict: 'own',
      reason: { kind: 'own' },
    },
  ];
}

export function rankValues(result: LookupResult): RankedValue[] {
  const { question } = result;
  const centre = centreOf(result);
  if (!question.field || !centre) return [];
  const own = ownValue(result);
  const neighbours = DIRECTIONS.flatMap((side) => shownEntries(result, side));
  const asNearest = (entries: Entry[]): Candidate[] =>
    withFieldAmong(entries, question.field, centre).map((found) => ({
      ...found,
      verdict: 'nearest',
      reason: { kind: 'near' },
    }));
  const inWindow = asNearest(neighbours);
  const counts = new Map<string, number>();
  for (const { valueId } of [...own, ...inWindow]) counts.set(valueId, (counts.get(valueId) ?? 0) + 1);
  // A search that failed or was cut short may have hidden a rival.
  const mayLink = isComplete(result) && !hasFailed(result.evidence);
  const found = [...own, ...(result.evidence?.candidates ?? []), ...inWindow];
  const loaded = (): Entry[] => [...result.older.entries, ...result.newer.entries, ...(result.seenWithField ?? [])];
  // Whatever the index says, a value that has been loaded exists.
  const hasFoundNone = found.length === 0 && result.evidence !== undefined;
  return firstOfEachValue(hasFoundNone ? asNearest(loaded()) : found).map((candidate) => ({
    ...candidate,
    verdict: candidate.verdict === 'linked' && !mayLink ? 'likely' : candidate.verdict,
    count: counts.get(candidate.valueId) ?? 0,
  }));
}
