// Correlation ids: the words and values that an entry may share with others, such as a trace id or a process id.

import { chosenValue, prefixPartOf } from './chosen-field';
import { type EntryFields, textOf } from './fields';
import { longIdIn, plainId, spellingsOf, xRayFormOf } from './id-spellings';
import { oncePer } from './memo';
import { firstTextsOf, textsOf } from './text';
import { DAY } from './time';

/**
 * A `random` id is too long to be shared by chance. A `named` one says what it is, as `conn26` or `u-4821` do.
 * A `plain` one, such as `50`, means something only in its own position.
 */
export type IdForm = 'random' | 'named' | 'plain';

/** The fields that say where an entry was written, with their values. */
export type SourceFields = { field: string; value: string }[];

export interface CorrelationId {
  text: string;
  form: IdForm;
  field: string;
  /** It is the field's whole value, and not a word in it. */
  isWhole: boolean;
  /** What the entry calls it: its field, or the word before it. */
  label: string;
  /** Where it stands: its field, and in a text the word before it. All entries' trace ids have the same position. */
  position: string;
  /** With the neighbouring characters that an analyser joins to it, where there are any. */
  joined?: string;
  /** For an id that is unique only in one pod or process. */
  sourceFields?: SourceFields;
  /** The engine does not find every entry that has it. */
  isUnindexed?: boolean;
}

const TEXT_LENGTH = 20_000;
const IDS_READ = 200;
const LONGEST_ID = 200;
const RANDOM_LENGTH = 8;
const NAMED_LENGTH = 5;
const WORD = /[A-Za-z\d]+(?:(?:_-|[_.@-])[A-Za-z\d]+)*/g;
const ONE_WORD = /^[\w.:@+=$#|-][\w.:@+=$#|/-]*$/;
const DATE_OR_CLOCK =
  /(?<![\w-])\d{4}[-/]\d\d[-/]\d\d(?![\d-])T?|\d\d?\/[A-Z][a-z]{2}\/\d{4}:?|(?<!\d)\d\d?:\d\d:\d\d(?:[.,]\d+)?(?:Z| ?[+-]\d\d:?\d\d)?/g;
const MEASURE = /^(?:-?\d+\.\d+[a-z]*|v?\d+\.\d+\.\d+|\d+(?:[nuµm]?s|[kmg]i?b))$/i;
const PLACEHOLDER =
  /^(?:(?:0x)?[0.:-]*|(?:0x)?[f-]{8,}|-1|2147483647|4294967295|null|nil|none|n\/a|undefined|unknown)$/i;
/** The `:00000003` by which some servers number the requests of one connection, after its id. */
const COUNTER = /^[:#._-]\d[\da-f]{0,7}(?![\w-])/i;
const OWN_PREFIX = /^(?![\da-f]{4,}-)[a-z]+[_-](?=-?[\dA-Za-z]+$)/i;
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

export function formOf(text: string): IdForm {
  if (IP_ADDRESS.test(text) || /@.+\.[a-z]+$/i.test(text)) return 'named';
  if (randomLength(text) >= RANDOM_LENGTH && !/^[1-9]\d*00000$/.test(text)) return 'random';
  return text.length >= NAMED_LENGTH && /^[A-Za-z](?:[A-Za-z]+|.*[_.-])[\da-f]*\d[\da-z]*$/i.test(text)
    ? 'named'
    : 'plain';
}

function couldBeId(text: string, { ms }: EntryFields): boolean {
  // The patterns below take time in the square of the length.
  if (text.length > LONGEST_ID) return false;
  const hasShape = /\d|.@.+\./.test(text) || (text.length >= 2 * RANDOM_LENGTH && formOf(text) === 'random');
  return hasShape && !MEASURE.test(text) && !isPlaceholder(text) && !isEpochNear(text, ms);
}

export function fieldAsId(field: string, text: string): CorrelationId {
  return { text, form: formOf(text), field, isWhole: true, label: field, position: field };
}

/** The word of a text that starts at `at`, as an id. */
function wordAsId(field: string, within: string, text: string, at: number): CorrelationId {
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
    // An id such as `blk_7158117119124673246` says itself what it is, whichever word stands before it.
    position: `${field} ${name || (form === 'random' && OWN_PREFIX.exec(text)?.[0]) || label}`,
    joined: glued && /^[a-z]/i.test(text) ? glued + text : undefined,
  };
}

function* wordsIn(field: string, text: string): Generator<CorrelationId> {
  for (const { 0: word, index } of text.matchAll(WORD)) yield wordAsId(field, text, word, index);
}

/** Whether an id is another's with a counter after it, and so names a part of what that one does. */
export function extendsId(id: CorrelationId, other: CorrelationId): boolean {
  return id.text.startsWith(other.text) && COUNTER.test(id.text.slice(other.text.length));
}

/** The word, or the long id in it. With a counter after it, the id is given both with and without that. */
function idsAt(field: string, text: string, word: string, wordAt: number): CorrelationId[] {
  const { text: found, at } = longIdIn(word) ?? { text: word, at: 0 };
  const id = wordAsId(field, text, found, wordAt + at);
  const end = wordAt + at + found.length;
  const [counter] = (id.form === 'random' && at === 0 && COUNTER.exec(text.slice(end, end + 12))) || [];
  return [
    found === word ? id : { ...id, joined: word, label: id.label || wordAsId(field, text, word, wordAt).label },
    ...(counter ? [{ ...id, text: found + counter, position: `${id.position} counted`, joined: undefined }] : []),
  ];
}

function readIds(entry: EntryFields): CorrelationId[] {
  const ids: CorrelationId[] = [];
  for (const [field, stored] of firstTextsOf(entry)) {
    const text = stored.slice(0, TEXT_LENGTH).replace(DATE_OR_CLOCK, ' ');
    const isWhole = ONE_WORD.test(text);
    const wrapsId = isWhole && (longIdIn(text)?.at ?? 0) > 0;
    if (isWhole && !wrapsId && couldBeId(text, entry)) ids.push(fieldAsId(field, text));
    // A value such as a W3C `traceparent` or `job:<uuid>` holds an id that others log alone.
    if (isWhole && !wrapsId && !/[:=|/]|\w{32}\W/.test(text)) continue;
    for (const { 0: word, index } of text.matchAll(WORD)) {
      if (ids.length >= IDS_READ) break;
      const found = couldBeId(word, entry) ? idsAt(field, text, word, index) : [];
      for (const id of found) {
        if (!isWhole && !isPlaceholder(id.text)) ids.push(id);
        else if (id.form === 'random' && id.text !== text && !isPlaceholder(id.text))
          ids.push({ ...id, label: field, joined: text });
      }
    }
  }
  return ids;
}

/** All that looks like an id. Whether one joins a request's lines is decided in `evidence`. */
export const idsIn = oncePer(readIds);

/** Whether a word stands in a text, and not merely as part of a longer word. */
function mentions(text: string, word: string): boolean {
  for (let at = text.indexOf(word); at >= 0 && word !== ''; at = text.indexOf(word, at + word.length)) {
    if (!/[A-Za-z\d]/.test((text[at - 1] ?? '') + (text[at + word.length] ?? ''))) return true;
  }
  return false;
}

/** The positions in which an entry has an id. */
export function positionsOf(entry: EntryFields, id: CorrelationId): string[] {
  const isSame = (own: CorrelationId): boolean =>
    id.form === 'plain' ? own.text === id.text && own.position === id.position : spellings(id).includes(own.text);
  return idsIn(entry).flatMap((own) => (isSame(own) ? own.position : []));
}

const spellings = oncePer(({ text }: CorrelationId): string[] => [...spellingsOf(text), xRayFormOf(text) ?? text]);

/** Whether an entry could be from this pod, file or host. One that lacks those fields could be from any. */
export function mayBeFrom(entry: EntryFields, sourceFields: SourceFields = []): boolean {
  return sourceFields.every(({ field, value }) => textOf(chosenValue(entry, field) ?? value) === value);
}

export function hasId(entry: EntryFields, id: CorrelationId): boolean {
  const { text, form, field, isWhole, sourceFields } = id;
  if (!mayBeFrom(entry, sourceFields)) return false;
  if (prefixPartOf(field)) return chosenValue(entry, field) === text;
  if (form === 'random') return textsOf(entry).some(([, whole]) => spellings(id).some((each) => mentions(whole, each)));
  const texts = textsOf(entry).filter(([, whole]) => whole.includes(text));
  if (texts.length === 0) return false;
  return (
    (isWhole && texts.some(([name, whole]) => name === field && whole === text)) || positionsOf(entry, id).length > 0
  );
}

export function identityOf({ text, form, position }: CorrelationId): string {
  return form === 'plain' ? `${position} ${text}` : plainId(text);
}

export function distinctIds(ids: CorrelationId[]): CorrelationId[] {
  const seen = new Set<string>();
  return ids.filter((id) => !seen.has(identityOf(id)) && seen.add(identityOf(id)));
}

/** Every field and word of an entry that a user could make an id, the likeliest first. */
export function pickableIds(entry: EntryFields): CorrelationId[] {
  const texts = firstTextsOf(entry);
  const fields = texts.filter(([, text]) => text !== '' && text.length <= LONGEST_ID && !/\s.*\s/.test(text));
  const words = texts.flatMap(([field, text]) =>
    /\s/.test(text) ? [...wordsIn(field, text.slice(0, 2000).replace(DATE_OR_CLOCK, ' '))] : [],
  );
  return distinctIds([
    ...idsIn(entry),
    ...fields.map(([field, text]) => fieldAsId(field, text)),
    // A word that is picked by hand is sought wherever it stands.
    ...words
      .filter(({ text }) => text.length > 2 && !/\d/.test(text))
      .map((id): CorrelationId => ({ ...id, form: 'random', label: '' })),
  ]);
}
