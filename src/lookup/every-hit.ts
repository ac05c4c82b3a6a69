// Answers one question for many of Discover's hits, sharing searches between them.
import { type Direction, type Entry, type EntryRef, isSameEntry, signOf, sortPositionOf } from '../entries/entry';
import { SECOND } from '../entries/time';
import { compareEntries, sortOutward } from '../neighbours/order';
import { type Failure, failureOf } from '../search/search';
import { type Answer, emptyAnswer, emptyLoadedSide, isComplete, type LoadedSide } from './answer';
import type { FilteredWindow, JobRunner } from './jobs';
import { limitOf, narrowingOf, type Question } from './question';
import { FIRST_SPAN_OF_MANY, LookupRunner, WHOLE_COUNT } from './runner';

export type HitResult = { answer: Answer } | { failure: Failure };
export type HitQuestion = Omit<Question, 'centre'>;

/** Hits are looked up in rounds of this many, so that results come steadily and each round's searches batch. */
const ROUND = 10;
const ROUNDS_AT_ONCE = 4;
/** Hits this close in time are likely to have the same neighbours. */
const CLOSE_MS = SECOND;
/** Rows read for each further hit that shares a search. */
const ROWS_A_HIT = 20;

/** A value comes from the evidence alone, so with a field chosen a hit's window is read only when it is opened. */
export function questionFor(common: HitQuestion, entry: EntryRef): Question {
  return {
    ...common,
    counts: common.field ? { older: 0, newer: 0 } : common.counts,
    centre: { entry },
    oneOfMany: true,
  };
}

/** Groups of two or more hits, oldest first, that are close in time and narrowed alike. */
function closeGroups(anchors: Entry[], common: HitQuestion): Entry[][] {
  const groups: Entry[][] = [];
  const latest = new Map<string, Entry[]>();
  for (const anchor of sortOutward(anchors, 'newer')) {
    const narrowing = JSON.stringify(narrowingOf(questionFor(common, anchor), anchor));
    const group = latest.get(narrowing);
    if (group && anchor.ms - (group.at(-1)?.ms ?? 0) <= CLOSE_MS) group.push(anchor);
    else groups.push(latest.set(narrowing, [anchor]).get(narrowing) ?? []);
  }
  return groups.filter(({ length }) => length > 1);
}

/** One hit's side, cut from a window that was read for a group. */
function sliceFor(anchor: Entry, shared: FilteredWindow, direction: Direction, limit: number | undefined): LoadedSide {
  const all = [...shared.older.entries, ...shared.newer.entries];
  const beyond = all.filter(
    (entry) => signOf(direction) * compareEntries(entry, anchor) > 0 && !isSameEntry(entry, anchor),
  );
  const entries = sortOutward(beyond, direction);
  const last = entries.at(-1);
  const unfetchedTies = [...shared.older.unfetchedTies, ...shared.newer.unfetchedTies];
  return {
    ...emptyLoadedSide(),
    entries,
    unfetchedTies,
    cursor: last && sortPositionOf(last),
    next: shared[direction].next,
    limit,
  };
}

/** A partial answer for each hit of a group. The ordinary lookup then reads whatever is still missing. */
async function readShared(
  group: Entry[],
  common: HitQuestion,
  load: JobRunner,
  signal: AbortSignal,
): Promise<Answer[]> {
  const [oldest, newest] = [group[0], group.at(-1)];
  if (!oldest || !newest) return [];
  const question = questionFor(common, oldest);
  const narrowing = narrowingOf(question, oldest);
  const older = {
    count: common.counts.older,
    sureSpan: FIRST_SPAN_OF_MANY,
    limit: limitOf(question, narrowing, 'older', oldest.ms),
  };
  const newer = {
    count: common.counts.newer + ROWS_A_HIT * group.length,
    sureSpan: newest.ms - oldest.ms + FIRST_SPAN_OF_MANY,
    limit: limitOf(question, narrowing, 'newer', newest.ms),
  };
  const origin = { time: { ms: oldest.ms, nanos: 0 } };
  const shared = await load('window', { origin, sides: { older, newer }, narrowing, oneOfMany: true }, signal);
  if (!isComplete({ ...emptyAnswer(question, oldest), ...shared })) return [];
  const { cursor, next } = shared.newer;
  return group
    .filter((anchor) => next !== 'more' || (cursor && compareEntries(anchor, cursor) <= 0))
    .map((anchor) => ({
      ...emptyAnswer(question, anchor),
      older: withinReach(sliceFor(anchor, shared, 'older', older.limit), questionFor(common, anchor), anchor, 'older'),
      newer: withinReach(sliceFor(anchor, shared, 'newer', newer.limit), questionFor(common, anchor), anchor, 'newer'),
    }));
}

/** The group's limits are wider than each hit's own. */
function withinReach(side: LoadedSide, question: Question, anchor: Entry, direction: Direction): LoadedSide {
  const limit = limitOf(question, narrowingOf(question, anchor), direction, anchor.ms);
  const entries = side.entries.filter(({ ms }) => limit === undefined || signOf(direction) * (ms - limit) <= 0);
  const last = entries.at(-1);
  return entries.length === side.entries.length
    ? side
    : { ...side, entries, cursor: last && sortPositionOf(last), next: 'limit', limit };
}

async function partialAnswers(
  hits: EntryRef[],
  common: HitQuestion,
  load: JobRunner,
  signal: AbortSignal,
): Promise<Answer[]> {
  const anchors = await load('entries', hits, signal);
  const canShare = !common.field && Math.max(common.counts.older, common.counts.newer) <= WHOLE_COUNT;
  const groups = canShare ? closeGroups(anchors, common) : [];
  const shared = await Promise.all(groups.map((group) => readShared(group, common, load, signal).catch(() => [])));
  return [...shared.flat(), ...anchors.map((anchor) => emptyAnswer(questionFor(common, anchor), anchor))];
}

/** Looks up the neighbours of many hits, and reports each by its position as it is ready. */
export async function lookUpEveryHit(
  hits: EntryRef[],
  common: HitQuestion,
  load: JobRunner,
  signal: AbortSignal,
  report: (position: number, result: HitResult) => void,
): Promise<void> {
  let nextRound = 0;
  const runRounds = async (): Promise<void> => {
    while (nextRound < hits.length && !signal.aborted) {
      const start = nextRound;
      nextRound += ROUND;
      const round = hits.slice(start, nextRound);
      // Jobs are batched by their signal, and one slow round must not hold up another.
      const cancelled = AbortSignal.any([signal]);
      // Without a partial answer each hit still finds itself, and reports its own failure.
      const starts = await partialAnswers(round, common, load, cancelled).catch((): Answer[] => []);
      await Promise.all(
        round.map(async (hit, offset) => {
          const earlier = starts.find(({ anchor }) => isSameEntry(anchor, hit));
          const result = await new LookupRunner(load, questionFor(common, hit), cancelled, earlier).run().then(
            (answer): HitResult => ({ answer }),
            (error: unknown): HitResult => ({ failure: failureOf(error) }),
          );
          if (!signal.aborted) report(start + offset, result);
        }),
      );
    }
  };
  await Promise.all(Array.from({ length: ROUNDS_AT_ONCE }, runRounds));
}
