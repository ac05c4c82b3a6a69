// The tab's end of one comparison or history: it sends the question, and gathers the parts that come back.

import { signal } from '@preact/signals';
import type { CompareQuestion, CompareResult } from '../../lookup/compare';
import type { RunTask } from '../../lookup/tasks';
import { type Failure, failureOf } from '../../search/search';

export interface CompareState extends CompareResult {
  /** Unset once it has ended, in any way. */
  runningSince?: number;
  isCancelled?: boolean;
  /** Set where the user has said which time to compare with. */
  chosenMs?: number;
}

export function compareFailuresOf({ history, comparison }: CompareResult = {}): Failure[] {
  return [history, comparison].flatMap((part) => (part && 'failure' in part ? part.failure : []));
}

export class RunningCompare {
  readonly state = signal<CompareState>({});
  private readonly cancelled = new AbortController();

  constructor(run: RunTask, question: CompareQuestion) {
    const { state, cancelled } = this;
    const add = (part: CompareState): void => {
      if (!cancelled.signal.aborted) state.value = { ...state.peek(), ...part };
    };
    const fail = (failure: Failure): void => {
      const { history = { failure }, comparison = question.request && { outcome: 'failed', failure } } = state.peek();
      add({ history, comparison, runningSince: undefined });
    };
    add({ runningSince: Date.now(), chosenMs: question.request?.chosenMs });
    run('compare', () => question, cancelled.signal, add).then(
      () => add({ runningSince: undefined }),
      (error: unknown) => fail(failureOf(error)),
    );
  }

  cancel(): void {
    const { runningSince, ...rest } = this.state.peek();
    this.cancelled.abort();
    if (runningSince !== undefined) this.state.value = { ...rest, isCancelled: true };
  }
}
