import type { BrowserContext } from '@playwright/test';
import { clearExtensionStorage, enableSite, launchWithExtension } from '../../tools/drivers/browser';
import { test as base } from './host-fixtures';

/** The journeys' `test`: one browser with the built extension, which starts each test with nothing stored. */
export const test = base.extend<object, { extensionBrowser: BrowserContext }>({
  extensionBrowser: [
    async ({ headless }, use) => {
      const context = await launchWithExtension({ headless, timezoneId: 'UTC' });
      await use(context);
      await context.close();
    },
    { scope: 'worker' },
  ],

  async context({ extensionBrowser: context }, use) {
    const before = new Set(context.pages());
    await clearExtensionStorage(context);
    await use(context);
    await context.unrouteAll({ behavior: 'ignoreErrors' });
    await context.setOffline(false);
    await context.clearCookies();
    for (const page of context.pages()) if (!before.has(page)) await page.close();
  },

  page: async ({ context }, use) => use(await context.newPage()),

  prepareSite: ({ context }, use) => use((address) => enableSite(context, address)),
});

export { expect } from '@playwright/test';
