// Whether sharing an id with the anchor proves an entry's value. A wrong "Linked" is worse than none.

import { positionsOf } from '../entries/correlation-ids';
import type { Entry } from '../entries/entry';
import { textOf } from '../entries/fields';
import { compareEntries } from '../neighbours/order';
import { hasRival, type IdMatches, idTypeOf, isRare, narrowerThan, staysTogether } from './id-matches';
import type { Prediction, SampleStats } from './sample-stats';
import { type EntryWithField, firstOfEachValue } from './with-field';

export type Strength = 'links' | 'narrows' | 'nothing';

const FEW_VALUES = 8;
/** With more entries than this, an id could be an account's, with one order logged in passing. */
const ONE_STORY = 50;
/** A connection says who its client is within its first lines. */
const OPENING_LINES = 3;

/** An entry that names an order need not be about it: it may list many. */
export function isMention({ id }: IdMatches, { value }: EntryWithField): boolean {
  return textOf(value) === id.text;
}

/** Whether the value is logged among the id's first entries, or on both sides of the anchor. */
function valueFrames({ id, entries }: IdMatches, withField: EntryWithField[]): boolean {
  const opening = entries[OPENING_LINES - 1];
  const opens =
    id.isWhole && opening !== undefined && withField.some(({ entry }) => compareEntries(entry, opening) <= 0);
  return opens || (withField.length > 2 && new Set(withField.map(({ side }) => side)).size > 1);
}

/** How well ids in this position predict the value. If the entries have it in several positions, the worst counts. */
function predictionOf({ id }: IdMatches, withField: EntryWithField[], stats: SampleStats): Prediction {
  const predictions = [...new Set(withField.flatMap(({ entry }) => positionsOf(entry, id)))]
    .filter((position) => id.form === 'random' || stats.groupsEntries(position))
    .map((position) => stats.predictionAt(position));
  return (
    (['reused', 'mostly', 'decides', 'few'] as const).find((prediction) => predictions.includes(prediction)) ?? 'none'
  );
}

function provesItsValue(matches: IdMatches, withField: EntryWithField[], prediction: Prediction): boolean {
  const { id, from, entries, seenAll } = matches;
  const isOneRequest = id.form === 'random' && idTypeOf(id, from) === 'request' && staysTogether(matches);
  if (prediction === 'decides')
    return isOneRequest || (seenAll && entries.length <= ONE_STORY) || valueFrames(matches, withField);
  if (prediction === 'reused' || id.form !== 'random') return false;
  return prediction === 'none' ? isRare(matches) : isOneRequest || (prediction === 'few' && isRare(matches));
}

/** `all` are the other ids that were searched for. */
export function strengthOf(
  matches: IdMatches,
  withField: EntryWithField[],
  all: IdMatches[],
  stats: SampleStats,
): Strength {
  const { id, from, seenAll } = matches;
  const values = firstOfEachValue(withField).length;
  const hasSeenValues = seenAll || matches.withField !== undefined;
  if (values === 0 || values > FEW_VALUES || (!hasSeenValues && !id.isUnindexed)) return 'nothing';
  const prediction = predictionOf(matches, withField, stats);
  const narrower = narrowerThan(matches, all);
  const isAnothers = (entry: Entry): boolean => narrower.some((each) => hasRival(entry, each));
  const isNamed = withField.some((found) => isMention(matches, found));
  const isClear = values === 1 && !id.isUnindexed && !isNamed;
  if (isClear && !withField.every(({ entry }) => isAnothers(entry)) && provesItsValue(matches, withField, prediction))
    return 'links';
  const idType = idTypeOf(id, from);
  // A connection that serves one request after another says nothing of this one.
  if (idType === 'connection') return values === 1 ? 'narrows' : 'nothing';
  if ((prediction === 'decides' && !isNamed) || id.isUnindexed) return 'narrows';
  // A product code is on hundreds of lines, of which a few happen to have the field.
  return idType !== 'number' && (isRare(matches) || staysTogether(matches)) ? 'narrows' : 'nothing';
}
