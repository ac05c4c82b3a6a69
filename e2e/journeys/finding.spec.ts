// Scope, values, and what is remembered.
import { optionsUrl } from '../../tools/drivers/browser';
import { PanelDriver } from '../../tools/drivers/panel';
import { gate } from '../../tools/drivers/proxy';
import { entry, ids, series } from '../support/entries';
import { expect, test } from '../support/journey-fixtures';

const ORDER = '72330e75-125e-4f5e-a858-eb9ba89727f8';
const hosts = series(60, (n) => ({ host: { name: `h${(n % 2) + 1}` }, pid: n % 3, log: { level: 'info' } }));

test('a saved scope takes each anchor’s own value, and is off where the anchor lacks it', async ({
  page,
  relay,
  panel,
  openContext,
}) => {
  const { view } = await openContext({ docs: [...hosts, entry('bare', 30_500)] }, 'e30');
  await panel.idle();
  await panel.input('Same as this entry').click();
  await expect(panel.root.getByRole('option').first()).toHaveText('host h1');
  await panel.root.getByRole('option').first().click();
  await panel.shows(ids(20, 40, 2));

  await page.goto(relay.urls.contextUrl(view, 'e31'));
  await page.reload();
  await panel.shows(ids(21, 41, 2));

  await page.goto(relay.urls.contextUrl(view, 'bare'));
  await panel.shows([...ids(26, 30), 'bare', ...ids(31, 35)]);
  await panel.button('Remove same host.name is off: this entry lacks it').click();
  await expect(panel.button(/^Remove/)).toHaveCount(0);
});

test('each view keeps its own choices, with no log content, until it is forgotten', async ({
  context,
  page,
  frontEnd,
  logs,
  panel,
}) => {
  const [x, y] = [await logs.create({ docs: hosts }), await logs.create({ docs: hosts })];
  const open = async ({ view }) => {
    await page.goto(frontEnd.contextUrl(view, 'e30'));
    await page.reload();
  };
  await open(x);
  await panel.openDrawer('View');
  await panel.set({
    Field: 'message',
    Older: 2,
    Newer: 1,
    'Same as this entry': 'pid',
    'Add a column': 'host.name',
    'Break ties by': 'pid',
  });
  await open(y);
  await panel.set({ 'Same as this entry': 'host.name.keyword' });
  await open(x);
  await panel.shows(ids(24, 33, 3));
  await expect(panel.row('e27').locator('.field')).toHaveText(['line e27', 'h2']);
  await open(y);
  await panel.shows(ids(20, 40, 2));

  const options = await context.newPage();
  await options.goto(optionsUrl(context));
  await expect(options.getByRole('list', { name: 'Saved views' })).toContainText(
    'message · also host.name · 2 older · 1 newer · same pid · ties by pid',
  );
  expect(JSON.stringify(await options.evaluate(() => chrome.storage.local.get(null)))).not.toMatch(/h1|h2|line e|"e30/);
  await options.getByRole('button', { name: `Forget ${y.view.title}` }).click();
  await expect(options.getByRole('button', { name: /^Forget/ })).toHaveCount(1);
  await page.reload();
  await panel.shows(ids(25, 35));
});

test('a reply for an earlier scope never shows', async ({ relay, panel, openContext }) => {
  await openContext({ docs: hosts }, 'e30');
  await panel.shows(ids(25, 35));
  const [held, earlier] = [gate(), [...relay.seen]];
  const isForH1 = (passing) => passing.isSearch && passing.body.includes('"h1"') && !earlier.includes(passing);
  relay.intercept = (passing) => (isForH1(passing) ? held.opened : undefined);
  await panel.row('e31').click();
  await panel.button('Centre on this entry').click();
  await panel.button('Back').click();
  await panel.type('Same as this entry', 'host');
  await expect.poll(() => relay.seen.some(isForH1)).toBe(true);
  await panel.button(/^Remove same host/).click();
  await panel.row('e31').click();
  await panel.button('Centre on this entry').click();
  await panel.type('Same as this entry', 'host');
  await panel.shows(ids(21, 41, 2));
  held.open();
  await expect.poll(() => relay.seen.filter(isForH1).every(({ wasAbandoned }) => wasAbandoned)).toBe(true);
  await panel.shows(ids(21, 41, 2));
});

test('naming a field gives its value, and the checkbox only filters the rows', async ({ panel, openContext }) => {
  await openContext({ docs: series(20, (n) => (n === 6 ? { user: 'ann' } : {})) }, 'e10');
  await panel.button('user').click();
  await panel.set({ Older: 3, Newer: 0 });
  await panel.shows(ids(7, 10));
  await expect(panel.values).toHaveText([/^annNearest only: close in time only · 4 s older/]);
  await panel.input('Only entries with this field').check();
  await panel.shows(['e6', 'e10']);
  await expect(panel.values).toHaveAttribute('data-value', 'ann');
  await expect(panel.root).toContainText('No more within 24 hours');
  await panel.button('Look further').click();
  await expect(panel.root).toContainText('No more within 30 d');
});

test('noise can be hidden, and values read from inside the text', async ({ panel, openContext }) => {
  const messageOf = (n) =>
    n % 10 ? `GET /health took ${n}ms` : `cart of user u${n} failed, cart_id="c ${n}" {"sku":{"id":${n}}}`;
  await openContext({ docs: series(101, (n) => ({ message: messageOf(n) })) }, 'e50');
  await panel.row('e49').click();
  await panel.button('Hide entries like this').click();
  await panel.shows(ids(0, 100, 10));
  await panel.button(/^Remove hidden/).click();

  await panel.input('Field').fill('cart');
  await panel.root.getByRole('option', { name: 'message:cart_id' }).click();
  await panel.input('Only entries with this field').check();
  await panel.shows(ids(0, 100, 10));
  for (const [field, value] of [
    ['cart_id', 'c 40'],
    ['message.sku.id', '40'],
    ['cart of user <value> failed', 'u40'],
  ]) {
    await panel.set({ Field: field });
    await expect(panel.row('e40').locator('.field')).toHaveText(value);
  }
});

test('ranks values by evidence, shows their rows, and searches Discover for one', async ({
  context,
  panel,
  openContext,
}) => {
  const special = {
    20: { user: 'user-77 "x"', order: ORDER },
    21: { user: 'user-77 "x"', message: 'second sighting' },
    48: { user: 'near', service: { name: 'cart' } },
    50: { message: `order ${ORDER} failed` },
  };
  await openContext({ docs: series(100, (n) => special[n]) }, 'e50');
  await panel.set({ Field: 'user' });
  await expect(panel.values).toHaveText([
    /^user-77 "x"Linked: shares order 72330e75… with this entry · 30 s older/,
    /^nearclose in time only · 2 s older/,
  ]);
  const colourOf = (part) => part.locator('.swatch').getAttribute('data-colour');
  expect(await colourOf(panel.row('e48'))).toBe(await colourOf(panel.values.nth(1)));

  await panel.button('user-77 "x"').click();
  await expect(panel.details).toContainText('line e20');

  const [discover] = await Promise.all([
    context.waitForEvent('page'),
    panel.values.first().getByRole('link', { name: 'Search in Discover' }).click(),
  ]);
  await discover.getByRole('button', { name: 'Every hit' }).click();
  const hits = new PanelDriver(discover, 'Every hit').root.locator('[data-hit-id]');
  await expect(hits).toContainText(['second sighting', 'line e20']);
  await expect(hits).toHaveCount(2);
});
