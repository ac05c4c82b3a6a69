// What the panel is given. It knows nothing of Kibana or the browser beyond this.

import type { Entry, EntryRef } from '../entries/entry';
import type { JsonObject } from '../entries/json';
import type { Answer } from '../lookup/answer';
import type { JobRunner } from '../lookup/jobs';
import type { Centre } from '../lookup/question';
import type { MappedField } from '../search/mapping';
import type { ResultRow } from '../search/row-match';
import type { Failure } from '../search/search';
import type { SearchSource } from '../search/source';

/** The choices that are remembered for a data view. */
export interface SavedChoices {
  field?: string;
  columns?: string[];
  older?: number;
  newer?: number;
  scope?: string[];
  tiebreak?: string;
  messageField?: string;
  foldsRepeats?: boolean;
  onlyRelated?: boolean;
}

/** The choices that change how entries are read, and not only which. Empty for the default. */
export interface ReadOptions {
  tiebreak: string;
  messageField: string;
  /** How often Retry has been pressed after a timeout. */
  patience?: number;
}

/** One data view, as one page searches it. */
export interface DataViewClient {
  id: string;
  name: string;
  index: string;
  source: SearchSource;
  /** Unset where times follow the browser. */
  timeZone?: string;
  /** Answers just seen, by what they were about. */
  recent: Map<string, { answer: Answer; at: number }>;
  jobRunner(options: ReadOptions): JobRunner;
  fields(): Promise<MappedField[]>;
  /** `shared` is what a colleague's Vicinity reads from the link. */
  entryUrl(entry: Entry, shared?: string): string | undefined;
  discoverUrl(query: JsonObject, label: string, range: [fromMs: number, toMs: number]): string | undefined;
  saved(): SavedChoices;
  save(changes: SavedChoices): void;
  viewNames(): Promise<{ id: string; name: string }[]>;
  openView(id: string): Promise<DataViewClient>;
}

export interface PanelTarget {
  dataView: DataViewClient;
  centre: Centre;
  /** The other hits of the table that it was opened in. */
  hits?: EntryRef[];
  /** A result row, whose entry is yet to be found. `centre` is its time. */
  row?: ResultRow;
  /** The choices that the page's address carries, unchecked. */
  shared?: string;
}

/** `overdue` is what a wait turns into, if it goes on. */
export type Waiting = { waiting: string; overdue: Failure };
export type Pending = Waiting | { note: Failure };
export type TargetOrPending = PanelTarget | Pending;

/** A page about one entry, or an opened row in Discover. */
export type Placement = 'page' | 'row';

export interface Display {
  oldestFirst?: boolean;
  wrapsLines?: boolean;
  showsStored?: boolean;
}

export type Layout = Display & { [P in Placement as `${P}Collapsed`]?: boolean } & {
  [P in Placement as `${P}Height`]?: number;
};

export interface PageServices {
  layout(): Layout;
  saveLayout(changes: Layout): void;
  diagnostics(): string;
}

export interface Discover {
  dataView(): { dataView: DataViewClient } | Pending;
  /** Undefined while they load. */
  hits(timeField: string): EntryRef[] | undefined;
}

/** Sent to a view's root when the shortcut is pressed. The view cancels it if it takes the focus. */
export const FOCUS_EVENT = 'vicinity:focus';
