// The panel as a log reader: what rows show, how they are laid out, and the ways to move through them.

import { readFile } from 'node:fs/promises';
import { disableAllSites } from '../../tools/drivers/browser';
import { entry, ids, RANGE, series } from '../support/entries';
import { expect, test } from '../support/journey-fixtures';

const COLOURED = '\u001B[32mINFO \u001B[0m ready';
const STACK = ['Boom: it broke', ...Array.from({ length: 14 }, (_, n) => `\tat frame${n}`)].join('\n');
const bare = (id, ms, fields) => entry(id, ms, { message: undefined, ...fields });

test('rows, Find and Markdown read the text; the opened entry and CSV keep what is stored', async ({
  page,
  panel,
  openContext,
}) => {
  const docs = [
    entry('colour', 0, { message: COLOURED }),
    bare('json', 1000, { log: '{"level":50,"msg":"disk full"}\n' }),
    bare('template', 2000, { '@mt': 'Order {OrderId} failed', OrderId: 77, '@l': 'Warning' }),
    bare('access', 3000, { method: 'GET', path: '/cart', status: 404 }),
  ];
  await openContext({ docs }, 'json');
  await expect(panel.rows.locator('.message')).toHaveText(['GET /cart 404', 'Order 77 failed', 'disk full', 'ready']);
  await expect(panel.rows.locator('.level')).toHaveText(['', 'Warning', 'error', 'INFO']);
  const colourOf = (id) =>
    panel
      .row(id)
      .locator('.text')
      .evaluate((text) => getComputedStyle(text).color);
  expect(new Set(await Promise.all(['json', 'template', 'access'].map(colourOf))).size).toBe(3);

  await panel.input('Find').fill('"77 failed" DISK');
  await expect(panel.root).toContainText('2 matches');
  const marks = await panel.grid
    .locator('mark')
    .evaluateAll((all) => all.map((mark) => [mark.textContent, getComputedStyle(mark).backgroundColor]));
  expect(marks.map(([text]) => text)).toEqual(['77 failed', 'disk']);
  expect(marks[0][1]).not.toBe(marks[1][1]);

  await panel.row('colour').click();
  await expect(panel.details).toContainText('⟨U+001B⟩[32mINFO');
  await panel.openDrawer('Export');
  expect(await panel.copied(() => panel.button('Copy as Markdown').click())).toMatch(
    /`Order 77 failed`.*`disk full`.*`INFO ready`/s,
  );
  const [download] = await Promise.all([page.waitForEvent('download'), panel.button('Download CSV').click()]);
  expect(await readFile(await download.path(), 'utf8')).toContain(`"${COLOURED}"`);
});

test('a stack trace unfolds in place, and the rows below make room', async ({ panel, openContext }) => {
  await openContext({ docs: series(200, (n) => (n === 100 ? { message: STACK } : {})) }, 'e100');
  await panel.set({ Older: 90 });
  await expect(panel.anchor.locator('.message')).toHaveText('Boom: it broke+ 14 lines');
  await panel.button('+ 14 lines').click();
  await expect(panel.anchor).toContainText('at frame13');
  await expect(panel.details).toHaveCount(0);
  const heightOfRows = () => panel.grid.evaluate((grid) => grid.scrollHeight);
  await expect.poll(heightOfRows).toBe(95 * 22 + Math.round((await panel.anchor.boundingBox()).height));
  await panel.grid.press('ArrowLeft');
  await expect.poll(heightOfRows).toBe(96 * 22);
});

test('order, wrapping and the message field are remembered, and hold in a long window', async ({
  page,
  panel,
  openContext,
}) => {
  await openContext({ docs: series(200, (n) => ({ what: `${n} ${'long '.repeat(100)}` })) }, 'e100');
  await panel.openDrawer('View');
  await panel.set({ 'Message field': 'what' });
  await panel.input('Oldest first').check();
  await panel.input('Wrap lines').check();
  await page.reload();
  await panel.shows(ids(95, 105).reverse());
  await expect(panel.anchor.locator('.message')).toHaveText(/^100 long/);
  expect((await panel.anchor.boundingBox()).height).toBeGreaterThan(44);
  await expect(panel.anchor).toBeInViewport();
  await panel.set({ Older: 90 });
  await expect(panel.anchor).toBeInViewport();
  await panel.grid.press('Home');
  await expect(panel.row('e10').locator('.message')).toHaveText(/^10 long/);
  await expect(panel.row('e10')).toBeInViewport();
});

test('a long window of templates is read like a short one', async ({ page, panel, openContext }) => {
  await openContext({ docs: ids(0, 199).map((id, n) => bare(id, n * 1000, { '@mt': 'Order {Id}', Id: n })) }, 'e100');
  await panel.set({ Older: 90 });
  await page.reload();
  await panel.idle();
  await panel.grid.press('End');
  await expect(panel.row('e10').locator('.message')).toHaveText('Order 10');
});

test('an offset orders whole seconds unasked, and constant columns give way', async ({ panel, openContext }) => {
  const fields = (n) => ({
    '@timestamp': '2024-03-05T10:00:00Z',
    log: { offset: n * 9 },
    host: { name: 'h' },
    process: { name: `p${n % 2}` },
  });
  await openContext({ docs: series(30, fields).reverse(), shards: 3 }, 'e15');
  await panel.shows(ids(10, 20));
  await expect(panel.status).toHaveText('10 neighbours.');
  await expect(panel.anchor.getByRole('gridcell')).toHaveText(['▶ this entry', '10:00:00.000', 'p1', 'line e15']);
});

test('at 1440×800 a flyout shows the answer, the anchor among its rows, and Kibana’s own fields', async ({
  page,
  frontEnd,
  logs,
  panel,
}) => {
  test.skip(!frontEnd.hasGrid, 'It has no flyout');
  await page.setViewportSize({ width: 1440, height: 800 });
  const { view } = await logs.create({ docs: series(60, (n) => ({ user: n % 2 ? undefined : `u${n}`, host: 'h' })) });
  await page.goto(frontEnd.discoverUrl(view, { ...RANGE, to: '2024-03-05T10:00:31.500Z' }));
  const flyout = await frontEnd.openRow(page, 0);
  await panel.set({ Field: 'user' });
  const named = [
    'Field',
    'Older',
    'Newer',
    'Same as this entry',
    'Only entries with this field',
    'Only related entries',
  ];
  for (const part of [
    panel.values.first(),
    ...ids(29, 33).map((id) => panel.row(id)),
    ...named.map((name) => panel.input(name)),
  ]) {
    await expect(part).toBeInViewport({ ratio: 0.9 });
  }
  await expect(flyout.locator('[data-test-subj^=tableDocViewRow]').first()).toBeInViewport();
  expect((await panel.root.boundingBox()).height).toBeLessThan(430);
});

test('fills the window with its state, and Escape returns to the opened row', async ({
  page,
  frontEnd,
  logs,
  panel,
}) => {
  const { view } = await logs.create({ docs: series(200) });
  await page.goto(frontEnd.discoverUrl(view, RANGE));
  await frontEnd.openRow(page, 0);
  await panel.set({ Older: 25 });
  await panel.grid.press('f');
  await expect.poll(() => panel.root.boundingBox()).toMatchObject({ x: 0, y: 0, height: 900 });
  await expect(panel.row('e174')).toBeInViewport();
  await page.keyboard.press('Escape');
  await expect(panel.button('Full window')).toHaveAttribute('aria-pressed', 'false');
  await panel.shows(ids(174, 199));
  expect((await panel.root.boundingBox()).height).toBeLessThan(600);
});

test('the timeline comes after the rows, obeys the scope, and goes to a time by mouse and by key', async ({
  relay,
  panel,
  openContext,
}) => {
  await openContext({ docs: series(300, (n) => ({ level: n % 50 ? 'info' : 'error', host: `h${n % 2}` })) }, 'e150');
  await panel.idle();
  await panel.button('Full window').click();
  const timeline = panel.root.getByRole('slider');
  await expect(timeline).toHaveAccessibleName(/^Timeline: 121 entries, 3 errors within 1 min/);
  expect(
    relay.seen.filter(({ isSearch, isTimeline }) => isSearch || isTimeline).map(({ isTimeline }) => isTimeline),
    'the rows, the request, and then the timeline',
  ).toEqual([false, false, true]);
  await timeline.press('PageUp');
  await expect(timeline).toHaveAttribute('aria-valuetext', '10:02:40.000: 1 entry');
  await timeline.press('Enter');
  await panel.shows(ids(155, 164));
  await expect(panel.root.locator('.timeline.stale')).toHaveCount(0);
  await timeline.click({ position: { x: 2, y: 10 } });
  await panel.shows(ids(95, 104));
  await panel.button('Back').click();
  await panel.type('Same as this entry', 'host');
  await expect(timeline).toHaveAccessibleName(/^Timeline: 61 entries, 3 errors/);
});

test('a copied link restores the choices without saving them, and opens without Vicinity', async ({
  page,
  frontEnd,
  logs,
  panel,
  ownBrowser,
}) => {
  const { view } = await logs.create({ docs: series(60, (n) => ({ user: `u${n}`, odd: n % 2 })) });
  await page.goto(frontEnd.contextUrl(view, 'e30'));
  await panel.set({ Field: 'user', Older: 2, Newer: 1, 'Same as this entry': 'odd' });
  await panel.openDrawer('View');
  await panel.input('Oldest first').check();
  await panel.openDrawer('Export');
  const link = await panel.copied(() => panel.button('Copy link').click());

  const colleague = await ownBrowser(frontEnd.url);
  const open = async (address) => {
    await colleague.page.goto('about:blank');
    await colleague.page.goto(address);
  };
  await open(link);
  await colleague.panel.shows(['e32', 'e30', 'e28', 'e26']);
  await expect(colleague.panel.input('Field')).toHaveValue('user');
  await open(link.replace(/older%22%3A2/, 'older%22%3A99999'));
  await expect(colleague.panel.alert).toContainText('its “older” is not valid');
  await colleague.panel.shows(ids(25, 35));
  await expect(colleague.panel.input('Field')).toHaveValue('');

  await disableAllSites(colleague.context);
  await open(link);
  await expect(colleague.page.getByText('line e30')).toBeVisible();
  await expect(colleague.page.locator('[data-vicinity]')).toHaveCount(0);
});

test('rows that load while out of the page are centred once they show', async ({ page, panel, openContext }) => {
  await openContext({ docs: series(200) }, 'e100');
  await panel.set({ Older: 90, Newer: 90 });
  await using _script = await page.addInitScript(() => {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync('[data-vicinity] { display: none !important }');
    document.adoptedStyleSheets = [sheet];
  });
  await page.reload();
  await page.locator('[aria-busy=false] [aria-rowcount="182"]').waitFor({ state: 'attached' });
  await page.evaluate('document.adoptedStyleSheets = []');
  await expect(panel.anchor).toBeInViewport();
});
