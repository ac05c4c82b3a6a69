import { type Answer, centreOf, isSound, shownEntries } from './answer';
import { chosenValue, isPresent } from './chosen-field';
import { DIRECTIONS, distinctEntries, type Entry, keyOf } from './entry';
import { type Evidence, type Sighting, weighEvidence } from './evidence';
import { type Json, stringifyExact } from './json';
import { comparePlaces } from './order';
import type { Question } from './question';
import { nanosBetween } from './time';

/** One distinct value of the chosen field. */
export interface RankedValue extends Sighting {
  /** Its entries in the window. With none, it was found by the search for linked entries. */
  count: number;
  evidence: Evidence;
  /** The evidence is strong enough to say that this is the anchor's value. Only ever the first. */
  linked: boolean;
}

export function valueKey(value: Json): string {
  return stringifyExact(value);
}

/** The distinct values around the centre, best first. */
export function rankValues(question: Question, answer: Answer): RankedValue[] {
  const centre = centreOf(question, answer);
  const { anchor, links } = answer;
  if (!question.field || !centre) return [];
  const sight = (entries: Entry[]): Sighting[] =>
    entries
      .flatMap((entry): Sighting[] => {
        const value = chosenValue(entry, question.field);
        if (!isPresent(value)) return [];
        const distance = nanosBetween(centre, entry);
        const isOlder = distance < 0 || (distance === 0 && anchor !== undefined && comparePlaces(entry, anchor) < 0);
        return [{ key: valueKey(value), value, entry, distance, side: isOlder ? 'older' : 'newer' }];
      })
      .sort((a, b) => Math.abs(a.distance) - Math.abs(b.distance));

  const rows = [...(anchor ? [anchor] : []), ...DIRECTIONS.flatMap((side) => shownEntries(question, answer, side))];
  const inWindow = sight(rows);
  const counts = new Map<string, number>();
  for (const { key } of inWindow) counts.set(key, (counts.get(key) ?? 0) + 1);

  const isOwn = ({ entry }: Sighting): boolean => anchor !== undefined && keyOf(entry) === keyOf(anchor);
  const elsewhere = sight(distinctEntries(links?.entries ?? []));
  const weighed = weighEvidence({
    anchor,
    own: inWindow.find(isOwn),
    inWindow,
    elsewhere,
    exhausted: links?.exhausted ?? [],
  });
  const isComplete = isSound(answer) && !links?.failure && !links?.gaps.length;
  return weighed.map(({ sighting, evidence, isStrong }, position) => ({
    ...sighting,
    count: counts.get(sighting.key) ?? 0,
    evidence,
    linked: position === 0 && isStrong && isComplete,
  }));
}
