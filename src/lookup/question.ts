import { chosenValue, fieldsBehind, headPartOf, isPresent } from '../entries/chosen-field';
import { type Direction, type Entry, type EntryRef, type Sides, signOf } from '../entries/entry';
import { textOf } from '../entries/fields';
import { literal } from '../entries/patterns';
import { ROW_FIELDS, readingOf } from '../entries/reading';
import { DAY, type Instant } from '../entries/time';
import type { Words } from '../entries/words';
import type { Evidence } from '../evidence/gather';
import type { KeyChoices } from '../evidence/key-choices';
import { NO_KEY_CHOICES } from '../evidence/key-choices';
import { NOTHING_RELATED } from '../evidence/related';
import { FIRST_REACH } from '../evidence/searches';
import { fieldsChecked, type Narrowing, narrows } from '../search/narrowing';

export const MAX_COUNT = 10_000;
/** Entries read and passed over on one side before the user is asked whether to go on. */
export const SCAN_BUDGET = 5000;
/** How far a narrowed search looks unasked. With no bound it could scan all that the cluster holds. */
export const NARROWED_REACH = DAY;

/** An entry, or a bare time. `foreignEntry` is the entry of another data view that the time belongs to. */
export type Centre = { entry: EntryRef } | { time: Instant; foreignEntry?: Entry };

/** All that the user has asked for. */
export interface Question {
  centre: Centre;
  /** Empty until one is chosen. */
  field: string;
  columns: string[];
  counts: Sides<number>;
  withinMs?: number;
  scope: string[];
  onlyWithField: boolean;
  onlyRelated: boolean;
  keys: KeyChoices;
  hidden: string[];
  /** What Find keeps and leaves out. */
  words?: Words;
  foldsRepeats?: boolean;
  /** How often "look further" was pressed on each side, and for a value. */
  further: Further;
  /** When other entries of the data view were logged, as far as the page knows. */
  knownTimes?: number[];
  /** The time of the last Refresh. No earlier search is reused. */
  freshSince?: number;
  /** One of many lookups, so bounded like a narrowed one. */
  oneOfMany?: boolean;
}

export type Further = Sides<number> & { value?: number };

export const NO_FURTHER: Further = { older: 0, newer: 0 };

export function plainQuestion(centre: Centre, older: number, newer: number): Question {
  const counts = { older, newer };
  return {
    centre,
    field: '',
    columns: [],
    counts,
    scope: [],
    onlyWithField: false,
    onlyRelated: false,
    keys: NO_KEY_CHOICES,
    hidden: [],
    further: NO_FURTHER,
  };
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
    return headPartOf(field) && standsApart(textOf(value), anchor)
      ? [{ field, value, isWordy: true }]
      : [{ field, value }];
  });
  const has = question.onlyWithField && question.field ? question.field : undefined;
  const { keys, entries } = evidence?.related ?? NOTHING_RELATED;
  const related = question.onlyRelated ? { keys, entries } : undefined;
  return { same, has, related, hidden: question.hidden, words: question.words };
}

/** How far from the centre a side may look, in milliseconds. */
export function reachOf(question: Question, narrowing: Narrowing, direction: Direction): number | undefined {
  if (question.withinMs !== undefined) return Math.ceil(question.withinMs);
  const bounded = narrows(narrowing) || question.oneOfMany;
  const keys = narrowing.related?.keys;
  // A short key, such as a sequence number, means something else a day away.
  const first = keys && (keys.length === 0 || keys.some(({ form }) => form !== 'random')) ? [FIRST_REACH] : [];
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
