import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BrowserContext, chromium, type Page, type Worker } from '@playwright/test';
import { findBrowser } from './executables';

export interface LaunchOptions {
  dist?: string;
  headless?: boolean;
  timezoneId?: string;
  args?: string[];
}

interface Manifest {
  options_ui: { page: string };
}

/** The little of the extension API that is called from here, inside the browser. */
declare const chrome: {
  developerPrivate: { addHostPermission(id: string, pattern: string): Promise<void> };
  storage: Record<'local' | 'sync' | 'session', { clear(): Promise<void> }>;
};

const DIST = fileURLToPath(new URL('../../dist/chromium', import.meta.url));
const optionsUrls = new WeakMap<BrowserContext, string>();

export const findChromium = (): string => findBrowser('chromium');

/** Opens Chromium on a throw-away profile, with the built extension loaded and no site enabled. */
export async function launchWithExtension(options: LaunchOptions = {}): Promise<BrowserContext> {
  const { dist = DIST, headless = true, timezoneId, args = [] } = options;
  if (!existsSync(join(dist, 'manifest.json'))) throw new Error(`There is no build in ${dist}. Run npm run build.`);
  const context = await chromium.launchPersistentContext('', {
    executablePath: findChromium(),
    headless,
    timezoneId,
    viewport: headless ? { width: 1440, height: 900 } : null,
    args: [
      `--disable-extensions-except=${dist}`,
      `--load-extension=${dist}`,
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--no-first-run',
      '--host-resolver-rules=MAP *.test 127.0.0.1',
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

/** Enables a site on the options page, as a user would. */
export function enableSite(context: BrowserContext, address: string): Promise<void> {
  const options = optionsUrl(context);
  const { protocol, hostname } = new URL(address);
  return inNewTab(context, async (page) => {
    // Nobody can answer the permission prompt in a headless browser. This answers it in advance and activates nothing.
    await page.goto('chrome://extensions');
    await page.evaluate(({ id, pattern }) => chrome.developerPrivate.addHostPermission(id, pattern), {
      id: new URL(options).host,
      pattern: `${protocol}//${hostname}/*`,
    });
    await page.goto(options);
    await page.getByLabel('Kibana address').fill(address);
    await page.getByRole('button', { name: 'Enable', exact: true }).click();
    await page.getByRole('status').filter({ hasText: 'enabled' }).first().waitFor();
  });
}

/** Forgets all that the extension has stored, enabled sites included. */
export function clearExtensionStorage(context: BrowserContext): Promise<void> {
  return inNewTab(context, async (page) => {
    // Any file of the extension gives access to its storage, and this one runs no script that could write to it.
    await page.goto(new URL('/manifest.json', optionsUrl(context)).href);
    await page.evaluate(async () => {
      for (const area of ['local', 'sync', 'session'] as const) await chrome.storage[area].clear();
    });
  });
}
