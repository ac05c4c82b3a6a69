import { batch, computed, signal } from '@preact/signals';
import { type Entry, type EntryRef, timesOf } from '../../entries/entry';
import { textOf } from '../../entries/fields';
import { readingOf } from '../../entries/reading';
import type { FieldOffer } from '../../evidence/offers';
import { allGapsOf, hasFailed } from '../../lookup/answer';
import { type HitResult, lookUpEveryHit, questionFor } from '../../lookup/every-hit';
import { NO_FURTHER } from '../../lookup/question';
import { rankValues } from '../../lookup/values';
import { tiebreakOf } from '../../search/source';
import type { DataViewClient } from '../host';
import { varyingFields } from '../rows/row-text';
import { incompleteness } from '../text/wording';
import { ChoicesState, savedChoices } from './choices';
import type { HitColumn, HitSummary } from './hit-summary';
import { compareHits, groupOf, isSettled, requestOfHit } from './hit-summary';
import { tableOf } from './table';

const FIRST_HITS = 50;
export const MOST_HITS = 500;
/** With 500 hits this is already 100,000 rows. */
export const MOST_A_SIDE = 100;

/** Hits with one best value, or with no field chosen, whose requests open alike. */
export interface HitGroup {
  id: string;
  lines: [HitSummary, ...HitSummary[]];
}

/** The neighbours of every hit in Discover. */
export class EveryHitState extends ChoicesState {
  readonly lines = signal<HitSummary[]>([]);
  readonly isBusy = signal(false);
  /** Discover's own, until a heading is pressed. */
  readonly order = signal<{ column: HitColumn; isReversed: boolean } | undefined>(undefined);
  /** The group that the table is narrowed to. */
  readonly onlyGroup = signal<string | undefined>(undefined);
  private reading?: AbortController;
  private done: Promise<unknown> = Promise.resolve();

  /** The largest first. */
  readonly groups = computed(() => {
    const groups = new Map<string, HitGroup>();
    for (const line of this.lines.value) {
      const id = groupOf(line);
      if (id !== undefined) groups.get(id)?.lines.push(line) ?? groups.set(id, { id, lines: [line] });
    }
    return [...groups.values()].sort((a, b) => b.lines.length - a.lines.length);
  });

  /** What the hits' requests offer, the most often first. */
  readonly commonOffers = computed(() => {
    const byField = new Map<string, FieldOffer[]>();
    for (const offer of this.lines.value.flatMap((line) => requestOfHit(line).offers))
      byField.get(offer.field)?.push(offer) ?? byField.set(offer.field, [offer]);
    return [...byField.values()]
      .sort((a, b) => b.length - a.length)
      .flatMap((all) =>
        all.slice(0, 1).map((first) => ({ ...first, others: new Set(all.map(({ value }) => textOf(value))).size - 1 })),
      );
  });

  /** The fields that tell the hits apart, where some have no message. */
  readonly varying = computed(() => {
    const anchors = this.lines.value.slice(0, FIRST_HITS).flatMap(({ table }) => table?.answer.anchor ?? []);
    return anchors.some((anchor) => readingOf(anchor).isGuess) ? varyingFields(anchors) : [];
  });

  /** As on screen. */
  readonly shownLines = computed(() => {
    const [order, only] = [this.order.value, this.onlyGroup.value];
    const lines = this.lines.value.filter((line) => only === undefined || groupOf(line) === only);
    return order ? lines.sort((a, b) => (order.isReversed ? -1 : 1) * compareHits(order.column, a, b)) : lines;
  });

  constructor(
    readonly dataView: DataViewClient,
    readonly hits: EntryRef[],
  ) {
    super();
    const saved = savedChoices(dataView, false);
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

  protected get offers(): FieldOffer[] {
    return this.commonOffers.value;
  }

  protected get loaded(): Promise<unknown> {
    return this.done;
  }

  sortBy(column: HitColumn): void {
    const { column: before, isReversed } = this.order.value ?? {};
    this.order.value = { column, isReversed: before === column && !isReversed };
  }

  protected onChoice(): void {
    this.onlyGroup.value = undefined;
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

  retry(): void {
    this.allowLongerAfter(this.lines.value.flatMap(({ table }) => (table ? allGapsOf(table.answer) : [])));
    this.readMissing();
  }

  /** Reads the hits that have no sound result yet. */
  readMissing(): void {
    this.reading?.abort();
    this.reading = new AbortController();
    const { signal: cancelled } = this.reading;
    const choices = this.choices.value;
    const common = { ...choices, further: NO_FURTHER, knownTimes: timesOf(this.hits) };
    const lines = this.lines.value.map((line) =>
      line.failure || line.incomplete ? { hit: line.hit, values: [] } : line,
    );
    const missing = lines.filter((line) => !isSettled(line));
    const lineFor = (hit: EntryRef, result: HitResult): HitSummary => {
      if ('failure' in result) return { hit, values: [], failure: result.failure };
      const question = questionFor(common, hit);
      const { answer } = result;
      const table = tableOf(question, answer, choices.tiebreak || tiebreakOf(this.dataView.source));
      const evidenceFault = hasFailed(answer.evidence) ? 'The search for evidence failed.' : undefined;
      return {
        hit,
        table,
        values: rankValues(question, answer),
        incomplete: (table && incompleteness(table)) ?? evidenceFault,
      };
    };
    batch(() => {
      this.lines.value = lines;
      this.isBusy.value = true;
    });
    const hits = missing.map(({ hit }) => hit);
    this.done = lookUpEveryHit(hits, common, this.dataView.jobRunner(choices), cancelled, (position, result) => {
      this.lines.value = this.lines.value.map((line) =>
        line === missing[position] ? lineFor(line.hit, result) : line,
      );
    }).then(() => {
      if (!cancelled.aborted) this.isBusy.value = false;
    });
  }
}
