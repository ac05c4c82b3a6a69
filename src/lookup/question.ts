import { chosenValue, fieldsBehind, isPresent, prefixPartOf } from '../entries/chosen-field';
import { type Direction, type Entry, type EntryRef, type Sides, signOf } from '../entries/entry';
import { textOf } from '../entries/fields';
import { literal } from '../entries/patterns';
import { ROW_FIELDS, readingOf } from '../entries/reading';
import { DAY, type Instant } from '../entries/time';
import type { Words } from '../entries/words';
import type { Evidence } from '../evidence/gather';
import type { IdChoices } from '../evidence/id-choices';
import { NO_ID_CHOICES } from '../evidence/id-choices';
import { NOTHING_RELATED } from '../evidence/related';
import { FIRST_REACH } from '../evidence/searches';
import { fieldsChecked, type Narrowing, narrows } from '../search/narrowing';
import type { ResultRow } from '../search/row-match';
import { defaultsIn, type SettingsIn } from '../settings/table';

export const MAX_COUNT = 10_000;
/** Entries read and passed over on one side before the user is asked whether to go on. */
export const SCAN_BUDGET = 5000;
/** How far a narrowed search looks unasked. With no bound it could scan all that the cluster holds. */
const NARROWED_REACH = DAY;

/**
 * An entry, or a bare time. With a time, `foreignEntry` is the entry of another data view that it was taken from, and
 * `row` is a row of an ES|QL or PPL result whose entry is yet to be found.
 */
export type Centre = { entry: EntryRef } | { time: Instant; foreignEntry?: Entry; row?: ResultRow };

/** All that decides a result. What only makes a lookup cheaper is in `Hints`. */
export interface Question extends SettingsIn<'view' | 'panel'> {
  centre: Centre;
  ids: IdChoices;
  /** The patterns of the lines to leave out. */
  hidden: string[];
  /** What Find keeps and leaves out. */
  words?: Words;
  /** Find looks in every field, so even a long window must fetch them all. */
  needsAllFields?: boolean;
  /** How often "Look further" was pressed on each side, and for a value. */
  further: Sides<number> & { value?: number };
  /** One of Every hit's lookups, which looks no further than a narrowed one. */
  oneOfMany?: boolean;
}

export const NO_ENTRY_CHOICES: Pick<Question, 'ids' | 'hidden' | 'further'> = {
  ids: NO_ID_CHOICES,
  hidden: [],
  further: { older: 0, newer: 0 },
};

export function plainQuestion(centre: Centre, older: number, newer: number): Question {
  return { ...defaultsIn('view', 'panel'), ...NO_ENTRY_CHOICES, centre, older, newer };
}

/** Whether entries between the rows may have been left out, other than for being of another request. */
export function isFiltered({ field, onlyWithField, scope, hidden, words }: Question): boolean {
  return (onlyWithField && field !== '') || scope.length > 0 || hidden.length > 0 || words !== undefined;
}

/** The standard analyser joins words across these marks, as in `INFO:root:ready`. */
function standsApart(text: string, anchor: Entry): boolean {
  return new RegExp(`(?<![\\w.:,'])${literal(text)}(?!\\w|[.:,']\\w)`).test(readingOf(anchor).stored.slice(0, 500));
}

/** A scope field that the anchor lacks is left out. */
export function narrowingOf(question: Question, anchor: Entry | undefined, evidence?: Evidence): Narrowing {
  const same = question.scope.flatMap((field) => {
    const value = anchor && chosenValue(anchor, field);
    if (!anchor || !isPresent(value)) return [];
    return prefixPartOf(field) && standsApart(textOf(value), anchor)
      ? [{ field, value, isIndexedAsWords: true }]
      : [{ field, value }];
  });
  const has = question.onlyWithField && question.field ? question.field : undefined;
  const { ids, entries } = evidence?.related ?? NOTHING_RELATED;
  const related = question.onlyRelated ? { ids, entries } : undefined;
  return { same, has, related, hidden: question.hidden, words: question.words };
}

/** How far from the centre a side may look, in milliseconds. */
export function reachOf(question: Question, narrowing: Narrowing, direction: Direction): number | undefined {
  if (question.withinMs !== undefined) return Math.ceil(question.withinMs);
  const bounded = narrows(narrowing) || question.oneOfMany;
  const ids = narrowing.related?.ids;
  // A short id, such as a sequence number, means something else a day away.
  const first = ids && (ids.length === 0 || ids.some(({ form }) => form !== 'random')) ? [FIRST_REACH] : [];
  return bounded ? [...first, NARROWED_REACH, 30 * DAY][question.further[direction]] : undefined;
}

export function limitOf(
  question: Question,
  narrowing: Narrowing,
  direction: Direction,
  centreMs: number,
): number | undefined {
  const reach = reachOf(question, narrowing, direction);
  return reach === undefined ? undefined : centreMs + signOf(direction) * reach;
}

/** What a long window fetches in place of whole entries. */
export function fieldsShown(question: Question, narrowing: Narrowing): string[] {
  const chosen = [question.field, ...question.columns].flatMap(fieldsBehind);
  return [...new Set([...ROW_FIELDS, ...chosen, ...fieldsChecked(narrowing)])];
}
