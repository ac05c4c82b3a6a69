// Sends a request from the worker, or from the tab where only that has the user's login.
import type { Tabs } from 'webextension-polyfill';
import { mayNeedTheTab } from '../kibana/failures';
import type { Http } from '../kibana/http';
import type { HostMemory } from '../messages';

/** The worker's fetch would carry the default profile's cookies, and so act as another login. */
function hasOwnCookies({ incognito, cookieStoreId }: Tabs.Tab): boolean {
  return incognito || (cookieStoreId !== undefined && cookieStoreId !== 'firefox-default');
}

/**
 * Makes calls with the tab's login. The worker's fetch lacks partitioned cookies, Basic auth in Firefox and
 * certificate exceptions in Chromium, so the tab tries before the login is blamed.
 */
export function asTheTab(tab: Tabs.Tab, inWorker: Http, inTab: Http, memory: HostMemory): Http {
  return async (call, signal) => {
    if (memory.needsTab || hasOwnCookies(tab)) return inTab(call, signal);
    const reply = await inWorker(call, signal);
    if (!mayNeedTheTab(reply)) return reply;
    const fromTab = await inTab(call, signal);
    // A cut connection that works the second time says nothing about the login, but the tab's fetch is never wrong.
    if (!mayNeedTheTab(fromTab)) memory.needsTab = true;
    return fromTab;
  };
}
