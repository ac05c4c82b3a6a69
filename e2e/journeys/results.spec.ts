// ES|QL rows on Kibana 9.2, as read from its source.
import { entry, ids, RANGE, series } from '../support/entries';
import { expect, STAND_IN, test } from '../support/journey-fixtures';

test.use({ flavour: 'kibana-9.2' });

const many = Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`z${n}`, 'same']));
const tab = (page, name) => page.getByRole('tab', { name });

test(
  'a row is found from Log overview, and kept through the other tabs',
  STAND_IN,
  async ({ page, frontEnd, logs, panel }) => {
    const located = { ...many, place: { lat: 51.5, lon: -0.125 } };
    const docs = [...series(20, () => located), entry('twin', 19_000, { ...located, message: '{"said":"twin"}' })];
    const { index } = await logs.create({ docs, properties: { place: { type: 'geo_point' } } });
    await page.goto(frontEnd.esqlUrl(`SET time_zone = "Z"; FROM ${index}`));
    await frontEnd.openRow(page, 9);
    await panel.shows(ids(6, 16));
    expect((await page.locator('.si-overview').boundingBox()).height, 'it keeps some room').toBeGreaterThanOrEqual(340);

    await tab(page, 'Table').click();
    await page.getByRole('button', { name: 'Next fields' }).click();
    await expect(page.locator('[data-test-subj=tableDocViewRow-message]')).toHaveCount(0);
    await panel.shows(ids(6, 16));
    await page.getByLabel('Search field names').fill('z1');
    await panel.shows(ids(6, 16));
    await tab(page, 'JSON').click();
    await panel.shows(ids(6, 16));

    await frontEnd.nextInFlyout(page);
    await expect(panel.status).toHaveText(
      'This tab does not say which row this is. Open its Log overview or Table tab.',
    );
    await tab(page, 'Log overview').click();
    await panel.shows(ids(5, 15));

    for (const position of [0, 1]) {
      await frontEnd.openRow(page, position);
      const isTwin = (await page.locator('.si-overview').textContent()).includes('twin');
      await expect(panel.anchor).toHaveAttribute('data-doc-id', isTwin ? 'twin' : 'e19');
    }
  },
);

test('on a dashboard a row is found in its own panel’s results', STAND_IN, async ({ page, frontEnd, logs, panel }) => {
  const first = await logs.create({ docs: series(20) });
  const second = await logs.create({ docs: series(20).map((_, n) => entry(`x${n}`, n * 1000 + 500)) });
  const queries = [first.index, second.index].map((index) => `FROM ${index}`);
  await page.goto(frontEnd.dashboardUrl([...queries, `${queries[0]} | STATS n = COUNT(*)`].join('~'), RANGE));
  const open = (position) => page.locator('.si-saved-search').nth(position).getByLabel('Toggle dialog').first().click();
  for (const [position, anchor] of ['e19', 'x19'].entries()) {
    await open(position);
    await expect(panel.anchor).toHaveAttribute('data-doc-id', anchor);
    await frontEnd.closeRow(page);
  }
  await open(2);
  await tab(page, 'Table').click();
  await expect(panel.status).toContainText('knows of no search that this entry came from');
  await expect(panel.button('Reload the page')).toHaveCount(0);
});
