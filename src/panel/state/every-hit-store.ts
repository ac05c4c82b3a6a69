import { batch, computed, signal } from '@preact/signals';
import { type Entry, type EntryRef, isSameEntry, timesOf } from '../../entries/entry';
import { readingOf } from '../../entries/reading';
import type { Related } from '../../evidence/related';
import type { FieldSuggestion } from '../../evidence/suggestions';
import type { EveryHitRequest, HitResult } from '../../lookup/every-hit';
import { failuresOf, hasFailed, loadedEntries } from '../../lookup/result';
import { type Failure, failureOf } from '../../search/search';
import type { DataViewClient } from '../host';
import { varyingFields } from '../rows/row-text';
import { grouped } from '../text/format';
import { incompleteness } from '../text/wording';
import { type Choices, firstChoices } from './choices';
import { type Grouping, groupsOf, typicalHitOf } from './hit-groups';
import { compareHits, type HitColumn, type HitSummary, isSettled, requestOfHit } from './hit-summary';
import { RunningCompare } from './running-compare';
import { Store } from './store';
import { tableOf } from './table';

const FIRST_HITS = 50;
export const MOST_HITS = 500;
/** A hit's line shows its request and its value. Of its neighbours it needs only the one before it. */
const ROWS_OF_A_HIT = { older: 1, newer: 0, withinMs: undefined, onlyWithField: false, onlyRelated: false };

/** The request and value of every hit in Discover. */
export class EveryHitStore extends Store {
  readonly choices = signal(firstChoices());
  readonly lines = signal<HitSummary[]>([]);
  readonly isBusy = signal(false);
  /** Why it stopped before all hits were looked up. */
  readonly failure = signal<Failure | undefined>(undefined);
  /** Discover's own, until a heading is pressed. */
  readonly order = signal<{ column: HitColumn; isReversed: boolean } | undefined>(undefined);
  /** The id of the group that the table is narrowed to. */
  readonly onlyGroup = signal<string | undefined>(undefined);
  private readonly chosenGrouping = signal<Grouping | undefined>(undefined);
  /** All that match Discover's search, where its page says. */
  readonly total = signal<number | undefined>(undefined);
  private reading?: AbortController;
  loaded: Promise<unknown> = Promise.resolve();

  readonly hasRequests = computed(() => this.lines.value.some(requestOfHit));

  /** Those that have something to count. The first is the default. */
  readonly groupings = computed((): Grouping[] => [
    ...(this.choices.value.field ? (['value'] as const) : []),
    ...(this.hasRequests.value ? (['opening'] as const) : []),
    'cause',
  ]);

  readonly grouping = computed((): Grouping => {
    const all = this.groupings.value;
    return all.find((each) => each === this.chosenGrouping.value) ?? all[0] ?? 'cause';
  });

  readonly groups = computed(() => groupsOf(this.lines.value, this.grouping.value));
  readonly pressedGroup = computed(() => this.groups.value.find(({ id }) => id === this.onlyGroup.value));

  private readonly history = signal<{ groupId: string; entry: Entry; running: RunningCompare } | undefined>(undefined);
  /** That of the pressed group's message, once it has been asked for. */
  readonly groupHistory = computed(() => {
    const history = this.history.value;
    const isPressed = history && history.groupId === this.pressedGroup.value?.id;
    return isPressed ? { entry: history.entry, state: history.running.state.value } : undefined;
  });

  /** Which of Discover's hits these are, where they are not all. */
  readonly coverage = computed((): string | undefined => {
    const [taken, total = 0, times] = [this.lines.value.length, this.total.value, timesOf(this.hits)];
    if (Math.max(total, this.hits.length) <= taken) return undefined;
    const isSorted = (sign: number): boolean =>
      times.length > 0 && times.every((ms, at) => sign * (ms - (times[at - 1] ?? ms)) >= 0);
    const which = isSorted(-1) ? 'newest' : isSorted(1) ? 'oldest' : 'first';
    const all = total >= this.hits.length ? grouped(total) : `${grouped(this.hits.length)} or more`;
    return `These are the ${which} ${grouped(taken)} of Discover’s ${all} hits.`;
  });

  /** What the requests of the hits on screen suggest, the most often first. Each has the first hit's value. */
  private readonly commonSuggestions = computed(() => {
    const byField = new Map<string, FieldSuggestion[]>();
    for (const suggestion of this.requests.flatMap(({ suggestions }) => suggestions))
      byField.get(suggestion.field)?.push(suggestion) ?? byField.set(suggestion.field, [suggestion]);
    return [...byField.values()].sort((a, b) => b.length - a.length).flatMap((all) => all.slice(0, 1));
  });

  /** The fields that tell the hits apart, where some have no message. */
  readonly varying = computed(() => {
    const anchors = this.lines.value.slice(0, FIRST_HITS).flatMap(({ table }) => table?.result.anchor ?? []);
    return anchors.some((anchor) => readingOf(anchor).isGuess) ? varyingFields(anchors) : [];
  });

  /** As on screen. */
  readonly shownLines = computed(() => {
    const [order, lines] = [this.order.value, this.pressedGroup.value?.lines ?? this.lines.value];
    const hasRequests = this.hasRequests.value;
    return order
      ? lines.toSorted((a, b) => (order.isReversed ? -1 : 1) * compareHits(order.column, a, b, hasRequests))
      : lines;
  });

  constructor(
    readonly dataView: DataViewClient,
    readonly hits: EntryRef[],
    carried?: Choices,
  ) {
    super();
    this.choices.value = firstChoices(dataView, carried);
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

  get requests(): Related[] {
    return (this.pressedGroup.value?.lines ?? this.lines.value).flatMap(({ table }) => table?.request ?? []);
  }

  groupBy(grouping: Grouping): void {
    [this.chosenGrouping.value, this.onlyGroup.value] = [grouping, undefined];
  }

  /** The longest requests come first. */
  sortBy(column: HitColumn): void {
    const { column: before, isReversed } = this.order.value ?? {};
    this.order.value = { column, isReversed: before === column ? !isReversed : column === 'duration' };
  }

  protected apply(choices: Choices): void {
    this.choices.value = choices;
    [this.chosenGrouping.value, this.onlyGroup.value] = [undefined, undefined];
    this.lines.value = this.lines.value.map(({ hit }) => ({ hit }));
    this.readMissing();
  }

  readHistory(): void {
    const [group, { runner }] = [this.pressedGroup.value, this];
    const entry = group && typicalHitOf(group);
    this.history.value?.running.cancel();
    if (entry && runner)
      this.history.value = { groupId: group.id, entry, running: new RunningCompare(runner, { message: entry }) };
  }

  takeTheRest(): void {
    const rest = this.hits.slice(this.lines.value.length, MOST_HITS).map((hit) => ({ hit }));
    this.lines.value = [...this.lines.value, ...rest];
    this.readMissing();
  }

  cancel(): void {
    this.reading?.abort();
    this.history.value?.running.cancel();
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
      question: { ...this.choices.peek(), ...ROWS_OF_A_HIT },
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
