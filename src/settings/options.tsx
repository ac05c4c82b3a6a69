// The options page, which is also the page shown after install.
import { signal } from '@preact/signals';
import { type JSX, render } from 'preact';
import browser from 'webextension-polyfill';
import { disableSite, hasAccess, requestSite } from './access';
import { originOf } from './address';
import { type SavedView, Settings } from './store';
import { choicesText } from './summary';
import { TeamFile } from './TeamFile';

const sites = signal<{ origin: string; isGranted: boolean }[]>([]);
const views = signal<SavedView[]>([]);
const outcome = signal<{ status?: string; problem?: string }>({});

async function enable(settings: Settings, typed: string): Promise<void> {
  const address = originOf(typed);
  outcome.value = 'problem' in address ? address : {};
  if ('problem' in address) return;
  const { origin } = address;
  outcome.value = (await requestSite(settings, origin))
    ? { status: `Vicinity is enabled on ${origin}. Open Discover there, or reload it if it is open.` }
    : { problem: `The browser did not grant access to ${origin}. Press Enable again and choose Allow.` };
}

function Setup({ settings }: { settings: Settings }): JSX.Element {
  const submit = (event: SubmitEvent & { currentTarget: HTMLFormElement }): void => {
    event.preventDefault();
    void enable(settings, String(new FormData(event.currentTarget).get('address')));
  };
  return (
    <>
      <ol>
        <li>Type your Kibana’s address below, or press the Vicinity button in the toolbar while you are on it.</li>
        <li>Allow access to that one site. Vicinity has none until you do.</li>
        <li>Open a row in Discover to see its request, and press Compare to see what went wrong in it.</li>
      </ol>
      <form onSubmit={submit}>
        <label for="address">Kibana address</label>
        <input id="address" name="address" placeholder="https://kibana.example.com" spellcheck={false} />
        <button type="submit" class="primary">
          Enable
        </button>
      </form>
      <p role="status">{outcome.value.status}</p>
      {outcome.value.problem && <p role="alert">{outcome.value.problem}</p>}
    </>
  );
}

function Sites({ settings }: { settings: Settings }): JSX.Element {
  const disable = async (origin: string): Promise<void> => {
    await disableSite(settings, origin);
    outcome.value = { status: `Vicinity is off on ${origin}.` };
  };
  if (sites.value.length === 0) return <p class="quiet">None yet.</p>;
  return (
    <ul aria-label="Sites">
      {sites.value.map(({ origin, isGranted }) => (
        <li key={origin}>
          <div>
            {origin} {!isGranted && <span class="quiet">· the browser has not granted access</span>}
          </div>
          {!isGranted && (
            <button type="button" onClick={() => enable(settings, origin)}>
              Grant access
            </button>
          )}
          <button type="button" aria-label={`Disable ${origin}`} onClick={() => disable(origin)}>
            Disable
          </button>
        </li>
      ))}
    </ul>
  );
}

function Views({ settings }: { settings: Settings }): JSX.Element {
  if (views.value.length === 0)
    return <p class="quiet">None yet. What you choose in the panel is saved for each data view.</p>;
  return (
    <ul aria-label="Saved views">
      {views.value.map((view) => {
        const name = view.settings.title ?? view.id;
        return (
          <li key={`${view.address} ${view.id}`}>
            <div>
              <strong>{name}</strong> on {view.address}
              <div class="quiet">{choicesText(view.settings)}</div>
            </div>
            <button
              type="button"
              aria-label={`Forget ${name}`}
              onClick={() => settings.forgetView(view.address, view.id)}
            >
              Forget
            </button>
          </li>
        );
      })}
    </ul>
  );
}

function Sharing({ settings }: { settings: Settings }): JSX.Element {
  const working = sites.value.flatMap(({ origin, isGranted }) => (isGranted ? origin : []));
  return <TeamFile settings={settings} workingSites={working} onEnable={(origin) => enable(settings, origin)} />;
}

void Settings.open(browser.storage.local).then((settings) => {
  const list = async (): Promise<void> => {
    views.value = settings.views;
    const granted = await Promise.all(
      settings.sites.map(async (origin) => ({ origin, isGranted: await hasAccess(origin) })),
    );
    sites.value = granted.filter(({ origin }) => settings.isEnabled(origin));
  };
  settings.onChange(list);
  browser.permissions.onAdded.addListener(list);
  browser.permissions.onRemoved.addListener(list);
  void list();
  render(
    <main>
      <h1>
        <img src="/icons/icon.svg" alt="" width={32} height={32} /> Vicinity
      </h1>
      <p>{browser.runtime.getManifest().description}</p>
      <Setup settings={settings} />
      <h2>Sites</h2>
      <Sites settings={settings} />
      <h2>Saved views</h2>
      <Views settings={settings} />
      <h2>Share with your team</h2>
      <Sharing settings={settings} />
    </main>,
    document.body,
  );
});
