// Follows one Kibana tab, and decides which views it should hold.

import type { EntryRef } from '../entries/entry';
import { dig, tryParse } from '../entries/json';
import type { Boot } from '../kibana/boot';
import { CaptureStore } from '../kibana/capture-store';
import { type Route, readRoute, SHARED_PARAMETER } from '../kibana/routes';
import { hitSearches, mainSearch, mainSearches } from '../kibana/row-search';
import {
  entryLinkedOn,
  entryOfRow,
  find,
  hitCountOn,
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
import type { CopyHeader } from '../page/events';
import { DiscoverTools } from '../panel/DiscoverTools';
import type {
  DataViewClient,
  Discover,
  PageServices,
  PanelTarget,
  Pending,
  Placement,
  TargetOrPending,
} from '../panel/host';
import { Panel } from '../panel/Panel';
import { PanelStore } from '../panel/state/panel-store';
import type { Settings } from '../settings/store';
import { defaultsIn } from '../settings/table';
import { DataViewClients, isTyped, searchTargetOf } from './data-views';
import { diagnostics } from './diagnostics';
import { HostFacts } from './host-facts';
import { type Mount, Mounts } from './mounts';
import { CAME_LATE, TOO_LONG, UNNAMED, UNRECOGNISED } from './pending';
import { ResultTargets } from './result-target';
import { TargetResolver } from './target-resolver';
import { Watcher } from './watcher';
import { wakeWorker } from './worker-client';

/** How long after a reply Kibana may take to draw its table, before a view docks for want of one. */
const DRAWING_TIME = 1500;

/** A press that has opened no row by then will not. */
const PRESS_WAITS_FOR = 3000;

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
  private readonly watcher = new Watcher(this.mounts, () => this.sync());
  private readonly services: PageServices;
  private readonly openRows = new Map<Element, { store: PanelStore; id?: string }>();
  /** The panel for a row whose toggle is down. It is drawn outside the page, so that the click only has to place it. */
  private pressed?: { store: PanelStore; id: string; target: PanelTarget };
  private boot?: Boot;
  private drawing?: ReturnType<typeof setTimeout>;
  private sawTooLong = false;
  private hasReadHits = false;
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
      layout: () => ({ ...defaultsIn('site'), ...settings.layout(location.origin) }),
      saveLayout: (changes) => void settings.saveLayout(location.origin, changes).catch(() => undefined),
      diagnostics: () => {
        const [capture, failure] = [this.captures.latest?.capture, this.dataViews.lastFailure];
        return diagnostics({ version, boot: this.boot, route: routeAt(location.href), capture, failure });
      },
    };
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

  noteCopy({ serial, url, page = '', context, tooLong }: CopyHeader, text: string): void {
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
      this.hasReadHits = false;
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
    const table = position === undefined && step === undefined ? undefined : this.mainTable();
    const [, flyout] = [...this.openRows].find(([row]) => isFlyout(row)) ?? [];
    const entry = table?.hits[position ?? table.hits.findIndex(({ id }) => id === flyout?.id) + (step ?? 0)];
    // A press on a row that is open closes it.
    if (!table || !entry || [...this.openRows.values(), this.pressed].some((row) => row?.id === entry.id)) return;
    const next = { ...table, centre: { entry } };
    const store = flyout?.store ?? new PanelStore(this.services);
    store.startAhead(next);
    if (flyout) return;
    this.pressed = { store, id: entry.id, target: next };
    this.sync();
    setTimeout(() => this.pressed?.store === store && this.takePressed(entry.id) && this.sync(), PRESS_WAITS_FOR);
  }

  /** When the pointer reaches a button that opens a row, the worker is woken and Discover's reply is read. Nothing is sent. */
  noteHover(target: Element): void {
    if (this.mounts.all.length === 0 || (!isRowToggle(target) && stepOfPager(target) === undefined)) return;
    wakeWorker();
    if (!this.hasReadHits) requestIdleCallback(() => this.mainTable());
    this.hasReadHits = true;
  }

  /** Discover's own table, where a row would open with a panel that searches. */
  private mainTable(): { dataView: DataViewClient; hits: EntryRef[] } | undefined {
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
    const views = route && isKibana ? this.viewsFor(route, rows) : new Map<unknown, Mount>();
    for (const [row, { store }] of this.openRows) if (!views.has(store)) this.openRows.delete(row);
    this.mounts.show(views);
    if (route) this.watcher.watch(rows);
    else this.watcher.stop();
  }

  private takePressed(id: string | undefined): PanelStore | undefined {
    const store = this.pressed?.id === id ? this.pressed?.store : undefined;
    if (store) this.pressed = undefined;
    return store;
  }

  private get missed(): Pending {
    return this.sawTooLong ? TOO_LONG : this.isLate ? CAME_LATE : UNRECOGNISED;
  }

  private panel(placement: Placement, target: TargetOrPending, before: Element | undefined, store?: PanelStore): Mount {
    const isEarly = this.drawing !== undefined && find(document, 'app') !== undefined;
    return {
      kind: placement,
      content: <Panel services={this.services} placement={placement} target={target} store={store} />,
      before,
      isEarly,
    };
  }

  private viewsFor(route: Route, rows: Element[]): Map<unknown, Mount> {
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

  private toolsView(route: Route): Mount | undefined {
    const [latest] = mainSearches(this.captures, route);
    if (!latest || route.piped) return undefined;
    const discover: Discover = {
      dataView: () => {
        const found = this.targets.ofMainTable(route);
        if ('table' in found && found.table && route.viewId) this.targets.learnIfSaved(found.table, route.viewId);
        return found;
      },
      hitCount: () => hitCountOn(document),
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

  private tableViews(route: Route, rows: Element[]): Map<unknown, Mount> {
    const [seen] = hitSearches(this.captures);
    const typed = seen !== undefined && isTyped(route, searchTargetOf(seen.pages[0].capture, ''));
    const targetOfEntry = (entry: EntryInUrl | undefined): TargetOrPending =>
      !seen ? this.missed : entry ? this.targets.ofRow(route, entry) : UNNAMED;
    const targetOfRow = (row: Element, entry: EntryInUrl | undefined): TargetOrPending => {
      // On a dashboard, a row that links to no entry may be a result.
      const mayBeResult = route.piped || (route.page === 'embedding' && entry?.viewId === undefined);
      return (mayBeResult && this.results.of(route, row)) || (route.piped ? this.missed : targetOfEntry(entry));
    };
    const views = new Map<unknown, Mount>();
    for (const row of rows.filter(isOpen)) {
      const [before, entry] = [mountPointIn(row), entryOfRow(row, typed)];
      if (!before && !entry && !route.piped) continue;
      const store = this.openRows.get(row)?.store ?? this.takePressed(entry?.id) ?? new PanelStore(this.services);
      this.openRows.set(row, { store, id: entry?.id });
      views.set(store, this.panel('row', targetOfRow(row, entry), before, store));
    }
    if (route.page !== 'discover') return views;
    const { store, target } = this.pressed ?? {};
    if (target) views.set(store, { ...this.panel('row', target, undefined, store), isEarly: true });
    const linked = rows.length === 0 && !route.piped ? entryLinkedOn(document) : undefined;
    if (linked) views.set('linked', { ...this.panel('row', targetOfEntry(linked), undefined), isEarly: false });
    const tools = this.toolsView(route);
    return tools ? views.set('tools', tools) : views;
  }
}
