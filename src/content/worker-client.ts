// The content script's end of the line to the worker.
import browser, { type Runtime } from 'webextension-polyfill';
import { httpAt, type SearchTarget } from '../kibana/http';
import {
  type HostMemory,
  RUN_PORT,
  type Task,
  type TaskKind,
  type TaskOutcome,
  type Tasks,
  type ToTab,
  type ToWorker,
  WAKE,
} from '../messages';
import { type Failure, SearchError } from '../search/search';

export type TaskRunner = <K extends TaskKind>(
  kind: K,
  request: Tasks[K]['request'],
  signal: AbortSignal,
) => Promise<Tasks[K]['result']>;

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

/** Resolves to undefined if the worker died first. */
function runOnce(
  port: Runtime.Port,
  run: ToWorker,
  signal: AbortSignal,
): Promise<Extract<ToTab, { type: 'done' }> | undefined> {
  const ended = new AbortController();
  const post = (message: ToWorker): void => {
    if (!ended.signal.aborted && !isOrphaned()) port.postMessage(message);
  };
  const pings = setInterval(() => post({ type: 'ping' }), PING_EVERY);
  return new Promise<Extract<ToTab, { type: 'done' }> | undefined>((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason), { signal: ended.signal });
    port.onDisconnect.addListener(() => resolve(undefined));
    port.onMessage.addListener((received: unknown) => {
      const message = received as ToTab;
      if (message.type === 'done') return resolve(message);
      httpAt(location.origin)(message.call, ended.signal)
        .then((reply) => post({ type: 'fetched', serial: message.serial, reply }))
        .catch(reject);
    });
    post(run);
  }).finally(() => {
    ended.abort();
    clearInterval(pings);
    if (!isOrphaned()) port.disconnect();
  });
}

async function run(
  target: SearchTarget,
  memory: HostMemory,
  tasks: Task[],
  signal: AbortSignal,
): Promise<TaskOutcome[]> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    signal.throwIfAborted();
    if (isOrphaned()) throw new SearchError(ORPHANED);
    const done = await runOnce(
      browser.runtime.connect({ name: RUN_PORT }),
      { type: 'run', target, memory, tasks },
      signal,
    );
    if (!done) continue;
    Object.assign(memory, done.memory);
    return done.outcomes;
  }
  throw new SearchError(isOrphaned() ? ORPHANED : WORKER_LOST);
}

interface Batch {
  tasks: Task[];
  outcomes: Promise<TaskOutcome[]>;
}

/** Tasks that are asked for together under one signal go as one run. */
export function taskRunnerFor(target: SearchTarget, onFailure: (failure: Failure) => void): TaskRunner {
  const memory: HostMemory = {};
  const batches = new WeakMap<AbortSignal, Batch | 'sent'>();
  const openBatch = (signal: AbortSignal): Batch => {
    const tasks: Task[] = [];
    // The first task of a lookup must not wait behind the page's own rendering.
    const gathered = batches.has(signal) ? new Promise((resolve) => setTimeout(resolve)) : Promise.resolve();
    const outcomes = gathered.then(() => {
      batches.set(signal, 'sent');
      return run(target, memory, tasks, signal);
    });
    const batch = { tasks, outcomes };
    batches.set(signal, batch);
    return batch;
  };
  return async <K extends TaskKind>(kind: K, request: Tasks[K]['request'], signal: AbortSignal) => {
    const open = batches.get(signal);
    const batch = typeof open === 'object' ? open : openBatch(signal);
    const position = batch.tasks.push({ kind, request }) - 1;
    // The worker answers each task in its place, with the result of its kind.
    const outcome = (await batch.outcomes)[position] as TaskOutcome<K>;
    if ('result' in outcome) return outcome.result;
    onFailure(outcome.failure);
    throw new SearchError(outcome.failure);
  };
}
