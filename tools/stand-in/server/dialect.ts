/**
 * Each release speaks to an engine of its own age, while the tests put all of them in front of one engine.
 * This respells the few parts of a search that the engine at hand does not know. The engine still picks and orders
 * every hit, and refuses whatever else it does not understand.
 */

import type { Engine } from '../../engine/client';
import { type Flavour, isModern } from '../flavours';
import { fromBigInt, parseKeepingDigits, stringifyKeepingDigits, toBigInt } from './exact-json';

type Json = Record<string, unknown>;
type Precision = 'date' | 'date_nanos';

interface Sorted {
  hits?: { hits?: { sort?: unknown[] }[] };
}

export interface Translation {
  body: string;
  /** Present when the reply needs respelling too. Changes it in place. */
  restore?(response: Sorted): void;
}

const NANOS_PER_MILLI = 1_000_000n;
const MAX_DATE_MILLIS = 8_640_000_000_000_000n;

const isObject = (value: unknown): value is Json => typeof value === 'object' && value !== null;
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [value]);

export function translate(text: string, flavour: Flavour, engine: Engine): Translation {
  const isTyped = flavour.bodies === '6.2' && engine.major !== 6;
  const isTooNew = isModern(flavour) && (engine.isOpenSearch || engine.major < 8);
  const body = isTyped || isTooNew ? tryParse(text) : undefined;
  if (!isObject(body)) return { body: text };

  if (isTyped) {
    dropTypes(body);
    return { body: stringifyKeepingDigits(body) };
  }

  if (isObject(body.runtime_mappings) && Object.keys(body.runtime_mappings).length === 0) delete body.runtime_mappings;
  dropUnmapped(body);
  const precisions = listOf(body.sort).map(dropSortFormat);
  if (Array.isArray(body.search_after)) {
    body.search_after = body.search_after.map((value, position) => toSortNumber(value, precisions[position]));
  }
  function restore(response: Sorted): void {
    for (const hit of response.hits?.hits ?? []) {
      hit.sort &&= hit.sort.map((value, position) => toSortText(value, precisions[position]));
    }
  }
  return { body: stringifyKeepingDigits(body), restore: precisions.some(Boolean) ? restore : undefined };
}

/** Top hits have `fields` of their own. */
function dropUnmapped(node: Json): void {
  delete node.include_unmapped;
  for (const child of Object.values(node)) if (isObject(child)) dropUnmapped(child);
}

/** What is not JSON goes on unchanged, for the engine to refuse in its own words. */
function tryParse(text: string): unknown {
  try {
    return parseKeepingDigits(text);
  } catch {
    return undefined;
  }
}

/** Mapping types, `_uid` and the histogram's `interval` went with Elasticsearch 6. */
function dropTypes(node: Json): void {
  const { terms, ids, date_histogram: histogram } = node;
  if (isObject(terms) && Array.isArray(terms._uid)) {
    node.ids = { values: terms._uid.map((uid) => String(uid).replace(/^[^#]*#/, '')) };
    delete node.terms;
  }
  if (isObject(ids)) delete ids.type;
  if (isObject(histogram) && histogram.interval) {
    histogram.calendar_interval = histogram.interval;
    delete histogram.interval;
  }
  for (const child of Object.values(node)) if (isObject(child)) dropTypes(child);
}

/** A sort's `format` is unknown to OpenSearch, which gives numbers instead. Returns their unit. */
function dropSortFormat(entry: unknown): Precision | undefined {
  const options = isObject(entry) ? Object.values(entry)[0] : undefined;
  if (!isObject(options) || !String(options.format).startsWith('strict_date_optional_time')) return undefined;
  options.numeric_type ??= String(options.format).endsWith('_nanos') ? 'date_nanos' : 'date';
  delete options.format;
  return options.numeric_type as Precision;
}

function toSortNumber(value: unknown, precision: Precision | undefined): unknown {
  const millis = precision && typeof value === 'string' ? Date.parse(value) : Number.NaN;
  if (Number.isNaN(millis)) return value;
  if (precision === 'date') return millis;
  const nanos = (/\.\d{3}(\d{1,6})/.exec(String(value))?.[1] ?? '').padEnd(6, '0');
  return fromBigInt(BigInt(millis) * NANOS_PER_MILLI + BigInt(nanos));
}

function toSortText(value: unknown, precision: Precision | undefined): unknown {
  if (!precision) return value;
  const exact = toBigInt(value);
  const millis = precision === 'date' ? exact : exact / NANOS_PER_MILLI;
  // An entry without a time sorts by the extreme of a long, which is no date.
  if (exact < 0n ? -millis > MAX_DATE_MILLIS : millis > MAX_DATE_MILLIS) return value;
  const nanos = precision === 'date' ? '' : String(exact % NANOS_PER_MILLI).padStart(6, '0');
  return new Date(Number(millis)).toISOString().replace('Z', `${nanos.replace(/0+$/, '')}Z`);
}
