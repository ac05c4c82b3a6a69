// Which container, file or log stream wrote an entry (its source), and on which thread, worker, process or connection.

import { chosenValue, prefixFieldsOf } from '../entries/chosen-field';
import {
  type CorrelationId,
  distinctIds,
  fieldAsId,
  hasId,
  idsIn,
  isPlaceholder,
  type SourceFields,
} from '../entries/correlation-ids';
import type { Entry } from '../entries/entry';
import { leavesOf, textOf } from '../entries/fields';
import { oncePer } from '../entries/memo';
import { readingOf } from '../entries/reading';
import { fieldInRole } from '../entries/roles';
import { type Carrier, carrierNamed, carrierOf } from './hints';
import { type IdChoices, isOff } from './id-choices';

/** Entries that were written one after another: those of one thread, worker or process, or else of a whole source. */
export interface Stream {
  /** `thread`, `worker`, `process`, `source`, or the name of a field that was found to work like a thread. */
  name: string;
  sourceFields: SourceFields;
  /** The narrowest first. */
  ids: CorrelationId[];
}

const NARROWEST_FIRST: Carrier[] = ['connection', 'thread', 'worker', 'process'];

export const sourceFieldsOf = oncePer((entry: Entry): SourceFields => {
  // A pod has one host and one service, and each further field makes a search slower.
  const wider = fieldInRole(entry, 'pod') ? [] : (['host', 'service'] as const);
  const fields = (['pod', 'container', 'log stream', 'file', ...wider] as const).flatMap((role) => {
    const field = fieldInRole(entry, role);
    // A bare `file` or `path` is as often the program's source, or a URL.
    return field && (role !== 'file' || /log[.@]file/.test(field)) ? field : [];
  });
  return fields.map((field) => ({ field, value: textOf(leavesOf(entry).get(field) ?? '') }));
});

/** A connection's number is short, and the index finds it by the words that lead up to it. */
function prefixId(entry: Entry, part: string, field: string, text: string): CorrelationId {
  const { stored, prefix } = readingOf(entry);
  const [from, to] = [stored.indexOf(`${prefix.pid}#`), stored.indexOf(`*${text} `)];
  const joined = part === 'connection' && from >= 0 && to > from ? stored.slice(from, to + text.length + 1) : undefined;
  return { ...fieldAsId(field, text), form: 'plain', label: part, joined };
}

/** What names the connection, thread or process of an entry, the narrowest first. A thread's name may have no digit. */
const carriersOf = oncePer((entry: Entry): CorrelationId[] => {
  const inIds = idsIn(entry).filter(carrierOf);
  const worded = [...leavesOf(entry)].flatMap(([field, value]): CorrelationId[] =>
    typeof value === 'string' && carrierNamed(field) && !isPlaceholder(value)
      ? [{ ...fieldAsId(field, value), form: 'plain' }]
      : [],
  );
  const whole = inIds.filter(({ isWhole }) => isWhole);
  const stored = [...whole, ...worded.filter(({ field }) => !whole.some((id) => id.field === field))];
  const inPrefix = prefixFieldsOf(entry)
    .filter(({ part }) => carrierNamed(part) && !stored.some((id) => carrierOf(id) === carrierNamed(part)))
    .map(({ part, field, text }) => prefixId(entry, part, field, text));
  const stated = [...stored, ...inPrefix];
  const narrowness = (id: CorrelationId): number => NARROWEST_FIRST.indexOf(carrierOf(id) ?? 'process');
  // A text may speak of other threads than its own, so only its first counts, and only when no field or prefix says.
  return distinctIds(stated.length > 0 ? stated : inIds.slice(0, 1)).sort((a, b) => narrowness(a) - narrowness(b));
});

/** An entry's source and process. A counter starts anew in each, so it tells requests apart only there. */
export const processFieldsOf = oncePer((entry: Entry): SourceFields => {
  const process = carriersOf(entry).filter((id) => id.isWhole && carrierOf(id) === 'process');
  return [...sourceFieldsOf(entry), ...process.map(({ field, text }) => ({ field, value: text }))];
});

export const connectionOf = oncePer((entry: Entry): CorrelationId | undefined => {
  const [id] = carriersOf(entry);
  if (!id || carrierOf(id) !== 'connection') return undefined;
  return id.form === 'random' ? id : { ...id, sourceFields: processFieldsOf(entry) };
});

/** Where entries do not say who wrote them, this is the whole log. */
export function wholeSourceOf(entry: Entry): Stream {
  return { name: 'source', sourceFields: sourceFieldsOf(entry), ids: [] };
}

export function streamOf(entry: Entry, choices: IdChoices): Stream | undefined {
  const all = carriersOf(entry).filter((id) => carrierOf(id) !== 'connection');
  if (all.some((id) => isOff(id, choices))) return undefined;
  const name = all[0] && carrierOf(all[0]);
  // A server that numbers its connections in each line serves them all at once.
  if (connectionOf(entry) && (name !== 'thread' || readingOf(entry).prefix.connection)) return undefined;
  return name ? { name, sourceFields: sourceFieldsOf(entry), ids: all } : wholeSourceOf(entry);
}

export function isOnStream(entry: Entry, { sourceFields, ids }: Stream): boolean {
  const isFrom = ({ field, value }: SourceFields[number]): boolean => textOf(chosenValue(entry, field) ?? '') === value;
  return sourceFields.every(isFrom) && ids.every((id) => hasId(entry, id));
}

export function isWholeLog({ sourceFields, ids }: Stream): boolean {
  return sourceFields.length + ids.length === 0;
}
