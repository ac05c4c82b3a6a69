import type { BrowserContext, Page } from '@playwright/test';
import { REGISTER } from '../../src/messages';
import { keyFor, VERSION } from '../../src/settings/schema';
import { enableSite, launchWithExtension, optionsUrl } from '../../tools/drivers/browser';
import { test as base } from './host-fixtures';

/** Imitating a graphics card, starting processes and drawing the browser's own bars would take much of a small machine. */
export const FRUGAL = [
  '--disable-gpu',
  '--in-process-gpu',
  '--disable-site-isolation-trials',
  '--renderer-process-limit=1',
  '--animation-duration-scale=0',
  // This takes the place of Playwright's list, so it also names what changes an address, delays input or calls out.
  `--disable-features=${[
    'WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess',
    'HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,PaintHolding,AvoidUnnecessaryBeforeUnloadCheckSync',
    'MediaRouter,OptimizationHints,NetworkTimeServiceQuerying,Translate,LensOverlay,AimEnabled',
  ].join()}`,
];

/** The journeys' `test`: one browser with the built extension, which starts each test with nothing stored. */
export const test = base.extend<object, { extensionBrowser: BrowserContext; backstage: Page; tab: Page }>({
  extensionBrowser: [
    async ({ headless }, use) => {
      const context = await launchWithExtension({ headless, timezoneId: 'UTC', args: FRUGAL });
      await use(context);
      await context.close();
    },
    { scope: 'worker' },
  ],

  // A new tab costs more than most tests do, so one is kept for them, and one for reaching the extension's storage.
  tab: [async ({ extensionBrowser }, use) => use(await extensionBrowser.newPage()), { scope: 'worker' }],
  backstage: [async ({ extensionBrowser }, use) => use(await extensionBrowser.newPage()), { scope: 'worker' }],

  async context({ extensionBrowser: context, backstage, tab: _ }, use) {
    // Any file of the extension gives that access, and this one runs no script.
    if (backstage.url() === 'about:blank') await backstage.goto(new URL('/manifest.json', optionsUrl(context)).href);
    await backstage.evaluate(() =>
      Promise.all(['local', 'sync', 'session'].map((area) => chrome.storage[area].clear())),
    );
    const before = new Set(context.pages());
    await use(context);
    await context.unrouteAll({ behavior: 'ignoreErrors' });
    await context.setOffline(false);
    await context.clearCookies();
    for (const page of context.pages()) if (!before.has(page)) await page.close();
  },

  // A real Kibana keeps state in its tab, and has one origin for all tests.
  async page({ context, tab }, use) {
    if (process.env.VICINITY_KIBANA_URL) return use(await context.newPage());
    const size = tab.viewportSize();
    await tab.bringToFront();
    await use(tab);
    await tab.goto('about:blank');
    tab.removeAllListeners('pageerror');
    await Promise.all([
      size && tab.setViewportSize(size),
      tab.emulateMedia({ colorScheme: 'light' }),
      tab.mouse.move(0, 0),
    ]);
  },

  // The options page is used for each new host. Further ports are stored as it would store them.
  prepareSite: ({ context, backstage }, use) =>
    use(async (address) => {
      const { origin, protocol, hostname } = new URL(address);
      const site = {
        pattern: `${protocol}//${hostname}/*`,
        record: { [keyFor(['site', origin, 'enabled'])]: { version: VERSION, value: true } },
        register: REGISTER,
      };
      const isEnabled = await backstage.evaluate(async ({ pattern, record, register }) => {
        if (!(await chrome.permissions.contains({ origins: [pattern] }))) return false;
        await chrome.storage.local.set(record);
        await chrome.runtime.sendMessage(register);
        return true;
      }, site);
      if (!isEnabled) await enableSite(context, address);
    }),
});

export { expect } from '@playwright/test';
