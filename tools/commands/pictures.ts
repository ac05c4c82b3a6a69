// Remakes the pictures of docs/use.md from the demo.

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
  const save = async ({ root }: PanelDriver, name: string): Promise<void> => {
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
  await panel.set({ Field: '' });
  await panel.button('Compare').click();
  await panel.idle();
  await save(panel, 'compare');

  const hits = new PanelDriver(page, 'Every hit');
  await page.goto(frontEnd.discoverUrl(view, { ...sample.range, query: sample.query }));
  await page.getByRole('button', { name: 'Every hit' }).click();
  await hits.idle();
  await save(hits, 'every-hit');
  return 0;
}
