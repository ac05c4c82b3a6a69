// The worker's end of a port: checks who asks, runs the task, and sends back its parts and its result.
import * as v from 'valibot';
import browser, { type Runtime, type Tabs } from 'webextension-polyfill';
import { SECOND } from '../entries/time';
import { type Http, type HttpReply, httpAt } from '../kibana/http';
import { PROTOCOLS } from '../kibana/protocols/all';
import { KEPT_OPTIONS } from '../kibana/protocols/parts';
import type { TaskMessage, ToTab, ToWorker } from '../messages';
import { failureOf, SearchError, TOO_LARGE } from '../search/search';
import type { Settings } from '../settings/store';
import { asTheTab } from './login';
import { runTask } from './tasks';
import { throttled } from './throttle';

const options = v.record(v.picklist(KEPT_OPTIONS), v.union([v.string(), v.number(), v.boolean()]));

/** The target comes from a capture, which any script in the page could have made up. */
const TASK = v.object({
  target: v.object({
    channel: v.object({ basePath: v.string(), protocol: v.picklist(PROTOCOLS.map(({ name }) => name)) }),
    index: v.string(),
    options,
    urlOptions: options,
    source: v.object({ timeField: v.string() }),
  }),
});

/** A cancelled task may still have the tab delete a search that it was polling. */
const OPEN_AFTER_CANCEL = 5 * SECOND;

/** The tab that asks and its origin, if the task may go ahead. */
function admit(
  task: TaskMessage,
  { id, tab, url }: Runtime.MessageSender,
  settings: Settings,
): { tab: Tabs.Tab; origin: string } {
  if (!v.is(TASK, task))
    throw new SearchError({ message: 'The page’s search has a form that Vicinity does not replay.' });
  const page = id === browser.runtime.id && url ? new URL(url) : undefined;
  if (!tab || !page || !settings.isEnabled(page.origin))
    throw new SearchError({ message: 'Vicinity is not enabled on this site.' });
  if (!page.pathname.startsWith(`${task.target.channel.basePath}/app/`)) {
    throw new SearchError({
      message: 'The search belongs to another Kibana than this page. Reload the page.',
      needsReload: true,
    });
  }
  return { tab, origin: page.origin };
}

export function serve(port: Runtime.Port, opened: Promise<Settings>): void {
  const [cancelled, closed] = [new AbortController(), new AbortController()];
  const fetches: ((reply: HttpReply) => void)[] = [];
  const post = (message: ToTab): void => {
    const isWanted = message.type === 'fetch' || !cancelled.signal.aborted;
    if (isWanted && !closed.signal.aborted) port.postMessage(message);
  };
  const inTab: Http = (call, own) =>
    new Promise((resolve, reject) => {
      const signal = AbortSignal.any([closed.signal, ...(own ? [own] : [])]);
      signal.throwIfAborted();
      signal.addEventListener('abort', () => reject(signal.reason));
      post({ type: 'fetch', serial: fetches.push(resolve) - 1, call });
    });

  const run = async (task: TaskMessage): Promise<void> => {
    const { memory } = task;
    try {
      const { tab, origin } = admit(task, port.sender ?? {}, await opened);
      const http = throttled(`${tab.id}`, asTheTab(tab, httpAt(origin), inTab, memory));
      const line = { http, owner: `${tab.id} ${origin}`, signal: cancelled.signal };
      post({ type: 'done', result: await runTask(task, line, (part) => post({ type: 'part', part, memory })), memory });
    } catch (error) {
      const isTooLarge = /message.*(?:exceeded|too large)/i.test(String(error)) && !(error instanceof SearchError);
      post({ type: 'failed', failure: isTooLarge ? TOO_LARGE : failureOf(error), memory });
    }
  };

  const close = (): void => {
    cancelled.abort();
    closed.abort();
    port.disconnect();
  };
  port.onDisconnect.addListener(close);
  port.onMessage.addListener((received: unknown) => {
    // Only our own content script can open this port.
    const message = received as ToWorker;
    if (message.type === 'task') void run(message);
    if (message.type === 'fetched') fetches[message.serial]?.(message.reply);
    if (message.type === 'cancel') {
      cancelled.abort();
      setTimeout(close, OPEN_AFTER_CANCEL);
    }
  });
}
