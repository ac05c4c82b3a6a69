// How much a shared key says for the values of its holders. A wrong "Linked" is worse than none.

import type { Entry } from '../entries/entry';
import { textOf } from '../entries/fields';
import { slotsHolding } from '../entries/keys';
import { compareEntries } from '../neighbours/order';
import { firstOfEachValue, type Holder } from './holders';
import { hasRival, isRare, type KeyMatches, narrowerThan, standingOf, staysTogether } from './keys';
import type { Lessons, SlotKind } from './lessons';

export type Strength = 'links' | 'narrows' | 'nothing';

const FEW_VALUES = 8;
/** With more entries than this, a key could be an account's, with one order logged in passing. */
const ONE_STORY = 50;
/** A connection says who its client is within its first lines. */
const OPENING_LINES = 3;

/** An entry that names an order need not be about it: it may list many. */
export function isMention({ key }: KeyMatches, { value }: Holder): boolean {
  return textOf(value) === key.text;
}

/** Whether the value opens the key's entries, or stands on both sides of the anchor. */
function valueFrames({ key, entries }: KeyMatches, holders: Holder[]): boolean {
  const opening = entries[OPENING_LINES - 1];
  const opens =
    key.isWhole && opening !== undefined && holders.some(({ entry }) => compareEntries(entry, opening) <= 0);
  return opens || (holders.length > 2 && new Set(holders.map(({ side }) => side)).size > 1);
}

/** The kind of slot in which its holders have a key. Where they have it in several, the worst counts. */
function slotKindOf({ key }: KeyMatches, holders: Holder[], lessons: Lessons): SlotKind {
  const kinds = [...new Set(holders.flatMap(({ entry }) => slotsHolding(entry, key)))]
    .filter((slot) => key.form === 'random' || lessons.groupsEntries(slot))
    .map((slot) => lessons.kindOf(slot));
  return (['reused', 'mostly', 'decides', 'few'] as const).find((kind) => kinds.includes(kind)) ?? 'none';
}

function provesItsValue(matches: KeyMatches, holders: Holder[], kind: SlotKind): boolean {
  const { key, from, entries, seenAll } = matches;
  const isOneRequest = key.form === 'random' && standingOf(key, from) === 'request' && staysTogether(matches);
  if (kind === 'decides')
    return isOneRequest || (seenAll && entries.length <= ONE_STORY) || valueFrames(matches, holders);
  if (kind === 'reused' || key.form !== 'random') return false;
  return kind === 'none' ? isRare(matches) : isOneRequest || (kind === 'few' && isRare(matches));
}

/** `all` are the other keys that were searched for. */
export function strengthOf(matches: KeyMatches, holders: Holder[], all: KeyMatches[], lessons: Lessons): Strength {
  const { key, from, seenAll } = matches;
  const values = firstOfEachValue(holders).length;
  const seenHolders = seenAll || matches.holders !== undefined;
  if (values === 0 || values > FEW_VALUES || (!seenHolders && !key.isUnindexed)) return 'nothing';
  const kind = slotKindOf(matches, holders, lessons);
  const narrower = narrowerThan(matches, all);
  const isAnothers = (entry: Entry): boolean => narrower.some((each) => hasRival(entry, each));
  const isNamed = holders.some((holder) => isMention(matches, holder));
  const isClear = values === 1 && !key.isUnindexed && !isNamed;
  if (isClear && !holders.every(({ entry }) => isAnothers(entry)) && provesItsValue(matches, holders, kind))
    return 'links';
  const standing = standingOf(key, from);
  // A connection that serves one request after another says nothing of this one.
  if (standing === 'connection') return values === 1 ? 'narrows' : 'nothing';
  if ((kind === 'decides' && !isNamed) || key.isUnindexed) return 'narrows';
  // A product code is on hundreds of lines, of which a few happen to be holders.
  return standing !== 'number' && (isRare(matches) || staysTogether(matches)) ? 'narrows' : 'nothing';
}
