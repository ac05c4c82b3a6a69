// Finds the entries that have one entry's message pattern, in its service. What they find is checked in the client.

import type { Entry } from '../entries/entry';
import { storedValue } from '../entries/fields';
import type { JsonObject } from '../entries/json';
import { linePatternOf, TEMPLATE_LENGTH } from '../entries/line-pattern';
import { readingOf } from '../entries/reading';
import { fieldInRole } from '../entries/roles';
import { serviceRoleOf, statedServiceOf } from '../entries/service';
import { firstLine } from '../entries/text';
import { isRuntime } from './mapping';
import { allOf, anyOf, entriesQuery, exists, noneOf } from './queries';
import type { PageReader } from './reader';
import { apartFromHoles, phraseIn } from './text-queries';
import { valueQuery } from './value-query';

/** What Kubernetes adds to a workload's name, in the engine's syntax. */
const REPLICA_ENDING = '(-[a-z0-9]{8,10}-[a-z0-9]{5}|-[a-z0-9]{5}|-[0-9]{1,3})?';

function workloadQuery(field: string, workload: string, { dialect }: PageReader): JsonObject {
  const [twin, value] = [`${field}.keyword`, workload.replace(/[^a-z\d]/gi, '\\$&') + REPLICA_ENDING];
  const inField = anyOf({ regexp: { [field]: value } }, phraseIn(workload, [field]));
  // On a text field, the name also matches as one word of a longer one. So a keyword twin decides where there is one.
  return dialect.refusesRegexp ? allOf() : anyOf({ regexp: { [twin]: value } }, allOf(noneOf(exists(twin)), inField));
}

/** Where the entry names no service, this is the whole log. */
export function serviceQuery(entry: Entry, reader: PageReader): JsonObject {
  const [role, service] = [serviceRoleOf(entry), statedServiceOf(entry)];
  const field = role && fieldInRole(entry, role);
  if (!field || !service || isRuntime(field, reader.source)) return allOf();
  return role === 'pod' ? workloadQuery(field, service, reader) : valueQuery(field, service);
}

/** The runs of words between the pattern's blanks. */
function phrasesOf(entry: Entry): string[] {
  const [{ message, stored }, { template }] = [readingOf(entry), linePatternOf(entry)];
  // A prefix such as `INFO:root:` is joined to the first word, and a template that was cut may end amid one.
  const isJoined = /[\w.:']/.test(stored[stored.indexOf(firstLine(message)) - 1] ?? '');
  const pieces = `${isJoined ? '*' : ''}${template}${template.length === TEMPLATE_LENGTH ? '*' : ''}`.split('*');
  return apartFromHoles(pieces).filter((piece) => /\p{L}/u.test(piece));
}

export interface PatternQueries {
  /** Has all its words, in their order. */
  same: JsonObject;
  /** Has most of them. */
  similar: JsonObject;
}

/** Undefined where the message has no word to search for. */
export function patternQueries(entry: Entry, reader: PageReader): PatternQueries | undefined {
  const [{ messageField, level }, phrases] = [readingOf(entry), phrasesOf(entry)];
  if (!messageField || phrases.length === 0) return undefined;
  const sameValues = [fieldInRole(entry, 'logger'), level?.field].flatMap((field) => {
    const value = field && !isRuntime(field, reader.source) ? storedValue(entry, field) : undefined;
    return field && value !== undefined ? [valueQuery(field, value)] : [];
  });
  const writer = [serviceQuery(entry, reader), ...sameValues];
  return {
    same: allOf(...writer, ...phrases.map((phrase) => phraseIn(phrase, [messageField]))),
    similar: allOf(...writer, { match: { [messageField]: { query: phrases.join(' '), minimum_should_match: '60%' } } }),
  };
}

/** A query that misses the very entry that it was made from shows that the index lacks the words of its message. */
export function ownEntryQuery(entry: Entry, query: JsonObject, reader: PageReader): JsonObject {
  return allOf(reader.within(entry.ms, entry.ms), entriesQuery([entry]), query);
}
