// Runs the ordinary lookup for many of Discover's hits, so that they share their searches.
import {
  bothSides,
  type Direction,
  type Entry,
  type EntryRef,
  isSameEntry,
  refOf,
  signOf,
  sortPositionOf,
} from '../entries/entry';
import { SECOND } from '../entries/time';
import { compareEntries, sortOutward } from '../neighbours/order';
import { type Failure, failureOf, SearchError } from '../search/search';
import { lookUp } from './lookup';
import { limitOf, narrowingOf, type Question } from './question';
import {
  emptyLoadedSide,
  emptyResult,
  failuresOf,
  isComplete,
  type LoadedSide,
  type LookupResult,
  withPiecesJoined,
} from './result';
import { type BatchedConnection, connect, type LookupContext, readEntries, readRows } from './searches';
import { FIRST_SPAN_OF_MANY, WHOLE_COUNT } from './steps';

export interface EveryHitRequest {
  hits: EntryRef[];
  question: Omit<Question, 'centre'>;
  /** When other entries were logged, as in a single lookup. */
  knownTimes?: number[];
}

export type HitResult = { hit: EntryRef } & ({ result: LookupResult } | { failure: Failure });

/** Hits are looked up in rounds of this many, so that results come steadily and each round's searches batch. */
const ROUND = 10;
const ROUNDS_AT_ONCE = 4;
/** Hits this close in time are likely to have the same neighbours. */
const CLOSE_MS = SECOND;
/** Rows read for each further hit that shares a search. */
const ROWS_A_HIT = 20;

/** A value comes from the evidence alone, so with a field chosen a hit's window is read only when it is opened. */
function hitQuestion(common: EveryHitRequest['question'], entry: EntryRef): Question {
  return { ...common, ...(common.field ? { older: 0, newer: 0 } : {}), centre: { entry }, oneOfMany: true };
}

/** Groups of two or more hits, oldest first, that are close in time and narrowed alike. */
function closeGroups(anchors: Entry[], common: EveryHitRequest['question']): Entry[][] {
  const groups: Entry[][] = [];
  const latest = new Map<string, Entry[]>();
  for (const anchor of sortOutward(anchors, 'newer')) {
    const narrowing = JSON.stringify(narrowingOf(hitQuestion(common, anchor), anchor));
    const group = latest.get(narrowing);
    if (group && anchor.ms - (group.at(-1)?.ms ?? 0) <= CLOSE_MS) group.push(anchor);
    else groups.push(latest.set(narrowing, [anchor]).get(narrowing) ?? []);
  }
  return groups.filter(({ length }) => length > 1);
}

/** Reads one window for a whole group, and cuts each hit's sides from it. Its lookup then reads what is still missing. */
async function readShared(
  group: Entry[],
  common: EveryHitRequest['question'],
  connection: BatchedConnection,
): Promise<LookupResult[]> {
  const [oldest, newest] = [group[0], group.at(-1)];
  if (!oldest || !newest) return [];
  const { question, narrowing } = emptyResult(hitQuestion(common, refOf(oldest)), oldest);
  const sides = {
    older: {
      count: common.older,
      sureSpan: FIRST_SPAN_OF_MANY,
      limit: limitOf(question, narrowing, 'older', oldest.ms),
    },
    newer: {
      count: common.newer + ROWS_A_HIT * group.length,
      sureSpan: newest.ms - oldest.ms + FIRST_SPAN_OF_MANY,
      limit: limitOf(question, narrowing, 'newer', newest.ms),
    },
  };
  const shared = await readRows({ start: { time: { ms: oldest.ms, nanos: 0 } }, sides, narrowing }, connection);
  if (!isComplete(shared)) return [];
  const all = [...shared.older.entries, ...shared.newer.entries];
  const unfetchedTies = [...shared.older.unfetchedTies, ...shared.newer.unfetchedTies];
  const sideOf = (anchor: Entry, direction: Direction): LoadedSide => {
    const entries = sortOutward(
      all.filter((entry) => signOf(direction) * compareEntries(entry, anchor) > 0),
      direction,
    );
    const [last, { next, limit }] = [entries.at(-1), shared[direction]];
    return { ...emptyLoadedSide(), entries, unfetchedTies, cursor: last && sortPositionOf(last), next, limit };
  };
  const { cursor, next } = shared.newer;
  return group
    .filter((anchor) => next !== 'more' || (cursor && compareEntries(anchor, cursor) <= 0))
    .map((anchor) =>
      withPiecesJoined({
        ...emptyResult(hitQuestion(common, refOf(anchor)), anchor),
        ...bothSides((side) => sideOf(anchor, side)),
      }),
    );
}

async function lookUpRound(
  { hits, question, knownTimes }: EveryHitRequest,
  context: LookupContext,
): Promise<HitResult[]> {
  // Each round has a connection of its own, so that a slow one does not hold up the others.
  const connection = connect(context, true);
  const failed = (hit: EntryRef, error: unknown): HitResult => ({ hit, failure: failureOf(error) });
  try {
    const anchors = await readEntries(hits, connection);
    const canShare = !question.field && Math.max(question.older, question.newer) <= WHOLE_COUNT;
    const groups = canShare ? closeGroups(anchors, question) : [];
    const shared = (await Promise.all(groups.map((group) => readShared(group, question, connection)))).flat();
    return await Promise.all(
      hits.map((hit) => {
        const start =
          shared.find(({ anchor }) => isSameEntry(anchor, hit)) ??
          emptyResult(
            hitQuestion(question, hit),
            anchors.find((anchor) => isSameEntry(anchor, hit)),
          );
        return lookUp({ start, knownTimes }, connection).then(
          (result) => ({ hit, result }),
          (error: unknown) => failed(hit, error),
        );
      }),
    );
  } catch (error) {
    return hits.map((hit) => failed(hit, error));
  }
}

/** Reports each round as it ends. Once the cluster is overloaded no further round starts, and that is thrown. */
export async function lookUpEveryHit(
  request: EveryHitRequest,
  context: LookupContext,
  onRound: (results: HitResult[]) => void,
): Promise<void> {
  const waiting = [...request.hits];
  let overload: Failure | undefined;
  const runRounds = async (): Promise<void> => {
    while (waiting.length > 0 && !overload) {
      const results = await lookUpRound({ ...request, hits: waiting.splice(0, ROUND) }, context);
      context.signal.throwIfAborted();
      const failures = results.flatMap((each) => ('failure' in each ? each.failure : failuresOf(each.result)));
      overload ??= failures.find(({ isOverloaded }) => isOverloaded);
      onRound(results);
    }
  };
  await Promise.all(Array.from({ length: ROUNDS_AT_ONCE }, runRounds));
  if (overload) throw new SearchError(overload);
}
