// An entry's message, prefix and level, read in one place for the rows, Find, the evidence and the exports.
import stripAnsi from 'strip-ansi';
import { type EntryFields, storedValue } from './fields';
import { objectIn, stringOf } from './json';
import { LEVEL_FIELDS, type Level, levelOf, SCALE_SIGNS, type Severity, severityOf } from './level';
import { clockFits, type Prefix, readLine } from './line';
import { oncePer } from './memo';
import { firstText, fromProse, knownMessage, type Message, mergedLineIn, namedMessage, summaryOf } from './message';
import { ROLES, SOURCE_ROLES, STREAM_ROLES } from './roles';
import { MOST_WRAPPINGS, withLineBreaks } from './text';

export interface Reading extends Message {
  /** The line's own words, without its prefix. They may run over several lines. */
  message: string;
  prefix: Prefix;
  /** The message with its prefix, but for the entry's own time. Patterns are read against this first. */
  line: string;
  /** The text before anything was taken out of it. */
  stored: string;
  /** The entry has no message, so one was picked or made up. */
  isGuess: boolean;
  level?: Level;
  /** From the level, or else from a level word near the message's start. */
  severity?: Severity;
  /** Why the entry, or a part of it, could not be read. */
  problem?: string;
}

/** The level of an entry that has it only in its line's prefix. */
export const PREFIX_LEVEL = 'head:level';

const STACK_FIELDS = [
  'error.stack_trace',
  'err.stack',
  'error.stack',
  'exception.stacktrace',
  'stack_trace',
  'stacktrace',
  'exc_info',
  '@x',
];
const LONGEST_JSON_READ = 1_000_000;
const LEADING_TIME =
  /^\[?(?:\d{4}[-/]\d\d[-/]\d\d[T ]|[A-Z][a-z]{2} [ \d]\d )?\d\d:(\d\d):(\d\d)(?:[.,]\d+)?(?:Z| ?[+-]\d\d:?\d\d| (?:UTC|GMT|[A-Z]{1,2}[SD]T))?\]?:? +(?=\S)/;
const LEVEL_WORD = /^.{0,60}?\b(ERROR|FATAL|CRITICAL|SEVERE|PANIC|WARN(?:ING)?|INFO|DEBUG|TRACE)\b/;

/** The fields that a row shows whatever the user chose, and those that tell files apart in a tie. */
export const ROW_FIELDS: readonly string[] = [
  ...new Set([
    ...(['message', ...SOURCE_ROLES, ...STREAM_ROLES] as const).flatMap((role) => ROLES[role]),
    ...LEVEL_FIELDS,
    ...SCALE_SIGNS,
    ...STACK_FIELDS,
  ]),
];

/** A container runtime stores the application's JSON line as text. */
function entryInside({ message }: Message): EntryFields | undefined {
  const source = message.length <= LONGEST_JSON_READ && /^\s*\{/.test(message) ? objectIn(message) : undefined;
  return source && { source, computed: {} };
}

function withoutOwnTime(message: string, ms = Number.NaN): string {
  const [found = '', minutes, seconds] = LEADING_TIME.exec(message) ?? [];
  return clockFits(Number(minutes), Number(seconds), ms) ? message.slice(found.length) : message;
}

function stackOf(entry: EntryFields): string {
  return stripAnsi(stringOf(storedValue(entry, firstText(entry, STACK_FIELDS) ?? '')) ?? '').trimEnd();
}

function withStack(message: string, stack: string): string {
  return message.includes(stack) ? message : `${message}\n${stack}`;
}

/** The entry, and then each one that is stored as the message of the last. */
function layersOf(outermost: EntryFields[], outer: Message): { layers: EntryFields[]; text: string } {
  const layers = [...outermost];
  let found = outer;
  for (let inner = entryInside(found); inner && layers.length <= MOST_WRAPPINGS; inner = entryInside(found)) {
    layers.push(inner);
    const next = knownMessage(inner) ?? fromProse(inner);
    if (!next) break;
    found = next;
  }
  return { layers, text: found.message.trimEnd().replace(/^[\r\n]+/, '') };
}

function read(entry: EntryFields): Reading {
  const own = knownMessage(entry);
  const merged = own ? undefined : mergedLineIn(entry);
  const known = own ?? merged?.message;
  const outer = known ?? fromProse(entry) ?? summaryOf(entry);
  const { layers, text } = layersOf([entry, ...(merged ? [merged.line] : [])], outer);
  const stacks = layers.map(stackOf);
  const [outerStack = '', innerStack = ''] = [stacks[0], stacks.at(-1)];
  const { words, prefix } = outer.messageField
    ? readLine(withLineBreaks(text).trimEnd())
    : { words: text, prefix: {} as Prefix };
  const inPrefix = prefix.level
    ? { field: PREFIX_LEVEL, name: prefix.level, severity: severityOf(prefix.level) }
    : undefined;
  const level = layers.map(levelOf).findLast(Boolean) ?? inPrefix;
  return {
    ...outer,
    message: withStack(words, innerStack),
    prefix,
    line: withStack(withoutOwnTime(text, entry.ms), innerStack),
    stored: withStack(outer.message.trimEnd(), outerStack),
    isGuess: !known,
    level,
    severity: level ? level.severity : severityOf(LEVEL_WORD.exec(text)?.[1] ?? ''),
  };
}

/** One entry that cannot be read must not cost the others their rows. */
export const readingOf = oncePer((entry: EntryFields): Reading => {
  try {
    return { ...read(entry), problem: entry.problem };
  } catch (error) {
    const problem = `This entry could not be read: ${error}`;
    return { message: '', line: '', stored: '', prefix: {}, fieldsUsed: [], isGuess: false, problem };
  }
});

/** Whether `ROW_FIELDS` hold all that its message needs. */
export function isReadFromRowFields(entry: EntryFields): boolean {
  return Boolean(namedMessage(entry)?.message);
}
