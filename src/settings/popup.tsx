import { type JSX, render } from 'preact';
import browser from 'webextension-polyfill';
import { ASK_STATE, type TabState } from '../messages';
import { disableSite, hasAccess, requestSite } from './access';
import { Settings } from './store';

interface Tab {
  id: number;
  origin: string;
  state: TabState;
}

const DESCRIPTIONS: Record<TabState, (origin: string) => string> = {
  off: (origin) => `Not enabled on ${origin}.`,
  late: (origin) => `Enabled on ${origin}, and waiting for a search. This tab loaded before that, so reload it.`,
  waiting: (origin) => `Enabled on ${origin}, and waiting for a search. Open Discover, and run one.`,
  working: (origin) => `Working on ${origin}. Open a row in Discover to see its neighbours.`,
};

async function readTab(settings: Settings): Promise<Tab | undefined> {
  const [{ id, url } = {}] = await browser.tabs.query({ active: true, currentWindow: true });
  if (id === undefined || !url?.startsWith('http')) return undefined;
  const { origin } = new URL(url);
  if (!settings.isEnabled(origin) || !(await hasAccess(origin))) return { id, origin, state: 'off' };
  const answer = await browser.tabs.sendMessage(id, ASK_STATE).catch(() => undefined);
  return { id, origin, state: answer === 'working' || answer === 'waiting' ? answer : 'late' };
}

function Popup({ settings, tab }: { settings: Settings; tab?: Tab }): JSX.Element {
  const then = (work: Promise<unknown>): Promise<void> => work.then(() => show(settings));
  return (
    <main>
      <h1>
        <img src="/icons/icon.svg" alt="" width={20} height={20} /> Vicinity
      </h1>
      <p role="status">
        {tab
          ? DESCRIPTIONS[tab.state](tab.origin)
          : 'Not enabled here. Open your Kibana, then press this button again.'}
      </p>
      <div class="actions">
        {tab?.state === 'off' && (
          <button type="button" class="primary" onClick={() => then(requestSite(settings, tab.origin))}>
            Enable on this site
          </button>
        )}
        {tab?.state === 'late' && (
          <button type="button" class="primary" onClick={() => browser.tabs.reload(tab.id).then(() => window.close())}>
            Reload tab
          </button>
        )}
        {tab && tab.state !== 'off' && (
          <button type="button" onClick={() => then(disableSite(settings, tab.origin))}>
            Disable
          </button>
        )}
        <button type="button" onClick={() => browser.runtime.openOptionsPage()}>
          Options
        </button>
      </div>
    </main>
  );
}

async function show(settings: Settings): Promise<void> {
  render(<Popup settings={settings} tab={await readTab(settings)} />, document.body);
}

void Settings.open(browser.storage.local).then(show);
