// How much one key proves: whether it links its holders' value to the anchor, and whether its entries are related.

import type { Entry } from '../entries/entry';
import { textOf } from '../entries/fields';
import { hasKey, slotsHolding } from '../entries/keys';
import { messagePatternOf } from '../entries/message-pattern';
import { MINUTE, SECOND } from '../entries/time';
import { compareEntries, sortOutward } from '../neighbours/order';
import type { Holder } from './findings';
import { firstOfEachValue, type KeyMatches } from './findings';
import { soundsLikeId, streamOf } from './hints';
import type { Lessons, SlotKind } from './learning';

/** So few entries are one request's, if their key is too long to be chance. */
const FEW_ENTRIES = 20;
export const FEW_VALUES = 8;
/** A connection says who its client is within its first lines. */
const OPENING_LINES = 3;

const HOLDER_SHARE = 0.3;
/** Fifty lines within this time may well be one request's. */
const BURST = 3 * SECOND;

export type Strength = 'links' | 'narrows' | 'nothing';

export function isRare({ key, entries, seenAll }: KeyMatches, lessons: Lessons): boolean {
  return seenAll && entries.length <= FEW_ENTRIES && lessons.shareWith(key) < 1;
}

/** An entry that names an order need not be about it: it may list many. */
export function isMention({ key, holders }: KeyMatches): boolean {
  return holders.some(({ value }) => textOf(value) === key.text);
}

/** No value but its own was logged among the key's entries. */
function isUninterrupted({ entries, holders }: KeyMatches, anchor: Entry, { sample }: Lessons): boolean {
  const all = sortOutward([anchor, ...entries, ...holders.map(({ entry }) => entry)], 'newer');
  const [first = anchor, last = anchor] = [all[0], all.at(-1)];
  const own = new Set(holders.map(({ valueId }) => valueId));
  const isRival = ({ entry, valueId }: Holder): boolean =>
    !own.has(valueId) && compareEntries(entry, first) > 0 && compareEntries(entry, last) < 0;
  return first.ms >= sample.covers[0] && last.ms <= sample.covers[1] && !sample.holders.some(isRival);
}

/** A key of many entries could be an account's, with one order logged in passing. Not so where the value opens or frames them. */
function valueFrames({ key, entries, holders }: KeyMatches): boolean {
  const opening = entries[OPENING_LINES - 1];
  const opens =
    key.isWhole && opening !== undefined && holders.some(({ entry }) => compareEntries(entry, opening) <= 0);
  return opens || (holders.length > 2 && new Set(holders.map(({ side }) => side)).size > 1);
}

/** The kind of slot in which its holders have a key. Where they have it in several, the worst counts. */
function kindOf({ key, holders }: KeyMatches, lessons: Lessons): SlotKind {
  const slots = [...new Set(holders.flatMap(({ entry }) => slotsHolding(entry, key)))];
  const kinds = slots
    .filter((slot) => key.form === 'random' || lessons.groupsEntries(slot))
    .map((slot) => lessons.kindOf(slot));
  return (['reused', 'mostly', 'decides', 'few'] as const).find((kind) => kinds.includes(kind)) ?? 'none';
}

function provesItsValue(matches: KeyMatches, kind: SlotKind, anchor: Entry, lessons: Lessons): boolean {
  const isAlone = (): boolean => isUninterrupted(matches, anchor, lessons);
  if (kind === 'decides') return matches.seenAll || valueFrames(matches) || isAlone();
  if (kind === 'reused' || matches.key.form !== 'random') return false;
  if (kind !== 'mostly' && isRare(matches, lessons)) return true;
  return kind !== 'none' && isAlone();
}

export function strengthOf(matches: KeyMatches, anchor: Entry, lessons: Lessons): Strength {
  const { key, entries, holders, holderShare, seenAll, seenNearestHolders } = matches;
  const values = firstOfEachValue(holders).length;
  if (values === 0 || values > FEW_VALUES || lessons.shareWith(key) === 1) return 'nothing';
  const kind = kindOf(matches, lessons);
  if (values === 1 && seenNearestHolders && !isMention(matches) && provesItsValue(matches, kind, anchor, lessons))
    return 'links';
  // A reused connection or process says more as a stream, where the last value counts and not the nearest.
  if (streamOf(key) && (values > 1 || kind === 'reused')) return 'nothing';
  if (kind === 'decides' && !isMention(matches)) return 'narrows';
  if (key.form !== 'random')
    return isRare(matches, lessons) && (key.form === 'named' || soundsLikeId(key)) ? 'narrows' : 'nothing';
  // A product code is on hundreds of lines, of which a few happen to be holders. A session is on many of its holders.
  const isBurst = (entries.at(-1)?.ms ?? 0) - (entries[0]?.ms ?? 0) <= BURST;
  const isMostlyOnHolders = !key.isWhole && holderShare >= HOLDER_SHARE;
  return seenAll || isMostlyOnHolders || key.isUnindexed || (kind === 'mostly' && isBurst && !isMention(matches))
    ? 'narrows'
    : 'nothing';
}

/** One request that logged two values. A part of it, such as a span, cannot then be said to have just one. */
export function leavesDoubt(matches: KeyMatches, anchor: Entry, lessons: Lessons): boolean {
  const isOneRequest =
    kindOf(matches, lessons) !== 'reused' && matches.key.form === 'random' && isUninterrupted(matches, anchor, lessons);
  return firstOfEachValue(matches.holders).length > 1 && matches.seenAll && isOneRequest;
}

/** Whether a key's entries tell the story of one request or connection, whatever field is chosen. */
export function relates(matches: KeyMatches, anchor: Entry, lessons: Lessons): boolean {
  const { key, entries, seenAll, via } = matches;
  const [first] = entries;
  if (!first || lessons.shareWith(key) === 1) return false;
  if (via) return isRare(matches, lessons);
  const lasts = lessons.sample.distant.some((entry) => hasKey(entry, key) && entry.ms < anchor.ms - MINUTE);
  if (key.form === 'random' && !key.isUnindexed && isRare(matches, lessons)) return true;
  // One line logged over and over shares its product code or event type, and tells no story.
  const isStory = new Set([anchor, ...entries].map(messagePatternOf)).size > 1;
  if (streamOf(key)?.name === 'connection') return isStory && lessons.groupsEntries(key.slot);
  const isBrief = !lasts && anchor.ms - first.ms < MINUTE && (entries.at(-1)?.ms ?? 0) - anchor.ms < MINUTE;
  if (key.form === 'random') return isStory && isBrief && (seenAll || soundsLikeId(key));
  return isStory && isBrief && isRare(matches, lessons) && (key.form === 'named' || lessons.groupsEntries(key.slot));
}
