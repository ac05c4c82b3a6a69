// Remakes the pictures of docs/use.md from the demo.

import type { Locator } from '@playwright/test';
import { enableSite, launchWithExtension } from '../drivers/browser';
import { PanelDriver } from '../drivers/panel';
import { startDemo } from '../sample/demo';
import { installBrowsers } from './install';
import { build } from './run';

export async function main(): Promise<number> {
  await installBrowsers('chromium');
  await build();
  await using demo = await startDemo();
  const { frontEnd, view, sample } = demo;
  await using browser = await launchWithExtension({ timezoneId: 'UTC' });
  await enableSite(browser, frontEnd.url);
  const page = await browser.newPage();
  await page.setViewportSize({ width: 1100, height: 800 });
  const save = async ({ root }: { root: Locator }, name: string): Promise<void> => {
    await page.mouse.move(0, 0);
    await page.evaluate('document.activeElement?.blur()');
    await root.screenshot({ path: `docs/pictures/${name}.png` });
    console.log(`docs/pictures/${name}.png`);
  };

  const panel = new PanelDriver(page);
  await page.goto(frontEnd.contextUrl(view, sample.anchor.id));
  await panel.input('Only related entries').check();
  await panel.idle();
  await save(panel, 'related');
  await page.setViewportSize({ width: 1100, height: 520 });
  await panel.button('Full window').click();
  await save(panel, 'lanes');
  await panel.button('Full window').click();
  await page.setViewportSize({ width: 1100, height: 800 });
  await panel.input('Only related entries').uncheck();
  await panel.set({ Field: sample.field });
  await save(panel, 'who');
  await panel.openDrawer('Export');
  await save({ root: panel.root.locator('.drawer') }, 'export');
  await panel.button('Export').click();
  await panel.set({ Field: '', 'Same as this entry': 'pod', Find: 'order' });
  await save(panel, 'same-pod');
  await panel.set({ Find: '' });
  await panel.button(/^Remove same/).click();
  await page.setViewportSize({ width: 1100, height: 920 });
  await panel.button('Compare').click();
  await panel.idle();
  await save(panel, 'compare');
  await save({ root: panel.root.locator('.history') }, 'history');

  await page.setViewportSize({ width: 1100, height: 800 });
  const hits = new PanelDriver(page, 'Every hit');
  await page.goto(frontEnd.discoverUrl(view, { ...sample.range, query: sample.query }));
  await page.getByRole('button', { name: 'Every hit' }).click();
  await hits.idle();
  await save(hits, 'every-hit');
  await page.getByRole('button', { name: 'Go to time' }).click();
  const time = page.getByLabel('Time', { exact: true });
  await time.fill('10:01:29');
  await time.press('Enter');
  await panel.input('Only related entries').waitFor();
  await panel.idle();
  await save({ root: page.locator('.discover-tools') }, 'go-to-time');
  return 0;
}
