// Clusters and data views that are set up otherwise than ours.

import { entry, ids, RANGE, series } from '../support/entries';
import { expect, STAND_IN, test } from '../support/journey-fixtures';

const docs = [...series(60), { id: 'far', source: { '@timestamp': '2020-01-01T00:00:00Z', seldom: 'logged' } }];

test.describe('Amazon OpenSearch Serverless', STAND_IN, () => {
  test.use({ flavour: 'kibana-7.4' });

  test('replies that count no shards still give rows, and an empty side', async ({ relay, panel, openContext }) => {
    relay.intercept = async (passing) => {
      if (!passing.isSearch) return undefined;
      const { responses } = JSON.parse((await passing.forward()).body);
      const _shards = { total: 0, successful: 0, skipped: 0, failed: 0 };
      const body = JSON.stringify({ responses: responses.map((response) => ({ ...response, _shards })) });
      return { status: 200, headers: { 'content-type': 'application/json' }, body };
    };
    await openContext({ docs }, 'e59');
    await panel.shows(ids(54, 59));
    await expect(panel.root).toContainText('No newer entries');
    await expect(panel.alert).toHaveCount(0);
  });
});

for (const flavour of ['kibana-7.4', 'kibana-8.12'])
  test.describe(flavour, STAND_IN, () => {
    test.use({ flavour });

    test('a data view keeps its fields when one part matches nothing', async ({ page, frontEnd, logs, panel }) => {
      const { view } = await logs.create({ docs });
      const wider = await logs.addView({ ...view, id: `${view.id}-wider`, title: `${view.title},absent-*` });
      await page.goto(frontEnd.contextUrl(wider, 'e30'));
      await panel.shows(ids(25, 35));
      await panel.input('Field').fill('seld');
      await expect(panel.root.getByRole('option', { name: 'seldom' })).toBeVisible();
    });
  });

test('a field list that cannot be read is reported', STAND_IN, async ({ relay, panel, openContext }) => {
  relay.intercept = async ({ path }) =>
    path.includes('_fields_for_wildcard') ? { status: 403, headers: {}, body: '{}' } : undefined;
  await openContext({ docs }, 'e30');
  await panel.shows(ids(25, 35));
  await panel.input('Field').fill('seld');
  await expect(panel.alert).toContainText('The list of fields could not be read');
});

test('so is one that only a search needed', STAND_IN, async ({ relay, panel, openContext }) => {
  relay.intercept = async ({ path }) =>
    path.includes('_fields_for_wildcard') ? { status: 500, headers: {}, body: '{}' } : undefined;
  await openContext({ docs: series(60, (n) => ({ host: { name: `h${n % 2}` } })) }, 'e30');
  await panel.shows(ids(25, 35));
  await expect(panel.alert).toHaveCount(0);
  await panel.set({ 'Same as this entry': 'host.name' });
  await panel.shows(ids(20, 40, 2));
  await expect(panel.alert).toContainText('list of fields could not be read');
  await panel.button(/^Remove same/).click();
  await panel.shows(ids(25, 35));
  await expect(panel.alert, 'these rows did not need it').toHaveCount(0);
  await panel.set({ 'Same as this entry': 'host.name' });
  await expect(panel.alert).toContainText('list of fields could not be read');
  relay.intercept = undefined;
  await panel.button('Retry').click();
  await expect(panel.alert).toHaveCount(0);
});

test.describe('Kibana 8.12', () => {
  test.use({ flavour: 'kibana-8.12' });

  test('a data view of hidden indices has their fields', STAND_IN, async ({ page, frontEnd, logs, panel }) => {
    const { view } = await logs.create({ docs, settings: { hidden: true } });
    const withHidden = await logs.addView({ ...view, id: `${view.id}-hidden`, allowHidden: true });
    await page.goto(frontEnd.discoverUrl(withHidden, RANGE));
    await frontEnd.openRow(page, 9);
    await panel.shows(ids(45, 55));
    await panel.input('Field').fill('seld');
    await expect(panel.root.getByRole('option', { name: 'seldom' })).toBeVisible();
  });

  test('a dashboard’s ES|QL row is found in a batch', STAND_IN, async ({ page, frontEnd, logs, panel }) => {
    const { index } = await logs.create({ docs: series(20) });
    await page.goto(frontEnd.dashboardUrl(`FROM ${index}`, RANGE));
    await frontEnd.openRow(page, 2);
    await panel.shows(ids(12, 19));
  });
});

test.describe('Kibana 9.4', () => {
  test.use({ flavour: 'kibana-9.4' });

  test('the entries of each opened group have neighbours', STAND_IN, async ({ page, frontEnd, logs, panel }) => {
    const { index } = await logs.create({ docs: series(20, (n) => ({ pod: n % 2 ? 'odd' : 'even' })) });
    await page.goto(frontEnd.esqlUrl(`FROM ${index} | STATS n = COUNT(*) BY pod`));
    for (const pod of ['odd', 'even']) await page.getByRole('button', { name: `Open group ${pod}` }).click();
    for (const [position, anchor] of ['e19', 'e18'].entries()) {
      await page.locator('.si-saved-search').nth(position).getByLabel('Toggle dialog').first().click();
      await expect(panel.anchor).toHaveAttribute('data-doc-id', anchor);
      await frontEnd.closeRow(page);
    }
    await page.goto(frontEnd.esqlUrl(`FROM ${index} | STATS n = COUNT(*)`));
    await frontEnd.openRow(page, 0);
    await expect(panel.status).toContainText('an aggregate of many entries');
  });

  test('a stream’s view and a subquery name their indices', STAND_IN, async ({ page, frontEnd, logs, panel }) => {
    const { indices } = await logs.create({ docs: series(10), moreIndices: [{ docs: series(20).slice(10) }] });
    await page.goto(frontEnd.esqlUrl(`FROM $.${indices[0]},(FROM ${indices[1]})`));
    await frontEnd.openRow(page, 9);
    await panel.shows(ids(5, 15));
  });

  test('the menu’s pager tells twins apart', STAND_IN, async ({ page, frontEnd, logs, panel }) => {
    const twins = ['a', 'b'].map((id) => entry(id, 0, { message: 'same' }));
    const { index } = await logs.create({ docs: twins });
    await page.goto(frontEnd.esqlUrl(`FROM ${index} METADATA _id, _index`));
    await frontEnd.openRow(page, 0);
    await expect(panel.anchor).toHaveAttribute('data-doc-id', 'a');
    await frontEnd.nextInFlyout(page);
    await expect(panel.anchor).toHaveAttribute('data-doc-id', 'b');
  });

  test('a press on that pager starts the search', STAND_IN, async ({ page, frontEnd, logs, panel, relay }) => {
    const { view } = await logs.create({ docs });
    await page.goto(relay.urls.discoverUrl(view, RANGE));
    await frontEnd.openRow(page, 9);
    await panel.shows(ids(45, 55));
    await page.getByLabel('Next page').first().hover();
    await page.mouse.down();
    await expect.poll(() => relay.searches.map(({ body }) => body).join()).toContain('"e49"');
    await page.mouse.up();
    await panel.shows(ids(44, 54));
  });
});
