// The chosen field's values in an answer, ranked.
import { chosenValue, isPresent } from '../entries/chosen-field';
import { DIRECTIONS, type Entry } from '../entries/entry';
import { type Json, stringifyExact } from '../entries/json';
import { nanosBetween } from '../entries/time';
import { type Evidence, type Sighting, weighEvidence } from '../evidence/evidence';
import { compareEntries } from '../neighbours/order';
import { type Answer, centreOf, isComplete, shownEntries } from './answer';
import type { Question } from './question';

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

/** The chosen field's values in some entries, nearest first. */
function sight(entries: Entry[], question: Question, answer: Answer): Sighting[] {
  const centre = centreOf(question, answer);
  const { anchor } = answer;
  if (!question.field || !centre) return [];
  return entries
    .flatMap((entry): Sighting[] => {
      const value = chosenValue(entry, question.field);
      if (!isPresent(value)) return [];
      const distance = nanosBetween(centre, entry);
      const isOlder = distance < 0 || (distance === 0 && anchor !== undefined && compareEntries(entry, anchor) < 0);
      return [{ key: valueKey(value), value, entry, distance, side: isOlder ? 'older' : 'newer' }];
    })
    .sort((a, b) => Math.abs(a.distance) - Math.abs(b.distance));
}

/** The values in the window, the anchor's own included. */
export function sightingsIn(question: Question, answer: Answer): Sighting[] {
  const neighbours = DIRECTIONS.flatMap((side) => shownEntries(question, answer, side));
  return sight([...(answer.anchor ? [answer.anchor] : []), ...neighbours], question, answer);
}

/** The distinct values around the centre, best first. */
export function rankValues(question: Question, answer: Answer): RankedValue[] {
  const { anchor, links, extents } = answer;
  const inWindow = sightingsIn(question, answer);
  const counts = new Map<string, number>();
  for (const { key } of inWindow) counts.set(key, (counts.get(key) ?? 0) + 1);
  const weighed = weighEvidence({
    anchor,
    own: inWindow.find(({ entry }) => entry === anchor),
    inWindow,
    elsewhere: sight(links?.entries ?? [], question, answer),
    exhausted: links?.exhausted ?? [],
    extents: extents?.field === question.field ? extents.byValue : undefined,
  });
  // Until the search for linked entries is in, a rival may be unseen.
  const isSettled = isComplete(answer) && links !== undefined && !links.failure && links.gaps.length === 0;
  return weighed.map(({ sighting, evidence, isStrong }, position) => ({
    ...sighting,
    count: counts.get(sighting.key) ?? 0,
    evidence,
    linked: position === 0 && isStrong && isSettled,
  }));
}
