import { chosenValue, fieldsBehind, isPresent } from '../entries/chosen-field';
import { type Direction, type Entry, type EntryRef, type Sides, signOf } from '../entries/entry';
import { ROW_FIELDS } from '../entries/roles';
import { DAY, type Instant } from '../entries/time';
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
  hidden: string[];
  /** How often "look further" was pressed on each side. */
  further: Sides<number>;
  /** One of many lookups, so bounded like a narrowed one. */
  oneOfMany?: boolean;
}

export const NO_FURTHER: Sides<number> = { older: 0, newer: 0 };

export function plainQuestion(centre: Centre, older: number, newer: number): Question {
  const counts = { older, newer };
  return {
    centre,
    field: '',
    columns: [],
    counts,
    scope: [],
    onlyWithField: false,
    hidden: [],
    further: NO_FURTHER,
  };
}

/** A scope field that the anchor lacks is left out. */
export function narrowingOf(question: Question, anchor: Entry | undefined): Narrowing {
  const same = question.scope.flatMap((field) => {
    const value = anchor && chosenValue(anchor, field);
    return isPresent(value) ? [{ field, value }] : [];
  });
  return { same, has: question.onlyWithField && question.field ? question.field : undefined, hidden: question.hidden };
}

/** How far from the centre a side may look, in milliseconds. */
export function reachOf(question: Question, narrowing: Narrowing, direction: Direction): number | undefined {
  if (question.withinMs !== undefined) return Math.ceil(question.withinMs);
  const bounded = narrows(narrowing) || question.oneOfMany;
  return bounded ? [NARROWED_REACH, 30 * DAY][question.further[direction]] : undefined;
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
