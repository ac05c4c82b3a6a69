// Splits an unparsed line into its prefix (time, level, thread, logger) and its message. In doubt, text stays in
// the message: hiding a word is worse than showing a logger.

import { logfmtParts } from './logfmt';
import { JOINER, matchAt, type Part, type PartKind, SEPARATOR } from './prefix-parts';
import { lengthOf, type Token, tokenAt } from './prefix-tokens';
import { firstLine } from './text';

/** Nothing further in is looked at, so the time taken does not depend on the line's length. */
const LONGEST_PREFIX = 400;
/** What an access log has before its time: the client, which stays in view. */
const CLIENT = /^(?:\d+(?:\.\d+){3}|(?=\S*::|(?:\w*:){7})[\da-f.:]{3,45}) \S{1,64} \S{1,64} (?=\[)/i;
/** After its priority, version and time, a syslog line has its host, program, process, kind and data, in that order. */
const SYSLOG_FIELDS = /( \S+ )(\S+)( )(\S+)( \S+ (?:- )?)/y;

/** A token with the marks on both sides of it. */
interface Step extends Token {
  before: string;
  after: string;
  /** Where the next one starts. */
  end: number;
}

const has = ({ parts }: Token, kind: PartKind): boolean => parts.some((part) => part.kind === kind);
/** Whether a gap is a separator that prose would not have, such as a tab, a bar or a dash. */
const isFence = (gap: string): boolean => /\t|\||--|\s[-:>]|=>|^:$|^\]/.test(gap);

function* stepsIn(line: string): Generator<Step> {
  let before = '';
  for (let at = 0, token = tokenAt(line, at); token; token = tokenAt(line, at)) {
    at += lengthOf(token);
    // klog closes a bracket that it never opened.
    const bracket = has(token, 'logger') && line.startsWith('] ', at) ? '] ' : undefined;
    const after = bracket ?? matchAt(SEPARATOR, line, at) ?? matchAt(JOINER, line, at) ?? '';
    // Part of a longer word, such as a path or a pair.
    if (after === '' && at < line.length && !/[\])>]/.test(line[at - 1] ?? '') && !/[[(]/.test(line[at] ?? '')) {
      if (token.weight !== 'proof' || !line.endsWith(', ', at)) return;
    }
    at += after.length;
    yield { ...token, before, after, end: at };
    before = after;
  }
}

/** Whether a word that could begin the message is set off by separators, as the parts of a prefix are. */
function isFenced({ weight, before, after, parts }: Step, earlier: Step[]): boolean {
  if (weight === 'marked') return isFence(after) || (after === ': ' && /[._:]/.test(parts[0]?.text ?? ''));
  if (weight === 'doubtful' && parts.length === 1 && !has({ parts, weight }, 'tag')) return /--|\t|\|/.test(after);
  const isAlike = before.trim() === after.trim() && isFence(before) && isFence(after);
  const [time, host] = [earlier.at(-2), earlier.at(-1)];
  const isProgram = after === ': ' && isHost(host, time);
  const isGroup = parts.length > 1;
  return (
    isAlike ||
    isProgram ||
    /^ +(?::|--) /.test(after) ||
    (/ -- /.test(before) && after === ': ') ||
    (isGroup && isFence(after))
  );
}

/** A syslog line names its host between its time and its program. */
function isHost(step: Step | undefined, previous: Step | undefined): boolean {
  const [time, name] = [previous, step].map((each) => (each?.parts.length === 1 ? each.parts[0] : undefined));
  if (time?.kind !== 'time' || !name || step?.weight === 'proof') return false;
  const isOldStyle = /^[A-Z][a-z]{2} /.test(time.text);
  return isOldStyle ? !/^[A-Z][a-z]+$/.test(name.text) : /[+-]\d\d:\d\d$/.test(time.text) && /\d/.test(name.text);
}

/** What the steps so far have settled. */
interface Progress {
  hasLevel: boolean;
  hasTime: boolean;
  /** A logger, or a plain word in its place. */
  hasName: boolean;
}

function progressOf(taken: Step[]): Progress {
  return {
    // A syslog priority may stand before a program's own level.
    hasLevel: taken.some((step) => step.weight !== 'doubtful' && has(step, 'level')),
    hasTime: taken.some((step) => has(step, 'time')),
    hasName: taken.some((step) => has(step, 'logger') || step.weight === 'word'),
  };
}

/** A second level, logger or time is part of what the line says, unless a shipper has wrapped one prefix in another. */
function isRepeat(step: Step, { hasLevel, hasTime, hasName }: Progress): boolean {
  const isBareClock = /^\d\d?:\d\d:\d\d$/.test(step.parts[0]?.text ?? '');
  if (has(step, 'time') && (hasLevel ? hasTime || hasName : hasTime && isBareClock)) return true;
  const isName = has(step, 'logger') || (step.parts.length === 1 && has(step, 'tag'));
  return hasLevel && (has(step, 'level') || (hasName && isName));
}

/** A plain word with only a space after it is prose, unless a level, a process id or a program's name follows. */
function mayFollowWord(step: Step, [time, word]: Step[], { hasLevel, hasName }: Progress): boolean {
  if (!time || !has(time, 'time') || hasLevel || hasName) return false;
  if (has(step, 'level')) return /^[a-z]+$/.test(word?.parts[0]?.text ?? '');
  return has(step, 'pid') ? step.weight === 'proof' : step.after === ': ' && isHost(word, time);
}

/** A bare word or number can start a prefix only if a separator parts it from the time or level after it. */
function mayOpenPrefix(steps: Step[], proof: Step): boolean {
  const last = steps.at(-1);
  if (!last || last.parts.length > 1 || steps.some((step) => has(step, 'thread'))) return true;
  return isFence(last.after) && (has(proof, 'time') || last.after.trim() === proof.after.trim());
}

/** The tokens of the prefix. They run to the last one that surely belongs to it. */
function prefixSteps(line: string): Step[] {
  const steps: Step[] = [];
  let taken = 0;
  for (const step of stepsIn(line)) {
    const progress = progressOf(steps.slice(0, taken));
    const isBelieved = step.weight === 'proof' || (taken > 0 && (step.weight === 'sure' || isFenced(step, steps)));
    const last = steps.length > taken ? steps.at(-1) : undefined;
    const isAfterWord = last?.weight === 'word' && !isFence(last.after);
    // After the logger, only what follows it at once can belong to the prefix.
    if (last && progress.hasLevel && progress.hasName) break;
    if (isRepeat(step, progress) || (isAfterWord && !mayFollowWord(step, steps.slice(-2), progress))) break;
    if (isBelieved && (taken === 0 || progress.hasName) && !mayOpenPrefix(steps.slice(taken), step)) break;
    steps.push(step);
    if (!isBelieved) continue;
    taken = steps.length;
    // Once the level is known, a spaced colon or dash after the logger is where the words begin.
    if (progress.hasLevel && has(step, 'logger') && / [:-] $|^\] $/.test(step.after)) break;
  }
  return steps.slice(0, taken);
}

/** Decides which plain words are the thread and the logger, by where they stand. */
function withRoles(steps: Step[]): Part[] {
  const kinds = new Set(steps.flatMap(({ parts }) => parts.map(({ kind }) => kind)));
  const tags = steps.filter((step) => has(step, 'tag') && step.weight !== 'sure' && step.weight !== 'proof');
  const loggerAt = steps.findIndex((step) => has(step, 'logger'));
  const leading = loggerAt < 0 ? tags : tags.filter((step) => steps.indexOf(step) < loggerAt);
  const thread =
    kinds.has('thread') || !kinds.has('level') ? undefined : leading.findLast(({ parts }) => parts.length > 1);
  const logger = kinds.has('logger')
    ? undefined
    : tags.findLast(({ parts: [first, second] }) => !second && !first?.text.includes('@'));
  const inBrackets = kinds.has('logger') || logger ? thread : undefined;
  return steps.flatMap((step) => [
    ...step.parts.map((part): Part => {
      // A number before all else is an uptime or a serial, which differs on every line.
      if (step === steps[0] && step.parts.length === 1 && part.kind === 'pid') return { ...part, kind: 'id' };
      const role = step === inBrackets ? 'thread' : step === logger ? 'logger' : 'tag';
      return part.kind === 'tag' && (part.value ?? part.text).trim() ? { ...part, kind: role } : part;
    }),
    { kind: 'separator' as const, text: step.after },
  ]);
}

function syslogFields(line: string): Part[] | undefined {
  const [priority, time] = /^<\d+>1 /.test(line) ? stepsIn(line) : [];
  if (!priority || !time || !has(time, 'time')) return undefined;
  SYSLOG_FIELDS.lastIndex = time.end - time.after.length;
  const [found, host = '', program = '', gap = '', pid = '', rest = ''] = SYSLOG_FIELDS.exec(line) ?? [];
  if (!found) return undefined;
  const named = (kind: PartKind, text: string): Part => ({ kind: text === '-' ? 'separator' : kind, text });
  const fields = [named('tag', host), named('logger', program), named('separator', gap), named('pid', pid)];
  return [...priority.parts, ...time.parts, ...fields, named('tag', rest)];
}

function prefixParts(line: string): Part[] {
  const client = CLIENT.exec(line)?.[0];
  const parts = syslogFields(line) ?? withRoles(prefixSteps(line.slice(client?.length)));
  const said = parts.filter(({ kind }) => kind !== 'separator');
  // A bare clock alone may be what the line is about.
  const isOnlyClock = said.length === 1 && /^\d\d?:\d\d:\d\d $/.test(`${parts[0]?.text}${parts[1]?.text}`);
  if (said.length === 0 || isOnlyClock) return [];
  return client ? [{ kind: 'message', text: client }, ...parts] : parts;
}

/** The parts' texts add up to the text. One that has no prefix is a single part, of the kind `message`. */
export function splitLine(text: string): Part[] {
  const line = firstLine(text.slice(0, LONGEST_PREFIX));
  const pairs = logfmtParts(text);
  if (pairs) return pairs;
  const prefix = prefixParts(line).filter((part) => part.text !== '');
  const rest = text.slice(prefix.reduce((sum, part) => sum + part.text.length, 0));
  const words = prefix.length > 0 ? rest.trimStart() : rest;
  if (words === '') return [{ kind: 'message', text }];
  const gap: Part[] = words === rest ? [] : [{ kind: 'separator', text: rest.slice(0, -words.length) }];
  return [...prefix, ...gap, { kind: 'message', text: words }];
}
