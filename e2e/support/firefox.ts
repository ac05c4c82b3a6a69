// Playwright cannot load an extension into Firefox, so Puppeteer drives it.
import { fileURLToPath } from 'node:url';
import { expect } from '@playwright/test';
import puppeteer, { type Browser, type Page } from 'puppeteer-core';
import { findBrowser } from '../../tools/drivers/executables';

const DIST = fileURLToPath(new URL('../../dist/firefox', import.meta.url));

/** Enables each site on the page that the extension has opened. */
export async function enableInFirefox(browser: Browser, sites: string[]): Promise<void> {
  let options: Page | undefined;
  await expect(async () => {
    options = (await browser.pages()).at(-1);
    expect(await options?.$('#address')).toBeTruthy();
  }).toPass({ timeout: 30_000 });
  await options?.bringToFront();
  for (const site of sites) {
    await options?.$eval('#address', (input, address) => Object.assign(input, { value: address }), site);
    await options?.click('button[type=submit]');
    const status = () => options?.$eval('[role=status]', ({ textContent }) => textContent);
    await expect.poll(status).toContain(`enabled on ${new URL(site).origin}`);
  }
}

/** Opens Firefox with the build installed and these sites enabled. */
export async function launchFirefox(
  sites: string[],
  { dist = DIST, executablePath = findBrowser('firefox') } = {},
): Promise<Browser> {
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath,
    defaultViewport: { width: 1440, height: 900 },
    // Without this, the extension's own pages cannot be driven.
    args: ['--remote-allow-system-access'],
    extraPrefsFirefox: {
      'extensions.webextOptionalPermissionPrompts': false,
      'network.dns.localDomains': 'kibana.test',
    },
  });
  try {
    await browser.installExtension(dist);
    await enableInFirefox(browser, sites);
    return browser;
  } catch (error) {
    await browser.close();
    throw error;
  }
}

/** Oldest first. */
export function shows(page: Page, ids: string[]): Promise<void> {
  const read = () =>
    page.$$eval('[data-vicinity] >>> [data-doc-id]', (rows) =>
      rows.map((row) => row.getAttribute('data-doc-id')).reverse(),
    );
  return expect.poll(() => read().catch(() => [])).toEqual(ids);
}

export function textOfViews(page: Page): Promise<string> {
  return page.$$eval('[data-vicinity]', (hosts) => hosts.map(({ shadowRoot }) => shadowRoot?.textContent).join());
}

/** Types into the box of a control, such as `.main-field`, and commits. */
export async function typeInto(page: Page, control: string, text: string): Promise<void> {
  const input = await page.waitForSelector(`[data-vicinity] >>> ${control} input`);
  await input?.evaluate((element) => {
    element.focus();
    element.select();
  });
  await page.keyboard.type(text);
  await page.keyboard.press('Enter');
}
