// Every message between the extension's contexts.
import type { HttpCall, HttpReply, SearchTarget } from './kibana/http';
import type { KibanaSettings, ViewDefinition, ViewName } from './kibana/metadata';
import type { RouteMemory } from './kibana/replay';
import type { Jobs } from './lookup/jobs';
import type { DensityMemory } from './neighbours/density';
import type { MappedField } from './search/mapping';
import type { DialectMemory } from './search/reader';
import type { Failure } from './search/search';

export interface Tasks extends Jobs {
  fields: { request: null; result: MappedField[] };
  view: { request: string; result: ViewDefinition };
  viewNames: { request: null; result: ViewName[] };
  tenant: { request: null; result: string | null };
  settings: { request: null; result: KibanaSettings };
}

export type TaskKind = keyof Tasks;

export interface Task<K extends TaskKind = TaskKind> {
  kind: K;
  request: Tasks[K]['request'];
}

export type TaskOutcome<K extends TaskKind = TaskKind> = { result: Tasks[K]['result'] } | { failure: Failure };

/** What was learnt of a host. The tab keeps it, since the worker may die at any time. */
export interface HostMemory extends DialectMemory, DensityMemory, RouteMemory {
  /** Only the tab's own fetch carries the login. */
  needsTab?: boolean;
}

/** One port carries one run. Disconnecting it cancels the run. */
export const RUN_PORT = 'run';

export type ToWorker =
  | { type: 'run'; target: SearchTarget; memory: HostMemory; tasks: Task[] }
  | { type: 'fetched'; serial: number; reply: HttpReply }
  /** Browsers stop a worker that has heard nothing for 30 s, even in the middle of a fetch. */
  | { type: 'ping' };

export type ToTab =
  { type: 'fetch'; serial: number; call: HttpCall } | { type: 'done'; outcomes: TaskOutcome[]; memory: HostMemory };

/** Starts the worker ahead of a likely click. */
export const WAKE = 'wake';

/** Asked of a tab. It answers with a `TabState`. */
export const ASK_STATE = 'state';
/** A `late` tab loaded before its site was enabled, so only there can a reload help. */
export type TabState = 'off' | 'late' | 'waiting' | 'working';

/** The worker answers once its scripts are registered for every enabled site. */
export const REGISTER = 'register';
