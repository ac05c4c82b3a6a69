// What an entry says to a person. Rows, Find, keys, evidence and Markdown all read it here.
import stripAnsi from 'strip-ansi';
import { type EntryFields, leavesOf, storedValue, textOf } from './fields';
import { isObject, type Json, listOf, stringOf, tryParse } from './json';
import { LEVEL_FIELDS, type Level, levelOf, SCALE_SIGNS, type Severity, severityOf } from './level';
import { oncePer } from './memo';
import { fieldInRole, ROLES, SOURCE_ROLES, STREAM_ROLES } from './roles';
import { MINUTE, SECOND } from './time';

export interface Reading {
  /** It may have several lines. */
  message: string;
  /** The stored field that holds the message. Unset where that is made up from several. */
  messageField?: string;
  /** The fields that went into the message. */
  fieldsUsed: string[];
  level?: Level;
  /** From the level, or else from a level word near the message's start. */
  severity?: Severity;
}

type Message = Pick<Reading, 'message' | 'messageField' | 'fieldsUsed'>;

const TEMPLATE_FIELDS = ['@mt', 'MessageTemplate', 'messageTemplate'];
const OTHER_MESSAGE_FIELDS = ['@m', 'RenderedMessage', 'full_log', 'event'];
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
const ACCESS_PARTS = [
  /(?:^|[._])(?:method|verb)$/i,
  /(?:^|(?<!file)[._])(?:path|uri|url|url\.original|url\.full|target|request)$/i,
  /(?:^|[._])(?:status|status_?code|response|response_code)$/i,
];
const FIELDS_SUMMARISED = 8;
const LONGEST_JSON_READ = 100_000;
const LEADING_TIME =
  /^\[?(?:\d{4}[-/]\d\d[-/]\d\d[T ]|[A-Z][a-z]{2} [ \d]\d )?\d\d:(\d\d):(\d\d)(?:[.,]\d+)?(?:Z| ?[+-]\d\d:?\d\d| (?:UTC|GMT|[A-Z]{1,2}[SD]T))?\]?:? +(?=\S)/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal code starts with one
const SPACED_CODE = / (\u001B\[[\d;]{0,20}m )/g;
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

function firstText(entry: EntryFields, names: readonly string[]): string | undefined {
  return names.find((name) => typeof leavesOf(entry).get(name) === 'string');
}

function inField(entry: EntryFields, field: string | undefined): Message | undefined {
  const value = field === undefined ? undefined : storedValue(entry, field);
  return field === undefined || value === undefined
    ? undefined
    : { message: plainText(value), messageField: field, fieldsUsed: [field] };
}

/** Serilog's and .NET's `Order {OrderId} failed`. A hole with no value stays as it is. */
function fromTemplate(entry: EntryFields): Message | undefined {
  const template = inField(entry, firstText(entry, TEMPLATE_FIELDS));
  if (!template) return undefined;
  const fieldsUsed = [...template.fieldsUsed];
  const message = template.message.replace(
    /\{\{|\}\}|\{[@$]?([\w.]+)(?:[,:][^{}]{0,40})?\}/g,
    (hole, name?: string) => {
      const field = ['', 'Properties.', 'fields.']
        .map((prefix) => prefix + name)
        .find((each) => storedValue(entry, each) !== undefined);
      if (name === undefined || field === undefined) return name === undefined ? hole.slice(1) : hole;
      fieldsUsed.push(field);
      return plainText(storedValue(entry, field) ?? null);
    },
  );
  return { ...template, message, fieldsUsed };
}

function fromAccessLog(entry: EntryFields): Message | undefined {
  const parts = ACCESS_PARTS.flatMap((name) =>
    textsOf(entry)
      .filter(([field]) => name.test(field))
      .slice(0, 1),
  );
  const [method] = parts;
  if (parts.length < 2 || !/^[A-Z]{3,7}$/i.test(method?.[1] ?? '')) return undefined;
  return { message: parts.map(([, text]) => text).join(' '), fieldsUsed: parts.map(([field]) => field) };
}

function wordsIn(text: string): number {
  return text
    .slice(0, 500)
    .split(/\s+/)
    .filter((word) => /^\W*\p{L}{2,}/u.test(word)).length;
}

/** The field that reads most like a sentence. */
function fromProse(entry: EntryFields): Message | undefined {
  const prose = textsOf(entry).filter(([field, text]) => wordsIn(text) > 1 && !/agent|stack|time|date/i.test(field));
  return inField(entry, prose.toSorted(([, a], [, b]) => wordsIn(b) - wordsIn(a))[0]?.[0]);
}

function summary(entry: EntryFields): Message {
  const fields = textsOf(entry)
    .filter(([field]) => !/^(?:@t|@timestamp|time|timestamp|ts)$/.test(field))
    .slice(0, FIELDS_SUMMARISED);
  return {
    message: fields.map(([field, text]) => `${field}=${text.slice(0, 100)}`).join(' '),
    fieldsUsed: fields.map(([field]) => field),
  };
}

function knownMessage(entry: EntryFields): Message | undefined {
  return (
    inField(entry, entry.messageField) ??
    inField(entry, fieldInRole(entry, 'message')) ??
    inField(entry, firstText(entry, OTHER_MESSAGE_FIELDS)) ??
    fromTemplate(entry) ??
    fromAccessLog(entry)
  );
}

/** A container runtime stores the application's JSON line as text. */
function entryInside({ message }: Message): EntryFields | undefined {
  const source = message.length <= LONGEST_JSON_READ && /^\s*\{/.test(message) ? tryParse(message) : undefined;
  return isObject(source) ? { source, computed: {} } : undefined;
}

/** The row already shows the entry's time. Any zone is a multiple of 15 minutes from UTC. */
function withoutOwnTime(message: string, ms: number | undefined): string {
  const [found = '', minutes, seconds] = LEADING_TIME.exec(message) ?? [];
  const apart = Math.abs(
    ((ms ?? Number.NaN) % (15 * MINUTE)) - (Number(minutes) % 15) * MINUTE - Number(seconds) * SECOND,
  );
  return apart < 2 * SECOND ? message.slice(found.length) : message;
}

function withStack(entry: EntryFields, message: string): string {
  const stack = stripAnsi(stringOf(storedValue(entry, firstText(entry, STACK_FIELDS) ?? '')) ?? '').trimEnd();
  return stack === '' || message.includes(stack) ? message : `${message}\n${stack}`;
}

export const readingOf = oncePer((entry: EntryFields): Reading => {
  const outer = knownMessage(entry) ?? fromProse(entry) ?? summary(entry);
  const inner = entryInside(outer);
  const text = (inner && (knownMessage(inner) ?? fromProse(inner))?.message) ?? outer.message;
  const message = withStack(inner ?? entry, withoutOwnTime(text.trimEnd().replace(/^[\r\n]+/, ''), entry.ms));
  const level = (inner && levelOf(inner)) ?? levelOf(entry);
  return {
    ...outer,
    message,
    level,
    severity: level ? level.severity : severityOf(LEVEL_WORD.exec(message)?.[1] ?? ''),
  };
});

/** Whether `ROW_FIELDS` hold all that its message needs. */
export function isReadFromRowFields(entry: EntryFields): boolean {
  return inField(entry, entry.messageField) !== undefined || fieldInRole(entry, 'message') !== undefined;
}
