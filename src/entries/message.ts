// Finds an entry's message, or makes one up from its fields.

import { type EntryFields, leavesIn, leavesOf, storedValue } from './fields';
import { isObject, longDigits } from './json';
import { levelOf } from './level';
import { ROLES } from './roles';
import { firstTextsOf, plainText, textIn } from './text';

export interface Message {
  message: string;
  /** The stored field that holds it. Unset where it is made up from several. */
  messageField?: string;
  /** The fields that went into it. */
  fieldsUsed: string[];
}

const TEMPLATE_FIELDS = ['@mt', 'MessageTemplate', 'messageTemplate'];
const OTHER_MESSAGE_FIELDS = ['@m', 'RenderedMessage', 'full_log', 'event'];
const EVENT_NAME_FIELDS = ['attributes.event.name', 'event_name', 'eventName', 'EventName', 'Attributes.event.name'];
const MAP_FIELDS = ['body.structured', 'body.flattened', 'body', 'Body', 'message'];
const ACCESS_PARTS = [
  /(?:^|[._])(?:method|verb)$/i,
  /(?:^|(?<!file)[._])(?:path|uri|url|url\.original|url\.full|target|request)$/i,
  /(?:^|[._])(?:status|status_?code|response|response_code)$/i,
];
const FIELDS_SUMMARISED = 8;
/** What describes the program or its place reads like a sentence, and is the same in every entry. */
const NO_MESSAGE = /agent|stack|time|date|command|^(?:resource|scope)\./i;

export function firstText(entry: EntryFields, names: readonly string[]): string | undefined {
  return names.find((name) => typeof leavesOf(entry).get(name) === 'string');
}

function inField(entry: EntryFields, field: string | undefined): Message | undefined {
  const value = field === undefined ? undefined : storedValue(entry, field);
  if (field === undefined || value === undefined) return undefined;
  return { message: textIn(entry, field) ?? plainText(value), messageField: field, fieldsUsed: [field] };
}

function asPairs(pairs: [field: string, text: string][]): string {
  return pairs.map(([field, text]) => `${field}=${text.slice(0, 100)}`).join(' ');
}

/** OpenTelemetry's events have a name, a map for a body, or both. */
function fromEvent(entry: EntryFields): Message | undefined {
  const name = inField(entry, firstText(entry, EVENT_NAME_FIELDS));
  const field = MAP_FIELDS.find((each) => {
    const value = storedValue(entry, each);
    return isObject(value) && longDigits(value) === undefined && Object.keys(value).length > 0;
  });
  if (field === undefined) return name;
  const pairs = [...leavesIn(storedValue(entry, field) ?? null)].map(([key, value]): [string, string] => [
    key,
    plainText(value),
  ]);
  const own = pairs.find(([key]) => key === 'message' || key === 'msg');
  return {
    message: [name?.message, own?.[1], asPairs(pairs.filter((pair) => pair !== own))].filter(Boolean).join(' '),
    fieldsUsed: [...(name?.fieldsUsed ?? []), ...pairs.map(([key]) => `${field}.${key}`)],
  };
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
    firstTextsOf(entry)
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
export function fromProse(entry: EntryFields): Message | undefined {
  const prose = firstTextsOf(entry).filter(([field, text]) => wordsIn(text) > 1 && !NO_MESSAGE.test(field));
  return inField(entry, prose.toSorted(([, a], [, b]) => wordsIn(b) - wordsIn(a))[0]?.[0]);
}

/** Its fields as pairs, with those that are named in `first` at the front. */
export function summaryOf(entry: EntryFields, first: readonly string[] = []): Message {
  const placeOf = (field: string): number => (first.includes(field) ? first.indexOf(field) : first.length);
  const fields = firstTextsOf(entry)
    .filter(([field]) => !/^(?:@t|@timestamp|time|timestamp|ts)$/.test(field))
    .toSorted(([a], [b]) => placeOf(a) - placeOf(b))
    .slice(0, FIELDS_SUMMARISED);
  return { message: asPairs(fields), fieldsUsed: fields.map(([field]) => field) };
}

/** The user's choice, or one of the usual names. */
export function namedMessage(entry: EntryFields): Message | undefined {
  const leaves = leavesOf(entry);
  const holdsText = (name: string): boolean =>
    leaves.has(name) && (typeof leaves.get(name) === 'number' || textIn(entry, name) !== undefined);
  return inField(entry, entry.messageField) ?? inField(entry, ROLES.message.find(holdsText));
}

export function knownMessage(entry: EntryFields): Message | undefined {
  const named = namedMessage(entry);
  if (named?.message === '') return fromEvent(entry) ?? named;
  return (
    named ??
    inField(entry, firstText(entry, OTHER_MESSAGE_FIELDS)) ??
    fromTemplate(entry) ??
    fromEvent(entry) ??
    fromAccessLog(entry)
  );
}

/** A shipper may parse a JSON line and keep it under a key of its own, such as `log_processed`. That is found by its level. */
export function mergedLineIn({ source }: EntryFields): { line: EntryFields; message: Message } | undefined {
  for (const [key, value] of Object.entries(source)) {
    const line = isObject(value) ? { source: value, computed: {} } : undefined;
    const inner = line && levelOf(line) && knownMessage(line);
    if (!line || !inner) continue;
    const [messageField, fieldsUsed] = [
      inner.messageField && `${key}.${inner.messageField}`,
      inner.fieldsUsed.map((field) => `${key}.${field}`),
    ];
    return { line, message: { ...inner, messageField, fieldsUsed } };
  }
  return undefined;
}
