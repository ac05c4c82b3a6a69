// Follows one Kibana tab, and decides which views it should hold.

import { dig, tryParse } from '../entries/json';
import type { Boot } from '../kibana/boot';
import { CaptureStore } from '../kibana/capture-store';
import { type Route, readRoute, SHARED_PARAMETER } from '../kibana/routes';
import { hitSearches, mainSearch, mainSearches } from '../kibana/row-origin';
import {
  entryLinkedOn,
  entryOfRow,
  find,
  isFlyout,
  isOpen,
  isRowToggle,
  mountPointIn,
  mountPointOfTools,
  openedRows,
  positionOfToggle,
  stepOfPager,
} from '../kibana/selectors';
import type { EntryInUrl } from '../kibana/urls';
import { entryInUrl } from '../kibana/urls';
import { EMBEDDING_APP } from '../kibana/watched-paths';
import type { TabState } from '../messages';
import type { CopyHead } from '../page/events';
import { DiscoverTools } from '../panel/DiscoverTools';
import type { Discover, PageServices, Pending, Placement, TargetOrPending } from '../panel/host';
import { Panel } from '../panel/Panel';
import type { PanelState } from '../panel/state/panel-state';
import type { Settings } from '../settings/store';
import { DataViewClients, isTyped, searchTargetOf } from './data-views';
import { diagnostics } from './diagnostics';
import { HeadStart, type MainTable, type OpenEntry } from './head-start';
import { HostFacts } from './host-facts';
import { Mounts, type View } from './mounts';
import { CAME_LATE, TOO_LONG, UNNAMED, UNRECOGNISED } from './pending';
import { ResultTargets } from './result-target';
import { TargetResolver } from './target-resolver';
import { Watcher } from './watcher';
import { wakeWorker } from './worker-client';

/** How long after a reply Kibana may take to draw its table, before a view docks for want of one. */
const DRAWING_TIME = 1500;

const ARRIVED_AT = location.href;

/** A link to a data view that is not saved goes through a redirect, which drops its choices. */
function sharedOnArrival({ entry }: Route): string | undefined {
  const isSameEntry = entry !== undefined && entryInUrl(ARRIVED_AT, false)?.id === entry.id;
  return (isSameEntry && new URL(ARRIVED_AT).searchParams.get(SHARED_PARAMETER)) || undefined;
}

function routeAt(href: string): Route | undefined {
  return readRoute(href, (key) => sessionStorage.getItem(key));
}

export class KibanaPage {
  readonly mounts = new Mounts();
  private readonly captures = new CaptureStore();
  private readonly dataViews: DataViewClients;
  private readonly facts: HostFacts;
  private readonly targets: TargetResolver;
  private readonly results: ResultTargets;
  private readonly watcher = new Watcher(
    () => this.sync(),
    () => this.mounts.isDisturbed,
  );
  private readonly services: PageServices;
  private readonly headStart: HeadStart;
  private readonly openRows = new Map<Element, OpenEntry>();
  private boot?: Boot;
  private drawing?: ReturnType<typeof setTimeout>;
  private sawTooLong = false;
  /** Until then a dashboard is not even watched. */
  private hasPressedRow = false;

  constructor(
    private readonly settings: Settings,
    version: string,
    /** The page had loaded before we came or were enabled, so its searches may have passed unseen. */
    private isLate: boolean,
  ) {
    this.dataViews = new DataViewClients(settings);
    this.facts = new HostFacts(this.dataViews, () => this.sync());
    this.targets = new TargetResolver(this.captures, this.dataViews, this.facts);
    this.results = new ResultTargets(this.captures, this.targets);
    this.services = {
      layout: () => settings.layout(location.origin),
      saveLayout: (changes) => void settings.saveLayout(location.origin, changes).catch(() => undefined),
      diagnostics: () => {
        const [capture, failure] = [this.captures.latest?.capture, this.dataViews.lastFailure];
        return diagnostics({ version, boot: this.boot, route: routeAt(location.href), capture, failure });
      },
    };
    this.headStart = new HeadStart(
      this.services,
      () => this.mainTable(),
      () => this.sync(),
    );
  }

  get isEnabled(): boolean {
    return this.settings.isEnabled(location.origin);
  }

  get state(): TabState {
    if (!this.isEnabled) return 'off';
    return this.hasSeenSearch ? 'working' : this.isLate ? 'late' : 'waiting';
  }

  private get hasSeenSearch(): boolean {
    return this.captures.latest !== undefined;
  }

  noteBoot(boot: Boot): void {
    this.boot = boot;
    this.facts.kibana = boot.settings;
  }

  noteCopy({ serial, url, page = '', context, tooLong }: CopyHead, text: string): void {
    const route = url ? routeAt(page) : undefined;
    if (url) this.sawTooLong = Boolean(tooLong);
    const patterns = this.captures.patterns.size;
    const isOfUse = url
      ? route && this.captures.noteRequest(serial, new URL(url), text, route, context)
      : this.captures.noteReply(serial, text);
    // A new index pattern may be a data view that has been edited.
    if (isOfUse && url) this.facts.forgetViews(this.captures.patterns.size > patterns);
    if (!this.hasPressedRow && EMBEDDING_APP.test(location.href)) return;
    if (isOfUse) {
      wakeWorker();
      clearTimeout(this.drawing);
      this.drawing = setTimeout(() => {
        this.drawing = undefined;
        this.sync();
      }, DRAWING_TIME);
    }
    if (isOfUse || url) this.sync();
  }

  /** The search for a row that is being opened starts while the button is still down. */
  notePress(target: Element): void {
    if (!this.hasPressedRow && isRowToggle(target)) {
      this.hasPressedRow = true;
      if (this.mounts.all.length === 0) this.sync();
    }
    if (this.mounts.all.length === 0) return;
    const [position, step] = [positionOfToggle(target), stepOfPager(target)];
    const [, flyout] = [...this.openRows].find(([row]) => isFlyout(row)) ?? [];
    if (position !== undefined || step !== undefined)
      this.headStart.expect({ position, step }, [...this.openRows.values()], flyout);
    wakeWorker();
  }

  /** The pointer has come to a button that opens a row. */
  noteHover(target: Element): void {
    if (!isRowToggle(target) && stepOfPager(target) === undefined) return;
    const root = this.mounts.all[0]?.shadowRoot;
    if (!root) return;
    wakeWorker();
    this.headStart.prepare(root);
  }

  private mainTable(): MainTable | undefined {
    const route = routeAt(location.href);
    const isPlain = route?.page === 'discover' && !route.piped && mainSearch(this.captures, route);
    const found = isPlain && !this.services.layout().rowCollapsed ? this.targets.ofMainTable(route) : undefined;
    if (!found || !('dataView' in found) || !found.table) return undefined;
    const { dataView, table } = found;
    return { dataView, hits: this.captures.hits(table, dataView.source.timeField) ?? [] };
  }

  sync(): void {
    if (!this.isEnabled) {
      this.captures.clear();
      this.isLate = true;
    }
    const here = this.isEnabled ? routeAt(location.href) : undefined;
    const route = here?.page === 'embedding' && !this.hasPressedRow ? undefined : here;
    const rows = route?.page === 'discover' || route?.page === 'embedding' ? openedRows(document) : [];
    const isKibana = this.boot || this.hasSeenSearch || find(document, 'app');
    const views = route && isKibana ? this.viewsFor(route, rows) : new Map<unknown, View>();
    for (const [row, { state }] of this.openRows) if (!views.has(state)) this.openRows.delete(row);
    this.mounts.show(views);
    if (route) this.watcher.watch(rows);
    else this.watcher.stop();
  }

  private get missed(): Pending {
    return this.sawTooLong ? TOO_LONG : this.isLate ? CAME_LATE : UNRECOGNISED;
  }

  private panel(placement: Placement, target: TargetOrPending, before: Element | undefined, state?: PanelState): View {
    const isEarly = this.drawing !== undefined && find(document, 'app') !== undefined;
    return {
      kind: placement,
      content: <Panel services={this.services} placement={placement} target={target} state={state} />,
      before,
      isEarly,
    };
  }

  private viewsFor(route: Route, rows: Element[]): Map<unknown, View> {
    if (route.page === 'discover' || route.page === 'embedding') return this.tableViews(route, rows);
    // Kibana hands a data view that is not saved from page to page in the history.
    this.facts.noteSpec(dig(tryParse(JSON.stringify(history.state ?? null)), 'state', 'dataViewSpec'));
    const before = find(document, route.page === 'context' ? 'table' : 'viewer');
    const seen = this.captures.entrySearch(route);
    const isMissed = this.sawTooLong || (!this.hasSeenSearch && (this.isLate || before));
    const target = seen
      ? this.targets.ofPage({ ...route, shared: route.shared ?? sharedOnArrival(route) }, seen)
      : isMissed
        ? this.missed
        : undefined;
    return new Map(target ? [[route.page, this.panel('page', target, before)]] : []);
  }

  private toolsView(route: Route): View | undefined {
    const [latest] = mainSearches(this.captures, route);
    if (!latest || route.piped) return undefined;
    const discover: Discover = {
      dataView: () => {
        const found = this.targets.ofMainTable(route);
        if ('table' in found && found.table && route.viewId) this.targets.learnIfSaved(found.table, route.viewId);
        return found;
      },
      hits: (timeField) => {
        const found = this.targets.ofMainTable(route);
        return 'table' in found ? found.table && this.captures.hits(found.table, timeField) : undefined;
      },
    };
    const isEarly = !latest.pages[0].exchange.isAnswered || this.drawing !== undefined;
    return {
      kind: 'tools',
      content: <DiscoverTools services={this.services} discover={discover} />,
      before: mountPointOfTools(document),
      isEarly,
    };
  }

  private tableViews(route: Route, rows: Element[]): Map<unknown, View> {
    const [seen] = hitSearches(this.captures);
    const typed = seen !== undefined && isTyped(route, searchTargetOf(seen.pages[0].capture, ''));
    const targetOfEntry = (entry: EntryInUrl | undefined): TargetOrPending =>
      !seen ? this.missed : entry ? this.targets.ofRow(route, entry) : UNNAMED;
    const targetOfRow = (row: Element, entry: EntryInUrl | undefined): TargetOrPending => {
      // On a dashboard, a row that links to no entry may be a result.
      const mayBeResult = route.piped || (route.page === 'embedding' && entry?.viewId === undefined);
      return (mayBeResult && this.results.of(route, row)) || (route.piped ? this.missed : targetOfEntry(entry));
    };
    const views = new Map<unknown, View>();
    for (const row of rows.filter(isOpen)) {
      const [before, entry] = [mountPointIn(row), entryOfRow(row, typed)];
      if (!before && !entry && !route.piped) continue;
      const state = this.openRows.get(row)?.state ?? this.headStart.stateFor(entry?.id);
      this.openRows.set(row, { state, id: entry?.id });
      views.set(state, this.panel('row', targetOfRow(row, entry), before, state));
    }
    if (route.page !== 'discover') return views;
    const { expected } = this.headStart;
    if (expected)
      views.set(expected.state, { ...this.panel('row', expected.target, undefined, expected.state), isEarly: true });
    const linked = rows.length === 0 && !route.piped ? entryLinkedOn(document) : undefined;
    if (linked) views.set('linked', { ...this.panel('row', targetOfEntry(linked), undefined), isEarly: false });
    const tools = this.toolsView(route);
    return tools ? views.set('tools', tools) : views;
  }
}
