// Sharing settings through a file, and asking for a site.
import { readFile } from 'node:fs/promises';
import { allowInAdvance, launchWithExtension, optionsUrl } from '../../tools/drivers/browser';
import { PanelDriver } from '../../tools/drivers/panel';
import { ids, series } from '../support/entries';
import { FRUGAL } from '../support/extension-fixtures';
import { expect, STAND_IN, test } from '../support/journey-fixtures';

test(
  'a colleague imports a file, sees what it changes, and allows its site',
  STAND_IN,
  async ({ frontEnd, logs, ownBrowser }) => {
    const { view } = await logs.create({ docs: series(20, (n) => ({ user: `u${n}` })) });
    const { context, page, panel } = await ownBrowser(frontEnd.url);
    await page.goto(frontEnd.contextUrl(view, 'e10'));
    await panel.set({ Field: 'user', Older: 8 });
    await page.goto(optionsUrl(context));
    const [saved] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name: 'Export settings' }).click(),
    ]);
    const text = await readFile(await saved.path(), 'utf8');

    await using colleague = await launchWithExtension({ args: FRUGAL });
    const tab = await colleague.newPage();
    await allowInAdvance(tab, frontEnd.url);
    await tab.goto(optionsUrl(colleague));
    const choose = (content) =>
      tab
        .getByLabel('Import settings')
        .setInputFiles({ name: 'team.json', mimeType: 'application/json', buffer: Buffer.from(content) });
    await choose(text.slice(0, -5));
    await expect(tab.getByRole('alert')).toContainText('Nothing was imported from team.json. It is not valid JSON');
    await choose(`\uFEFF${text.replaceAll('\n', '\r\n')}`);
    await expect(tab.getByRole('list', { name: 'Changes' }).getByRole('listitem')).toHaveText([
      /A new site/,
      /Sets user · 8 older$/,
    ]);
    expect(await tab.evaluate(() => chrome.storage.local.get(null)), 'nothing is saved yet').toEqual({});
    await tab.getByRole('button', { name: 'Import', exact: true }).click();
    await expect(tab.getByRole('list', { name: 'Saved views' })).toContainText('user · 8 older');
    await expect(tab.getByRole('list', { name: 'Sites' })).toHaveCount(0);
    await tab.getByRole('button', { name: /^Allow http/ }).click();
    await expect(tab.getByRole('status').first()).toContainText('Vicinity is enabled');
    await choose(text);
    await expect(tab.getByRole('status').last()).toHaveText('You already have all that is in team.json.');

    await tab.goto(frontEnd.contextUrl(view, 'e10'));
    await new PanelDriver(tab).shows(ids(2, 15));
    await expect(new PanelDriver(tab).input('Field')).toHaveValue('user');
  },
);

test('a prompt that is never accepted leaves no site listed', STAND_IN, async () => {
  await using context = await launchWithExtension({ args: FRUGAL });
  const asking = await context.newPage();
  await asking.goto(optionsUrl(context));
  await asking.getByLabel('Kibana address').fill('http://127.0.0.1:1');
  await asking.getByRole('button', { name: 'Enable', exact: true }).click();
  // A headless browser never answers. Closing the page ends its code, as the prompt does to the toolbar's popup.
  const stored = (page) =>
    page.evaluate(async () => ({
      ...(await chrome.storage.local.get(null)),
      ...(await chrome.storage.session.get(null)),
    }));
  await expect.poll(async () => JSON.stringify(await stored(asking))).toContain('127.0.0.1:1');
  await asking.close();
  const page = await context.newPage();
  await page.goto(optionsUrl(context));
  await expect(page.getByText('None yet.', { exact: true })).toBeVisible();
  expect(await page.evaluate(() => chrome.storage.local.get(null))).toEqual({});
});
