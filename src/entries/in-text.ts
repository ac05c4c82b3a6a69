// Finds values inside a text: by key, in embedded JSON, or by a pattern.
import { leavesIn, valueIn } from './fields';
import { isObject, type Json, stringOf, tryParse } from './json';

export const VALUE_MARK = '<value>';

/** Keys are offered from this much of a text. A key that is asked for is sought in all of it. */
const OFFER_LENGTH = 10_000;
const KEY_CHARACTER = /[\w.@-]/;
const AFTER_KEY = /["']?(?:=|\s{1,3}=\s{0,3}|\s{0,3}:\s{0,3})(?:("[^"\\]*(?:\\.[^"\\]*)*")|'([^']*)'|([^\s,;&)\]}]*))/y;
const OFFERED_KEY = /(?<![\w.@-])([A-Za-z_@][\w.@-]{0,63})(?: =(?![= ])|=(?!=)|["']?: ?["']|": ?)/g;

function jsonIn(text: string): Json | undefined {
  const start = text.indexOf('{');
  const parsed = start < 0 ? undefined : tryParse(text.slice(start, text.lastIndexOf('}') + 1));
  return isObject(parsed) ? parsed : undefined;
}

/** A key's value in JSON within the text, or written as `key=value` or `key: "value"`. */
export function keyInText(text: string, key: string): Json | undefined {
  if (key === '' || !text.includes(key.slice(key.lastIndexOf('.') + 1))) return undefined;
  const inJson = valueIn(jsonIn(text) ?? null, key);
  if (inJson !== undefined) return inJson;
  for (let at = text.indexOf(key); at >= 0; at = text.indexOf(key, at + key.length)) {
    if (KEY_CHARACTER.test(text[at - 1] ?? ' ')) continue;
    AFTER_KEY.lastIndex = at + key.length;
    const [found, doubleQuoted, singleQuoted, bare] = AFTER_KEY.exec(text) ?? [];
    if (doubleQuoted) return stringOf(tryParse(doubleQuoted)) ?? doubleQuoted.slice(1, -1);
    if (found) return singleQuoted ?? bare;
  }
  return undefined;
}

export function keysInText(text: string): string[] {
  const head = text.slice(0, OFFER_LENGTH);
  const json = jsonIn(head);
  const plain = json ? head.slice(0, head.indexOf('{')) : head;
  const written = [...plain.matchAll(OFFERED_KEY)].map(([, key = '']) => key);
  return [...written, ...(json ? leavesIn(json).keys() : [])].filter(Boolean);
}

/** What stands for `<value>` in a pattern. The rest is literal text, so no input can make it backtrack. */
export function patternInText(text: string, pattern: string): string | undefined {
  const [before = '', after = ''] = pattern.split(VALUE_MARK);
  const found = text.indexOf(before);
  if (found < 0) return undefined;
  const start = found + before.length;
  if (after === '') return /^\S+/.exec(text.slice(start))?.[0];
  const end = text.indexOf(after, start + 1);
  if (end < 0) return undefined;
  // The nearest opening counts, as in "user unknown, so user 7 failed".
  const opening =
    before === '' ? text.lastIndexOf(' ', end - 1) + 1 : text.lastIndexOf(before, end - before.length - 1);
  return text.slice(opening + before.length, end) || undefined;
}
