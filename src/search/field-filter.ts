// A data view's field filter, which hides a field however it is fetched.
import { MAX_DEPTH } from '../entries/fields';
import { isObject, type Json, longDigits } from '../entries/json';
import { oncePer } from '../entries/memo';
import type { SearchSource } from './source';

export function covers(pattern: string, field: string): boolean {
  const [head = '', ...rest] = pattern.split('*');
  if (rest.length === 0) return field === pattern || field.startsWith(`${pattern}.`);
  return field.startsWith(head) && field.endsWith(rest.at(-1) ?? '');
}

const namesIn = oncePer((includes: string[]) => new Set(includes));

function isListed(name: string, includes: string[]): boolean {
  const parts = name.split('.');
  return parts.some((_, last) => namesIn(includes).has(parts.slice(0, last + 1).join('.')));
}

export function isHidden(name: string, { includes, excludes, timeField }: SearchSource): boolean {
  return (
    name !== timeField &&
    (excludes.some((pattern) => covers(pattern, name)) || (includes !== undefined && !isListed(name, includes)))
  );
}

/** Kibana 8 names every field that is left, which can be too many to send back. So the others are dropped here. */
export function withoutHidden(node: Json, source: SearchSource, name = '', depth = 0): Json | undefined {
  if (!source.includes || (name !== '' && !isHidden(name, source))) return node;
  if (typeof node !== 'object' || node === null || longDigits(node) !== undefined || depth > MAX_DEPTH)
    return undefined;
  const kept = Object.entries(node).flatMap(([key, child]): [string, Json][] => {
    const childName = isObject(node) ? (name ? `${name}.${key}` : key) : name;
    const value = withoutHidden(child, source, childName, depth + 1);
    return value === undefined ? [] : [[key, value]];
  });
  if (kept.length === 0) return undefined;
  return isObject(node) ? Object.fromEntries(kept) : kept.map(([, value]) => value);
}
