// What the panel is given. It knows nothing of Kibana or the browser beyond this.

import type { Entry, EntryRef, Sides } from '../entries/entry';
import type { JsonObject } from '../entries/json';
import type { Centre } from '../lookup/question';
import type { RunTask } from '../lookup/tasks';
import type { Cache } from '../search/cache';
import type { MappedField } from '../search/mapping';
import type { Failure } from '../search/search';
import type { SearchSource } from '../search/source';
import type { SettingsIn } from '../settings/table';
import type { RunningLookup } from './state/running-lookup';

/** What changes how entries are read, and not only which. */
export type ReadOptions = Pick<SettingsIn, 'tiebreak' | 'messageField'> & Pick<SearchSource, 'timeouts'>;

/** One data view, as one page searches it. */
export interface DataViewClient {
  id: string;
  name: string;
  index: string;
  source: SearchSource;
  /** Unset where times follow the browser. */
  timeZone?: string;
  /** Refresh starts a new one, and nothing that was cached before it is used again. */
  generation: number;
  lookups: Cache<RunningLookup>;
  runner(options: ReadOptions): RunTask;
  fields(): Promise<MappedField[]>;
  /** `shared` is what a colleague's Vicinity reads from the link. */
  entryUrl(entry: Entry, shared?: string): string | undefined;
  discoverUrl(query: JsonObject, label: string, range: [fromMs: number, toMs: number]): string | undefined;
  saved(): Partial<SettingsIn<'view'>>;
  save(changes: Partial<SettingsIn<'view'>>): void;
  viewNames(): Promise<{ id: string; name: string }[]>;
  openView(id: string): Promise<DataViewClient>;
}

export interface PanelTarget {
  dataView: DataViewClient;
  centre: Centre;
  /** The other hits of the table that it was opened in. */
  hits?: EntryRef[];
  /** The choices that the page's address carries, unchecked. */
  shared?: string;
  /** Set on Surrounding documents: the counts in Kibana's own Load controls. */
  pageCounts?: Partial<Sides<number>>;
}

/** `overdue` is what a wait turns into, if it goes on. */
export type Waiting = { waiting: string; overdue: Failure };
export type Pending = Waiting | { note: Failure };
export type TargetOrPending = PanelTarget | Pending;

/** A page about one entry, or an opened row in Discover. */
export type Placement = 'page' | 'row';

export type Layout = SettingsIn<'site'>;

export interface PageServices {
  layout(): Layout;
  saveLayout(changes: Partial<Layout>): void;
  diagnostics(): string;
}

export interface Discover {
  dataView(): { dataView: DataViewClient } | Pending;
  /** All that match its search, of which it loads only the first. */
  hitCount(): number | undefined;
  /** Undefined while they load. */
  hits(timeField: string): EntryRef[] | undefined;
}

/** Sent to a view's root when the shortcut is pressed. The view cancels it if it takes the focus. */
export const FOCUS_EVENT = 'vicinity:focus';
