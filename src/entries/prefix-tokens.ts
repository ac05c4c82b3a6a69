// Cuts the start of a log line into tokens, such as a time or a level, each with how surely it belongs to a prefix.

import { SYSLOG_LEVELS } from './level';
import {
  ID,
  isThreadName,
  JOINER,
  LABELLED_ID,
  LEVEL_LETTERS,
  LEVEL_WORD,
  loggerLikeness,
  matchAt,
  type Part,
  type PartKind,
  SEPARATOR,
  TIME,
  WORD,
} from './prefix-parts';

export interface Token {
  /** A bracketed group may hold several. */
  parts: Part[];
  /**
   * `proof` shows that the line has a prefix. In a prefix, `sure` is taken as it is, `marked` only with a closing mark
   * after it, and `doubtful` only if something surer follows. `word` may be prose, and needs marks around it.
   */
  weight: 'proof' | 'sure' | 'marked' | 'doubtful' | 'word';
}

const LONGEST_GROUP = 120;
const CLOSERS: Record<string, string> = { '[': ']', '(': ')', '{': '}' };

const part = (kind: PartKind, text: string, value?: string): Part => ({ kind, text, ...(value ? { value } : {}) });
const mark = (text: string): Part => part('separator', text);
const one = (weight: Token['weight'], kind: PartKind, text: string): Token => ({ weight, parts: [part(kind, text)] });

type Shape = [pattern: RegExp, weight: Token['weight'], parts: (...groups: string[]) => Part[]];

/** Parts that are written as one word. */
const COMPOUNDS: Shape[] = [
  // A level's letter, joined to a time or to a tag.
  [
    /([DIWEF])(\d{4}(?:\d{4})? \d\d:\d\d:\d\d\.\d+)( +)(\d+)/y,
    'proof',
    (letter, time, gap, pid) => [
      part('level', letter, LEVEL_LETTERS.get(letter)),
      part('time', time),
      mark(gap),
      part('pid', pid),
    ],
  ],
  [/([DIWEF], )(?=\[\d)/y, 'proof', (text) => [mark(text)]],
  [
    /(<)(\d{1,3})(>(?:1(?= ))?)/y,
    'doubtful',
    (open, code, close) => [mark(open), part('level', code, SYSLOG_LEVELS[Number(code) % 8]), mark(close)],
  ],
  [
    /(\d+)( +)(\d+)( )([VDIWEF])(?= )/y,
    'sure',
    (pid, gap, thread, space, letter) => [
      part('pid', pid),
      mark(gap),
      part('thread', thread),
      mark(space),
      part('level', letter, LEVEL_LETTERS.get(letter)),
    ],
  ],
  // A channel and its level.
  [
    /([a-z]\w{0,40})(\.)(DEBUG|INFO|NOTICE|WARNING|ERROR|CRITICAL)(?=:)/y,
    'sure',
    (name, dot, level) => [part('logger', name), mark(dot), part('level', level)],
  ],
  // A process and its thread, and a connection's number.
  [/(\d+)(#)(\d+)(?=:)/y, 'sure', (pid, gap, thread) => [part('pid', pid), mark(gap), part('thread', thread)]],
  [/(\*)(\d+)(?= )/y, 'sure', (star, serial) => [mark(star), part('connection', serial)]],
  [/(#|pid[ =:])(\d+)\b/y, 'doubtful', (label, pid) => [mark(label), part('pid', pid)]],
  [/(tid[ =:])(\w+)\b/y, 'doubtful', (label, thread) => [mark(label), part('thread', thread)]],
  // A program and its process, or a category and its event's number.
  [
    /([\w./-]{1,80})(\[)(\d+)(\])(?=:)/y,
    'proof',
    (name, open, pid, close) => [part('logger', name), mark(open), part('pid', pid), mark(close)],
  ],
  [/([A-Z][\w.`+]{1,120})(\[\d+\])(?= |$)/y, 'sure', (name, event) => [part('logger', name), part('id', event)]],
  // What a container runtime puts between its own time and the program's line.
  [/(std(?:out|err) [FP])(?= )/y, 'sure', (text) => [part('tag', text)]],
];

function compoundAt(line: string, at: number): Token | undefined {
  for (const [pattern, weight, parts] of COMPOUNDS) {
    pattern.lastIndex = at;
    const found = pattern.exec(line);
    if (found) return { weight, parts: parts(...found.slice(1)) };
  }
  return undefined;
}

/** In capitals it is a level anywhere. Otherwise it may be the first word of "error reading the file". */
function levelAt(line: string, at: number, isEnclosed: boolean): Token | undefined {
  const word = matchAt(LEVEL_WORD, line, at);
  if (!word) return undefined;
  const after = line.slice(at + word.length, at + word.length + 3);
  const isMarked = isEnclosed || /^(?:[:\t|]| [ |-])/.test(after);
  const isCapitals = word === word.toUpperCase() && !/^(?:LOG|FAIL|ALERT|FINE)$/.test(word);
  // "Error: no such file" is how an exception reads.
  const isException = /^[A-Z][a-z]/.test(word) && after.startsWith(':');
  return isCapitals || (isMarked && !isException) ? one('proof', 'level', word) : undefined;
}

function wordToken(word: string): Token {
  if (/^\d+$/.test(word)) return one('doubtful', word.startsWith('0') ? 'id' : 'pid', word);
  if (isThreadName(word) && word !== 'thread') return one('doubtful', 'thread', word);
  const likeness = loggerLikeness(word);
  if (likeness) return one(likeness === 'sure' ? 'sure' : 'marked', 'logger', word);
  return one(/[\d@_.-]/.test(word) ? 'doubtful' : 'word', 'tag', word);
}

function plainAt(line: string, at: number, isEnclosed: boolean): Token | undefined {
  const time = matchAt(TIME, line, at);
  if (time) return one('proof', 'time', time);
  const known = levelAt(line, at, isEnclosed) ?? compoundAt(line, at);
  if (known) return known;
  const [labelled, id] = [matchAt(LABELLED_ID, line, at), matchAt(ID, line, at)];
  if (labelled ?? id) return one(labelled ? 'sure' : 'doubtful', 'id', labelled ?? id ?? '');
  const word = matchAt(WORD, line, at);
  // Where colons join the parts, a number after one is no line number.
  return word ? wordToken(line[at - 1] === ':' ? word.replace(/(?<!:):(?!:).*/, '') : word) : undefined;
}

/** Undefined unless all of it is parts. */
function tokensWithin(inner: string): Token[] | undefined {
  const tokens: Token[] = [];
  for (let at = 0; at < inner.length; ) {
    const gap = matchAt(SEPARATOR, inner, at) ?? matchAt(JOINER, inner, at);
    const token = gap ? one('doubtful', 'separator', gap) : plainAt(inner, at, true);
    if (!token) return undefined;
    tokens.push(token);
    at += lengthOf(token);
  }
  return tokens;
}

function groupContent(inner: string): Token | undefined {
  const name = inner.trim();
  const whole = (weight: Token['weight'], kind: PartKind): Token => ({ weight, parts: [part(kind, inner, name)] });
  const letter = LEVEL_LETTERS.get(name);
  if (letter) return { weight: 'sure', parts: [part('level', inner, letter)] };
  const tokens = tokensWithin(inner);
  const parts = tokens?.flatMap((token) => token.parts) ?? [];
  const has = (...kinds: PartKind[]): boolean => parts.some(({ kind }) => kinds.includes(kind));
  // With a space between two plain words, it is prose that happens to hold a level or a number.
  const isProse = /\p{L} \p{L}/u.test(name) && tokens?.some(({ weight }) => weight === 'word');
  if (has('time', 'level') && !isProse) return { weight: 'proof', parts };
  if (/^(?:pid\b|\d+$)/.test(name) && tokens) return { weight: 'sure', parts };
  if (isThreadName(name)) return whole('sure', 'thread');
  if (has('id') && !isProse && !/(?<!id): |^id: /i.test(name)) return whole('sure', 'id');
  if (name.includes(' ') && !/\d$/.test(name)) return undefined;
  return loggerLikeness(name) === 'sure' ? whole('sure', 'logger') : whole('doubtful', 'tag');
}

function groupAt(line: string, at: number): Token | undefined {
  const [open = '', close] = [line[at], CLOSERS[line[at] ?? '']];
  let depth = 0;
  for (let end = at; close && end < Math.min(line.length, at + LONGEST_GROUP); end++) {
    depth += Number(line[end] === open) - Number(line[end] === close);
    if (depth > 0) continue;
    const content = groupContent(line.slice(at + 1, end));
    return content && { ...content, parts: [mark(open), ...content.parts, mark(close)] };
  }
  return undefined;
}

export function lengthOf({ parts }: Token): number {
  return parts.reduce((sum, { text }) => sum + text.length, 0);
}

export function tokenAt(line: string, at: number): Token | undefined {
  return groupAt(line, at) ?? plainAt(line, at, false);
}
