// Runs one panel's lookups, each in place of the last, and holds what they have found.

import { batch, signal } from '@preact/signals';
import { type Entry, type EntryRef, refOf, timesOf } from '../../entries/entry';
import { type Answer, emptyAnswer, withNewestEndOpen } from '../../lookup/answer';
import type { JobRunner } from '../../lookup/jobs';
import type { Further, Question } from '../../lookup/question';
import { LookupRunner } from '../../lookup/runner';
import type { ResultRow } from '../../search/row-match';
import { type Failure, failureOf } from '../../search/search';
import type { DataViewClient, PanelTarget } from '../host';
import { cacheAnswer, cachedAnswer, cacheKey } from './answer-cache';
import type { Choices } from './choices';
import { HELD_BACK_FOR, onlyGrowsFar } from './growth';
import { withPrefetched } from './prefetch';

type Activity = { kind: 'idle' | 'cancelled' } | { kind: 'busy'; since: number } | { kind: 'failed'; failure: Failure };

interface Shown {
  dataView: DataViewClient;
  /** What the answer is about: its centre and tiebreak. */
  key: string;
  question: Question;
  answer: Answer;
  readAt: number;
}

export interface LookupOptions {
  further: Further;
  freshSince: number;
  /** No earlier answer is built on. */
  afresh?: boolean;
  /** The new anchor, where it was among the rows and so needs no search. */
  row?: Entry;
}

export class Lookup {
  readonly activity = signal<Activity>({ kind: 'idle' });
  readonly shown = signal<Shown | undefined>(undefined);
  done: Promise<unknown> = Promise.resolve();
  /** The entry that each result row turned out to be, or null. */
  private readonly matched = new WeakMap<ResultRow, EntryRef | null>();
  private reading?: AbortController;

  get isStopped(): boolean {
    return !this.reading;
  }

  stop(): void {
    this.reading?.abort();
    this.reading = undefined;
    this.activity.value = { kind: 'idle' };
  }

  cancel(): void {
    this.reading?.abort();
    this.activity.value = { kind: 'cancelled' };
  }

  run(visit: PanelTarget, choices: Choices, options: LookupOptions): void {
    const { further, freshSince, afresh, row } = options;
    this.reading?.abort();
    this.reading = new AbortController();
    const { signal: cancelled } = this.reading;
    if (visit.row && !this.matched.has(visit.row)) {
      this.done = this.match(visit.dataView.jobRunner(choices), visit.row, cancelled, () =>
        this.run(visit, choices, options),
      );
      return;
    }
    const entry = visit.row && this.matched.get(visit.row);
    const place = entry ? { ...visit, centre: { entry } } : visit;
    const { dataView } = place;
    const key = cacheKey(place.centre, choices);
    const current =
      this.shown.value?.dataView === dataView && this.shown.value.key === key ? this.shown.value : undefined;
    const anchor = current?.answer.anchor;
    const centre = 'entry' in place.centre && anchor ? { entry: refOf(anchor) } : place.centre;
    const question = { ...choices, centre, further, freshSince, knownTimes: timesOf(place.hits) };
    const fromRow = row && { answer: emptyAnswer(question, row), at: Date.now() };
    const earlier = afresh
      ? undefined
      : current
        ? { answer: current.answer, at: current.readAt }
        : (cachedAnswer(dataView, key) ?? fromRow);
    const readAt = earlier?.at ?? Date.now();
    let showing: ReturnType<typeof setTimeout> | undefined;
    cancelled.addEventListener('abort', () => clearTimeout(showing));
    const show = (answer: Answer): void => {
      clearTimeout(showing);
      showing = undefined;
      this.shown.value = { dataView, key, question, answer, readAt };
    };
    const runner = new LookupRunner(
      withPrefetched(dataView.jobRunner(choices)),
      question,
      cancelled,
      earlier && withNewestEndOpen(earlier.answer),
      show,
    );
    batch(() => {
      const isHeldBack = current && !afresh && onlyGrowsFar(current.question, question, runner.answer);
      if (isHeldBack) showing = setTimeout(show, HELD_BACK_FOR, runner.answer);
      // A refresh leaves the old rows up until there are new ones.
      else if (!afresh || !current) show(runner.answer);
      this.activity.value = { kind: 'busy', since: Date.now() };
    });
    this.done = runner
      .run()
      .then((answer): Activity => {
        if (!cancelled.aborted) cacheAnswer(dataView, key, answer, readAt);
        return { kind: 'idle' };
      })
      .catch((error: unknown): Activity => ({ kind: 'failed', failure: failureOf(error) }))
      .then((activity) => {
        if (cancelled.aborted) return;
        if (showing) show(runner.answer);
        this.activity.value = activity;
      });
  }

  /** Finds the entry behind a result row, and then goes on with `next`. */
  private async match(load: JobRunner, row: ResultRow, cancelled: AbortSignal, next: () => void): Promise<void> {
    this.shown.value = undefined;
    this.activity.value = { kind: 'busy', since: Date.now() };
    try {
      this.matched.set(row, await load('match', row, cancelled));
      if (!cancelled.aborted) next();
    } catch (error) {
      if (!cancelled.aborted) this.activity.value = { kind: 'failed', failure: failureOf(error) };
    }
  }
}
