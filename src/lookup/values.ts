// The chosen field's values in an answer, best first: those that the evidence found, then the others in the window.
import { chosenValue, isPresent } from '../entries/chosen-field';
import { DIRECTIONS, type Entry } from '../entries/entry';
import { firstOfEachValue, holdersAmong, valueIdOf } from '../evidence/holders';
import type { Candidate } from '../evidence/value';
import { type Answer, centreOf, hasFailed, isComplete, shownEntries } from './answer';
import type { Question } from './question';

export interface RankedValue extends Candidate {
  /** Its entries in the window. */
  count: number;
}

function ownValue({ field }: Question, { anchor }: Answer): Candidate[] {
  const value = anchor && chosenValue(anchor, field);
  if (!anchor || !isPresent(value)) return [];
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

export function rankValues(question: Question, answer: Answer): RankedValue[] {
  const centre = centreOf(question, answer);
  if (!question.field || !centre) return [];
  const own = ownValue(question, answer);
  const neighbours = DIRECTIONS.flatMap((side) => shownEntries(question, answer, side));
  const asNearest = (entries: Entry[]): Candidate[] =>
    holdersAmong(entries, question.field, centre).map((holder) => ({
      ...holder,
      verdict: 'nearest',
      reason: { kind: 'near' },
    }));
  const inWindow = asNearest(neighbours);
  const counts = new Map<string, number>();
  for (const { valueId } of [...own, ...inWindow]) counts.set(valueId, (counts.get(valueId) ?? 0) + 1);
  // A search that failed or was cut short may have hidden a rival.
  const mayLink = isComplete(answer) && !hasFailed(answer.evidence);
  const found = [...own, ...(answer.evidence?.candidates ?? []), ...inWindow];
  const loaded = (): Entry[] => [...answer.older.entries, ...answer.newer.entries, ...(answer.seenHolders ?? [])];
  // Whatever the index says, a value that has been loaded exists.
  const hasFoundNone = found.length === 0 && answer.evidence !== undefined;
  return firstOfEachValue(hasFoundNone ? asNearest(loaded()) : found).map((candidate) => ({
    ...candidate,
    verdict: candidate.verdict === 'linked' && !mayLink ? 'likely' : candidate.verdict,
    count: counts.get(candidate.valueId) ?? 0,
  }));
}
