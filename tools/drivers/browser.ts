import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BrowserContext, chromium, expect, type Page, type Worker } from '@playwright/test';
import { findBrowser } from './executables';

export interface LaunchOptions {
  dist?: string;
  headless?: boolean;
  timezoneId?: string;
  args?: string[];
  /** False leaves names under `.test` to the system, where they may be somebody's real hosts. */
  mapsTestHosts?: boolean;
  hasSandbox?: boolean;
}

interface Manifest {
  options_ui: { page: string };
}

/** The little of the extension API that is called from here, inside the browser. */
declare const chrome: {
  developerPrivate: {
    addHostPermission(id: string, pattern: string): Promise<void>;
    reload(id: string): Promise<void>;
    updateProfileConfiguration(changes: object): Promise<void>;
    updateExtensionConfiguration(changes: object): Promise<void>;
  };
  permissions: { contains(wanted: { origins: string[] }): Promise<boolean> };
  scripting: { getRegisteredContentScripts(): Promise<object[]> };
};

const DIST = fileURLToPath(new URL('../../dist/chromium', import.meta.url));
const optionsUrls = new WeakMap<BrowserContext, string>();

export const findChromium = (): string => findBrowser('chromium');

/** Opens Chromium on a throw-away profile, with the built extension loaded and no site enabled. */
export async function launchWithExtension(options: LaunchOptions = {}): Promise<BrowserContext> {
  const { dist = DIST, headless = true, timezoneId, args = [], mapsTestHosts = true, hasSandbox = false } = options;
  if (!existsSync(join(dist, 'manifest.json'))) throw new Error(`There is no build in ${dist}. Run npm run build.`);
  const context = await chromium.launchPersistentContext('', {
    executablePath: findChromium(),
    headless,
    timezoneId,
    chromiumSandbox: hasSandbox,
    viewport: headless ? { width: 1440, height: 900 } : null,
    args: [
      `--disable-extensions-except=${dist}`,
      `--load-extension=${dist}`,
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--no-first-run',
      ...(mapsTestHosts ? ['--host-resolver-rules=MAP *.test 127.0.0.1'] : []),
      ...args,
    ],
  });
  // Noted now, because a test may stop the worker later.
  const worker = await extensionWorker(context);
  const { options_ui: ui } = JSON.parse(await readFile(join(dist, 'manifest.json'), 'utf8')) as Manifest;
  optionsUrls.set(context, new URL(`/${ui.page}`, worker.url()).href);
  return context;
}

export async function extensionWorker(context: BrowserContext): Promise<Worker> {
  return context.serviceWorkers()[0] ?? context.waitForEvent('serviceworker');
}

export function optionsUrl(context: BrowserContext): string {
  const url = optionsUrls.get(context);
  if (!url) throw new Error('This browser was not opened by launchWithExtension.');
  return url;
}

async function inNewTab(context: BrowserContext, work: (page: Page) => Promise<void>): Promise<void> {
  const page = await context.newPage();
  try {
    await work(page);
  } finally {
    await page.close();
  }
}

/** Nobody can answer the permission prompt in a headless browser. This answers it in advance and activates nothing. */
export async function allowInAdvance(page: Page, address: string): Promise<void> {
  const { protocol, hostname } = new URL(address);
  await page.goto('chrome://extensions');
  await page.evaluate(({ id, pattern }) => chrome.developerPrivate.addHostPermission(id, pattern), {
    id: new URL(optionsUrl(page.context())).host,
    pattern: `${protocol}//${hostname}/*`,
  });
}

/** Enables a site on the options page, as a user would. */
export function enableSite(context: BrowserContext, address: string): Promise<void> {
  const options = optionsUrl(context);
  const { protocol, hostname } = new URL(address);
  return inNewTab(context, async (page) => {
    await page.goto(options);
    if (
      !(await page.evaluate(
        (pattern) => chrome.permissions.contains({ origins: [pattern] }),
        `${protocol}//${hostname}/*`,
      ))
    ) {
      await allowInAdvance(page, address);
      await page.goto(options);
    }
    await page.getByLabel('Kibana address').fill(address);
    await page.getByRole('button', { name: 'Enable', exact: true }).click();
    await page.getByRole('status').filter({ hasText: 'enabled' }).first().waitFor();
  });
}

/** Loads the build again, as an update does, and waits until its scripts are registered. */
export async function reloadExtension(context: BrowserContext, { incognitoAccess = false } = {}): Promise<void> {
  await inNewTab(context, async (page) => {
    await page.goto('chrome://extensions');
    await page.evaluate(
      async (wanted) => {
        const { developerPrivate } = chrome;
        await developerPrivate.updateProfileConfiguration({ inDeveloperMode: true });
        // A change of this setting reloads it too.
        await (wanted.incognitoAccess
          ? developerPrivate.updateExtensionConfiguration(wanted)
          : developerPrivate.reload(wanted.extensionId));
      },
      { extensionId: new URL(optionsUrl(context)).host, incognitoAccess },
    );
  });
  const isRegistered = async (page: Page): Promise<void> => {
    await page.goto(optionsUrl(context));
    expect(await page.evaluate(() => chrome.scripting.getRegisteredContentScripts())).toHaveLength(2);
  };
  await expect(() => inNewTab(context, isRegistered)).toPass({ timeout: 30_000 });
}

/** Disables every site on the options page, as a user would. */
export function disableAllSites(context: BrowserContext): Promise<void> {
  return inNewTab(context, async (page) => {
    await page.goto(optionsUrl(context));
    const buttons = page.getByRole('button', { name: /^Disable/ });
    await buttons.first().waitFor();
    for (let left = await buttons.count(); left > 0; left--) {
      await buttons.first().click();
      await expect(buttons).toHaveCount(left - 1);
    }
    await expect.poll(() => page.evaluate(() => chrome.scripting.getRegisteredContentScripts())).toEqual([]);
  });
}
