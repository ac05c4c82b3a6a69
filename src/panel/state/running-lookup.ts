// The tab's end of one lookup: it sends the question, and builds the result from the parts that come back.

import { type Signal, signal } from '@preact/signals';
import { type Entry, refOf } from '../../entries/entry';
import { FIRST_REACH } from '../../evidence/searches';
import { isFinal } from '../../lookup/endings';
import type { LookupRequest } from '../../lookup/lookup';
import type { Question } from '../../lookup/question';
import { centreOf, emptyResult, isComplete, type LookupResult, withPart } from '../../lookup/result';
import { carriedOver, cursorsOf } from '../../lookup/reuse';
import type { Age } from '../../search/cache';
import { type Failure, failureOf } from '../../search/search';
import type { DataViewClient } from '../host';

export type Activity =
  { kind: 'done' | 'cancelled' } | { kind: 'running'; since: number } | { kind: 'failed'; failure: Failure };

/** None of these changes a result. */
export type Hints = Pick<LookupRequest, 'knownTimes'> & { timeouts: number };

/** Lookups with one key are about the same entry or time, read in the same way, so one can build on another. */
export function lookupKey({ centre, tiebreak, messageField }: Question): string {
  const about =
    'entry' in centre ? [centre.entry.index, centre.entry.id] : [centre.time, centre.foreignEntry?.id, centre.row];
  return JSON.stringify([about, tiebreak, messageField]);
}

export class RunningLookup {
  readonly result: Signal<LookupResult>;
  readonly activity = signal<Activity>({ kind: 'done' });
  /** Settles when it has ended, in any way. */
  ended: Promise<void> = Promise.resolve();
  /** A lookup that was started at a press has no panel yet. */
  hasPanel = false;
  private readonly cancelled = new AbortController();

  constructor(
    readonly dataView: DataViewClient,
    readonly question: Question,
    start: LookupResult,
    /** That of the oldest part of its result. */
    readonly age: Age,
    private readonly hints: Hints,
  ) {
    this.result = signal(start);
    if (!isFinal(start)) this.run();
  }

  isAsking(question: Question): boolean {
    return JSON.stringify(this.question) === JSON.stringify(question);
  }

  /** Asks the worker for all that the result lacks. */
  run(timeline?: LookupRequest['timeline']): void {
    const { dataView, question, result, activity, cancelled } = this;
    const { knownTimes, timeouts } = this.hints;
    const request = (): LookupRequest => ({ start: cursorsOf(result.peek()), knownTimes, timeline });
    const end = (outcome: Activity): void => {
      if (!cancelled.signal.aborted) activity.value = outcome;
    };
    activity.value = { kind: 'running', since: Date.now() };
    this.ended = dataView
      .runner({ ...question, timeouts })('lookup', request, cancelled.signal, (part) => {
        result.value = withPart(result.peek(), part);
      })
      .then(
        () => end({ kind: 'done' }),
        (error: unknown) => end({ kind: 'failed', failure: failureOf(error) }),
      );
  }

  cancel(): void {
    this.cancelled.abort();
    if (this.activity.peek().kind === 'running') this.activity.value = { kind: 'cancelled' };
  }
}

/**
 * Builds on the panel's `own` last lookup of this centre, or else on a cached one. One that a press has started for this
 * very question is taken over as it runs. Knowing the time of the `anchor` saves a search, but it is read again.
 */
export function startLookup(
  dataView: DataViewClient,
  question: Question,
  hints: Hints,
  known: { own?: RunningLookup; anchor?: Entry } = {},
): RunningLookup {
  const { lookups, generation } = dataView;
  const key = lookupKey(question);
  const cached = lookups.get(key, generation);
  if (!known.own && cached && !cached.hasPanel && cached.isAsking(question)) return cached;
  const earlier = known.own ?? (cached && isComplete(cached.result.peek()) ? cached : undefined);
  const centre = known.anchor && 'entry' in question.centre ? { entry: refOf(known.anchor) } : question.centre;
  const start = earlier ? carriedOver(earlier.result.peek(), question) : emptyResult({ ...question, centre });
  const age = earlier?.age ?? { generation, askedAt: Date.now() };
  const lookup = new RunningLookup(dataView, question, start, age, hints);
  // The evidence reads this far past the centre.
  lookups.set(key, lookup, age, (centreOf(start)?.ms ?? Date.now()) + FIRST_REACH);
  return lookup;
}
