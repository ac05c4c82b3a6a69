// Follows one Kibana tab, and decides which views it should hold.
import type { Boot } from '../kibana/boot';
import { CaptureStore } from '../kibana/capture-store';
import { type Route, readRoute } from '../kibana/routes';
import { entryLinkedOn, entryOfRow, find, isFlyout, isOpen, mountPointIn, openedRows } from '../kibana/selectors';
import type { CopyHead } from '../page/events';
import { DiscoverTools } from '../panel/DiscoverTools';
import type { PageServices, Pending, Placement, TargetOrPending } from '../panel/host';
import { Panel } from '../panel/Panel';
import { savedChoices } from '../panel/state/choices';
import { PanelState } from '../panel/state/panel-state';
import { prefetch } from '../panel/state/prefetch';
import type { Settings } from '../settings/store';
import { DataViewClients, isTyped, searchTargetOf } from './data-views';
import { diagnostics } from './diagnostics';
import { Mounts, type View } from './mounts';
import { TargetResolver } from './target-resolver';
import { Watcher } from './watcher';
import { wakeWorker } from './worker-client';

/** How long after a reply Kibana may take to draw its table, before a view docks for want of one. */
const DRAWING_TIME = 1500;

const MISSED: Pending = {
  note: {
    message: 'Vicinity missed this page’s search, as it does when a site is enabled after the page has loaded.',
    needsReload: true,
  },
};
const UNNAMED: Pending = { waiting: 'Waiting for Kibana to name this entry. If this stays, open its Table tab.' };
const TOO_LONG: Pending = { note: { message: 'This page’s search is over 16 MB, which is more than Vicinity reads.' } };

interface OpenRow {
  state: PanelState;
  id?: string;
}

function routeAt(href: string): Route | undefined {
  return readRoute(href, (key) => sessionStorage.getItem(key));
}

export class KibanaPage {
  readonly mounts = new Mounts();
  private readonly captures = new CaptureStore();
  private readonly dataViews: DataViewClients;
  private readonly targets: TargetResolver;
  private readonly watcher = new Watcher(
    () => this.sync(),
    () => this.mounts.isDisturbed,
  );
  private readonly services: PageServices;
  private readonly openRows = new Map<Element, OpenRow>();
  private boot?: Boot;
  private drawing?: ReturnType<typeof setTimeout>;
  private sawTooLong = false;

  constructor(
    private readonly settings: Settings,
    version: string,
    /** The page had loaded before we came, so its searches may have passed unseen. */
    private readonly isLate: boolean,
  ) {
    this.dataViews = new DataViewClients(settings);
    this.targets = new TargetResolver(this.captures, this.dataViews, () => this.sync());
    this.services = {
      layout: () => settings.layout(location.origin),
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

  get hasSeenSearch(): boolean {
    return this.captures.latest !== undefined;
  }

  noteBoot(boot: Boot): void {
    this.boot = boot;
    this.targets.kibana = boot.settings;
  }

  noteCopy({ serial, url, page = '', tooLong }: CopyHead, text: string): void {
    const route = url ? routeAt(page) : undefined;
    if (url) this.sawTooLong = Boolean(tooLong);
    const isOfUse = url
      ? route && this.captures.noteRequest(serial, new URL(url), text, route)
      : this.captures.noteReply(serial, text);
    if (isOfUse) {
      wakeWorker();
      if (url) this.targets.forgetFailures();
      clearTimeout(this.drawing);
      this.drawing = setTimeout(() => {
        this.drawing = undefined;
        this.sync();
      }, DRAWING_TIME);
    }
    if (isOfUse || url) this.sync();
  }

  /** The toggle of the row at this place among Discover's hits has been pressed. */
  expectRow(position: number): void {
    const [route, seen] = [routeAt(location.href), this.captures.hitsSearch];
    if (route?.page !== 'discover' || route.language || !seen || this.services.layout().rowCollapsed) return;
    const found = this.targets.dataViewFor(seen, route);
    if (!('dataView' in found)) return;
    const { dataView } = found;
    const entry = this.captures.hits(dataView.source.timeField)?.[position];
    const isClosing = [...this.openRows.values()].some(({ id }) => id === entry?.id);
    if (!entry || isClosing) return;
    const [, flyout] = [...this.openRows].find(([row]) => isFlyout(row)) ?? [];
    prefetch({ dataView, centre: { entry } }, flyout?.state.choicesIn(dataView) ?? savedChoices(dataView));
  }

  sync(): void {
    if (!this.isEnabled) this.captures.clear();
    const route = this.isEnabled ? routeAt(location.href) : undefined;
    const rows = route?.page === 'discover' ? openedRows(document) : [];
    const isKibana = this.boot || this.hasSeenSearch || find(document, 'app');
    const views = route && isKibana ? this.viewsFor(route, rows) : new Map<unknown, View>();
    for (const row of this.openRows.keys()) if (!views.has(row)) this.openRows.delete(row);
    this.mounts.show(views);
    if (route) this.watcher.watch(rows);
    else this.watcher.stop();
  }

  private get missed(): Pending {
    return this.sawTooLong ? TOO_LONG : MISSED;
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
    if (route.page === 'discover') return this.discoverViews(route, rows);
    const before = find(document, route.page === 'context' ? 'table' : 'viewer');
    const seen = this.captures.entrySearch(route);
    const isMissed = this.sawTooLong || (!this.hasSeenSearch && (this.isLate || before));
    const target = seen ? this.targets.ofPage(route, seen) : isMissed ? this.missed : undefined;
    return new Map(target ? [[route.page, this.panel('page', target, before)]] : []);
  }

  private discoverViews(route: Route, rows: Element[]): Map<unknown, View> {
    const seen = this.captures.hitsSearch;
    const typed = seen !== undefined && isTyped(route, searchTargetOf(seen.capture, ''));
    const panelTargetOf = (entry: ReturnType<typeof entryOfRow>): TargetOrPending => {
      if (route.language)
        return {
          note: { message: `${route.language} rows are results, not log entries, so they have no neighbours.` },
        };
      if (!seen) return this.missed;
      return entry ? this.targets.ofRow(route, seen, entry) : UNNAMED;
    };
    const views = new Map<unknown, View>();
    for (const row of rows.filter(isOpen)) {
      const [before, entry] = [mountPointIn(row), entryOfRow(row, typed)];
      if (!before && !entry && !route.language) continue;
      const state = this.openRows.get(row)?.state ?? new PanelState();
      this.openRows.set(row, { state, id: entry?.id });
      views.set(row, this.panel('row', panelTargetOf(entry), before, state));
    }
    const linked = rows.length === 0 ? entryLinkedOn(document) : undefined;
    if (linked) views.set('linked', { ...this.panel('row', panelTargetOf(linked), undefined), isEarly: false });
    if (seen && !route.language) {
      const source = {
        dataView: () => this.targets.dataViewFor(seen, route),
        hits: (timeField: string) => this.captures.hits(timeField),
      };
      const before = find(document, 'table');
      const isEarly = !seen.exchange.isAnswered || this.drawing !== undefined;
      views.set('tools', {
        kind: 'tools',
        content: <DiscoverTools services={this.services} discover={source} />,
        before,
        isEarly,
      });
    }
    return views;
  }
}
