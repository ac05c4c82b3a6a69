// The other places where people click a log entry: dashboards, tabs, and the rows of a piped query.
import { PanelDriver } from '../../tools/drivers/panel';
import { entry, ids, RANGE, series } from '../support/entries';
import { expect, STAND_IN, test } from '../support/journey-fixtures';

/** Two data views that hold the same entries e0 to e19. The wider one has others between them. */
async function overlapping(logs) {
  const between = series(19).map((_, n) => entry(`x${n}`, n * 1000 + 500));
  const { view: wide, index } = await logs.create({ docs: series(20), moreIndices: [{ docs: between }] });
  const narrow = await logs.addView({ id: `${wide.id}-narrow`, title: `${index}*`, timeField: '@timestamp' });
  return { wide, narrow };
}
const IN_WIDE = ['x16', 'e17', 'x17', 'e18', 'x18', 'e19'];

test('on a dashboard nothing is sent until a row is opened, which gets its own data view', async ({
  page,
  frontEnd,
  relay,
  logs,
  panel,
}) => {
  const { wide, narrow } = await overlapping(logs);
  await using dashboard = await frontEnd.createDashboard([narrow, wide]);
  await using _script = await page.addInitScript(() => {
    window.replies = 0;
    document.addEventListener('vicinity:copy', ({ detail }) => {
      window.replies += Number(!JSON.parse(detail.split('\n')[0]).url);
    });
  });
  await page.goto(relay.urls.dashboardUrl(dashboard.id, RANGE));
  const tables = page
    .locator('[data-test-subj~=embeddedSavedSearchDocTable], .embPanel, .dashboard-panel')
    .filter({ hasNot: page.locator('[data-test-subj~=embeddedSavedSearchDocTable]') });
  const toggleIn = (position) =>
    tables
      .nth(position)
      .locator(
        'button[data-test-subj^=docTableExpandToggleColumn], td[data-test-subj^=docTableExpandToggleColumn] button',
      )
      .first();
  await expect(toggleIn(0)).toBeVisible();
  await expect(toggleIn(1)).toBeAttached();
  expect([relay.seen.filter(({ isOurs }) => isOurs), await page.evaluate(() => window.replies)]).toEqual([[], 0]);
  await expect(page.locator('[data-vicinity]')).toHaveCount(0);

  await toggleIn(0).click();
  await panel.shows(ids(14, 19));
  await (frontEnd.hasGrid ? frontEnd.closeRow(page) : toggleIn(0).click());
  await toggleIn(1).click();
  await panel.shows(IN_WIDE);
});

test('a dashboard’s table is known with highlighting off', async ({ page, frontEnd, logs, panel }) => {
  const { view } = await logs.create({ docs: series(20) });
  await frontEnd.setSettings({ 'doc_table:highlight': false });
  await using dashboard = await frontEnd.createDashboard([view]);
  await page.goto(frontEnd.dashboardUrl(dashboard.id, RANGE));
  await frontEnd.openRow(page, 0);
  await panel.shows(ids(14, 19));
});

test.describe('Kibana 9', STAND_IN, () => {
  test.use({ flavour: 'kibana-9' });
  const searchFromPage = (page, index, headers) =>
    page.evaluate(
      async ([index, headers]) => {
        const body = JSON.stringify({ params: { index, body: { size: 3, version: true, query: { match_all: {} } } } });
        const all = {
          'content-type': 'application/json',
          'kbn-xsrf': 'page',
          'elastic-api-version': '1',
          'x-elastic-internal-origin': 'Kibana',
          ...headers,
        };
        await (await fetch(new Request('/internal/search/es', { method: 'POST', headers: all, body }))).text();
      },
      [index, headers],
    );

  test('a tab that is returned to sends no search, and its rows keep their data view', async ({
    page,
    frontEnd,
    logs,
    panel,
  }) => {
    const { wide, narrow } = await overlapping(logs);
    for (const [view, tab, rows] of [
      [narrow, 'a', ids(14, 19)],
      [wide, 'b', IN_WIDE],
      [narrow, 'a', ids(14, 19)],
    ]) {
      await page.goto(`${frontEnd.discoverUrl(view, RANGE)}&_tab=(tabId:${tab})`);
      await expect(page.locator('.si-view')).toHaveText(view.title);
      await frontEnd.openRow(page, 0);
      await panel.shows(rows);
      await frontEnd.closeRow(page);
    }
    await page.getByRole('button', { name: 'Every hit' }).click();
    await expect(new PanelDriver(page, 'Every hit').status).toHaveText('20 of 20 hits looked up');
  });

  for (const [how, headers] of [
    ['marked', { 'x-kbn-context': encodeURIComponent('{"child":{"type":"search"}}') }],
    ['unmarked', {}],
  ]) {
    test(`the ${how} search of a table in the flyout does not take the row over`, async ({
      page,
      frontEnd,
      logs,
      panel,
    }) => {
      const { wide, narrow } = await overlapping(logs);
      await page.goto(frontEnd.discoverUrl(narrow, RANGE));
      await frontEnd.openRow(page, 0);
      await panel.shows(ids(14, 19));
      await searchFromPage(page, wide.title, headers);
      await frontEnd.nextInFlyout(page);
      await panel.shows(ids(13, 19));
      expect(
        (await page.locator('.kbnDocViewer__fieldsGrid').boundingBox()).height,
        'its fields keep some room',
      ).toBeGreaterThanOrEqual(340);

      if (how === 'marked') return;
      await frontEnd.removeView(narrow);
      await searchFromPage(page, `${wide.title},more*`, headers);
      await expect(panel.status).toContainText('cannot tell which one this row came from');
      await expect(panel.rows).toHaveCount(0);
    });
  }

  test('an ES|QL row is found by its id, by its columns, or else placed by its time', async ({
    page,
    frontEnd,
    logs,
    panel,
  }) => {
    const docs = [...series(20, () => ({ level: 'info' })), entry('twin', 19_000, { level: 'info' })];
    const { index } = await logs.create({ docs });
    const open = async (rest, position) => {
      await page.goto('about:blank');
      await page.goto(frontEnd.esqlUrl(`FROM ${index}${rest}`));
      await frontEnd.openRow(page, position);
    };
    await open(' METADATA _id, _index | KEEP @timestamp, _id, _index', 9);
    await panel.shows(ids(6, 16));
    await open(' | KEEP @timestamp, message', 0);
    await expect(panel.anchor).toHaveCount(1);
    const first = await panel.anchor.getAttribute('data-doc-id');
    await frontEnd.nextInFlyout(page);
    await expect(panel.anchor).toHaveAttribute('data-doc-id', { e19: 'twin', twin: 'e19' }[first]);

    await open(' | KEEP @timestamp, level', 0);
    await expect(panel.root).toContainText(
      'No single entry matches this row, so these are the entries around its time.',
    );
    await expect(panel.rows).toHaveCount(7);
    await open(' | KEEP message', 0);
    await expect(panel.status).toContainText('This row has no time');
    await open(' | STATS n = COUNT(*)', 0);
    await expect(panel.status).toHaveText('This row is an aggregate of many entries, so it has no neighbours.');
  });
});
