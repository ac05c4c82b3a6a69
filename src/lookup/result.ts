// What a lookup has found so far. The tab and the worker each build it from the same parts, with `withPart`.

import { bothSides, type Direction, type Entry, entryKey, type Sides, type SortPosition } from '../entries/entry';
import { joinerFor } from '../entries/pieces';
import { type Instant, NANOS_PER_MS, nanosBetween } from '../entries/time';
import type { Evidence } from '../evidence/gather';
import { emptySide, type Side } from '../neighbours/side';
import type { Narrowing } from '../search/narrowing';
import type { Failure } from '../search/search';
import type { Timeline, TimelineRequest } from '../search/timeline';
import { type Centre, narrowingOf, type Question, reachOf } from './question';

/** One side as far as it has been read, which may be further than is shown. */
export interface LoadedSide extends Side {
  /** The farthest entry read, whether or not it passed the narrowing. Reading goes on from here. */
  cursor?: SortPosition;
  /** Entries that were read and did not pass. */
  skipped: number;
  /** The farthest entry read is one of those. */
  endsInSkipped?: boolean;
  /** The time limit that ended it, when `next` says that one did. */
  limit?: number;
  /** In the worker: the rows that the tab has and did not send. */
  omittedRows?: number;
}

/** It is never changed in place, so each step of a lookup can be shown. */
export interface LookupResult extends Sides<LoadedSide> {
  question: Question;
  anchor?: Entry;
  narrowing: Narrowing;
  /** Entries with the chosen field that were loaded before the narrowing changed. No search may deny that they exist. */
  seenWithField?: Entry[];
  /** The anchor's request, and the chosen field's values. */
  evidence?: Evidence;
  /** A search needed the field list, and did without it. */
  mappingFailure?: Failure;
  timeline?: (TimelineRequest & Timeline) | { failure: Failure };
}

/** What a lookup streams. A side holds further rows, unless `discardsRows` has the window start again. */
export interface ResultPart
  extends Partial<Pick<LookupResult, 'anchor' | 'evidence' | 'timeline' | 'mappingFailure' | Direction>> {
  centre?: Centre;
  discardsRows?: boolean;
}

export function emptyLoadedSide(): LoadedSide {
  return { ...emptySide(), skipped: 0 };
}

export function emptyResult(question: Question, known?: Entry, evidence?: Evidence): LookupResult {
  const anchor = known ?? ('time' in question.centre ? question.centre.foreignEntry : undefined);
  const narrowing = narrowingOf(question, anchor, evidence);
  return { question, anchor, evidence, narrowing, ...bothSides(emptyLoadedSide) };
}

/** Takes out the entries that fail a test, and notes where they were. */
export function keeping(side: LoadedSide, passes: (entry: Entry) => boolean): LoadedSide {
  const passed = side.entries.map(passes);
  const entries = side.entries.flatMap((entry, at) =>
    !passed[at] ? [] : passed[at - 1] === false ? { ...entry, followsSkipped: true } : entry,
  );
  const skipped = side.skipped + side.entries.length - entries.length;
  return { ...side, entries, skipped, endsInSkipped: side.endsInSkipped || passed.at(-1) === false };
}

function extended(side: LoadedSide, more: LoadedSide | undefined): LoadedSide {
  if (!more) return side;
  // When the engine merges segments, a tied entry can move across the cursor.
  const seen = new Set(side.entries.filter(({ ms }) => ms === side.cursor?.ms).map(entryKey));
  const added = more.entries
    .filter((entry) => !seen.has(entryKey(entry)))
    .map((entry, at) => (at === 0 && side.endsInSkipped ? { ...entry, followsSkipped: true } : entry));
  return {
    ...more,
    entries: [...side.entries, ...added],
    endsInSkipped: more.cursor ? more.endsInSkipped : side.endsInSkipped,
    unfetchedTies: [...side.unfetchedTies, ...more.unfetchedTies],
    gaps: [...new Set([...side.gaps, ...more.gaps])],
    cursor: more.cursor ?? side.cursor,
    skipped: side.skipped + more.skipped,
    omittedRows: side.omittedRows,
  };
}

/** Gives each piece of a line that was cut up the line's whole text. */
export function withPiecesJoined(result: LookupResult): LookupResult {
  const pieces = loadedEntries(result).filter(({ piece }) => piece);
  if (pieces.every(({ uncut }) => uncut)) return result;
  const join = joinerFor(pieces);
  const sides = bothSides((side) => ({ ...result[side], entries: result[side].entries.map(join) }));
  return { ...result, ...sides, anchor: result.anchor && join(result.anchor) };
}

export function withPart(result: LookupResult, part: ResultPart): LookupResult {
  const { centre, anchor = result.anchor, evidence = result.evidence, timeline = result.timeline } = part;
  const { mappingFailure = result.mappingFailure } = part;
  const question = centre ? { ...result.question, centre } : result.question;
  const rows = part.discardsRows
    ? emptyResult(question, anchor, evidence)
    : bothSides((side) => extended(result[side], part[side]));
  return withPiecesJoined({ ...result, ...rows, question, anchor, evidence, timeline, mappingFailure });
}

/** The anchor first, then each side, nearest first. */
export function loadedEntries({ anchor, older, newer }: LookupResult, aSide?: number): Entry[] {
  return [...(anchor ? [anchor] : []), ...older.entries.slice(0, aSide), ...newer.entries.slice(0, aSide)];
}

export function centreOf({ question: { centre }, anchor }: LookupResult): Instant | undefined {
  if ('time' in centre) return centre.row ? undefined : centre.time;
  return anchor ?? (centre.entry.ms === undefined ? undefined : { ms: centre.entry.ms, nanos: 0 });
}

/** Rows may have been loaded under a wider time limit than the question now has. */
export function isInReach(result: LookupResult, direction: Direction, entry: Entry): boolean {
  const { question, narrowing } = result;
  const [centre, reach] = [centreOf(result), reachOf(question, narrowing, direction)];
  if (!centre || reach === undefined) return true;
  if (question.withinMs === undefined) return Math.abs(entry.ms - centre.ms) <= reach;
  return Math.abs(nanosBetween(centre, entry)) <= question.withinMs * NANOS_PER_MS;
}

/** Why entries may be missing from the window. */
export function gapsOf({ older, newer }: Sides<Side>): string[] {
  return [...new Set([...older.gaps, ...newer.gaps])];
}

export function isComplete(sides: Sides<Side>): boolean {
  return gapsOf(sides).length === 0 && !sides.older.failure && !sides.newer.failure;
}

export function hasFailed(evidence: Evidence | undefined): boolean {
  return evidence !== undefined && (evidence.failure !== undefined || evidence.gaps.length > 0);
}

/** All that went wrong in it. A gap counts as a failure with that message. */
export function failuresOf({ older, newer, evidence }: LookupResult): Failure[] {
  return [older, newer, evidence].flatMap((part) => [
    ...(part?.failure ? [part.failure] : []),
    ...(part?.gaps ?? []).map((message) => ({ message, isOverloaded: message.includes('rejected_execution') })),
  ]);
}
