// What the request knows that the anchor does not: its fields, and the values in its text.

import { choosableIn, chosenValue, isInText, isPresent, prefixPartOf } from '../entries/chosen-field';
import { type CorrelationId, formOf } from '../entries/correlation-ids';
import type { Entry } from '../entries/entry';
import { textOf } from '../entries/fields';
import type { Json } from '../entries/json';
import { linePatternOf } from '../entries/line-pattern';
import { VALUE_MARK } from '../entries/patterns';
import { fieldFor, type Pointed, wordsIn } from '../entries/pointing';
import { readingOf } from '../entries/reading';
import { firstLine } from '../entries/text';
import { nanosBetween } from '../entries/time';
import { namesPerson, namesPlace } from './hints';

const MOST_SUGGESTIONS = 40;
const SUGGESTED_LENGTH = 300;
const MOST_PATTERNS = 6;
/** Of each entry. Reading a value may mean going through all of its text. */
const FIELDS_READ = 200;

export interface FieldSuggestion {
  field: string;
  /** The nearest one. */
  value: Json;
  /** How many other values the entries have for it. */
  others: number;
}

/** A path, an address or a name with a number is what people look for. A time or a measure is not. */
function isTelling(word: string): boolean {
  if (/\s|^[\d.]+[a-z]{1,2}$|\d:\d\d:/.test(word)) return false;
  return /^(?:[a-z]+:\/)?\/./.test(word) || (/\d\d|@/.test(word) && formOf(word) !== 'plain');
}

function notableIn(entry: Entry): Pointed[] {
  const text = firstLine(readingOf(entry).message.slice(0, SUGGESTED_LENGTH));
  const isNotable = (word: string): boolean =>
    isTelling(word) || (/^\d{3}$/.test(word) && linePatternOf(entry).edge === 'closes');
  return wordsIn(text)
    .filter(({ start, end }) => isNotable(text.slice(start, end)))
    .slice(0, 2)
    .map((word) => ({ text, ...word }));
}

function patternsIn(entries: Entry[], taken: Set<string>): string[] {
  const words = entries.flatMap((entry) => notableIn(entry).map((pointed) => ({ entry, pointed })));
  const textAt = ({ text, start, end }: Pointed): string => text.slice(start, end);
  return words
    .filter(({ pointed }) => !taken.has(textAt(pointed)) && taken.add(textAt(pointed)))
    .slice(0, MOST_PATTERNS)
    .flatMap(
      ({ entry, pointed }) =>
        fieldFor(entry, pointed, entries.filter((other) => other !== entry).slice(0, MOST_SUGGESTIONS)) ?? [],
    );
}

/** `entries` are the request's others, oldest first. Writing a pattern takes time, so that is done only `withPatterns`. */
export function suggestionsFrom(
  entries: Entry[],
  anchor: Entry,
  ids: CorrelationId[],
  withPatterns: boolean,
): FieldSuggestion[] {
  const own = new Set(choosableIn(anchor));
  const byDistance = entries.toSorted((a, b) => Math.abs(nanosBetween(anchor, a)) - Math.abs(nanosBetween(anchor, b)));
  const valuesByField = new Map<string, Json[]>();
  const note = (entry: Entry, field: string): void => {
    const value = chosenValue(entry, field);
    if (!isPresent(value) || !/[\p{L}\p{N}]/u.test(textOf(value)) || textOf(value).length > SUGGESTED_LENGTH) return;
    valuesByField.set(field, [...(valuesByField.get(field) ?? []), value]);
  };
  for (const entry of byDistance) {
    const lacking = choosableIn(entry).filter((field) => !own.has(field) && !prefixPartOf(field));
    for (const field of lacking.slice(0, FIELDS_READ)) note(entry, field);
  }
  const taken = new Set([...[...valuesByField.values()].flat().map(textOf), ...ids.map(({ text }) => text)]);
  for (const field of new Set(withPatterns ? patternsIn(entries, taken) : [])) {
    if (field.includes(VALUE_MARK) && chosenValue(anchor, field) === undefined)
      for (const entry of byDistance) note(entry, field);
  }
  const suggestions = [...valuesByField].map(([field, values]) => ({
    field,
    value: values[0] ?? null,
    others: new Set(values.map(textOf)).size - 1,
  }));
  // Those with one value come first: stored fields and people, then telling values in a text, then the dozens of others there.
  const cost = ({ field, value, others }: FieldSuggestion): number => {
    const [text, isPattern] = [textOf(value), field.includes(VALUE_MARK)];
    const isKnown = ids.some((id) => id.text === text) || (!isPattern && namesPlace(field));
    const place = !isInText(field) || (!isPattern && namesPerson(field)) ? 0 : isTelling(text) ? 1 : isPattern ? 2 : 3;
    return 8 * Number(isKnown) + 4 * Number(others > 0) + place;
  };
  return suggestions.sort((a, b) => cost(a) - cost(b)).slice(0, MOST_SUGGESTIONS);
}
