// What the panel keeps, and what it reads again, as the user goes on.

import { PanelDriver } from '../../tools/drivers/panel';
import { gate } from '../../tools/drivers/proxy';
import { entry, ids, RANGE, series } from '../support/entries';
import { expect, test } from '../support/journey-fixtures';

const withUsers = (count) => series(count, (n) => (n % 2 ? {} : { user: `u${n}x` }));

test('a Refresh that waits says that the rows are old, and outlasts Cancel and a changed count', async ({
  engine,
  relay,
  panel,
  openContext,
}) => {
  const { index } = await openContext({ docs: series(60) }, 'e30');
  await panel.shows(ids(25, 35));
  await engine.load(index, [entry('late', 30_500)]);
  relay.intercept = ({ isSearch }) => (isSearch ? gate().opened : undefined);
  await panel.button('Refresh').click();
  await expect(panel.status).toContainText(/Waiting for new rows… These rows are old: they were read at \d\d:/);
  await panel.type('Older', 2);
  await panel.button('Cancel').click();
  await expect(panel.status).toContainText('Cancelled. These rows are old');
  await panel.openDrawer('Export');
  expect(await panel.copied(() => panel.button('Copy as Markdown').click())).toContain('These rows are old');
  relay.intercept = undefined;
  await panel.button('Retry').click();
  await panel.shows([...ids(28, 30), 'late', ...ids(31, 34)]);
});

test('a field is applied on leaving its box, and its checkbox is remembered', async ({ page, panel, openContext }) => {
  await openContext({ docs: withUsers(60) }, 'e31');
  await panel.input('Field').fill('user');
  await panel.input('Only entries with this field').check();
  const rows = [...ids(22, 30, 2), 'e31', ...ids(32, 40, 2)];
  await panel.shows(rows);
  await page.reload();
  await panel.shows(rows);
});

test('Find looks in the fields that a long window does not show', async ({ panel, openContext }) => {
  await openContext({ docs: withUsers(1200) }, 'e1100');
  await panel.set({ Older: 1000 });
  await panel.input('Find').fill('u204x');
  await expect(panel.root).toContainText(/1 match(?! so far)/);
  await expect(panel.row('e204')).toBeInViewport();
});

test('the reader keeps their place when a line is hidden, or repeats are folded', async ({ panel, openContext }) => {
  const messageOf = (n) => (n % 10 === 0 ? `order ${n}` : n % 10 < 5 ? 'health check' : 'polling');
  await openContext({ docs: series(3000, (n) => ({ message: messageOf(n) })) }, 'e2990');
  await panel.set({ Older: 400 });
  await panel.grid.evaluate((grid) => grid.scrollTo(0, (2995 - 2702) * 22));
  await panel.row('e2701').click();
  await panel.button('Hide entries like this').click();
  await expect(panel.row('e2701')).toHaveCount(0);
  await panel.idle();
  await expect(panel.row('e2700')).toBeInViewport();
  await panel.grid.evaluate((grid) => grid.scrollBy(0, -44));
  await expect(panel.row('e2706')).toBeInViewport();
  await panel.openDrawer('View');
  await panel.input('Fold repeats').check();
  await panel.idle();
  await expect(panel.row('e2700')).toBeInViewport();
});

test('lowering one side of the full window leaves the other as it is', async ({ page, panel, openContext }) => {
  await openContext({ docs: series(600) }, 'e300');
  await panel.button('Full window').click();
  await panel.set({ Older: 200 });
  await panel.grid.evaluate((grid) => grid.scrollTo(0, 2000));
  await expect(panel.row('e210')).toBeInViewport();
  await panel.set({ Older: 5 });
  for (let frame = 0; frame < 4; frame++) await page.evaluate(() => new Promise(requestAnimationFrame));
  await expect(panel.input('Newer')).toHaveValue('5');
  await panel.shows(ids(295, 305));
});

test('Every hit stops at a cluster that answers 429, and goes on at Retry', async ({ page, relay, logs }) => {
  const { view } = await logs.create({ docs: series(60) });
  await page.goto(relay.urls.discoverUrl(view, RANGE));
  relay.intercept = ({ isSearch }) => (isSearch ? { status: 429, body: '{"message":"Slow down"}' } : undefined);
  await page.getByRole('button', { name: 'Every hit' }).click();
  const table = new PanelDriver(page, 'Every hit');
  await expect(table.alert).toContainText('too busy');
  await expect(table.status).toContainText('stopped');
  expect(relay.searches, 'four rounds, of which one is tried twice more').toHaveLength(6);
  relay.intercept = undefined;
  await table.button('Retry').click();
  await expect(table.status).toHaveText('50 of 50 hits looked up');
});
