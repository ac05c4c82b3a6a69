// Keeps a panel's comparison in step with its lookup: it waits for the request, and starts again after Refresh.

import { computed, effect, type ReadonlySignal, signal, untracked } from '@preact/signals';
import { compareQuestionOf } from '../../lookup/compare';
import type { Centre } from '../../lookup/question';
import { hasFailed } from '../../lookup/result';
import type { RunTask } from '../../lookup/tasks';
import { type CompareState, compareFailuresOf, RunningCompare } from './running-compare';
import type { RunningLookup } from './running-lookup';

interface Asked {
  chosenMs?: number;
  /** `key` holds all that its result depends on. */
  started?: { key: string; running: RunningCompare };
}

export class CompareStore {
  /** Each visit has its own, so Back finds it as it was left. */
  private readonly byCentre = signal<ReadonlyMap<Centre, Asked>>(new Map());
  private readonly asked = computed(() => this.centre.value && this.byCentre.value.get(this.centre.value));
  readonly isSideBySide = signal(false);

  private readonly key = computed((): string => {
    const { question, dataView } = this.lookup.value ?? {};
    const { scope, ids, tiebreak, messageField } = question ?? {};
    return JSON.stringify([dataView?.generation, scope, ids, tiebreak, messageField, this.asked.value?.chosenMs]);
  });

  /** Unset until Compare is pressed. It is empty while the request itself is awaited. */
  readonly state = computed((): CompareState | undefined => {
    const asked = this.asked.value;
    if (!asked) return undefined;
    if (asked.started?.key === this.key.value) return asked.started.running.state.value;
    return { chosenMs: asked.chosenMs, isCancelled: this.lookup.value?.activity.value.kind !== 'running' };
  });

  constructor(
    private readonly centre: ReadonlySignal<Centre | undefined>,
    private readonly lookup: ReadonlySignal<RunningLookup | undefined>,
    runner: () => RunTask | undefined,
  ) {
    effect(() => {
      const [asked, result] = [this.asked.value, this.asked.value && this.lookup.value?.result.value];
      if (!asked || !result || asked.started?.key === this.key.value) return;
      asked.started?.running.cancel();
      const run = result.anchor && result.evidence && untracked(runner);
      if (!run) return;
      const running = new RunningCompare(run, compareQuestionOf(result, asked.chosenMs));
      this.set({ ...asked, started: { key: this.key.value, running } });
    });
  }

  start(chosenMs?: number): void {
    this.cancel();
    this.set({ chosenMs });
  }

  close(): void {
    this.cancel();
    this.set(undefined);
  }

  cancel(): void {
    this.asked.peek()?.started?.running.cancel();
  }

  /** One that rests on a failed search for the request is made again too. */
  retry(): void {
    const state = this.state.peek();
    const isUnsound = hasFailed(this.lookup.peek()?.result.peek().evidence);
    if (state && (state.isCancelled || isUnsound || compareFailuresOf(state).length > 0)) this.start(state.chosenMs);
  }

  /** Forgets those of the visits that are over, since they hold log text. */
  keepOnly(centres: Centre[]): void {
    const kept = [...this.byCentre.peek()].filter(([centre]) => centres.includes(centre));
    if (kept.length < this.byCentre.peek().size) this.byCentre.value = new Map(kept);
  }

  private set(asked: Asked | undefined): void {
    const [centre, all] = [this.centre.peek(), new Map(this.byCentre.peek())];
    if (centre && asked) all.set(centre, asked);
    else if (centre) all.delete(centre);
    this.byCentre.value = all;
  }
}
