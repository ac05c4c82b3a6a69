// Step two: which of an entry's ids are held by few entries, close together.

import { chosenValue, headPartOf } from '../entries/chosen-field';
import type { Entry } from '../entries/entry';
import { distinctKeys, extendsKey, hasKey, type Key, keysOf, mayBeFrom } from '../entries/keys';
import { oncePer } from '../entries/memo';
import { messagePatternOf } from '../entries/message-pattern';
import { MINUTE } from '../entries/time';
import { carrierOf, namesNoRequest, namesRequest, namesSpan, soundsLikeId } from './hints';
import { connectionOf, originOf } from './origin';

/** The entries that share one key with an entry of the request. */
export interface KeyMatches {
  key: Key;
  /** The entry that has the key: the anchor, or one that an earlier step found. */
  from: Entry;
  /** Oldest first, without `from`. */
  entries: Entry[];
  /** These are all that there are within reach. Otherwise they are the earliest. */
  seenAll: boolean;
  /** Where they are not all: the nearest that have the chosen field, once those have been read. */
  holders?: Entry[];
}

/**
 * What a key's looks and name promise, the most first: a `request` by name, a long `id`, a `connection`, a `short` id,
 * or any `number`, which means something only if the logs show that it does.
 */
const STANDINGS = ['request', 'id', 'connection', 'short', 'number'] as const;
export type Standing = (typeof STANDINGS)[number];

/** So few entries are one request's, if their key is too long to be chance. */
const FEW_ENTRIES = 20;
const BRIEF = MINUTE;

export function standingOf(key: Key, entry: Entry): Standing {
  if (carrierOf(key) === 'connection') return 'connection';
  if (namesRequest(key) && !keysOf(entry).some((other) => extendsKey(other, key))) return 'request';
  if (key.form === 'random') return 'id';
  return soundsLikeId(key) || (key.form === 'named' && !key.isWhole) ? 'short' : 'number';
}

/** The keys of an entry that could name its request, the most promising first. */
export const candidatesOf = oncePer((entry: Entry): Key[] => {
  const connection = connectionOf(entry);
  const isOwnPlace = ({ text, form }: Key): boolean =>
    form === 'random' && originOf(entry).some(({ value }) => value.includes(text));
  const isCarrier = (key: Key): boolean =>
    carrierOf(key) !== undefined && (key.form !== 'random' || carrierOf(key) !== 'connection');
  const keys = keysOf(entry).filter((key) => !namesNoRequest(key) && !isCarrier(key) && !isOwnPlace(key));
  // Where a text repeats a field, the field is the better account of the key.
  const ranked = [...(connection ? [connection] : []), ...keys].map((key) => ({
    key,
    rank: 2 * STANDINGS.indexOf(standingOf(key, entry)) - Number(key.isWhole),
  }));
  return distinctKeys(ranked.sort((a, b) => a.rank - b.rank).map(({ key }) => key));
});

export function isRare({ entries, seenAll }: KeyMatches): boolean {
  return seenAll && entries.length <= FEW_ENTRIES;
}

function patternsOf({ from, entries }: KeyMatches): number {
  return new Set([from, ...entries].map(messagePatternOf)).size;
}

/** A request says different things. One line that many requests log shares its product code, and tells no story. */
export function isVaried(matches: KeyMatches): boolean {
  return 2 * patternsOf(matches) > matches.entries.length;
}

/** Whether a key's entries could be those of one request, going by that key alone. */
export const staysTogether = oncePer((matches: KeyMatches): boolean => {
  const { key, from, entries, seenAll } = matches;
  const standing = standingOf(key, from);
  if (entries.length === 0 || standing === 'connection') return entries.length > 0;
  const isBrief = entries.every(({ ms }) => Math.abs(ms - from.ms) < BRIEF);
  if (key.form === 'random' && isRare(matches) && (isBrief || standing === 'request' || isVaried(matches))) return true;
  const isFew =
    standing === 'request' ||
    (standing === 'id' ? seenAll && (soundsLikeId(key) || isVaried(matches)) : isRare(matches));
  return isBrief && isFew && patternsOf(matches) > 1;
});

/** Whether an entry has another id where this key stands. */
export function hasRival(entry: Entry, key: Key): boolean {
  const hasSlot = headPartOf(key.field)
    ? chosenValue(entry, key.field) !== undefined
    : key.label !== '' && keysOf(entry).some(({ slot, form }) => slot === key.slot && form === key.form);
  return hasSlot && mayBeFrom(entry, key.origin) && !hasKey(entry, key);
}

/** The keys of the same entry that tell one request from the next within this key's entries. */
export function narrowerThan({ key, from }: KeyMatches, all: KeyMatches[]): Key[] {
  const standing = standingOf(key, from);
  if (standing === 'request') return [];
  return all.flatMap((other) => {
    if (other.from !== from || other.key.slot === key.slot || namesSpan(other.key)) return [];
    const theirs = standingOf(other.key, from);
    const namesOne =
      theirs === 'request' ||
      extendsKey(other.key, key) ||
      (standing === 'short' && !soundsLikeId(key) && soundsLikeId(other.key));
    // An id that no other entry has may be the line's own, and a connection has many ids in passing.
    const mayNameOne =
      standing !== 'connection' && (theirs === 'connection' || (theirs === 'id' && staysTogether(other)));
    return namesOne || mayNameOne ? other.key : [];
  });
}
