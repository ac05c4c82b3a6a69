// Follows one Kibana tab, and decides which views it should hold.
import type { Boot } from '../kibana/boot';
import { Captures } from '../kibana/capture-store';
import { type Route, readRoute } from '../kibana/routes';
import { entryLinkedOn, entryOfRow, find, isFlyout, isOpen, mountPointIn, openedRows } from '../kibana/selectors';
import type { CopyHead } from '../page/events';
import { DiscoverTools } from '../panel/DiscoverTools';
import type { Pending, Placement, Shell, Subject } from '../panel/host';
import { Panel } from '../panel/Panel';
import { savedChoices } from '../panel/state/choices';
import { Look } from '../panel/state/panel-state';
import { sendAhead } from '../panel/state/prefetch';
import type { Settings } from '../settings/store';
import { Datasets, isTyped, targetOf } from './data-views';
import { diagnostics } from './diagnostics';
import { Mounts, type View } from './mounts';
import { Subjects } from './target-resolver';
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
  look: Look;
  id?: string;
}

function routeAt(href: string): Route | undefined {
  return readRoute(href, (key) => sessionStorage.getItem(key));
}

export class KibanaPage {
  readonly mounts = new Mounts();
  private readonly captures = new Captures();
  private readonly datasets: Datasets;
  private readonly subjects: Subjects;
  private readonly watcher = new Watcher(
    () => this.sync(),
    () => this.mounts.isDisturbed,
  );
  private readonly shell: Shell;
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
    this.datasets = new Datasets(settings);
    this.subjects = new Subjects(this.captures, this.datasets, () => this.sync());
    this.shell = {
      layout: () => settings.layout(location.origin),
      saveLayout: (changes) => void settings.saveLayout(location.origin, changes).catch(() => undefined),
      diagnostics: () => {
        const [capture, failure] = [this.captures.latest?.capture, this.datasets.lastFailure];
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
    this.subjects.kibana = boot.settings;
  }

  noteCopy({ serial, url, page = '', tooLong }: CopyHead, text: string): void {
    const route = url ? routeAt(page) : undefined;
    if (url) this.sawTooLong = Boolean(tooLong);
    const isOfUse = url
      ? route && this.captures.noteRequest(serial, new URL(url), text, route)
      : this.captures.noteReply(serial, text);
    if (isOfUse) {
      wakeWorker();
      if (url) this.subjects.forgetFailures();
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
    if (route?.page !== 'discover' || route.language || !seen || this.shell.layout().rowCollapsed) return;
    const found = this.subjects.datasetFor(seen, route);
    if (!('dataset' in found)) return;
    const { dataset } = found;
    const entry = this.captures.hits(dataset.source.timeField)?.[position];
    const isClosing = [...this.openRows.values()].some(({ id }) => id === entry?.id);
    if (!entry || isClosing) return;
    const [, flyout] = [...this.openRows].find(([row]) => isFlyout(row)) ?? [];
    sendAhead({ dataset, centre: { entry } }, flyout?.look.choicesIn(dataset) ?? savedChoices(dataset));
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

  private panel(placement: Placement, subject: Subject, before: Element | undefined, look?: Look): View {
    const isEarly = this.drawing !== undefined && find(document, 'app') !== undefined;
    return {
      kind: placement,
      content: <Panel shell={this.shell} placement={placement} subject={subject} look={look} />,
      before,
      isEarly,
    };
  }

  private viewsFor(route: Route, rows: Element[]): Map<unknown, View> {
    if (route.page === 'discover') return this.discoverViews(route, rows);
    const before = find(document, route.page === 'context' ? 'table' : 'viewer');
    const seen = this.captures.entrySearch(route);
    const isMissed = this.sawTooLong || (!this.hasSeenSearch && (this.isLate || before));
    const subject = seen ? this.subjects.ofPage(route, seen) : isMissed ? this.missed : undefined;
    return new Map(subject ? [[route.page, this.panel('page', subject, before)]] : []);
  }

  private discoverViews(route: Route, rows: Element[]): Map<unknown, View> {
    const seen = this.captures.hitsSearch;
    const typed = seen !== undefined && isTyped(route, targetOf(seen.capture, ''));
    const subjectOf = (entry: ReturnType<typeof entryOfRow>): Subject => {
      if (route.language)
        return {
          note: { message: `${route.language} rows are results, not log entries, so they have no neighbours.` },
        };
      if (!seen) return this.missed;
      return entry ? this.subjects.ofRow(route, seen, entry) : UNNAMED;
    };
    const views = new Map<unknown, View>();
    for (const row of rows.filter(isOpen)) {
      const [before, entry] = [mountPointIn(row), entryOfRow(row, typed)];
      if (!before && !entry && !route.language) continue;
      const look = this.openRows.get(row)?.look ?? new Look();
      this.openRows.set(row, { look, id: entry?.id });
      views.set(row, this.panel('row', subjectOf(entry), before, look));
    }
    const linked = rows.length === 0 ? entryLinkedOn(document) : undefined;
    if (linked) views.set('linked', { ...this.panel('row', subjectOf(linked), undefined), isEarly: false });
    if (seen && !route.language) {
      const source = {
        dataset: () => this.subjects.datasetFor(seen, route),
        hits: (timeField: string) => this.captures.hits(timeField),
      };
      const before = find(document, 'table');
      const isEarly = !seen.exchange.isAnswered || this.drawing !== undefined;
      views.set('tools', {
        kind: 'tools',
        content: <DiscoverTools shell={this.shell} discover={source} />,
        before,
        isEarly,
      });
    }
    return views;
  }
}
