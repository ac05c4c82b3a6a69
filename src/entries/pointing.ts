// Turns a value that the user points at into a field, a key or a pattern that finds it in other entries too.

import { choosableIn, chosenValue, MAX_FIELD_LENGTH, prefixPartOf } from './chosen-field';
import { type EntryFields, leavesOf, textOf } from './fields';
import { ANY_HOLE, METHOD_HOLE, METHODS, VALUE_MARK } from './patterns';
import { readingOf } from './reading';
import { firstLine, UNSPACED } from './text';

/** A stretch of a text on screen. */
export interface Pointed {
  text: string;
  start: number;
  end: number;
  /** Unset for the message in a row. */
  field?: string;
}

const LETTER = String.raw`[[\p{L}\p{N}\p{M}_]--[${UNSPACED}]]`;
const ADDRESS = String.raw`(?:[a-z]+:\/)?\/[^\s"'\(\)\[\]\{\}<>,;\|]*[\w\/]`;
const WORD = new RegExp(
  String.raw`${ADDRESS}|${LETTER}+(?:(?:[.@\/\\+~#$%\-]+|(?<=\d):(?=\d))${LETTER}+)*|[[${UNSPACED}]&&[\p{L}\p{M}]]+`,
  'gv',
);
const WORDS_BEFORE = 4;
const WORDS_AFTER = 2;
/** Fewer letters than this, as in "for" or "id", stand in lines of every kind. */
const TELLING_LETTERS = 5;

export function wordsIn(text: string): { start: number; end: number }[] {
  return [...text.matchAll(WORD)].map(({ 0: word, index }) => ({ start: index, end: index + word.length }));
}

/** A line as gaps and words in turn, starting and ending with a gap. */
function cut(text: string): string[] {
  const spans = wordsIn(text);
  const pieces = spans.flatMap(({ start, end }, at) => [
    text.slice(spans[at - 1]?.end ?? 0, start),
    text.slice(start, end),
  ]);
  return [...pieces, text.slice(spans.at(-1)?.end ?? 0)];
}

const isMethod = (word = ''): boolean => METHODS.includes(word);
const looksVariable = (word: string): boolean => /[\d/@]/.test(word);

/** Lines have one pattern if they have the same punctuation up to the value, and half the same words around it. */
function isAlike(own: string[], other: string[], valueAt: number): boolean {
  const places = [...own.keys()].slice(0, valueAt + 2 * WORDS_AFTER + 1);
  const words = places.filter((at) => at % 2 === 1 && at !== valueAt && !looksVariable(own[at] ?? ''));
  const same = words.filter((at) => own[at] === other[at] || (isMethod(own[at]) && isMethod(other[at])));
  const hasSameMarks = places.every((at) => at % 2 === 1 || at > valueAt || own[at] === other[at]);
  return hasSameMarks && other[valueAt] !== undefined && 2 * same.length >= Math.max(1, words.length);
}

/** From the least context to the most. */
function* patternsAround(pieces: string[], valueAt: number): Generator<string> {
  const closing = /^\S?/.exec(pieces[valueAt + 1] ?? '')?.[0] ?? '';
  for (let words = 1; words <= WORDS_BEFORE + WORDS_AFTER; words++) {
    for (let after = Math.max(0, words - WORDS_BEFORE); after <= Math.min(words, WORDS_AFTER); after++) {
      const before = pieces.slice(Math.max(0, valueAt - Math.max(1, 2 * (words - after))), valueAt).join('');
      const following = after > 0 ? pieces.slice(valueAt + 1, valueAt + 1 + 2 * after).join('') : closing;
      yield `${before}${VALUE_MARK}${following}`.trim();
    }
  }
}

function isTelling(pattern: string, firstWord = ''): boolean {
  const letters = pattern.replace(/<\w+>/g, '').match(/\p{L}/gu) ?? [];
  const opensLine = /^\p{Lu}\p{L}{2}/u.test(firstWord) && pattern.startsWith(firstWord);
  return opensLine || pattern.includes(METHOD_HOLE) || letters.length >= TELLING_LETTERS;
}

function patternFor(entry: EntryFields, { text, start, end }: Pointed, others: EntryFields[]): string | undefined {
  const value = text.slice(start, end);
  const before = cut(text.slice(text.lastIndexOf('\n', start) + 1, start));
  const [own, valueAt] = [[...before, value, ...cut(firstLine(text.slice(end)))], before.length];
  const lines = others.map((other) => ({ other, pieces: cut(firstLine(readingOf(other).message).slice(0, 1000)) }));
  const alike = lines.filter(({ pieces }) => isAlike(own, pieces, valueAt));
  const general = own.map((piece, at) => {
    if (at % 2 === 0) return piece;
    if (isMethod(piece)) return METHOD_HOLE;
    return looksVariable(piece) || alike.some(({ pieces }) => pieces[at] !== piece) ? ANY_HOLE : piece;
  });
  const isOneWord = wordsIn(value).length === 1;
  const faultsOf = (pattern: string): number =>
    lines.filter((line) => {
      const found = chosenValue(line.other, pattern);
      if (!alike.includes(line)) return found !== undefined;
      return isOneWord ? found !== line.pieces[valueAt] : found === undefined;
    }).length + Number(!isTelling(pattern, own[1]));
  // The line's own words are the last resort, for where a hole would not fit.
  const fitting = [...new Set([...patternsAround(general, valueAt), ...patternsAround(own, valueAt)])].filter(
    (pattern) => pattern !== VALUE_MARK && pattern.length <= MAX_FIELD_LENGTH && chosenValue(entry, pattern) === value,
  );
  return fitting.map((pattern) => ({ pattern, faults: faultsOf(pattern) })).sort((a, b) => a.faults - b.faults)[0]
    ?.pattern;
}

/** A field that a pipeline has cut from the text, and not one that happens to be equal here. */
function isParsedOut(field: string, entries: EntryFields[]): boolean {
  return entries.every((entry) => {
    const value = leavesOf(entry).get(field);
    return value === undefined || readingOf(entry).message.includes(textOf(value));
  });
}

/** What to put in the Field box, checked against `others`. Undefined if nothing would find just this value. */
export function fieldFor(entry: EntryFields, pointed: Pointed, others: EntryFields[]): string | undefined {
  const { text, start, end } = pointed;
  const value = text.slice(start, end);
  const { messageField } = readingOf(entry);
  const host = pointed.field ?? messageField;
  const gives = (field: string | undefined): field is string => {
    const found = field === undefined ? undefined : chosenValue(entry, field);
    return found !== undefined && textOf(found) === value;
  };
  if (host !== messageField && gives(host)) return host;
  const label = /([\p{L}_@][\p{L}\p{N}_.@-]*)\\*["']?\s?[=:：＝]\s?\\*["']?$/u.exec(
    text.slice(Math.max(0, start - 80), start),
  )?.[1];
  const named = choosableIn(entry).filter(gives);
  const labelled = named.find((field) => label !== undefined && field.split(/[.:]/).at(-1) === label.split('.').at(-1));
  const parsed = named.find(
    (field) => value.length > 3 && field !== host && leavesOf(entry).has(field) && isParsedOut(field, others),
  );
  const known = labelled ?? [label && `${host}:${label}`].find(gives) ?? parsed ?? named.find(prefixPartOf);
  if (known) return known;
  return host === messageField ? patternFor(entry, pointed, others) : host;
}
