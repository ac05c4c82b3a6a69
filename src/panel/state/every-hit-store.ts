import { batch, computed, signal } from '@preact/signals';
import { bothSides, type Entry, type EntryRef, isSameEntry, timesOf } from '../../entries/entry';
import { textOf } from '../../entries/fields';
import { readingOf } from '../../entries/reading';
import type { FieldSuggestion } from '../../evidence/suggestions';
import type { EveryHitRequest, HitResult } from '../../lookup/every-hit';
import { failuresOf, hasFailed, loadedEntries } from '../../lookup/result';
import { type Failure, failureOf } from '../../search/search';
import type { DataViewClient } from '../host';
import { varyingFields } from '../rows/row-text';
import { incompleteness } from '../text/wording';
import { type Choices, firstChoices } from './choices';
import { compareHits, groupOf, type HitColumn, type HitSummary, isSettled, requestOfHit } from './hit-summary';
import { Store } from './store';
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
export class EveryHitStore extends Store {
  readonly choices = signal(firstChoices());
  readonly lines = signal<HitSummary[]>([]);
  readonly isBusy = signal(false);
  /** Why it stopped before all hits were looked up. */
  readonly failure = signal<Failure | undefined>(undefined);
  /** Discover's own, until a heading is pressed. */
  readonly order = signal<{ column: HitColumn; isReversed: boolean } | undefined>(undefined);
  /** The group that the table is narrowed to. */
  readonly onlyGroup = signal<string | undefined>(undefined);
  private reading?: AbortController;
  loaded: Promise<unknown> = Promise.resolve();

  /** The largest first. */
  readonly groups = computed(() => {
    const groups = new Map<string, HitGroup>();
    for (const line of this.lines.value) {
      const id = groupOf(line);
      if (id !== undefined) groups.get(id)?.lines.push(line) ?? groups.set(id, { id, lines: [line] });
    }
    return [...groups.values()].sort((a, b) => b.lines.length - a.lines.length);
  });

  /** What the hits' requests suggest, the most often first. */
  readonly commonSuggestions = computed(() => {
    const byField = new Map<string, FieldSuggestion[]>();
    for (const suggestion of this.lines.value.flatMap((line) => requestOfHit(line).suggestions))
      byField.get(suggestion.field)?.push(suggestion) ?? byField.set(suggestion.field, [suggestion]);
    return [...byField.values()]
      .sort((a, b) => b.length - a.length)
      .flatMap((all) =>
        all.slice(0, 1).map((first) => ({ ...first, others: new Set(all.map(({ value }) => textOf(value))).size - 1 })),
      );
  });

  /** The fields that tell the hits apart, where some have no message. */
  readonly varying = computed(() => {
    const anchors = this.lines.value.slice(0, FIRST_HITS).flatMap(({ table }) => table?.result.anchor ?? []);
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
    carried?: Choices,
  ) {
    super();
    const saved = firstChoices(dataView, carried);
    const counts = bothSides((side) => Math.min(MOST_A_SIDE, saved[side]));
    this.choices.value = { ...saved, ...counts, onlyRelated: false };
    this.lines.value = hits.slice(0, FIRST_HITS).map((hit) => ({ hit }));
  }

  get anchor(): Entry | undefined {
    return this.lines.value[0]?.table?.result.anchor;
  }

  get samples(): Entry[] {
    return this.lines.value.slice(0, 10).flatMap(({ table }) => (table ? loadedEntries(table.result, 5) : []));
  }

  get suggestions(): FieldSuggestion[] {
    return this.commonSuggestions.value;
  }

  sortBy(column: HitColumn): void {
    const { column: before, isReversed } = this.order.value ?? {};
    this.order.value = { column, isReversed: before === column && !isReversed };
  }

  protected apply(choices: Choices): void {
    this.choices.value = choices;
    this.onlyGroup.value = undefined;
    this.lines.value = this.lines.value.map(({ hit }) => ({ hit }));
    this.readMissing();
  }

  takeTheRest(): void {
    const rest = this.hits.slice(this.lines.value.length, MOST_HITS).map((hit) => ({ hit }));
    this.lines.value = [...this.lines.value, ...rest];
    this.readMissing();
  }

  cancel(): void {
    this.reading?.abort();
    this.isBusy.value = false;
  }

  retry(): void {
    this.waitLongerAfter(
      this.lines.value.flatMap(({ table, failure }) => failure ?? (table ? failuresOf(table.result) : [])),
    );
    this.readMissing();
  }

  /** Reads the hits that have no sound result yet. */
  readMissing(): void {
    this.reading?.abort();
    this.reading = new AbortController();
    const { signal: cancelled } = this.reading;
    batch(() => {
      this.lines.value = this.lines.value.map((line) => (line.failure || line.incomplete ? { hit: line.hit } : line));
      [this.isBusy.value, this.failure.value] = [true, undefined];
    });
    const request = (): EveryHitRequest => ({
      hits: this.lines.peek().flatMap((line) => (isSettled(line) ? [] : line.hit)),
      question: this.choices.peek(),
      knownTimes: timesOf(this.hits),
    });
    const onRound = (results: HitResult[]): void => {
      this.lines.value = this.lines.value.map((line) => {
        const found = results.find(({ hit }) => isSameEntry(hit, line.hit));
        return found ? this.summaryOf(found) : line;
      });
    };
    const end = (failure?: Failure): void => {
      if (!cancelled.aborted) [this.isBusy.value, this.failure.value] = [false, failure];
    };
    this.loaded = Promise.resolve(this.runner?.('everyHit', request, cancelled, onRound)).then(
      () => end(),
      (error: unknown) => end(failureOf(error)),
    );
  }

  private summaryOf(found: HitResult): HitSummary {
    if ('failure' in found) return found;
    const table = tableOf(found.result, this.dataView);
    const evidenceFault = hasFailed(found.result.evidence) ? 'The search for evidence failed.' : undefined;
    return { hit: found.hit, table, incomplete: (table && incompleteness(table)) ?? evidenceFault };
  }
}
