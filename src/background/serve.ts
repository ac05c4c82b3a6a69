// One port, one run: check who asks, do the tasks, answer.
import * as v from 'valibot';
import browser, { type Runtime, type Tabs } from 'webextension-polyfill';
import { ENVELOPES, KEPT_OPTIONS } from '../kibana/envelopes';
import { type Http, type HttpReply, httpAt } from '../kibana/http';
import type { TaskOutcome, ToTab, ToWorker } from '../messages';
import { failureOf, SearchError } from '../search/search';
import type { Settings } from '../settings/store';
import { asTheTab } from './login';
import { runTasks } from './tasks';
import { throttled } from './throttle';

const options = v.record(v.picklist(KEPT_OPTIONS), v.union([v.string(), v.number(), v.boolean()]));

/** The target comes from a capture, which any script in the page could have made up. */
const RUN = v.object({
  target: v.object({
    channel: v.object({ prefix: v.string(), envelope: v.picklist(ENVELOPES) }),
    index: v.string(),
    options,
    urlOptions: options,
    source: v.object({ timeField: v.string() }),
  }),
  tasks: v.pipe(v.array(v.object({ kind: v.string() })), v.maxLength(100)),
});

type Run = Extract<ToWorker, { type: 'run' }>;

/** The tab that asks and its origin, if the run may go ahead. */
function admit(
  run: Run,
  { id, tab, url }: Runtime.MessageSender,
  settings: Settings,
): { tab: Tabs.Tab; origin: string } {
  if (!v.is(RUN, run))
    throw new SearchError({ message: 'The page’s search has a form that Vicinity does not replay.' });
  const page = id === browser.runtime.id && url ? new URL(url) : undefined;
  if (!tab || !page || !settings.isEnabled(page.origin))
    throw new SearchError({ message: 'Vicinity is not enabled on this site.' });
  if (!page.pathname.startsWith(`${run.target.channel.prefix}/app/`)) {
    throw new SearchError({
      message: 'The search belongs to another Kibana than this page. Reload the page.',
      needsReload: true,
    });
  }
  return { tab, origin: page.origin };
}

export function serve(port: Runtime.Port, opened: Promise<Settings>): void {
  const cancel = new AbortController();
  const fetches: ((reply: HttpReply) => void)[] = [];
  const post = (message: ToTab): void => {
    if (!cancel.signal.aborted) port.postMessage(message);
  };
  const inTab: Http = (call) =>
    new Promise((resolve, reject) => {
      cancel.signal.throwIfAborted();
      cancel.signal.addEventListener('abort', () => reject(cancel.signal.reason));
      post({ type: 'fetch', serial: fetches.push(resolve) - 1, call });
    });

  const perform = async (run: Run): Promise<TaskOutcome[]> => {
    const { tab, origin } = admit(run, port.sender ?? {}, await opened);
    const http = throttled(`${tab.id}`, asTheTab(tab, httpAt(origin), inTab, run.memory));
    return runTasks(run, http, `${tab.id} ${origin}`, cancel.signal);
  };

  const answer = async (run: Run): Promise<void> => {
    const { memory, tasks } = run;
    try {
      post({ type: 'done', outcomes: await perform(run), memory });
    } catch (error) {
      const isTooLarge = /exceeded|too large/i.test(String(error));
      const failure = isTooLarge
        ? { message: 'These entries are over 64 MB together. Ask for fewer.' }
        : failureOf(error);
      post({ type: 'done', outcomes: tasks.map(() => ({ failure })), memory });
    }
  };

  port.onDisconnect.addListener(() => cancel.abort());
  port.onMessage.addListener((received: unknown) => {
    // Only our own content script can open this port.
    const message = received as ToWorker;
    if (message.type === 'run') void answer(message);
    if (message.type === 'fetched') fetches[message.serial]?.(message.reply);
  });
}
