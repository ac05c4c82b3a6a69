import { batch, computed, signal } from '@preact/signals';
import { type Direction, type Entry, refOf } from '../../entries/entry';
import type { Key } from '../../entries/keys';
import { NO_KEY_CHOICES, withKeySwitched } from '../../evidence/key-choices';
import type { FieldOffer } from '../../evidence/offers';
import { type Answer, allGapsOf, gapsOf } from '../../lookup/answer';
import { type Centre, NO_FURTHER } from '../../lookup/question';
import { rankValues } from '../../lookup/values';
import { failureOf } from '../../search/search';
import { tiebreakOf } from '../../search/source';
import type { DataViewClient, Display, PanelTarget } from '../host';
import { cacheAnswer, cacheKey } from './answer-cache';
import { type Choices, ChoicesState, relatedCounts, savedChoices } from './choices';
import { moreStep } from './growth';
import { Lookup, type LookupOptions } from './lookup';
import { readShared } from './shared-choices';
import { tableOf } from './table';

interface Visit extends PanelTarget {
  choicesOnLeaving?: Choices;
}

function isSameCentre(a: Centre, b: Centre): boolean {
  if ('time' in a || 'time' in b) return cacheKey(a) === cacheKey(b);
  return a.entry.id === b.entry.id && (!a.entry.index || !b.entry.index || a.entry.index === b.entry.index);
}

/** Where one panel is, and the user's moves from there. */
export class PanelState extends ChoicesState {
  private readonly lookup = new Lookup();
  readonly activity = this.lookup.activity;
  readonly shown = this.lookup.shown;
  /** Where the page put us, then each entry or data view that the user went on to. */
  readonly visits = signal<Visit[]>([]);
  /** Counts the user's own moves between them. The control that made one is gone after it. */
  readonly moves = signal(0);
  readonly display = signal<Display>({});
  private further = NO_FURTHER;
  private freshSince = 0;
  /** The counts to go back to when all entries are shown again. */
  private countsBeforeRelated?: Choices['counts'];

  readonly table = computed(() => {
    const { question, answer, dataView } = this.shown.value ?? {};
    if (!question || !answer || !dataView) return undefined;
    return tableOf(
      question,
      answer,
      this.choices.peek().tiebreak || tiebreakOf(dataView.source),
      this.display.value.oldestFirst,
    );
  });

  readonly values = computed(() =>
    this.shown.value ? rankValues(this.shown.value.question, this.shown.value.answer) : [],
  );

  get dataView(): DataViewClient | undefined {
    return this.visits.value.at(-1)?.dataView;
  }

  get anchor(): Entry | undefined {
    return this.shown.value?.answer.anchor;
  }

  protected get samples(): Entry[] {
    const { older, newer } = this.shown.value?.answer ?? {};
    return [older, newer].flatMap((side) => side?.entries.slice(0, 30) ?? []);
  }

  protected get offers(): FieldOffer[] {
    return this.shown.value?.answer.evidence?.related.offers ?? [];
  }

  protected get loaded(): Promise<unknown> {
    return this.lookup.done;
  }

  protected onChoice(): void {
    this.read();
  }

  /** What it would start with there. A flyout that moves to another entry keeps the choices made in it. */
  choicesIn(dataView: DataViewClient, isForEntry = true): Choices {
    const [home] = this.visits.value;
    const choices =
      home?.dataView.id === dataView.id
        ? (home.choicesOnLeaving ?? this.choices.value)
        : savedChoices(dataView, isForEntry);
    return { ...choices, keys: NO_KEY_CHOICES, patience: undefined };
  }

  /** Follows the page. Being told the same place again changes nothing. */
  start(place: PanelTarget, choices?: Choices, seed?: Answer): void {
    const [home] = this.visits.value;
    if (
      home?.dataView === place.dataView &&
      isSameCentre(home.centre, place.centre) &&
      home.shared === place.shared &&
      JSON.stringify(home.row) === JSON.stringify(place.row)
    ) {
      if (this.lookup.isStopped) this.read();
      return;
    }
    batch(() => {
      const shared = place.shared === undefined ? undefined : readShared(place.shared);
      const fromLink = shared && 'value' in shared ? shared.value : undefined;
      this.choices.value = {
        ...(choices ?? this.choicesIn(place.dataView, 'entry' in place.centre)),
        ...fromLink?.choices,
      };
      this.display.value = fromLink?.display ?? this.display.value;
      if (seed) cacheAnswer(place.dataView, cacheKey(place.centre, this.choices.value), seed, Date.now());
      this.go([place]);
      if (shared && 'problem' in shared) this.problem.value = shared.problem;
    });
  }

  /** Ends all searching until the next `start`. */
  stop(): void {
    this.lookup.stop();
  }

  cancel(): void {
    this.lookup.cancel();
  }

  anchorOn(entry: Entry): void {
    if (this.dataView)
      this.move([...this.visits.value, { dataView: this.dataView, centre: { entry: refOf(entry) } }], entry);
  }

  goTo(ms: number): void {
    const { dataView } = this;
    if (!dataView) return;
    const visits = this.visits.value;
    const [before, last] = [visits.at(-2), visits.at(-1)];
    // One step back undoes any number of clicks on the timeline.
    const isAfterClick = before?.dataView === dataView && last !== undefined && 'time' in last.centre;
    this.choices.value = { ...this.choices.value, ...this.switchedRelated(false) };
    this.go([
      ...(isAfterClick ? visits.slice(0, -1) : visits),
      { dataView, centre: { time: { ms: Math.max(0, ms), nanos: 0 } } },
    ]);
  }

  showOnlyRelated(onlyRelated: boolean): void {
    this.choose(this.switchedRelated(onlyRelated), { onlyRelated });
  }

  switchKey(key: Key, isOn: boolean): void {
    this.choose({ keys: withKeySwitched(this.choices.value.keys, key, isOn) });
  }

  async lookIn(viewId: string): Promise<void> {
    const { visits } = this;
    const [from, table] = [visits.value.at(-1), this.table.value];
    const time = table?.rows[table.centreAt]?.time;
    if (!from || !time) return;
    try {
      const dataView = await from.dataView.openView(viewId);
      if (visits.value.at(-1) !== from) return;
      const centre = { time: { ms: time.ms, nanos: time.nanos }, foreignEntry: this.anchor };
      const choicesOnLeaving = this.choices.value;
      this.choices.value = { ...savedChoices(dataView, false), withinMs: choicesOnLeaving.withinMs };
      this.move([...visits.value.slice(0, -1), { ...from, choicesOnLeaving }, { dataView, centre }]);
    } catch (error) {
      const { message, reason = '' } = failureOf(error);
      this.problem.value = `${message} ${reason}`;
    }
  }

  back(): void {
    const { choicesOnLeaving, ...place } = this.visits.value.at(-2) ?? {};
    if (!('dataView' in place)) return;
    this.choices.value = choicesOnLeaving ?? this.choices.value;
    this.move([...this.visits.value.slice(0, -2), place]);
  }

  /** Settles when the new rows are in. */
  loadMore(direction: Direction, least?: number): Promise<unknown> {
    const { counts } = this.choices.value;
    this.choose({ counts: { ...counts, [direction]: counts[direction] + moreStep(counts[direction], least) } });
    return this.lookup.done;
  }

  lookFurther(what: Direction | 'value'): void {
    this.further = { ...this.further, [what]: (this.further[what] ?? 0) + 1 };
    this.read();
  }

  refresh(): void {
    this.freshSince = Date.now();
    this.read({ afresh: true });
  }

  /** Rows that a failed shard left out lie among the others, so then all is read again. */
  retry(): void {
    const answer = this.shown.value?.answer;
    this.allowLongerAfter(answer ? allGapsOf(answer) : []);
    this.read({ afresh: answer !== undefined && gapsOf(answer).length > 0 });
  }

  private switchedRelated(onlyRelated: boolean): Pick<Choices, 'onlyRelated' | 'counts'> {
    const { counts } = this.choices.value;
    const usual = this.choices.value.onlyRelated ? savedChoices(this.dataView, false).counts : counts;
    const wanted = onlyRelated ? relatedCounts(counts) : (this.countsBeforeRelated ?? usual);
    this.countsBeforeRelated = onlyRelated ? counts : undefined;
    return { onlyRelated, counts: wanted };
  }

  private move(visits: Visit[], row?: Entry): void {
    this.go(visits, row);
    this.moves.value++;
  }

  private go(visits: Visit[], row?: Entry): void {
    this.further = NO_FURTHER;
    batch(() => {
      this.visits.value = visits;
      this.choices.value = { ...this.choices.value, keys: NO_KEY_CHOICES };
      this.problem.value = undefined;
      this.read({ row });
    });
  }

  private read(options?: Pick<LookupOptions, 'afresh' | 'row'>): void {
    const visit = this.visits.value.at(-1);
    if (visit)
      this.lookup.run(visit, this.choices.value, { further: this.further, freshSince: this.freshSince, ...options });
  }
}
