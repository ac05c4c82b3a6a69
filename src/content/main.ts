import browser from 'webextension-polyfill';
import { bootElement, readBoot } from '../kibana/boot';
import { ASK_STATE, type TabState } from '../messages';
import { Settings } from '../settings/store';
import { listenForCopies } from './hook-listener';
import { guardKeys } from './key-guard';
import { KibanaPage } from './page';
import { guardResizes } from './resize-guard';

const isLate = document.readyState !== 'loading';
let page: KibanaPage | undefined;

const opened = Settings.open(browser.storage.local).then((settings) => {
  const started = new KibanaPage(settings, browser.runtime.getManifest().version, isLate);
  let wasEnabled = started.isEnabled;
  settings.onChange(() => {
    if (started.isEnabled !== wasEnabled) started.sync();
    wasEnabled = started.isEnabled;
  });
  page = started;
  return started;
});

// Storage answers after the page may have sent its first search, so copies queue behind it.
listenForCopies(
  () => page?.isEnabled ?? true,
  (header, text) => void opened.then((started) => started.isEnabled && started.noteCopy(header, text)),
);

const hosts = (): HTMLElement[] => page?.mounts.all ?? [];
guardKeys(hosts);
guardResizes(hosts);

function onPress({ isTrusted, button, target }: MouseEvent): void {
  if (isTrusted && button === 0 && target instanceof Element) page?.notePress(target);
}

// Opening a row by keyboard gives a click and no pointer event.
for (const type of ['pointerdown', 'click'] as const) {
  document.addEventListener(type, onPress, { capture: true, passive: true });
}

document.addEventListener('pointerover', ({ target }) => target instanceof Element && page?.noteHover(target), {
  capture: true,
  passive: true,
});

browser.runtime.onMessage.addListener((message: unknown): Promise<TabState> | undefined => {
  if (message !== ASK_STATE) return undefined;
  return Promise.resolve(page?.state ?? 'off');
});

void bootElement(document).then(async (element) => {
  const started = await opened;
  if (element && started.isEnabled) started.noteBoot(readBoot(element));
  started.sync();
});
