// The content script's end of the line to the worker.
import browser from 'webextension-polyfill';
import { httpAt } from '../kibana/http';
import type { SearchTarget } from '../kibana/protocols/protocol';
import type { RunTask } from '../lookup/tasks';
import {
  type HostMemory,
  TASK_PORT,
  type TaskKind,
  type TaskMessage,
  type ToTab,
  type ToWorker,
  WAKE,
  type WorkerTasks,
} from '../messages';
import { type Failure, SearchError } from '../search/search';

const ORPHANED: Failure = {
  message: 'Vicinity was updated or switched off. Reload the page to use it again.',
  needsReload: true,
};
const WORKER_LOST: Failure = { message: 'The browser keeps stopping Vicinity’s worker. Retry.' };
const PING_EVERY = 20_000;
const WAKE_EVERY = 10_000;
const ATTEMPTS = 3;

/** After an update, the old content script stays in the page with no extension behind it. */
function isOrphaned(): boolean {
  return !browser.runtime?.id;
}

let lastWake = 0;

export function wakeWorker(): void {
  if (Date.now() - lastWake < WAKE_EVERY || isOrphaned()) return;
  lastWake = Date.now();
  browser.runtime.sendMessage(WAKE).catch(() => undefined);
}

type Outcome<K extends TaskKind> = Extract<ToTab<K>, { type: 'done' | 'failed' }>;

/** Resolves to undefined if the worker died first. */
function sendTask<K extends TaskKind>(
  task: TaskMessage<K>,
  signal: AbortSignal | undefined,
  onPart: (part: WorkerTasks[K]['part']) => void,
): Promise<Outcome<K> | undefined> {
  const port = browser.runtime.connect({ name: TASK_PORT });
  const closed = new AbortController();
  const post = (message: ToWorker): void => {
    if (!closed.signal.aborted && !isOrphaned()) port.postMessage(message);
  };
  const pings = setInterval(() => post({ type: 'ping' }), PING_EVERY);
  return new Promise((resolve, reject) => {
    const close = (outcome?: Outcome<K>): void => {
      closed.abort();
      clearInterval(pings);
      if (!isOrphaned()) port.disconnect();
      resolve(outcome);
    };
    // The port stays open, since the worker may need the tab's login to delete a search that is still running.
    const cancel = (): void => {
      post({ type: 'cancel' });
      reject(signal?.reason);
    };
    signal?.addEventListener('abort', cancel, { signal: closed.signal });
    port.onDisconnect.addListener(() => close());
    port.onMessage.addListener((received: unknown) => {
      const message = received as ToTab<K>;
      if (message.type === 'fetch') {
        const { call, serial } = message;
        const until = AbortSignal.any([closed.signal, ...(signal && call.method === 'POST' ? [signal] : [])]);
        httpAt(location.origin)(call, until).then((reply) => post({ type: 'fetched', serial, reply }), reject);
        return;
      }
      Object.assign(task.memory, message.memory);
      if (message.type !== 'part') close(message);
      else if (!signal?.aborted) onPart(message.part);
    });
    post(task);
  });
}

/** Runs tasks on one target. A worker that dies is asked again, and `generation` says which cached replies it may use. */
export function taskRunnerFor(
  target: SearchTarget,
  generation: () => number,
  onFailure: (failure: Failure) => void,
): RunTask<WorkerTasks> {
  const memory: HostMemory = {};
  return async (kind, request, signal, onPart = () => undefined) => {
    for (let attempt = 0; attempt < ATTEMPTS && !isOrphaned(); attempt++) {
      signal?.throwIfAborted();
      const task = { type: 'task', kind, request: request(), target, memory, generation: generation() } as const;
      const outcome = await sendTask(task, signal, onPart);
      if (outcome?.type === 'done') return outcome.result;
      if (!outcome) continue;
      onFailure(outcome.failure);
      throw new SearchError(outcome.failure);
    }
    throw new SearchError(isOrphaned() ? ORPHANED : WORKER_LOST);
  };
}
