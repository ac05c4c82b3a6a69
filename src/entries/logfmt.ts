// A line of `key=value` pairs names its parts, and may have them in any order.

import type { Part, PartKind } from './prefix-parts';
import { unquoted } from './text';

const LONGEST_READ = 20_000;
const PAIR = /([\w.@/-]{1,64})=("[^"\\\n]*(?:\\.[^"\\\n]*)*"|[^\s"]*)( +|$)/y;
const KINDS: [RegExp, PartKind][] = [
  [/^(?:t|ts|time|@?timestamp)$/, 'time'],
  [/^(?:level|lvl|severity)$/, 'level'],
  [/^(?:logger|caller)$/, 'logger'],
  [/^(?:thread|tid)$/, 'thread'],
  [/^pid$/, 'pid'],
];

/** The message's own pair is its `value`, and all other pairs stay in the message as they are. */
export function logfmtParts(text: string): Part[] | undefined {
  const parts: Part[] = [];
  const seen = new Set<PartKind | undefined>();
  let at = 0;
  for (; at < LONGEST_READ; at = PAIR.lastIndex) {
    PAIR.lastIndex = at;
    const [pair, key = '', value = '', gap] = PAIR.exec(text) ?? [];
    if (!pair) break;
    const named = KINDS.find(([names]) => names.test(key))?.[1];
    // `time=12ms` is a measure, and `level=3` may be anything.
    const fits = named === 'time' ? /\d:\d\d:|^\d{10}/.test(value) : named !== 'level' || /^"?[a-z]+"?$/i.test(value);
    const kind = named && fits && !seen.has(named) ? named : 'message';
    seen.add(kind);
    const isOwn = key === 'msg' || key === 'message';
    const said = kind !== 'message' ? unquoted(value) : isOwn ? unquoted(value) + gap : undefined;
    parts.push({ kind, text: pair, ...(said === undefined ? {} : { value: said }) });
  }
  if (at < text.length) parts.push({ kind: 'message', text: text.slice(at) });
  const hasWords = parts.some(({ kind }) => kind === 'message');
  return hasWords && (seen.has('time') || seen.has('level')) ? parts : undefined;
}
