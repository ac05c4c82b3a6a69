// What a lookup has found so far, and why each side ends where it does.

import { chosenValue, isPresent } from '../entries/chosen-field';
import {
  bothSides,
  type Direction,
  distinctEntries,
  type Entry,
  entryKey,
  type Sides,
  signOf,
  sortPositionOf,
} from '../entries/entry';
import { valueIn } from '../entries/fields';
import { joinerFor } from '../entries/pieces';
import { HOUR, type Instant, NANOS_PER_MS, nanosBetween } from '../entries/time';
import type { Evidence } from '../evidence/gather';
import { fieldsChecked, matchesNarrowing, type Narrowing } from '../search/narrowing';
import type { Projection } from '../search/queries';
import type { FilteredSide } from './jobs';
import { fieldsShown, limitOf, narrowingOf, type Question, SCAN_BUDGET } from './question';
import { distinctIn, isFolding } from './repeats';

/** One side as far as it has been read, which may be further than is shown. */
export interface LoadedSide extends FilteredSide {
  /** The limit that ended it, when `next` says that one did. */
  limit?: number;
}

/** What is known so far. It is never changed in place, so each step of a lookup can be shown. */
export interface Answer extends Sides<LoadedSide> {
  anchor?: Entry;
  narrowing: Narrowing;
  /** The fields held by entries that are not whole. */
  only: string[];
  /** Holders that were loaded before the narrowing changed. They count as found, whatever the index says. */
  seenHolders?: Entry[];
  evidence?: Evidence & { asked: string };
}

export function emptyLoadedSide(): LoadedSide {
  return { entries: [], next: 'more', unfetchedTies: [], gaps: [], skipped: 0 };
}

export function emptyAnswer(question: Question, anchor: Entry | undefined, evidence?: Answer['evidence']): Answer {
  const narrowing = narrowingOf(question, anchor, evidence);
  return { anchor, evidence, narrowing, only: fieldsShown(question, narrowing), ...bothSides(emptyLoadedSide) };
}

/** What a long window fetches. Asking for a field as computed too doubles its cost, so that is done only in doubt. */
export function projectionOf(
  { field, columns }: Question,
  { anchor, older, newer, only, narrowing }: Answer,
): Projection {
  const seen = [...(anchor ? [anchor] : []), ...older.entries.slice(0, 30), ...newer.entries.slice(0, 30)];
  const chosen = new Set([field, ...columns, ...fieldsChecked(narrowing)]);
  const isInDoubt = (name: string): boolean =>
    seen.some(({ computed }) => Object.hasOwn(computed, name)) ||
    (chosen.has(name) && seen.every(({ source }) => valueIn(source, name) === undefined));
  return { stored: only, computed: anchor ? only.filter(isInDoubt) : only };
}

export function extendSide(side: LoadedSide, more: FilteredSide, limit: number | undefined): LoadedSide {
  // A merge can move a tied entry across the cursor.
  const seen = new Set(side.entries.filter(({ ms }) => ms === side.cursor?.ms).map(entryKey));
  return {
    ...more,
    limit,
    entries: [...side.entries, ...more.entries.filter((entry) => !seen.has(entryKey(entry)))],
    unfetchedTies: [...side.unfetchedTies, ...more.unfetchedTies],
    gaps: [...new Set([...side.gaps, ...more.gaps])],
    cursor: more.cursor ?? side.cursor,
    skipped: side.skipped + more.skipped,
  };
}

function keepWhole(side: LoadedSide): LoadedSide {
  const firstPartial = side.entries.findIndex(({ whole }) => !whole);
  if (firstPartial < 0) return side;
  const last = side.entries[firstPartial - 1];
  const entries = side.entries.slice(0, firstPartial);
  return { ...side, entries, next: 'more', readTo: undefined, cursor: last && sortPositionOf(last), skipped: 0 };
}

/** All of a question that its evidence depends on. The window's size and checkboxes play no part. */
export function evidenceAsked({ field, scope, keys, further }: Question): string {
  return JSON.stringify([field, scope, keys, further.value ?? 0]);
}

export function hasFailed(evidence: Evidence | undefined): boolean {
  return evidence !== undefined && (evidence.failure !== undefined || evidence.gaps.length > 0);
}

const HOLDERS_KEPT = 10;

function holdersLoaded(answer: Answer, { field }: Question, { same }: Narrowing): Entry[] {
  const holds = (entry: Entry): boolean => field !== '' && matchesNarrowing(entry, { same, has: field, hidden: [] });
  const lists = [answer.older.entries, answer.newer.entries, answer.seenHolders ?? []];
  return distinctEntries(lists.flatMap((entries) => entries.filter(holds).slice(0, HOLDERS_KEPT)));
}

/** Gives the pieces of cut lines their whole text. */
export function withPiecesJoined(answer: Answer): Answer {
  const { anchor, older, newer } = answer;
  const pieces = [...(anchor ? [anchor] : []), ...older.entries, ...newer.entries].filter(({ piece }) => piece);
  if (pieces.every(({ uncut }) => uncut)) return answer;
  const join = joinerFor(pieces);
  const sides = bothSides((side) => ({ ...answer[side], entries: answer[side].entries.map(join) }));
  return { ...answer, ...sides, anchor: anchor && join(anchor) };
}

/** What of an earlier answer still serves a changed question about the same centre. */
export function carriedOver(earlier: Answer, question: Question): Answer {
  const isCurrent = earlier.evidence?.asked === evidenceAsked(question) && !hasFailed(earlier.evidence);
  const fresh = emptyAnswer(question, earlier.anchor, isCurrent ? earlier.evidence : undefined);
  if (JSON.stringify(fresh.narrowing) !== JSON.stringify(earlier.narrowing))
    return { ...fresh, seenHolders: holdersLoaded(earlier, question, fresh.narrowing) };
  const hasFields = fresh.only.every((field) => earlier.only.includes(field));
  const sides = bothSides((direction) => ({
    ...(hasFields ? earlier[direction] : keepWhole(earlier[direction])),
    failure: undefined,
  }));
  const seenHolders = earlier.seenHolders?.filter((entry) => isPresent(chosenValue(entry, question.field)));
  return { ...earlier, ...sides, seenHolders, only: fresh.only, evidence: fresh.evidence };
}

/** Entries may have been logged since the newest end was reached. */
export function withNewestEndOpen(answer: Answer): Answer {
  const { next, limit = 0 } = answer.newer;
  const isFinal = next === 'more' || (next === 'limit' && limit < Date.now() - HOUR);
  return isFinal ? answer : { ...answer, newer: { ...answer.newer, next: 'more' } };
}

export function centreOf({ centre }: Question, answer: Answer): Instant | undefined {
  if ('time' in centre) return centre.time;
  return answer.anchor ?? (centre.entry.ms === undefined ? undefined : { ms: centre.entry.ms, nanos: 0 });
}

/** The entries of a side that the question asks for, nearest first. */
export function shownEntries(question: Question, answer: Answer, direction: Direction): Entry[] {
  const entries = distinctIn(question, answer)[direction].slice(0, question.counts[direction]);
  const centre = centreOf(question, answer);
  const { withinMs } = question;
  if (withinMs === undefined || !centre) return entries;
  return entries.filter((entry) => Math.abs(nanosBetween(centre, entry)) <= withinMs * NANOS_PER_MS);
}

/**
 * Why a side stops where it does: it has its count, nothing more exists, the user's time limit, the request's end, our
 * own bound on time or on scanning, or a fault. `open` means that there is still reading to do.
 */
export type Ending = 'count' | 'end' | 'within' | 'request' | 'reach' | 'budget' | 'fault' | 'open';

/** A request that no key joins has just the entries that the evidence saw. */
function isAtRequestEnd({ narrowing, evidence, ...sides }: Answer, direction: Direction): boolean {
  const { related } = narrowing;
  const isAllKnown = related?.keys.length === 0 && evidence?.related.hasMore === false;
  return (
    isAllKnown && sides[direction].next !== 'more' && sides[direction].gaps.length === 0 && !sides[direction].failure
  );
}

export function endingOf(question: Question, answer: Answer, direction: Direction): Ending {
  const side = answer[direction];
  const shown = shownEntries(question, answer, direction).length;
  const distinct = distinctIn(question, answer)[direction].length;
  const isAllShown = shown === distinct;
  if (isAllShown && side.next === 'end' && side.gaps.length === 0) return 'end';
  // The last row's repeats are all in only once another entry has followed them.
  const mayRepeat = isFolding(question) && isAllShown && shown > 0 && side.next === 'more';
  if (shown >= question.counts[direction] && !mayRepeat) return 'count';
  if (!isAllShown) return 'within';
  if (isAtRequestEnd(answer, direction)) return 'request';
  if (side.failure || (side.gaps.length > 0 && side.next !== 'more')) return 'fault';
  const limit = limitOf(question, answer.narrowing, direction, centreOf(question, answer)?.ms ?? 0);
  if (side.next === 'limit' && limit !== undefined && signOf(direction) * (limit - (side.limit ?? 0)) <= 0) {
    return question.withinMs === undefined ? 'reach' : 'within';
  }
  return passedOver(question, answer, direction) >= SCAN_BUDGET * (question.further[direction] + 1) ? 'budget' : 'open';
}

/** How many of a side's entries were read, and get no row of their own. */
export function passedOver(question: Question, answer: Answer, direction: Direction): number {
  const { skipped, entries } = answer[direction];
  return skipped + entries.length - distinctIn(question, answer)[direction].length;
}

/** Why entries may be missing from the window. */
export function gapsOf(answer: Answer): string[] {
  return [...new Set([...answer.older.gaps, ...answer.newer.gaps])];
}

export function isComplete(answer: Answer): boolean {
  return gapsOf(answer).length === 0 && !answer.older.failure && !answer.newer.failure;
}

export function allGapsOf(answer: Answer): string[] {
  return [...gapsOf(answer), ...(answer.evidence?.gaps ?? [])];
}
