// Finds a value inside a text by its key: in embedded JSON, or as `key=value`.
import { leavesIn, valueIn } from './fields';
import { isObject, type Json, type JsonObject, listOf, objectIn } from './json';
import { MOST_WRAPPINGS, UNSPACED, unquoted } from './text';

/** Keys are suggested from this much of a text. A key that is asked for is sought in all of it. */
const SUGGESTED_LENGTH = 10_000;
const MOST_KEYS = 200;
const AFTER_KEY = new RegExp(
  String.raw`["']?(?:[=＝]|\s{1,3}[=＝]\s{0,3}|\s{0,3}[:：]\s{0,3})` +
    String.raw`(?:("[^"\\]*(?:\\.[^"\\]*)*")|['「“]([^'」”]*)['」”]|([^\s,;&)\]}、，。；）】]*))`,
  'uy',
);
const KEY_NAME = String.raw`(?<![\w.@-])[A-Za-z_@][\w.@-]{0,63}|(?<![\p{L}\p{M}\w.@-])\p{L}[\p{L}\p{M}\w.-]{0,31}`;
/** A key with a value after it. In prose any word may stand before a colon, so there only `orderId:` and the like count. */
const SUGGESTED_KEY = new RegExp(
  String.raw`(${KEY_NAME})(?: =(?![= ])|=(?!=)|[：＝] ?|["']?: ?(?=["'])|": ?|(?<=[a-z]Id|_id|[Uu]ser(?:[Nn]ame)?): ?)(?=["']?[^\s"'{[(<,;)\]}])`,
  'gu',
);
const IS_UNSPACED = new RegExp(`^[${UNSPACED}]`, 'u');

/** Many keys are read from one text in a row, and it is parsed once for all of them. */
let last: { text: string; json?: JsonObject } | undefined;

function jsonIn(text: string): JsonObject | undefined {
  const start = text.indexOf('{');
  if (start < 0) return undefined;
  if (last?.text !== text) last = { text, json: objectIn(text.slice(start, text.lastIndexOf('}') + 1)) };
  return last.json;
}

function textsWithin(json: JsonObject): [name: string, text: string][] {
  return [...leavesIn(json)].flatMap(([name, value]) =>
    listOf(value).flatMap((item): [string, string][] => (typeof item === 'string' ? [[name, item]] : [])),
  );
}

function unescaped(text: string): string | undefined {
  return text.includes('\\"') ? text.replace(/\\(["\\])/g, '$1') : undefined;
}

/** Scripts with no spaces show the start of a word by a change of script. */
function startsWord(before: string, key: string): boolean {
  if (!/[\p{L}\p{M}\w.@-]/u.test(before)) return true;
  return (
    IS_UNSPACED.test(before) !== IS_UNSPACED.test(key) ||
    (/\p{sc=Hiragana}/u.test(before) && !/^\p{sc=Hiragana}/u.test(key))
  );
}

function writtenValue(text: string, key: string): string | undefined {
  for (let at = text.indexOf(key); at >= 0; at = text.indexOf(key, at + key.length)) {
    if (!startsWord(text[at - 1] ?? ' ', key)) continue;
    AFTER_KEY.lastIndex = at + key.length;
    const [found, doubleQuoted, otherQuoted, bare] = AFTER_KEY.exec(text) ?? [];
    if (doubleQuoted) return unquoted(doubleQuoted);
    if (found && !bare?.startsWith('\\"')) return otherQuoted ?? bare?.replace(/^([^"]+)"$/, '$1');
  }
  return undefined;
}

/** A key's value in JSON within the text, or written as `key=value` or `key: "value"`, under any quoting. */
export function keyInText(text: string, key: string, depth = 0): Json | undefined {
  if (key === '' || depth > MOST_WRAPPINGS || !text.includes(key.slice(key.lastIndexOf('.') + 1))) return undefined;
  const json = jsonIn(text);
  const direct = valueIn(json ?? null, key);
  if (direct !== undefined) return direct;
  const beforeJson = json && writtenValue(text.slice(0, text.indexOf('{')), key);
  if (beforeJson) return beforeJson;
  for (const [name, inner] of json ? textsWithin(json) : []) {
    const found = keyInText(inner, key.startsWith(`${name}.`) ? key.slice(name.length + 1) : key, depth + 1);
    if (found !== undefined) return found;
  }
  return writtenValue(text, key) ?? keyInText(unescaped(text) ?? '', key, depth + 1);
}

export function keysInText(text: string, depth = 0): string[] {
  if (depth > MOST_WRAPPINGS || !/[=:：＝]/.test(text)) return [];
  const start = text.slice(0, SUGGESTED_LENGTH);
  const json = jsonIn(text.length <= 10 * SUGGESTED_LENGTH ? text : start);
  const plain = json ? `${start.slice(0, text.indexOf('{'))} ${start.slice(text.lastIndexOf('}') + 1)}` : start;
  const written = [...plain.matchAll(SUGGESTED_KEY)].map(([, key = '']) => key);
  const stated = json ? [...leavesIn(json)].flatMap(([name, value]) => (isObject(value) ? [] : name)) : [];
  const wrapped = json ? textsWithin(json).map(([, inner]) => inner) : [unescaped(start) ?? ''];
  const keys = new Set([...written, ...stated, ...wrapped.flatMap((inner) => keysInText(inner, depth + 1))]);
  return [...keys].filter(Boolean).slice(0, MOST_KEYS);
}
