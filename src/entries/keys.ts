// The words and values of an entry that other entries may share: ids in a text, and whole fields such as a pid.

import { chosenValue, headPartOf } from './chosen-field';
import { type EntryFields, textOf } from './fields';
import { longIdIn, plainId, spellingsOf } from './ids';
import { oncePer } from './memo';
import { firstTextsOf, textsOf } from './text';
import { DAY } from './time';

/**
 * A `random` key is too long to be shared by chance. A `named` one says what it is, as `conn26` or `u-4821` do.
 * A `plain` one, such as `50`, means something only in its own slot.
 */
export type KeyForm = 'random' | 'named' | 'plain';

/** The fields that say where an entry was written, with their values. */
export type Origin = { field: string; value: string }[];

export interface Key {
  text: string;
  form: KeyForm;
  field: string;
  /** It is the field's whole value, and not a word in it. */
  isWhole: boolean;
  /** What the entry calls it: its field, or the word before it. */
  label: string;
  /** Where such keys stand. The trace ids of all entries have one slot, and their span ids another. */
  slot: string;
  /** With the neighbouring characters that an analyser joins to it, where there are any. */
  joined?: string;
  /** For a key that is unique only in one pod or process. */
  origin?: Origin;
  /** The engine does not find every entry that has it. */
  isUnindexed?: boolean;
}

const TEXT_LENGTH = 20_000;
const KEYS_READ = 200;
const LONGEST_KEY = 200;
const RANDOM_LENGTH = 8;
const NAMED_LENGTH = 5;
const WORD = /[A-Za-z\d]+(?:[_.@-][A-Za-z\d]+)*/g;
const ONE_WORD = /^[\w.:@+=$#|-][\w.:@+=$#|/-]*$/;
const DATE_OR_CLOCK =
  /(?<![\w-])\d{4}[-/]\d\d[-/]\d\d(?![\d-])T?|\d\d?\/[A-Z][a-z]{2}\/\d{4}:?|(?<!\d)\d\d?:\d\d:\d\d(?:[.,]\d+)?(?:Z| ?[+-]\d\d:?\d\d)?/g;
const MEASURE = /^(?:-?\d+\.\d+[a-z]*|v?\d+\.\d+\.\d+|\d+(?:[nuµm]?s|[kmg]i?b))$/i;
const PLACEHOLDER =
  /^(?:(?:0x)?[0.:-]*|(?:0x)?[f-]{8,}|-1|2147483647|4294967295|null|nil|none|n\/a|undefined|unknown)$/i;
/** What numbers the requests of one connection or session, after its id. */
const COUNTER = /^[:#._-]\d[\da-f]{0,7}(?![\w-])/i;
const IP_ADDRESS = /^\d+(?:\.\d+){3}(?::\d+)?$/;

export function isPlaceholder(text: string): boolean {
  return PLACEHOLDER.test(text);
}

function isEpochNear(text: string, ms: number | undefined): boolean {
  return (
    ms !== undefined && /^\d{10}(?:\d{3}){0,3}$/.test(text) && Math.abs(Number(text.slice(0, 10)) * 1000 - ms) < DAY
  );
}

/** The characters that are neither padding nor part of a readable word, as `Http11Processor` has two. */
function randomLength(text: string): number {
  const isMixedCase = (part: string): boolean => (part.match(/[a-z][A-Z]{2}|[A-Z]{2}[a-z]/g)?.length ?? 0) > 1;
  return text
    .replace(/0{4,}/g, '0')
    .split(/[^A-Za-z\d]/)
    .filter((part) => /\d/.test(part) || isMixedCase(part))
    .map((part) => (/^[\da-f]+$/i.test(part) ? part : part.replace(/[A-Z]?[a-z]{4,}/g, '')))
    .join('').length;
}

export function formOf(text: string): KeyForm {
  if (IP_ADDRESS.test(text) || /@.+\.[a-z]+$/i.test(text)) return 'named';
  if (randomLength(text) >= RANDOM_LENGTH && !/^[1-9]\d*00000$/.test(text)) return 'random';
  return text.length >= NAMED_LENGTH && /^[A-Za-z](?:[A-Za-z]+|.*[_.-])[\da-f]*\d[\da-z]*$/i.test(text)
    ? 'named'
    : 'plain';
}

function couldBeKey(text: string, { ms }: EntryFields): boolean {
  // The patterns below take time in the square of the length.
  if (text.length > LONGEST_KEY) return false;
  const hasShape = /\d|.@.+\./.test(text) || (text.length >= 2 * RANDOM_LENGTH && formOf(text) === 'random');
  return hasShape && !MEASURE.test(text) && !isPlaceholder(text) && !isEpochNear(text, ms);
}

export function wholeKey(field: string, text: string): Key {
  return { text, form: formOf(text), field, isWhole: true, label: field, slot: field };
}

/** The word of a text that starts at `at`, as a key. */
function wordKey(field: string, within: string, text: string, at: number): Key {
  const before = within.slice(Math.max(0, at - 40), at);
  const [, word = '', gap = ''] = /(?<![\w-])([A-Za-z][A-Za-z_-]*)([^\w]{1,4})$/.exec(before) ?? [];
  const form = formOf(text);
  // A number in square brackets is, by syslog's custom, a process id.
  const isPid = before.endsWith('[') && within[at + text.length] === ']' && /^\d+$/.test(text);
  const name =
    form === 'named' && !IP_ADDRESS.test(text) && !text.includes('@') ? text.replace(/[\da-f]*\d[\da-z]*$/i, '') : '';
  const label = isPid ? 'pid' : /[=:]/.test(gap) || !name ? word : name.replace(/[_.-]$/, '');
  const glued = /[A-Za-z]+:$/.exec(before)?.[0];
  return {
    text,
    form,
    field,
    isWhole: false,
    label,
    slot: `${field} ${name || label}`,
    joined: glued && /^[a-z]/i.test(text) ? glued + text : undefined,
  };
}

function* wordsIn(field: string, text: string): Generator<Key> {
  for (const { 0: word, index } of text.matchAll(WORD)) yield wordKey(field, text, word, index);
}

/** Whether a key is another's with a counter after it, and so names a part of what that one does. */
export function extendsKey(key: Key, other: Key): boolean {
  return key.text.startsWith(other.text) && COUNTER.test(key.text.slice(other.text.length));
}

/** The word itself, or the long id in it. With a counter after it, an id gives two keys. */
function keysAt(field: string, text: string, word: string, wordAt: number): Key[] {
  const { text: id, at } = longIdIn(word) ?? { text: word, at: 0 };
  const key = wordKey(field, text, id, wordAt + at);
  const end = wordAt + at + id.length;
  const [counter] = (key.form === 'random' && at === 0 && COUNTER.exec(text.slice(end, end + 12))) || [];
  return [
    id === word ? key : { ...key, joined: word, label: key.label || wordKey(field, text, word, wordAt).label },
    ...(counter ? [{ ...key, text: id + counter, slot: `${key.slot} counted`, joined: undefined }] : []),
  ];
}

function readKeys(entry: EntryFields): Key[] {
  const keys: Key[] = [];
  for (const [field, stored] of firstTextsOf(entry)) {
    const text = stored.slice(0, TEXT_LENGTH).replace(DATE_OR_CLOCK, ' ');
    const isWhole = ONE_WORD.test(text);
    const wrapsId = isWhole && (longIdIn(text)?.at ?? 0) > 0;
    if (isWhole && !wrapsId && couldBeKey(text, entry)) keys.push(wholeKey(field, text));
    // A value such as a W3C `traceparent` or `job:<uuid>` holds an id that others log alone.
    if (isWhole && !wrapsId && !/[:=|/]|\w{32}\W/.test(text)) continue;
    for (const { 0: word, index } of text.matchAll(WORD)) {
      if (keys.length >= KEYS_READ) break;
      const found = couldBeKey(word, entry) ? keysAt(field, text, word, index) : [];
      for (const key of found) {
        if (!isWhole && !isPlaceholder(key.text)) keys.push(key);
        else if (key.form === 'random' && key.text !== text && !isPlaceholder(key.text))
          keys.push({ ...key, label: field, joined: text });
      }
    }
  }
  return keys;
}

/** All that has the shape of a key. Whether it is one is for `evidence` to learn. */
export const keysOf = oncePer(readKeys);

/** Whether a word stands in a text, and not merely as part of a longer word. */
export function mentions(text: string, word: string): boolean {
  for (let at = text.indexOf(word); at >= 0 && word !== ''; at = text.indexOf(word, at + word.length)) {
    if (!/[A-Za-z\d]/.test((text[at - 1] ?? '') + (text[at + word.length] ?? ''))) return true;
  }
  return false;
}

/** The slots in which an entry has a key. */
export function slotsHolding(entry: EntryFields, key: Key): string[] {
  const isSame = (own: Key): boolean =>
    key.form === 'plain' ? own.text === key.text && own.slot === key.slot : spellings(key).includes(own.text);
  return keysOf(entry).flatMap((own) => (isSame(own) ? own.slot : []));
}

const spellings = oncePer((key: Key): string[] => spellingsOf(key.text));

/** An entry that does not say where it is from may be from anywhere. */
export function mayBeFrom(entry: EntryFields, origin: Origin = []): boolean {
  return origin.every(({ field, value }) => textOf(chosenValue(entry, field) ?? value) === value);
}

export function hasKey(entry: EntryFields, key: Key): boolean {
  const { text, form, field, isWhole, origin } = key;
  if (!mayBeFrom(entry, origin)) return false;
  if (headPartOf(field)) return chosenValue(entry, field) === text;
  if (form === 'random')
    return textsOf(entry).some(([, whole]) => spellings(key).some((each) => mentions(whole, each)));
  const texts = textsOf(entry).filter(([, whole]) => whole.includes(text));
  if (texts.length === 0) return false;
  return (
    (isWhole && texts.some(([name, whole]) => name === field && whole === text)) || slotsHolding(entry, key).length > 0
  );
}

export function keyId({ text, form, slot }: Key): string {
  return form === 'plain' ? `${slot} ${text}` : plainId(text);
}

export function distinctKeys(keys: Key[]): Key[] {
  const seen = new Set<string>();
  return keys.filter((key) => !seen.has(keyId(key)) && seen.add(keyId(key)));
}

/** Every field and word of an entry that a user could make a key, the likeliest first. */
export function pickableKeys(entry: EntryFields): Key[] {
  const texts = firstTextsOf(entry);
  const fields = texts.filter(([, text]) => text !== '' && text.length <= LONGEST_KEY && !/\s.*\s/.test(text));
  const words = texts.flatMap(([field, text]) =>
    /\s/.test(text) ? [...wordsIn(field, text.slice(0, 2000).replace(DATE_OR_CLOCK, ' '))] : [],
  );
  return distinctKeys([
    ...keysOf(entry),
    ...fields.map(([field, text]) => wholeKey(field, text)),
    // A word that is picked by hand is sought wherever it stands.
    ...words
      .filter(({ text }) => text.length > 2 && !/\d/.test(text))
      .map((key): Key => ({ ...key, form: 'random', label: '' })),
  ]);
}
