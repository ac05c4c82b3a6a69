// Asks the browser for access to a site, and gives it back.
import browser from 'webextension-polyfill';
import { REGISTER } from '../messages';
import { matchPatternOf } from './address';
import type { Settings } from './store';

export function hasAccess(origin: string): Promise<boolean> {
  return browser.permissions.contains({ origins: [matchPatternOf(origin)] });
}

const ASKED_SITE = 'askedSite';

/**
 * Must be called within the click. The browser's prompt can close the popup and end this code, so the site is noted
 * first. If access is then granted, the worker enables it.
 */
export async function requestSite(settings: Settings, origin: string): Promise<boolean> {
  const noted = browser.storage.session.set({ [ASKED_SITE]: origin });
  const isGranted = await browser.permissions.request({ origins: [matchPatternOf(origin)] });
  await noted;
  await browser.storage.session.remove(ASKED_SITE);
  if (!isGranted) return false;
  await settings.enable(origin);
  await browser.runtime.sendMessage(REGISTER);
  return true;
}

/** For the worker, when the browser has granted some access. */
export async function enableAskedSite(settings: Settings): Promise<void> {
  const { [ASKED_SITE]: origin } = await browser.storage.session.get(ASKED_SITE);
  if (typeof origin !== 'string' || !(await hasAccess(origin))) return;
  await settings.enable(origin);
  await browser.storage.session.remove(ASKED_SITE);
}

/** Gives the host's access back too, unless another port of it is enabled. */
export async function disableSite(settings: Settings, origin: string): Promise<void> {
  const pattern = matchPatternOf(origin);
  const isShared = settings.sites.some((site) => site !== origin && matchPatternOf(site) === pattern);
  await settings.disable(origin);
  // Access that a policy granted cannot be given back.
  if (!isShared) await browser.permissions.remove({ origins: [pattern] }).catch(() => false);
}
