// Unparsed lines from many pods: reading them, pointing at a value, folding, filtering and scrolling on.

import { PanelDriver } from '../../tools/drivers/panel';
import { entry, ids, RANGE, series, timeAt } from '../support/entries';
import { expect, test } from '../support/journey-fixtures';

const wordsOf = (n) =>
  [`${n % 8 ? 'POST' : 'GET'} "/cart/${n}", parameters={}`, `Reading cart c-${n}`, 'Cart is empty', 'Completed 200 OK'][
    n % 4
  ];
const threadOf = (n) => `http-nio-8080-exec-${(n >> 2) % 2}`;
const lineOf = (n) =>
  `2021-01-01T09:30:00.000Z ${n % 4 === 2 ? 'ERROR' : 'DEBUG'} 48 --- [shop] [${threadOf(n)}] c.e.shop.Carts   : ${wordsOf(n)}`;
const docs = series(60, (n) => ({
  message: lineOf(n),
  kubernetes: { pod: { name: `cart-7c9d5b8f4-${n & 4 ? '7fbee' : 'x2k9q'}` }, container: { name: 'cart' } },
  host: { name: 'node-1' },
  log: { file: { path: '/var/log/cart.log' } },
}));
const range = { ...RANGE, to: timeAt(30_500) };

/** The middle of a word in a row, on screen. */
function placeOf(text, word) {
  return text.evaluate((element, sought) => {
    const node = [...element.childNodes].find(({ data }) => data?.includes(sought));
    const range = new Range();
    range.setStart(node, node.data.indexOf(sought));
    range.setEnd(node, node.data.indexOf(sought) + sought.length);
    const { left, right, top, bottom } = range.getBoundingClientRect();
    return { left, right, x: (left + right) / 2, y: (top + bottom) / 2 };
  }, word);
}

test('a row shows its level, pod, thread and own words, and nothing is lost', async ({
  page,
  frontEnd,
  logs,
  panel,
}) => {
  const { view } = await logs.create({ docs });
  await page.setViewportSize({ width: 1440, height: 800 });
  await page.goto(frontEnd.discoverUrl(view, range));
  // As wide as Kibana's own, in this window.
  if (frontEnd.isStandIn) await page.addStyleTag({ content: '.si-flyout { width: 706px }' });
  await frontEnd.openRow(page, 0);
  await panel.shows(ids(25, 35));
  await expect(panel.anchor.locator('.level, .thread, .text')).toHaveText(['ERROR', 'exec-1', 'Cart is empty']);
  await expect(panel.anchor.locator('.source')).toHaveText(/^cart.*7fbee$/);
  for (const cell of await panel.anchor.locator('.level, .source, .thread, .text').all()) {
    await expect(cell).toBeVisible();
    expect(await cell.evaluate((each) => each.scrollWidth - each.clientWidth)).toBe(0);
  }
  const middles = await panel.root
    .locator('.knobs :is(input, button)')
    .evaluateAll((controls) =>
      controls.map((each) => each.getBoundingClientRect()).map(({ top, bottom }) => (top + bottom) / 2),
    );
  expect(Math.max(...middles) - Math.min(...middles), 'the controls take one line').toBeLessThan(5);

  await panel.input('Find').fill('nio-8080-exec-0');
  await expect(panel.root).toContainText('7 matches');
  await panel.input('Find').fill('');
  await panel.openDrawer('Export');
  const markdown = await panel.copied(() => panel.button('Copy as Markdown').click());
  expect(markdown).toContain('`ERROR Cart is empty`');
  await panel.type('Same as this entry', 'thread');
  await panel.shows(['e21', 'e22', 'e23', 'e28', 'e29', 'e30', 'e31', 'e36', 'e37', 'e38', 'e39']);
  await panel.anchor.locator('.distance').click();
  await expect(panel.details).toContainText(lineOf(30));
  await expect(panel.details).toContainText('The line itself says 2021-01-01T09:30:00.000Z');
  await panel.openDrawer('View');
  await panel.input('Lines as stored').check();
  await expect(panel.anchor.locator('.text')).toHaveText(lineOf(30));

  await frontEnd.closeRow(page, 0);
  await page.getByRole('button', { name: 'Every hit' }).click();
  await expect(new PanelDriver(page, 'Every hit').root.locator('[data-hit-id=e30]')).toContainText(lineOf(30));
});

test('a value is chosen by a click, a selection or the keys', async ({ page, panel, openContext }) => {
  await openContext({ docs }, 'e30');
  await panel.shows(ids(25, 35));
  expect(await panel.grid.evaluate((grid) => grid.scrollHeight - grid.clientHeight), 'tags make no row taller').toBe(0);
  const find = panel.button('Find this value');
  const path = await placeOf(panel.row('e32').locator('.text'), '/cart/32');
  await page.mouse.click(path.x, path.y);
  await expect(panel.details).toBeVisible();
  await page.keyboard.press('Enter');
  await expect(panel.details, 'Enter closes what a click opened').toBeHidden();
  await expect(panel.input('Field')).toHaveValue('');
  await find.click();
  await expect(panel.input('Field')).toHaveValue('<method> "<value>"');
  await expect(panel.values.first()).toHaveAttribute('data-value', '/cart/28');
  await expect(panel.values.first()).toContainText('same thread');
  await expect(panel.row('e28').locator('.field')).toHaveText('/cart/28');

  const state = await placeOf(panel.row('e31').locator('.text'), '200 OK');
  await page.mouse.move(state.left + 1, state.y);
  await page.mouse.down();
  await page.mouse.move(state.left + (state.right - state.left) / 2, state.y);
  await page.mouse.up();
  await find.click();
  await expect(panel.input('Field')).toHaveValue('Completed <value>');

  await panel.grid.focus();
  for (const key of ['.', 'ArrowDown', 'v', 'v', 'v']) await page.keyboard.press(key);
  await expect(panel.row('e29').locator('.find-value mark')).toHaveText('c-29');
  await page.keyboard.press('Enter');
  await expect(panel.input('Field')).toHaveValue('Reading cart <value>');

  await panel.anchor.locator('.distance').click();
  await panel.details.getByText('node-1').click();
  await find.click();
  await expect(panel.input('Field')).toHaveValue('host.name');

  await panel.details.getByRole('button', { name: 'Copy message' }).focus();
  await page.keyboard.press('V');
  await expect(panel.details.locator('.find-value mark')).toHaveText('empty');
  await page.keyboard.press('Enter');
  await expect(panel.input('Field')).toHaveValue(/is <value>$/);
});

test('repeats fold when asked, and stay folded', async ({ page, panel, openContext }) => {
  const copies = Array.from({ length: 40 }, (_, n) => entry(`copy${n}`, 20_500, { message: 'failed' }));
  await openContext({ docs: [...series(40), ...copies] }, 'copy7');
  await expect(panel.status).toContainText('This entry is stored 40 times.');
  await panel.button('Fold repeats').click();
  const folded = [...ids(16, 20), 'copy7', ...ids(21, 25)];
  await panel.shows(folded);
  await expect(panel.anchor).toContainText('× 40');
  await page.reload();
  await panel.shows(folded);
  await panel.openDrawer('View');
  await panel.input('Fold repeats').uncheck();
  await expect(panel.row('e20')).toHaveCount(0);
});

test('Find keeps the matching entries, or leaves them out', async ({ panel, openContext }) => {
  await openContext({ docs }, 'e30');
  await panel.shows(ids(25, 35));
  await panel.input('Find').fill('empty');
  await panel.button('Only matching entries').click();
  await panel.shows(ids(10, 50, 4));
  await expect(panel.status).toContainText('10 neighbours matching Find');
  await panel.input('Find').fill('-reading -completed');
  await panel.shows(ids(20, 40, 2));
  await panel.input('Find').press('Escape');
  await panel.shows(ids(25, 35));
});

test('in the full window, either end loads more and the reader keeps the place', async ({
  page,
  panel,
  openContext,
}) => {
  await openContext({ docs: series(400) }, 'e200');
  await panel.shows(ids(195, 205));
  await panel.button('Full window').click();
  await panel.anchor.hover();
  await page.mouse.wheel(0, 100);
  await expect(panel.grid).toHaveAttribute('aria-rowcount', '62');
  await panel.idle();
  const topOf = async (id) => (await panel.row(id).boundingBox())?.y;
  await panel.grid.evaluate((grid) => grid.scrollTo(0, 200));
  await expect.poll(() => panel.grid.evaluate((grid) => grid.scrollTop)).toBe(200);
  const gridTop = (await panel.grid.boundingBox()).y;
  await page.mouse.wheel(0, -200);
  await expect(panel.grid).toHaveAttribute('aria-rowcount', '112');
  await panel.idle();
  await expect.poll(() => topOf('e205')).toBe(gridTop);
  await panel.grid.evaluate((grid) => grid.scrollTo(0, grid.scrollHeight));
  await expect(panel.grid).toHaveAttribute('aria-rowcount', '162');
  await expect(panel.row('e145')).toBeInViewport();
});
