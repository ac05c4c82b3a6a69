import type { Browser } from 'webextension-polyfill';

declare const chrome: Browser;

/** Both browsers give a content script this object with promises, so no page has to load the polyfill. */
export const extension: Browser = chrome;
