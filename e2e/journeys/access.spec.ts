// Keyboard, assistive technology, and the extension's own pages.
import AxeBuilder from '@axe-core/playwright';
import { allowInAdvance, extensionWorker, launchWithExtension, optionsUrl } from '../../tools/drivers/browser';
import { PanelDriver } from '../../tools/drivers/panel';
import { entry, ids, RANGE, series } from '../support/entries';
import { FRUGAL } from '../support/extension-fixtures';
import { expect, STAND_IN, test } from '../support/journey-fixtures';

const docs = series(60, (n) => ({ user: `u${n}` }));

test('works from the keyboard, and its keys do not reach Kibana', async ({ page, frontEnd, logs, panel }) => {
  const { view } = await logs.create({ docs });
  await page.goto(frontEnd.contextUrl(view, 'e30'));
  await panel.set({ Field: 'user' });
  await panel.title.click();
  await page.evaluate(() => {
    window.heard = [];
    for (const type of ['keydown', 'keyup']) addEventListener(type, ({ key }) => window.heard.push(key), true);
    document.activeElement.blur();
  });
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press('Alt+Shift+V');
  await expect(panel.grid).toBeFocused();
  await press('ArrowDown', 'ArrowDown', 'Enter');
  await expect(panel.details).toContainText('u28');
  await press('Escape');
  await expect(panel.details).toHaveCount(0);
  expect(await panel.copied(() => press('c'))).toBe('u28');
  await press('a');
  await panel.shows(ids(23, 33));
  await press('o', 'n');
  await panel.shows(ids(18, 38));
  await press('b');
  await panel.shows(ids(25, 35));
  await press('?');
  await expect(panel.input('Shortcuts')).toContainText('Centre on the row');

  await press('/');
  await page.keyboard.type('ano?');
  await expect(panel.input('Find')).toHaveValue('ano?');
  await expect(panel.input('Shortcuts')).toBeVisible();
  await panel.shows(ids(25, 35));

  const field = panel.input('Field');
  await field.fill('mess');
  await press('ArrowDown');
  await expect(field).toHaveAttribute('aria-expanded', 'true');
  await expect(field).toHaveAttribute(
    'aria-activedescendant',
    await panel.root.getByRole('option', { selected: true }).getAttribute('id'),
  );
  await press('Escape');
  await expect(field).toHaveValue('user');
  await field.fill('mess');
  await press('ArrowDown', 'Enter');
  await expect(field).toHaveValue('message');
  expect((await page.evaluate(() => window.heard)).filter((key) => !['Alt', 'Shift'].includes(key))).toEqual([]);
});

test('Tab walks through the panel in an opened row', async ({ page, frontEnd, logs, panel }) => {
  const { view } = await logs.create({ docs });
  await page.goto(frontEnd.discoverUrl(view, RANGE));
  await frontEnd.openRow(page, 0);
  await panel.shows(ids(54, 59));
  await panel.input('Older').click();
  await page.keyboard.press('Tab');
  await expect(panel.input('Newer')).toBeFocused();
  await page.keyboard.press('Shift+Tab');
  await expect(panel.input('Older')).toBeFocused();
});

async function violations(page, selector) {
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .include(selector)
    .analyze();
  return violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
  );
}

for (const dark of [false, true]) {
  test(`axe finds nothing, ${dark ? 'dark' : 'light'}`, STAND_IN, async ({ context, page, standIn, logs, panel }) => {
    test.slow();
    const frontEnd = await standIn({ flavour: 'kibana-8.12', dark });
    const order = 'a1b2c3d4e5f6a7b8c9';
    const more = [
      entry('error', 30_000, { level: 'error', n: 1, host: 'h', message: order }),
      entry('warn', 30_500, { level: 'warn', user: 'ann', order }),
    ];
    const { view } = await logs.create({ docs: [...docs, ...more] });
    const isClean = async () => expect(await violations(page, '[data-vicinity]')).toEqual([]);

    await page.goto(frontEnd.contextUrl(view, 'error'));
    await panel.anchor.click();
    expect(await page.locator('[data-vicinity]').evaluate((host) => host.hasAttribute('data-dark'))).toBe(dark);
    await panel.openDrawer('Export');
    await isClean();
    await panel.openDrawer('View');
    await panel.set({ Field: 'user', 'Same as this entry': 'pid', Older: 'x' });
    await panel.input('Find').fill('u29');
    await panel.input('Field').press('ArrowDown');
    await isClean();
    await panel.input('Field').press('Escape');
    await panel.input('Timeline').check();
    await panel.input('Time since previous row').check();
    // A phone's width, and 1440×800 at 200% zoom.
    for (const [width, height] of [
      [400, 800],
      [720, 400],
      [1440, 900],
    ]) {
      await page.setViewportSize({ width, height });
      await expect.poll(() => panel.root.evaluate((root) => root.scrollWidth - root.clientWidth)).toBe(0);
      await isClean();
    }
    await panel.button('Full window').click();
    await isClean();
    await panel.input('Only related entries').check();
    await panel.root.getByRole('figure').waitFor();
    await isClean();

    await page.goto(frontEnd.discoverUrl(view, { ...RANGE, query: 'level:error' }));
    await page.getByRole('button', { name: 'Every hit' }).click();
    await new PanelDriver(page, 'Every hit').idle();
    await frontEnd.openRow(page, 0);
    await panel.grid.press('?');
    await isClean();

    await page.emulateMedia({ colorScheme: dark ? 'dark' : 'light' });
    for (const name of ['options', 'popup']) {
      await page.goto(optionsUrl(context).replace('options', name));
      await page.getByRole('heading', { name: 'Vicinity' }).waitFor();
      expect(await violations(page, 'html')).toEqual([]);
    }
  });
}

test('a new user is shown how to start, and the popup says what it sees', async ({ frontEnd, logs }) => {
  const { view } = await logs.create({ docs });
  const context = await launchWithExtension({ args: FRUGAL });
  await expect.poll(() => context.pages().map((each) => each.url())).toContain(optionsUrl(context));
  const worker = await extensionWorker(context);
  expect((await worker.evaluate(() => chrome.permissions.getAll())).origins, 'no host access at install').toEqual([]);
  const welcome = context.pages().find((each) => each.url() === optionsUrl(context));
  await welcome.getByLabel('Kibana address').fill('ftp://kibana');
  await welcome.getByRole('button', { name: 'Enable' }).click();
  await expect(welcome.getByRole('alert')).toContainText('not ftp');

  const page = await context.newPage();
  await allowInAdvance(page, frontEnd.url);
  await page.goto(frontEnd.contextUrl(view, 'e30'));
  // A test cannot press the toolbar button, so the popup opens as a tab and is told which tab it is for.
  const popup = await context.newPage();
  await page.bringToFront();
  const [{ id }] = await worker.evaluate(() => chrome.tabs.query({ active: true, lastFocusedWindow: true }));
  await popup.addInitScript(
    (tab) => Object.assign(chrome.tabs, { query: async (_, respond) => respond?.([tab]) ?? [tab] }),
    {
      id,
      url: page.url(),
    },
  );
  await popup.goto(optionsUrl(context).replace('options', 'popup'));
  await expect(popup.getByRole('status')).toContainText('Not enabled on');
  await popup.getByRole('button', { name: 'Enable on this site' }).click();
  await expect(popup.getByRole('status')).toContainText('waiting for a search');
  await expect(popup.getByRole('button', { name: 'Reload tab' })).toBeVisible();
  await page.reload();
  await new PanelDriver(page).shows(ids(25, 35));
  await popup.reload();
  await expect(popup.getByRole('status')).toContainText('Working on');
  await page.goto(`${frontEnd.url}/api/status`);
  await popup.reload();
  await expect(popup.getByRole('status')).toContainText('Open Discover');
  await expect(popup.getByRole('button', { name: 'Reload tab' })).toHaveCount(0);
  await context.close();
});
