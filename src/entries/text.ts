// Stored text as it was meant to be read.

import stripAnsi from 'strip-ansi';
import { type EntryFields, leavesOf, storedValue, textOf } from './fields';
import { type Json, listOf, stringOf, tryParse } from './json';
import { oncePer } from './memo';

// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal code starts with one
const SPACED_CODE = / (\u001B\[[\d;]{0,20}m )/g;
/** No path or account name goes on like this after a backslash and `n`. */
const SURE_BREAK = String.raw`\\r\\n|\\n(?:\\[tn]|\s|at |[A-Z][a-z]|#\d|$)`;
const SHOWS_BREAKS = new RegExp(String.raw`(?<!\\)(?:${SURE_BREAK}|(?<=[\s.;)\]}"']|\w\w:)\\n)`);
/** A Windows path is matched first, and so left alone. */
const PATH_OR_ESCAPE = new RegExp(
  String.raw`(?:\b[A-Za-z]:|\\(?=\\))(?:(?!${SURE_BREAK})\\[^\s\\]*)+|(?:\\r)?\\n|\\t`,
  'g',
);

/** Scripts that put no space between words, for a character class. */
export const UNSPACED = String.raw`\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Thai}`;
/** How often a text may have been wrapped in another's quotes. */
export const MOST_WRAPPINGS = 3;

export function firstLine(text: string): string {
  return /^[^\r\n]*/.exec(text)?.[0] ?? '';
}

export function unquoted(text: string): string {
  return text.startsWith('"') ? (stringOf(tryParse(text)) ?? text.slice(1, -1)) : text;
}

/** Without a terminal's colour and cursor codes. */
export function plainText(value: Json): string {
  const text = textOf(value);
  // A code between two spaces would leave a gap that was never meant.
  return stripAnsi(text.includes('\u001B') ? text.replace(SPACED_CODE, '$1') : text);
}

/** Each field's text, item by item. */
export const textsOf = oncePer((entry: EntryFields): [field: string, text: string][] =>
  [...leavesOf(entry)].flatMap(([field, value]) =>
    listOf(value).map((item): [string, string] => [field, plainText(item)]),
  ),
);

const FIRST = { fields: 2000, items: 20 };

/** As `textsOf`, but only the start of a long list, and of a very wide entry. */
export const firstTextsOf = oncePer((entry: EntryFields): [field: string, text: string][] =>
  [...leavesOf(entry)].slice(0, FIRST.fields).flatMap(([field, value]) =>
    listOf(value)
      .slice(0, FIRST.items)
      .map((item): [string, string] => [field, plainText(item)]),
  ),
);

/** Some shippers write a line break as a backslash and `n`. In JSON it belongs to a value, and stays. */
export function withLineBreaks(text: string): string {
  if (!SHOWS_BREAKS.test(text) || /^\s*\{/.test(text) || text.trimEnd().includes('\n')) return text;
  return text.replace(PATH_OR_ESCAPE, (found) => (found === '\\t' ? '\t' : /^(?:\\r)?\\n$/.test(found) ? '\n' : found));
}

/** A pipeline that parses a field into itself leaves a list: the raw line, and a part of it. */
function joined(items: string[]): string {
  if (items.length > FIRST.items) return items.join('\n');
  const longest = items.reduce((a, b) => (b.length > a.length ? b : a), '');
  return items
    .filter((item, at) => (item === longest ? items.indexOf(item) === at : !longest.includes(item)))
    .join('\n');
}

/** The text in a field, if it holds text: a string, a list of them, or the whole of a line that was cut up. */
export function textIn(entry: EntryFields, field: string): string | undefined {
  if (entry.uncut?.field === field) return plainText(entry.uncut.text);
  const items = listOf(leavesOf(entry).get(field) ?? storedValue(entry, field));
  const [only] = items;
  if (only === undefined || !items.every((item) => typeof item === 'string')) return undefined;
  return items.length === 1 ? plainText(only) : joined(items.map(plainText));
}
