// Every message between the extension's contexts.
import type { HttpCall, HttpReply } from './kibana/http';
import type { KibanaSettings, ViewDefinition, ViewName } from './kibana/metadata';
import type { SearchTarget } from './kibana/protocols/protocol';
import type { ProtocolMemory } from './kibana/replay';
import type { SearchTasks, Task } from './lookup/tasks';
import type { DensityMemory } from './neighbours/density';
import type { MappedField } from './search/mapping';
import type { DialectMemory } from './search/reader';
import type { Failure } from './search/search';

export type WorkerTasks = SearchTasks & {
  fields: Task<null, MappedField[]>;
  view: Task<string, ViewDefinition>;
  viewNames: Task<null, ViewName[]>;
  tenant: Task<null, string | null>;
  settings: Task<null, KibanaSettings>;
};

export type TaskKind = keyof WorkerTasks;

/** What was learnt of a host. The tab keeps it, since the worker may die at any time. */
export interface HostMemory extends DialectMemory, DensityMemory, ProtocolMemory {
  /** Only the tab's own fetch carries the login. */
  needsTab?: boolean;
}

/** One port carries one task. */
export const TASK_PORT = 'task';

export interface TaskMessage<K extends TaskKind = TaskKind> {
  type: 'task';
  kind: K;
  request: WorkerTasks[K]['request'];
  target: SearchTarget;
  memory: HostMemory;
  /** Nothing that the worker has cached under another one is used. */
  generation: number;
}

export type ToWorker =
  | TaskMessage
  | { type: 'cancel' }
  | { type: 'fetched'; serial: number; reply: HttpReply }
  /** Browsers stop a worker that has heard nothing for 30 s, even in the middle of a fetch. */
  | { type: 'ping' };

export type ToTab<K extends TaskKind = TaskKind> =
  | { type: 'fetch'; serial: number; call: HttpCall }
  | { type: 'part'; part: WorkerTasks[K]['part']; memory: HostMemory }
  | { type: 'done'; result: WorkerTasks[K]['result']; memory: HostMemory }
  | { type: 'failed'; failure: Failure; memory: HostMemory };

/** Starts the worker ahead of a likely click. */
export const WAKE = 'wake';

/** Asked of a tab. It answers with a `TabState`. */
export const ASK_STATE = 'state';
/** A `late` tab loaded before its site was enabled, so only there can a reload help. */
export type TabState = 'off' | 'late' | 'waiting' | 'working';

/** The worker answers once its scripts are registered for every enabled site. */
export const REGISTER = 'register';
