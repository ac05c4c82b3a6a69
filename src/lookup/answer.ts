import { bothSides, type Direction, type Entry, keyOf, placeOf, type Sides, signOf } from '../entries/entry';
import { valueIn } from '../entries/fields';
import { HOUR, type Instant, NANOS_PER_MS, nanosBetween } from '../entries/time';
import type { Extent } from '../evidence/extents';
import type { Links } from '../evidence/linked-entries';
import { fieldsChecked, type Narrowing } from '../search/narrowing';
import type { Projection } from '../search/queries';
import type { Failure } from '../search/search';
import type { CheckedSide } from './jobs';
import { fieldsShown, limitOf, NARROWED_REACH, narrowingOf, type Question, SCAN_BUDGET } from './question';

/** One side as far as it has been read, which may be further than is shown. */
export interface Trail extends CheckedSide {
  /** The limit that ended it, when `next` says that one did. */
  limit?: number;
}

/** What is known so far. It is never changed in place, so each step of a look-up can be shown. */
export interface Answer extends Sides<Trail> {
  anchor?: Entry;
  narrowing: Narrowing;
  /** The fields held by entries that are not whole. */
  only: string[];
  links?: Links & { asked: string; failure?: Failure };
  extents?: { field: string; byValue: Map<string, Extent> };
}

export function emptyTrail(): Trail {
  return { entries: [], next: 'more', crowds: [], gaps: [], skipped: 0 };
}

export function emptyAnswer(question: Question, anchor: Entry | undefined): Answer {
  const narrowing = narrowingOf(question, anchor);
  return { anchor, narrowing, only: fieldsShown(question, narrowing), ...bothSides(emptyTrail) };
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

export function joinTrail(trail: Trail, more: CheckedSide, limit: number | undefined): Trail {
  // A merge can move a tied entry across the cursor.
  const seen = new Set(trail.entries.filter(({ ms }) => ms === trail.cursor?.ms).map(keyOf));
  return {
    ...more,
    limit,
    entries: [...trail.entries, ...more.entries.filter((entry) => !seen.has(keyOf(entry)))],
    crowds: [...trail.crowds, ...more.crowds],
    gaps: [...new Set([...trail.gaps, ...more.gaps])],
    cursor: more.cursor ?? trail.cursor,
    skipped: trail.skipped + more.skipped,
  };
}

function keepWhole(trail: Trail): Trail {
  const firstPartial = trail.entries.findIndex(({ whole }) => !whole);
  if (firstPartial < 0) return trail;
  const last = trail.entries[firstPartial - 1];
  const entries = trail.entries.slice(0, firstPartial);
  return { ...trail, entries, next: 'more', readTo: undefined, cursor: last && placeOf(last), skipped: 0 };
}

export function linkReach({ withinMs = NARROWED_REACH }: Question): number {
  return Math.min(NARROWED_REACH, Math.ceil(withinMs));
}

export function linksAsked(question: Question): string {
  return JSON.stringify([question.field, linkReach(question)]);
}

/** What of an earlier answer still serves a changed question about the same centre. */
export function carriedOver(earlier: Answer, question: Question): Answer {
  const fresh = emptyAnswer(question, earlier.anchor);
  if (JSON.stringify(fresh.narrowing) !== JSON.stringify(earlier.narrowing)) return fresh;
  const hasFields = fresh.only.every((field) => earlier.only.includes(field));
  const trails = bothSides((direction) => ({
    ...(hasFields ? earlier[direction] : keepWhole(earlier[direction])),
    failure: undefined,
  }));
  const links = earlier.links?.asked === linksAsked(question) && !earlier.links.failure ? earlier.links : undefined;
  return { ...earlier, ...trails, only: fresh.only, links };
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
  const entries = answer[direction].entries.slice(0, question.counts[direction]);
  const centre = centreOf(question, answer);
  const { withinMs } = question;
  if (withinMs === undefined || !centre) return entries;
  return entries.filter((entry) => Math.abs(nanosBetween(centre, entry)) <= withinMs * NANOS_PER_MS);
}

/**
 * Why a side stops where it does: it has its count, nothing more exists, the user's time limit, our own bound on
 * time or on scanning, or a fault. `open` means that there is still reading to do.
 */
export type Ending = 'count' | 'end' | 'within' | 'reach' | 'budget' | 'fault' | 'open';

export function endingOf(question: Question, answer: Answer, direction: Direction): Ending {
  const trail = answer[direction];
  const shown = shownEntries(question, answer, direction).length;
  const isAllShown = shown === trail.entries.length;
  if (isAllShown && trail.next === 'end' && trail.gaps.length === 0) return 'end';
  if (shown >= question.counts[direction]) return 'count';
  if (!isAllShown) return 'within';
  if (trail.failure || (trail.gaps.length > 0 && trail.next !== 'more')) return 'fault';
  const limit = limitOf(question, answer.narrowing, direction, centreOf(question, answer)?.ms ?? 0);
  if (trail.next === 'limit' && limit !== undefined && signOf(direction) * (limit - (trail.limit ?? 0)) <= 0) {
    return question.withinMs === undefined ? 'reach' : 'within';
  }
  return trail.skipped >= SCAN_BUDGET * (question.further[direction] + 1) ? 'budget' : 'open';
}

/** Why entries may be missing from the window. */
export function gapsOf(answer: Answer): string[] {
  return [...new Set([...answer.older.gaps, ...answer.newer.gaps])];
}

export function isSound(answer: Answer): boolean {
  return gapsOf(answer).length === 0 && !answer.older.failure && !answer.newer.failure;
}
