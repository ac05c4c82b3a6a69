// One panel's state: a stack of the centres visited, each with its choices, and the lookup of the top one.

import { batch, computed, type Signal, signal } from '@preact/signals';
import { DIRECTIONS, type Direction, type Entry, type EntryRef, refOf, timesOf } from '../../entries/entry';
import type { Related } from '../../evidence/related';
import type { FieldSuggestion } from '../../evidence/suggestions';
import { endingOf, isFinal, shownEntries } from '../../lookup/endings';
import { type Centre, NO_ENTRY_CHOICES } from '../../lookup/question';
import { failuresOf, gapsOf, isComplete, type LookupResult, loadedEntries } from '../../lookup/result';
import { timelineRequestFor } from '../../lookup/timeline';
import { generationAfter } from '../../search/cache';
import { failureOf } from '../../search/search';
import { readLink } from '../../settings/link';
import { settingsIn } from '../../settings/table';
import type { DataViewClient, Layout, PageServices, PanelTarget } from '../host';
import { type Choices, firstChoices, questionOf } from './choices';
import { CompareStore } from './compare-store';
import { countsChanged, countsOnArrival, moreStep } from './counts';
import { compareFailuresOf } from './running-compare';
import { lookupKey, type RunningLookup, startLookup } from './running-lookup';
import { RowSelection } from './selection';
import { type Shown, shownOf } from './shown';
import { Store } from './store';
import { type Table, tableOf } from './table';

interface Visit extends PanelTarget {
  choices: Choices;
}

function isSameCentre(a: Centre, b: Centre): boolean {
  if ('time' in a || 'time' in b) return JSON.stringify(a) === JSON.stringify(b);
  return a.entry.id === b.entry.id && (!a.entry.index || !b.entry.index || a.entry.index === b.entry.index);
}

/** Whether a result that is being read anew has yet to come as far as the rows on screen. */
function isBehind(result: LookupResult, onScreen: LookupResult): boolean {
  const isShort = (side: Direction): boolean =>
    endingOf(result, side) === 'open' &&
    result[side].entries.length + result[side].skipped < shownEntries(onScreen, side).length;
  return (!result.anchor && onScreen.anchor !== undefined) || DIRECTIONS.some(isShort);
}

export class PanelStore extends Store {
  /** Where the page put us, then each entry, time or data view that the user went on to. */
  readonly visits = signal<Visit[]>([]);
  /** Counts the user's own moves between them. The control that made one is gone after it. */
  readonly moves = signal(0);
  readonly layout: Signal<Layout>;
  readonly choices = computed(() => this.visits.value.at(-1)?.choices ?? firstChoices());
  private readonly lookup = signal<RunningLookup | undefined>(undefined);
  /** An earlier lookup of the same centre. Its rows stay up, marked as old, until the new ones have caught up. */
  private previous?: RunningLookup;
  private pageCounts: PanelTarget['pageCounts'];

  readonly compare = new CompareStore(
    computed(() => this.visits.value.at(-1)?.centre),
    this.lookup,
    () => this.runner,
  );

  private readonly onScreen = computed(() => {
    const [lookup, previous] = [this.lookup.value, this.previous];
    return lookup && previous && isBehind(lookup.result.value, previous.result.value) ? previous : lookup;
  });

  readonly table = computed((): Table | undefined => {
    const shown = this.onScreen.value;
    const oldSince = shown === this.lookup.value ? undefined : shown?.age.askedAt;
    const options = { oldestFirst: this.layout.value.oldestFirst, oldSince, comparing: this.compare.state.value };
    return shown && tableOf(shown.result.value, shown.dataView, options);
  });

  readonly shown = computed((): Shown => {
    const { result, activity } = this.lookup.value ?? {};
    return shownOf(this.table.value, result?.value, activity?.value, this.namesPending.value > 0);
  });

  readonly selection = new RowSelection(this.table);

  constructor(readonly services: PageServices) {
    super();
    this.layout = signal(services.layout());
  }

  get dataView(): DataViewClient | undefined {
    return this.visits.value.at(-1)?.dataView;
  }

  get anchor(): Entry | undefined {
    return this.table.value?.result.anchor;
  }

  get samples(): Entry[] {
    return this.table.value ? loadedEntries(this.table.value.result, 30) : [];
  }

  get suggestions(): FieldSuggestion[] {
    return this.table.value?.request.suggestions ?? [];
  }

  get requests(): Related[] {
    return this.table.value ? [this.table.value.request] : [];
  }

  get loaded(): Promise<unknown> {
    return this.lookup.value?.ended ?? Promise.resolve();
  }

  setLayout(changes: Partial<Layout>, isSaved = true): void {
    this.layout.value = { ...this.layout.value, ...changes };
    if (isSaved) this.services.saveLayout(changes);
  }

  /** Starts the lookup that `open` will want, since Kibana takes longer to draw a row than the cluster to answer. */
  startAhead(target: PanelTarget): void {
    const question = questionOf(this.choicesFor(target), target.centre);
    startLookup(target.dataView, question, { knownTimes: timesOf(target.hits), timeouts: 0 });
  }

  /** Follows the page. Being told the same place again changes nothing. */
  open(target: PanelTarget, given?: Partial<Choices>): void {
    const [home] = this.visits.value;
    if (
      home?.dataView === target.dataView &&
      isSameCentre(home.centre, target.centre) &&
      home.shared === target.shared
    ) {
      this.followCounts(target);
      this.read();
      return;
    }
    this.pageCounts = target.pageCounts;
    const { settings = {}, problem } = target.shared === undefined ? {} : readLink(target.shared);
    batch(() => {
      this.setLayout(settingsIn(settings, 'site'), false);
      const choices = { ...this.choicesFor(target), ...given, ...settingsIn(settings, 'view', 'panel') };
      this.go([{ ...target, choices: { ...choices, ...countsOnArrival(choices, target.pageCounts) } }]);
      this.problem.value = problem;
    });
  }

  /** Ends all searching until the next `open`. */
  close(): void {
    this.cancel();
    this.lookup.value = undefined;
  }

  cancel(): void {
    this.lookup.peek()?.cancel();
    this.compare.cancel();
  }

  /** The differences are drawn among the request's rows, so those are shown. That is not saved as the user's choice. */
  startComparing(chosenMs?: number): void {
    batch(() => {
      this.compare.start(chosenMs);
      this.choose(this.table.value?.request.outline ? { onlyRelated: true } : {}, false);
    });
  }

  refresh(): void {
    const { dataView } = this;
    if (dataView) dataView.generation = generationAfter(dataView.generation);
    this.read('from nothing');
  }

  retry(): void {
    const { result, activity } = this.lookup.value ?? {};
    if (!result || !activity) return;
    this.waitLongerAfter([
      ...failuresOf(result.value),
      ...compareFailuresOf(this.compare.state.value),
      ...('failure' in activity.value ? [activity.value.failure] : []),
    ]);
    batch(() => {
      this.compare.retry();
      // Rows that a failed shard left out lie among the others, so then all is read again.
      if (gapsOf(result.value).length > 0 || result.value.mappingFailure) this.refresh();
      else this.read('from what is in');
    });
  }

  /** Reads the timeline once all else is in. A cluster that could not give the rows is asked for nothing more. */
  loadTimeline(): void {
    const lookup = this.lookup.value;
    const result = lookup?.activity.value.kind === 'done' ? lookup.result.value : undefined;
    if (result && !result.timeline && isFinal(result) && isComplete(result)) lookup?.run(timelineRequestFor(result));
  }

  /** Settles when the new rows are in. */
  loadMore(side: Direction, least?: number): Promise<unknown> {
    const choices = this.choices.value;
    if (!choices.onlyRelated) this.choose({ [side]: choices[side] + moreStep(choices[side], least) }, false);
    return this.loaded;
  }

  lookFurther(what: Direction | 'value'): void {
    const { further } = this.choices.value;
    this.choose({ further: { ...further, [what]: (further[what] ?? 0) + 1 } });
  }

  anchorOn(entry: EntryRef): void {
    this.push(this.visits.value, { entry: refOf(entry) });
    this.moves.value++;
  }

  goTo(ms: number): void {
    const visits = this.visits.value;
    const [before, last] = [visits.at(-2), visits.at(-1)];
    // One step back undoes any number of clicks on the timeline.
    const isAfterClick = last !== undefined && before?.dataView === last.dataView && 'time' in last.centre;
    this.push(isAfterClick ? visits.slice(0, -1) : visits, { time: { ms: Math.max(0, ms), nanos: 0 } });
  }

  async lookIn(viewId: string): Promise<void> {
    const [visits, table] = [this.visits.value, this.table.value];
    const time = table?.rows[table.centreAt]?.time;
    try {
      const dataView = await this.dataView?.openView(viewId);
      if (!dataView || !time || this.visits.value !== visits) return;
      const centre = { time: { ms: time.ms, nanos: time.nanos }, foreignEntry: this.anchor };
      const choices = firstChoices(dataView, { withinMs: this.choices.value.withinMs, onlyRelated: false });
      this.go([...visits, { dataView, centre, choices }]);
      this.moves.value++;
    } catch (error) {
      const { message, reason = '' } = failureOf(error);
      this.problem.value = `${message} ${reason}`;
    }
  }

  back(): void {
    if (this.visits.value.length < 2) return;
    this.go(this.visits.value.slice(0, -1));
    this.moves.value++;
  }

  protected apply(choices: Choices): void {
    const visit = this.visits.value.at(-1);
    if (!visit) return;
    batch(() => {
      this.visits.value = this.visits.value.with(-1, { ...visit, choices });
      this.read();
    });
  }

  private followCounts({ pageCounts }: PanelTarget): void {
    const changed = countsChanged(this.pageCounts, pageCounts);
    this.pageCounts = pageCounts;
    if (Object.keys(changed).length > 0) this.choose(changed, false);
  }

  /** A flyout that moves to another entry keeps its settings. A bare time has no request to show. */
  private choicesFor({ dataView, centre }: PanelTarget): Choices {
    const own = this.visits.value.filter((visit) => visit.dataView.id === dataView.id);
    const last = own.findLast((visit) => 'entry' in visit.centre) ?? own.at(-1);
    const choices = last && isSameCentre(last.centre, centre) ? last.choices : firstChoices(dataView, last?.choices);
    return { ...choices, onlyRelated: choices.onlyRelated && 'entry' in centre };
  }

  private push(visits: Visit[], centre: Centre): void {
    const {
      dataView,
      choices: { value: from },
    } = this;
    const onlyRelated = from.onlyRelated && 'entry' in centre;
    const choices = { ...from, ...NO_ENTRY_CHOICES, hidden: from.hidden, onlyRelated };
    if (dataView) this.go([...visits, { dataView, centre, choices }]);
  }

  private go(visits: Visit[]): void {
    this.timeouts = 0;
    batch(() => {
      this.close();
      this.visits.value = visits;
      this.compare.keepOnly(visits.map(({ centre }) => centre));
      this.problem.value = undefined;
      this.selection.reset(this.choices.value.find);
      this.read();
    });
  }

  /** Makes the lookup fit the top visit. One that already asks its question is left to run, unless `again` is set. */
  private read(again?: 'from nothing' | 'from what is in'): void {
    const [visit, last] = [this.visits.value.at(-1), this.lookup.value];
    if (!visit) return;
    const question = questionOf(visit.choices, visit.centre);
    if (!again && last?.isAsking(question)) return;
    this.previous = this.onScreen.value;
    last?.cancel();
    const canBuildOn = last && again !== 'from nothing' && lookupKey(last.question) === lookupKey(question);
    const hints = { knownTimes: timesOf(visit.hits), timeouts: this.timeouts };
    const lookup = startLookup(visit.dataView, question, hints, {
      own: canBuildOn ? last : undefined,
      anchor: this.previous?.result.value.anchor,
    });
    lookup.hasPanel = true;
    this.lookup.value = lookup;
  }
}
