// Keeps the injected scripts registered for exactly the enabled sites.
import browser, { type Scripting } from 'webextension-polyfill';
import contentScript from '../content/main.ts?iife';
import { ASK_STATE } from '../messages';
import hookScript from '../page/hook.ts?iife';
import { hasAccess } from '../settings/access';
import { matchPatternOf } from '../settings/address';
import type { Settings } from '../settings/store';

const SCRIPTS = [
  { id: 'content', js: [contentScript], world: 'ISOLATED' },
  { id: 'hook', js: [hookScript], world: 'MAIN' },
] satisfies Scripting.RegisteredContentScript[];

/** A tab that was open before its site was enabled can then say that it needs a reload. */
async function injectIntoOpenTabs(patterns: string[], settings: Settings): Promise<void> {
  const tabs = await browser.tabs.query({ url: patterns, status: 'complete' });
  await Promise.allSettled(
    tabs.map(async ({ id: tabId, url }) => {
      if (tabId === undefined || !url || !settings.isEnabled(new URL(url).origin)) return;
      if (await browser.tabs.sendMessage(tabId, ASK_STATE).catch(() => undefined)) return;
      for (const { js, world } of SCRIPTS)
        await browser.scripting.executeScript({ target: { tabId }, files: js, world });
    }),
  );
}

async function register(settings: Settings, mayInject: boolean): Promise<void> {
  const granted = await Promise.all(
    settings.sites.map(async (site) => ((await hasAccess(site)) ? matchPatternOf(site) : [])),
  );
  const matches = [...new Set(granted.flat())].sort();
  const registered = await browser.scripting.getRegisteredContentScripts();
  const before = registered[0]?.matches?.toSorted() ?? [];
  if (before.join() === matches.join()) return;
  const scripts = SCRIPTS.map((script) => ({
    ...script,
    matches,
    runAt: 'document_start' as const,
    persistAcrossSessions: true,
  }));
  if (matches.length === 0) await browser.scripting.unregisterContentScripts();
  else if (registered.length > 0) await browser.scripting.updateContentScripts(scripts);
  else await browser.scripting.registerContentScripts(scripts);
  const added = matches.filter((pattern) => !before.includes(pattern));
  if (mayInject && added.length > 0) void injectIntoOpenTabs(added, settings);
}

/** Keeps our scripts registered on exactly the sites that are enabled and granted. Returns the step that checks. */
export function followSites(opened: Promise<Settings>): (mayInject: boolean) => Promise<void> {
  let latest = Promise.resolve();
  return (mayInject) => {
    latest = latest.catch(() => undefined).then(async () => register(await opened, mayInject));
    return latest;
  };
}
