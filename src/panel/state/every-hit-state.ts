import { batch, computed, signal } from '@preact/signals';
import type { Entry, EntryRef } from '../../entries/entry';
import { type HitResult, lookUpEveryHit, questionFor } from '../../lookup/every-hit';
import { NO_FURTHER } from '../../lookup/question';
import { type RankedValue, rankValues } from '../../lookup/values';
import type { Failure } from '../../search/search';
import type { DataViewClient } from '../host';
import { incompleteness } from '../text/wording';
import { ChoicesState, savedChoices } from './choices';
import { type Table, tableOf } from './table';

const FIRST_HITS = 50;
export const MOST_HITS = 500;
/** With 500 hits this is already 100,000 rows. */
export const MOST_A_SIDE = 100;

export interface HitSummary {
  hit: EntryRef;
  table?: Table;
  values: RankedValue[];
  failure?: Failure;
  incomplete?: string;
}

export interface ValueCount {
  value: RankedValue;
  hits: number;
  linked: number;
}

export function isSettled({ table, failure }: HitSummary): boolean {
  return table !== undefined || failure !== undefined;
}

/** The neighbours of every hit in Discover. */
export class EveryHitState extends ChoicesState {
  readonly lines = signal<HitSummary[]>([]);
  readonly isBusy = signal(false);
  private reading?: AbortController;
  private done: Promise<unknown> = Promise.resolve();

  /** How many hits have each value as their best, the commonest first. */
  readonly valueCounts = computed(() => {
    const valueCounts = new Map<string, ValueCount>();
    for (const [value] of this.lines.value.map(({ values }) => values)) {
      if (!value) continue;
      const { hits = 0, linked = 0 } = valueCounts.get(value.key) ?? {};
      valueCounts.set(value.key, { value, hits: hits + 1, linked: linked + Number(value.linked) });
    }
    return [...valueCounts.values()].sort((a, b) => b.hits - a.hits);
  });

  constructor(
    readonly dataView: DataViewClient,
    readonly hits: EntryRef[],
  ) {
    super();
    const saved = savedChoices(dataView);
    const counts = {
      older: Math.min(MOST_A_SIDE, saved.counts.older),
      newer: Math.min(MOST_A_SIDE, saved.counts.newer),
    };
    this.choices.value = { ...saved, counts, oneOfMany: true };
    this.lines.value = hits.slice(0, FIRST_HITS).map((hit) => ({ hit, values: [] }));
  }

  get anchor(): Entry | undefined {
    return this.lines.value[0]?.table?.answer.anchor;
  }

  protected get samples(): Entry[] {
    return this.lines.value.slice(0, 10).flatMap(({ table }) => table?.rows.flatMap(({ entry }) => entry ?? []) ?? []);
  }

  protected get loaded(): Promise<unknown> {
    return this.done;
  }

  protected onChoice(): void {
    this.lines.value = this.lines.value.map(({ hit }) => ({ hit, values: [] }));
    this.readMissing();
  }

  takeTheRest(): void {
    const rest = this.hits.slice(this.lines.value.length, MOST_HITS).map((hit) => ({ hit, values: [] }));
    this.lines.value = [...this.lines.value, ...rest];
    this.readMissing();
  }

  cancel(): void {
    this.reading?.abort();
    this.isBusy.value = false;
  }

  /** Reads the hits that have no sound result yet. */
  readMissing(): void {
    this.reading?.abort();
    this.reading = new AbortController();
    const { signal: cancelled } = this.reading;
    const { tiebreak, ...choices } = this.choices.value;
    const common = { ...choices, further: NO_FURTHER };
    const lines = this.lines.value.map((line) =>
      line.failure || line.incomplete ? { hit: line.hit, values: [] } : line,
    );
    const missing = lines.filter((line) => !isSettled(line));
    const lineFor = (hit: EntryRef, result: HitResult): HitSummary => {
      if ('failure' in result) return { hit, values: [], failure: result.failure };
      const question = questionFor(common, hit);
      const { answer } = result;
      const table = tableOf(question, answer, tiebreak || this.dataView.source.tiebreakField);
      const linkFault =
        answer.links?.failure || answer.links?.gaps.length ? 'The search for linked entries failed.' : undefined;
      return {
        hit,
        table,
        values: rankValues(question, answer),
        incomplete: (table && incompleteness(table)) ?? linkFault,
      };
    };
    batch(() => {
      this.lines.value = lines;
      this.isBusy.value = true;
    });
    const hits = missing.map(({ hit }) => hit);
    this.done = lookUpEveryHit(
      hits,
      common,
      this.dataView.jobRunner(tiebreak || undefined),
      cancelled,
      (position, result) => {
        this.lines.value = this.lines.value.map((line) =>
          line === missing[position] ? lineFor(line.hit, result) : line,
        );
      },
    ).then(() => {
      if (!cancelled.aborted) this.isBusy.value = false;
    });
  }
}
