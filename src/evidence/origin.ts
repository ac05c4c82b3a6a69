// Step one: which container, file or log stream wrote an entry, and on which thread, worker, process or connection.

import { chosenValue, headFieldsOf } from '../entries/chosen-field';
import type { Entry } from '../entries/entry';
import { leavesOf, textOf } from '../entries/fields';
import { distinctKeys, hasKey, isPlaceholder, type Key, keysOf, type Origin, wholeKey } from '../entries/keys';
import { oncePer } from '../entries/memo';
import { readingOf } from '../entries/reading';
import { fieldInRole } from '../entries/roles';
import { type Carrier, carrierNamed, carrierOf } from './hints';
import { isOff, type KeyChoices } from './key-choices';

/** Entries that were written one after another. With no thread, worker or process, it is all of the origin. */
export interface Stream {
  name: Exclude<Carrier, 'connection'> | 'source';
  origin: Origin;
  /** The narrowest first. */
  keys: Key[];
}

const NARROWEST_FIRST: Carrier[] = ['connection', 'thread', 'worker', 'process'];

export const originOf = oncePer((entry: Entry): Origin => {
  const fields = (['pod', 'container', 'log stream', 'file', 'host', 'service'] as const).flatMap((role) => {
    const field = fieldInRole(entry, role);
    // A bare `file` or `path` is as often the program's source, or a URL.
    return field && (role !== 'file' || field.includes('log.file')) ? field : [];
  });
  return fields.map((field) => ({ field, value: textOf(leavesOf(entry).get(field) ?? '') }));
});

/** A connection's number is short, and the index finds it by the words that lead up to it. */
function headKey(entry: Entry, part: string, field: string, text: string): Key {
  const { stored, head } = readingOf(entry);
  const [from, to] = [stored.indexOf(`${head.pid}#`), stored.indexOf(`*${text} `)];
  const joined = part === 'connection' && from >= 0 && to > from ? stored.slice(from, to + text.length + 1) : undefined;
  return { ...wholeKey(field, text), form: 'plain', label: part, joined };
}

/** What names the connection, thread or process of an entry, the narrowest first. A thread's name may have no digit. */
const carriersOf = oncePer((entry: Entry): Key[] => {
  const inKeys = keysOf(entry).filter(carrierOf);
  const worded = [...leavesOf(entry)].flatMap(([field, value]): Key[] =>
    typeof value === 'string' && carrierNamed(field) && !isPlaceholder(value)
      ? [{ ...wholeKey(field, value), form: 'plain' }]
      : [],
  );
  const whole = inKeys.filter(({ isWhole }) => isWhole);
  const stored = [...whole, ...worded.filter(({ field }) => !whole.some((key) => key.field === field))];
  const inHead = headFieldsOf(entry)
    .filter(({ part }) => carrierNamed(part) && !stored.some((key) => carrierOf(key) === carrierNamed(part)))
    .map(({ part, field, text }) => headKey(entry, part, field, text));
  const stated = [...stored, ...inHead];
  const narrowness = (key: Key): number => NARROWEST_FIRST.indexOf(carrierOf(key) ?? 'process');
  // A text may speak of other threads than its own, so only its first counts, and only when no field or head says.
  return distinctKeys(stated.length > 0 ? stated : inKeys.slice(0, 1)).sort((a, b) => narrowness(a) - narrowness(b));
});

/** Its number is used again on another machine, and after a restart. */
export const connectionOf = oncePer((entry: Entry): Key | undefined => {
  const [key, ...wider] = carriersOf(entry);
  if (!key || carrierOf(key) !== 'connection') return undefined;
  const process = wider.filter((each) => each.isWhole && carrierOf(each) === 'process');
  const origin = [...originOf(entry), ...process.map(({ field, text }) => ({ field, value: text }))];
  return key.form === 'random' ? key : { ...key, origin };
});

export function sourceOf(entry: Entry): Stream | undefined {
  const origin = originOf(entry);
  return origin.length > 0 ? { name: 'source', origin, keys: [] } : undefined;
}

export function streamOf(entry: Entry, choices: KeyChoices): Stream | undefined {
  const all = carriersOf(entry).filter((key) => carrierOf(key) !== 'connection');
  if (all.some((key) => isOff(key, choices))) return undefined;
  const name = all[0] && carrierOf(all[0]);
  // A server that numbers its connections in each line serves them all at once.
  if (connectionOf(entry) && (name !== 'thread' || readingOf(entry).head.connection)) return undefined;
  return name && name !== 'connection' ? { name, origin: originOf(entry), keys: all } : sourceOf(entry);
}

export function isOnStream(entry: Entry, { origin, keys }: Stream): boolean {
  const isFrom = ({ field, value }: Origin[number]): boolean => textOf(chosenValue(entry, field) ?? '') === value;
  return origin.every(isFrom) && keys.every((key) => hasKey(entry, key));
}
