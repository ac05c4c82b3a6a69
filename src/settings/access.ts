// Asks the browser for access to a site, and gives it back.
import browser from 'webextension-polyfill';
import { REGISTER } from '../messages';
import { matchPatternOf } from './address';
import type { Settings } from './store';

export function hasAccess(origin: string): Promise<boolean> {
  return browser.permissions.contains({ origins: [matchPatternOf(origin)] });
}

/**
 * Must be called within the click. The site is saved first, because the browser's prompt can close the popup
 * and end this code; the worker then sees the grant and does the rest.
 */
export async function requestSite(settings: Settings, origin: string): Promise<boolean> {
  const saved = settings.enable(origin);
  const isGranted = await browser.permissions.request({ origins: [matchPatternOf(origin)] });
  await saved;
  if (isGranted) await browser.runtime.sendMessage(REGISTER);
  else await settings.disable(origin);
  return isGranted;
}

/** Gives the host's access back too, unless another port of it is enabled. */
export async function disableSite(settings: Settings, origin: string): Promise<void> {
  const pattern = matchPatternOf(origin);
  const isShared = settings.sites.some((site) => site !== origin && matchPatternOf(site) === pattern);
  await settings.disable(origin);
  // Access that a policy granted cannot be given back.
  if (!isShared) await browser.permissions.remove({ origins: [pattern] }).catch(() => false);
}
