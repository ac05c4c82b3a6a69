// Which keys are worth a search.
import { headField } from '../entries/chosen-field';
import type { Entry } from '../entries/entry';
import { leavesOf, textOf } from '../entries/fields';
import { distinctKeys, hasKey, isPlaceholder, type Key, keysOf, wholeKey } from '../entries/keys';
import { readingOf } from '../entries/reading';
import { firstOfEachValue } from './findings';
import { namesNoRequest, originOf, soundsLikeId, streamNamed, streamOf } from './hints';
import type { Lessons } from './learning';

/** A key that this share of a sizeable sample has, with several values, runs through many requests. */
const COMMON = 1 / 3;
const SIZEABLE = 30;

/** The user's changes to the keys of one anchor. */
export interface KeyChoices {
  off: Key[];
  added: Key[];
}

export const NO_KEY_CHOICES: KeyChoices = { off: [], added: [] };

/** By its text, since a field and a message may both hold it. */
export function isOff(key: Key, { off }: KeyChoices): boolean {
  return off.some(({ text }) => text === key.text);
}

/** Switching on a key that was not found by itself adds it. */
export function withKeySwitched({ off, added }: KeyChoices, key: Key, isOn: boolean): KeyChoices {
  const without = (keys: Key[]): Key[] => keys.filter(({ text }) => text !== key.text);
  const wasOff = without(off).length < off.length;
  const isAdded = without(added).length < added.length;
  return isOn
    ? { off: without(off), added: wasOff ? added : [...without(added), key] }
    : { off: isAdded ? off : [...off, key], added: without(added) };
}

function pinned(key: Key, entry: Entry): Key {
  return streamOf(key) && key.form !== 'random' ? { ...key, origin: originOf(entry) } : key;
}

/** The keys of an entry that could name one request. A thread cannot: see `streamKeys`. */
export function possibleKeys(entry: Entry): Key[] {
  const keys = keysOf(entry).filter((key) => !namesNoRequest(key) && streamOf(key)?.lasts !== 'a request');
  // Where a text repeats a field, the field is the better account of the key.
  return distinctKeys(keys.toSorted((a, b) => Number(b.isWhole) - Number(a.isWhole))).map((key) => pinned(key, entry));
}

/** With no holders to learn from, only these are tried. */
export function looksLikeId(key: Key): boolean {
  return (
    key.form === 'random' || soundsLikeId(key) || streamOf(key) !== undefined || (key.form === 'named' && !key.isWhole)
  );
}

function isCommon(key: Key, lessons: Lessons): boolean {
  const { holders } = lessons.sample;
  const sharing = holders.filter(({ entry }) => hasKey(entry, key));
  const fillsSample = holders.length >= SIZEABLE && sharing.length > COMMON * holders.length;
  return lessons.shareWith(key) === 1 || (fillsSample && firstOfEachValue(sharing).length > 2);
}

/** The likeliest first. */
export function promisingKeys(keys: Key[], lessons: Lessons): Key[] {
  const scored = keys.flatMap((key) => {
    const decides = lessons.kindOf(key.slot) === 'decides' && lessons.groupsEntries(key.slot);
    if ((!decides && !looksLikeId(key)) || isCommon(key, lessons)) return [];
    const isOnHolder = lessons.sample.holders.some(({ entry }) => hasKey(entry, key));
    const lasts = lessons.sample.distant.some((entry) => hasKey(entry, key));
    const score = 4 * Number(decides) + 3 * Number(key.form === 'random') + 2 * Number(isOnHolder) - 2 * Number(lasts);
    return [{ key, score: score - lessons.shareWith(key) }];
  });
  return scored.sort((a, b) => b.score - a.score).map(({ key }) => key);
}

/** What a line's head says of its stream, where no field says the same. */
function headKeys(entry: Entry, stored: Key[]): Key[] {
  const { head } = readingOf(entry);
  return (['connection', 'thread', 'pid'] as const).flatMap((part): Key[] => {
    const text = head[part];
    const isStated = stored.some((key) => streamOf(key)?.name === streamNamed(part)?.name);
    return text && !isStated ? [{ ...wholeKey(headField(part), text), form: 'plain', label: part }] : [];
  });
}

/** What names the thread, connection or process of an entry. A thread may have a name with no digit. */
export function streamKeys(entry: Entry, choices: KeyChoices): Key[] {
  const named = [...leavesOf(entry)].flatMap(([field, value]) =>
    typeof value === 'string' && streamNamed(field) && !isPlaceholder(value)
      ? [{ ...wholeKey(field, textOf(value)), form: 'plain' as const }]
      : [],
  );
  const keys = [
    ...named,
    ...keysOf(entry).filter((key) => streamOf(key) && !named.some(({ field }) => field === key.field)),
  ];
  const fields = keys.filter(({ isWhole }) => isWhole);
  // A text may speak of other threads than its own, so only its first counts, and only when no field or head says.
  const stated = [...fields, ...headKeys(entry, fields)];
  const own = distinctKeys(stated.length > 0 ? stated : keys.slice(0, 1));
  return own.filter((key) => !isOff(key, choices)).map((key) => ({ ...key, origin: originOf(entry) }));
}
