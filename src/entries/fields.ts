// Reads fields by dotted name, however they are nested.
import type { Entry } from './entry';
import { dig, isObject, type Json, type JsonObject, listOf, longDigits, stringifyExact } from './json';
import { oncePer } from './memo';

export type EntryFields = Pick<Entry, 'source' | 'computed' | 'messageField' | 'uncut' | 'problem'> & { ms?: number };

function isBranch(value: Json): value is JsonObject {
  return isObject(value) && longDigits(value) === undefined;
}

/** The keys of an item in a list of attributes, as Jaeger and OTLP write it. Jaeger adds the value's `type`. */
const ATTRIBUTE_KEYS = /^key,(?:type,)?value$/;

/** OTLP wraps each value in an object that names its type, such as `stringValue`. */
function attributeIn(item: Json): { key: string; value: Json } | undefined {
  if (!isObject(item) || typeof item.key !== 'string' || !ATTRIBUTE_KEYS.test(Object.keys(item).sort().join()))
    return undefined;
  const [[type = '', wrapped = null] = [], ...rest] = isObject(item.value) ? Object.entries(item.value) : [];
  return { key: item.key, value: rest.length === 0 && /_?value$/i.test(type) ? wrapped : (item.value ?? null) };
}

/** The lists of attributes that a name could be a key in, each with that key. */
export function attributeListsFor(name: string): [list: string, key: string][] {
  return [...name.matchAll(/\./g)].map(({ index }) => [name.slice(0, index), name.slice(index + 1)]);
}

/** A name may be stored nested, as one dotted key, as any mix of the two, and inside lists of objects. */
function collect(node: Json, name: string, found: Json[]): void {
  if (Array.isArray(node)) for (const item of node) collect(item, name, found);
  if (!isObject(node)) return;
  const own = dig(node, name);
  const whole = own === undefined && node.key === name ? attributeIn(node)?.value : own;
  if (whole !== undefined) found.push(whole);
  for (let dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) {
    const child = dig(node, name.slice(0, dot));
    if (child !== undefined) collect(child, name.slice(dot + 1), found);
  }
}

export function valueIn(node: Json, name: string): Json | undefined {
  const found: Json[] = [];
  collect(node, name, found);
  return found.length > 1 ? found.flat() : found[0];
}

/** A field's value, or undefined when the entry has no such field. `null` is a value. */
export function storedValue(entry: EntryFields, name: string): Json | undefined {
  const computed = dig(entry.computed, name);
  return computed === undefined ? valueIn(entry.source, name) : computed;
}

/** Every leaf under a value by dotted name. A list of plain values is one leaf. */
export function leavesIn(root: Json): Map<string, Json> {
  const found = new Map<string, Json[]>();
  const visit = (node: Json, name: string): void => {
    if (isBranch(node) && (name === '' || Object.keys(node).length > 0)) {
      for (const [key, child] of Object.entries(node)) visit(child, name ? `${name}.${key}` : key);
    } else if (Array.isArray(node) && node.some(isBranch)) {
      for (const item of node) {
        const attribute = attributeIn(item);
        visit(attribute ? attribute.value : item, attribute ? `${name}.${attribute.key}` : name);
      }
    } else {
      found.get(name)?.push(node) ?? found.set(name, [node]);
    }
  };
  visit(root, '');
  return new Map([...found].map(([name, values]) => [name, values.length > 1 ? values.flat() : (values[0] ?? null)]));
}

export const leavesOf = oncePer((entry: EntryFields): ReadonlyMap<string, Json> => {
  const leaves = leavesIn(entry.source);
  for (const [name, value] of Object.entries(entry.computed)) leaves.set(name, value);
  return leaves;
});

/** Without the aliases and pass-through names under which an index repeats a stored value. Those can still be asked for. */
export const distinctLeavesOf = oncePer((entry: EntryFields): [name: string, value: Json][] => {
  const leaves = [...leavesOf(entry)];
  const isComputed = (name: string): boolean => Object.hasOwn(entry.computed, name);
  const textFor = (value: Json): string => listOf(value).map(textOf).join();
  if (!leaves.some(([name]) => isComputed(name))) return leaves;
  const namesByText = new Map<string, string[]>();
  for (const [name, value] of leaves.filter(([each]) => !isComputed(each)))
    namesByText.get(textFor(value))?.push(name) ?? namesByText.set(textFor(value), [name]);
  const repeats = (name: string, value: Json): boolean =>
    namesByText.get(textFor(value))?.some((own) => typeof value === 'string' || own.endsWith(`.${name}`)) ?? false;
  return leaves.filter(([name, value]) => !isComputed(name) || !repeats(name, value));
});

/** A value as it is copied: a string bare, all else as JSON. */
export function textOf(value: Json): string {
  return typeof value === 'string' ? value : stringifyExact(value);
}
