// A data view's field filter, which hides a field however it is fetched.
import { isObject, type Json, longDigits } from '../entries/json';
import { oncePer } from '../entries/memo';
import type { SearchSource } from './source';

/** Each `*` stands for any text. A regular expression would backtrack on a pattern with many. */
function matchesWildcard(pattern: string, name: string): boolean {
  const [first = '', ...pieces] = pattern.split('*');
  const last = pieces.pop();
  if (last === undefined || !name.startsWith(first)) return name === pattern;
  let at = first.length;
  for (const piece of pieces) {
    if (!name.includes(piece, at)) return false;
    at = name.indexOf(piece, at) + piece.length;
  }
  return name.slice(at).endsWith(last);
}

/** `a.b.c` gives `a`, `a.b` and `a.b.c`: a filter on an object applies to all that is in it. */
function withParents(name: string): string[] {
  return name.split('.').map((_, last, parts) => parts.slice(0, last + 1).join('.'));
}

export function isExcluded(name: string, excludes: string[]): boolean {
  return excludes.some((pattern) => withParents(name).some((each) => matchesWildcard(pattern, each)));
}

const namesIn = oncePer((includes: string[]) => new Set(includes));

export function isHidden(name: string, { includes, excludes, timeField }: SearchSource): boolean {
  const isUnlisted = includes !== undefined && !withParents(name).some((each) => namesIn(includes).has(each));
  return name !== timeField && (isUnlisted || isExcluded(name, excludes));
}

/** Kibana 8 names every field that is left. The engine compiles such names into one automaton, and refuses a large one. */
export function listsTooMany({ includes = [] }: SearchSource): boolean {
  return includes.length > 200;
}

/** The names to fetch for these fields. Of an object that is partly hidden, they are the fields that are left. */
export function visibleNames(names: readonly string[], source: SearchSource): string[] {
  return names.flatMap((name) =>
    isHidden(name, source) ? (source.includes ?? []).filter((each) => each.startsWith(`${name}.`)) : name,
  );
}

/** Drops what came all the same, as when the list was too long to send and the data view could not be read. */
export function withoutHidden(node: Json, source: SearchSource, name = ''): Json | undefined {
  if (!source.includes || (name !== '' && !isHidden(name, source))) return node;
  if (typeof node !== 'object' || node === null || longDigits(node) !== undefined) return undefined;
  const kept = Object.entries(node).flatMap(([key, child]): [string, Json][] => {
    const childName = isObject(node) ? (name ? `${name}.${key}` : key) : name;
    const value = withoutHidden(child, source, childName);
    return value === undefined ? [] : [[key, value]];
  });
  if (kept.length === 0) return undefined;
  return isObject(node) ? Object.fromEntries(kept) : kept.map(([, value]) => value);
}
