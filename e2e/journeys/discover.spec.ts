// The opened row, and the other ways to look without leaving Discover.
import { disableAllSites, enableSite } from '../../tools/drivers/browser';
import { PanelDriver } from '../../tools/drivers/panel';
import { entry, ids, RANGE, series, T0 } from '../support/entries';
import { expect, STAND_IN, test } from '../support/journey-fixtures';

const docs = series(60, (n) => ({ level: n % 10 === 0 ? 'error' : 'info' }));

test('an opened row shows its neighbours, whatever Discover’s query, filters and time range', async ({
  page,
  frontEnd,
  relay,
  logs,
}) => {
  const { view } = await logs.create({ docs });
  const range = { from: '2024-03-05T10:00:19.500Z', to: '2024-03-05T10:00:40.500Z' };
  await page.goto(
    relay.urls.discoverUrl(view, { ...range, query: 'level:error', filters: [{ field: 'level', value: 'error' }] }),
  );
  const first = new PanelDriver(await frontEnd.openRow(page, 0));
  await first.shows(ids(35, 45));
  expect(
    relay.seen.filter(({ isOurs, isTimeline }) => isOurs && !isTimeline),
    'one request, since Discover has the time',
  ).toHaveLength(1);
  expect(relay.searches[0].body).not.toMatch(/"aggs"|"highlight"|"track_total_hits":true/);

  if (frontEnd.hasGrid) {
    await frontEnd.nextInFlyout(page);
    await first.shows(ids(25, 35));
    await frontEnd.previousInFlyout(page);
  } else {
    await new PanelDriver(await frontEnd.openRow(page, 1)).shows(ids(25, 35));
    await frontEnd.closeRow(page, 1);
  }
  await first.shows(ids(35, 45));
  await frontEnd.closeRow(page, 0);
  await expect(page.locator('[data-vicinity=row]')).toHaveCount(0);
});

test(
  'several rows of a table can be open, one id in two indices included',
  STAND_IN,
  async ({ page, standIn, logs }) => {
    const frontEnd = await standIn({ flavour: 'kibana-7.10' });
    const { view, indices } = await logs.create({
      docs: [entry('same', 0)],
      moreIndices: [{ docs: [entry('same', 1000)] }],
    });
    await page.goto(frontEnd.discoverUrl(view, RANGE));
    const panels = [new PanelDriver(await frontEnd.openRow(page, 1)), new PanelDriver(await frontEnd.openRow(page, 0))];
    for (const [position, panel] of panels.entries()) {
      await panel.shows(['same', 'same']);
      await expect(panel.anchor).toHaveAttribute('data-doc-index', indices[position]);
    }
  },
);

test(
  'fits a 400 px flyout, with the entry’s own fields in reach',
  STAND_IN,
  async ({ page, frontEnd, logs, panel }) => {
    const { view } = await logs.create({ docs });
    await page.goto(frontEnd.discoverUrl(view, RANGE));
    const flyout = await frontEnd.openRow(page, 10);
    await panel.set({ Field: 'level' });
    const [inner, outer] = [await panel.root.boundingBox(), await flyout.boundingBox()];
    expect(outer.width).toBeLessThanOrEqual(420);
    expect(inner.x + inner.width).toBeLessThanOrEqual(outer.x + outer.width);
    expect(await panel.root.evaluate((root) => root.scrollWidth - root.clientWidth)).toBe(0);
    await expect(panel.anchor).toBeInViewport();
    await expect(flyout.locator('[data-test-subj~=kbnDocViewer]')).toBeInViewport();
  },
);

test('collapsed, it sends no search and stays collapsed', async ({ page, frontEnd, relay, logs, panel }) => {
  const { view } = await logs.create({ docs });
  await page.goto(relay.urls.discoverUrl(view, RANGE));
  await frontEnd.openRow(page, 0);
  await panel.shows(ids(54, 59));
  await panel.title.click();
  await page.reload();
  const before = relay.searches.length;
  await frontEnd.openRow(page, 6);
  await expect(panel.title).toHaveAttribute('aria-expanded', 'false');
  await panel.title.click();
  await panel.shows(ids(48, 58));
  expect(relay.searches.length - before, 'only the search made on reopening').toBe(1);
});

test('a view with no time field says why there are no neighbours', async ({ page, frontEnd, logs, panel }) => {
  const { view } = await logs.create({ docs: [{ id: 'a', source: { message: 'timeless' } }], timeField: null });
  await page.goto(frontEnd.discoverUrl(view, RANGE));
  await frontEnd.openRow(page, 0);
  await expect(panel.status).toContainText('has no time field');
});

test('a site enabled after the page loaded offers a reload', async ({ context, page, frontEnd, logs, panel }) => {
  const { view } = await logs.create({ docs });
  await disableAllSites(context);
  await page.goto(frontEnd.discoverUrl(view, RANGE));
  await frontEnd.openRow(page, 0);
  await enableSite(context, frontEnd.url);
  await page.bringToFront();
  await expect(panel.status).toContainText('missed this page’s search');
  await Promise.all([page.waitForEvent('load'), panel.button('Reload the page').click()]);
  await frontEnd.openRow(page, 0);
  await panel.shows(ids(54, 59));
});

test('goes to a pasted time, says how it read it, and limits the window by time', async ({
  page,
  frontEnd,
  logs,
  panel,
}) => {
  const { view } = await logs.create({ docs });
  await page.goto(frontEnd.discoverUrl(view, { ...RANGE, query: 'level:error' }));
  await page.getByRole('button', { name: 'Go to time' }).click();
  const goTo = async (typed) => {
    await page.getByLabel('Time', { exact: true }).fill(typed);
    await page.keyboard.press('Enter');
  };
  await goTo(`[${T0 + 20_500}, 7]`);
  await expect(page.getByText('Read as 2024-03-05 10:00:20.500 UTC (epoch milliseconds)')).toBeVisible();
  await panel.shows(ids(16, 25));
  await expect(panel.root.locator('[aria-current=time]')).toContainText('this time');

  await goTo('03/05/2024');
  await expect(page.getByRole('alert').filter({ hasText: 'ambiguous' })).toBeVisible();
  await goTo('10:00:30,500');
  await panel.shows(ids(26, 35));

  await panel.openDrawer('View');
  await panel.set({ Within: '3 s', Newer: 2 });
  await panel.shows(ids(28, 32));
  await expect(panel.root.locator('[data-edge]')).toContainText(['Stopped at the count of 2', 'No more within 3 s']);
});

test('looks in another data view around the anchor’s time, and comes back', async ({ page, frontEnd, logs, panel }) => {
  const other = await logs.create({
    timeField: 'ts',
    docs: [29_900, 30_100].map((ms, n) => ({ id: `db${n}`, source: { ts: T0 + ms, query: `select ${n}` } })),
  });
  const { view } = await logs.create({ docs });
  await page.goto(frontEnd.discoverUrl(view, { ...RANGE, query: 'level:error' }));
  await frontEnd.openRow(page, 2);
  await panel.set({ Field: 'level' });
  await panel.openDrawer('View');
  await panel.input('Look in another data view').selectOption(other.view.id);
  await panel.shows(['db0', 'db1']);
  await expect(panel.row('db0')).toContainText(/100 ms.*query=select 0/);
  await panel.button('Back').click();
  await panel.shows(ids(25, 35));
  await expect(panel.input('Field')).toHaveValue('level');
});
