// Clusters and data views that are set up otherwise than ours.

import { ids, series } from '../support/entries';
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
