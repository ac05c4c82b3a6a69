// The entries that belong with the anchor, and what they know that it does not.
import { choosableIn, chosenValue, headPartOf, isPresent } from '../entries/chosen-field';
import { distinctEntries, type Entry, entryKey } from '../entries/entry';
import { textOf } from '../entries/fields';
import type { Json } from '../entries/json';
import { type Key, keyId } from '../entries/keys';
import { nanosBetween } from '../entries/time';
import type { KeyChoices } from './choosing';
import type { Findings } from './findings';
import type { Lessons } from './learning';
import { relates } from './linking';
import { linksIn } from './ranking';

const MOST_OFFERS = 40;
const OFFER_LENGTH = 300;

export interface FieldOffer {
  field: string;
  /** The nearest one. */
  value: Json;
  /** How many other values the entries have for it. */
  others: number;
}

export interface Related {
  keys: Key[];
  /** Those that were seen. */
  entries: { key: string; ms: number }[];
  hasMore: boolean;
  /** Their fields that the anchor lacks. */
  offers: FieldOffer[];
}

export const NOTHING_RELATED: Related = { keys: [], entries: [], hasMore: false, offers: [] };

/** Fields with one value come first, and stored ones before keys in a text. */
function offersFrom(entries: Entry[], anchor: Entry, keys: Key[]): FieldOffer[] {
  const own = new Set(choosableIn(anchor));
  const valuesByField = new Map<string, Json[]>();
  const byDistance = entries.toSorted((a, b) => Math.abs(nanosBetween(anchor, a)) - Math.abs(nanosBetween(anchor, b)));
  for (const entry of byDistance) {
    for (const field of choosableIn(entry).filter((name) => !own.has(name) && !headPartOf(name))) {
      const value = chosenValue(entry, field);
      if (!isPresent(value) || !/[\p{L}\p{N}]/u.test(textOf(value)) || textOf(value).length > OFFER_LENGTH) continue;
      const values = valuesByField.get(field) ?? [];
      values.push(value);
      valuesByField.set(field, values);
    }
  }
  const offers = [...valuesByField].map(([field, values]) => ({
    field,
    value: values[0] ?? null,
    others: new Set(values.map(textOf)).size - 1,
  }));
  const cost = ({ field, value, others }: FieldOffer): number =>
    4 * Number(keys.some(({ text }) => text === textOf(value))) + 2 * Number(others > 0) + Number(field.includes(':'));
  return offers.sort((a, b) => cost(a) - cost(b)).slice(0, MOST_OFFERS);
}

export function relatedIn(findings: Findings, lessons: Lessons, { added }: KeyChoices): Related {
  const { anchor } = findings;
  if (!anchor) return NOTHING_RELATED;
  const links = linksIn(findings, lessons);
  const isAdded = (key: Key): boolean => added.some((each) => keyId(each) === keyId(key));
  const chosen = findings.matches.filter(
    (each) => links.includes(each) || isAdded(each.key) || relates(each, anchor, lessons),
  );
  const firstSteps = chosen.filter(({ via }) => !via);
  const known = new Set(firstSteps.flatMap(({ entries }) => entries.map(entryKey)));
  // A second key is worth naming only if it brings in more entries.
  const secondSteps = chosen.filter(
    ({ via, entries }) =>
      firstSteps.some(({ key }) => key === via) && entries.some((entry) => !known.has(entryKey(entry))),
  );
  const matches = [...firstSteps, ...secondSteps];
  const entries = distinctEntries(
    matches.flatMap((each) => [...each.entries, ...each.holders.map(({ entry }) => entry)]),
  );
  const keys = matches.map(({ key }) => key);
  return {
    keys,
    entries: entries.map((entry) => ({ key: entryKey(entry), ms: entry.ms })),
    hasMore: matches.some(({ seenAll }) => !seenAll),
    offers: offersFrom(entries, anchor, keys),
  };
}
