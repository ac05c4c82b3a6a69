import browser from 'webextension-polyfill';
import { REGISTER, TASK_PORT } from '../messages';
import { enableAskedSite } from '../settings/access';
import { pathOf } from '../settings/schema';
import { Settings } from '../settings/store';
import { followSites } from './registration';
import { serve } from './serve';

// Listeners are added at once: the event that woke the worker is delivered right after this script has run.
const settings = Settings.open(browser.storage.local);
const register = followSites(settings);

browser.runtime.onConnect.addListener((port) => {
  if (port.name === TASK_PORT) serve(port, settings);
});
browser.runtime.onMessage.addListener((message: unknown) => (message === REGISTER ? register(true) : undefined));
browser.storage.local.onChanged.addListener((changes) => {
  if (Object.keys(changes).some((key) => pathOf(key)[0] === 'site')) void register(true);
});
browser.permissions.onAdded.addListener(async () => {
  await enableAskedSite(await settings);
  await register(true);
});
browser.permissions.onRemoved.addListener(() => register(false));
browser.runtime.onStartup.addListener(() => register(false));

// An update keeps the grants and erases the registrations. Open tabs still hold the old scripts, and get no second set.
browser.runtime.onInstalled.addListener(async ({ reason }) => {
  await register(false);
  if (reason !== 'install' || (await settings).sites.length > 0) return;
  // `openOptionsPage` would take over a blank tab that the user is about to use.
  await browser.tabs.create({ url: browser.runtime.getURL(browser.runtime.getManifest().options_ui?.page ?? '') });
});
