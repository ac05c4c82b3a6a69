// Each generation of Kibana, as the stand-in imitates it.

import { longInteger } from '../../src/entries/json';
import { PanelDriver } from '../../tools/drivers/panel';
import { FLAVOUR_NAMES } from '../../tools/stand-in/start';
import { ids, RANGE, series } from '../support/entries';
import { expect, STAND_IN, test } from '../support/journey-fixtures';

const docs = series(40, (n) => ({ odd: n % 2 === 1 }));

for (const flavour of FLAVOUR_NAMES) {
  test(
    `${flavour}: context page, opened row, every hit and single document`,
    STAND_IN,
    async ({ page, standIn, logs, panel }) => {
      const frontEnd = await standIn({ flavour });
      const { view, index } = await logs.create({ docs });
      const isInline = () => expect(page.locator('[data-vicinity][data-docked]')).toHaveCount(0);

      await page.goto(frontEnd.contextUrl(view, 'e21', { filters: [{ field: 'odd', value: true }] }));
      await panel.shows(ids(11, 31, 2));
      await isInline();

      await page.goto(frontEnd.discoverUrl(view, { ...RANGE, query: 'odd:true' }));
      await new PanelDriver(await frontEnd.openRow(page, 4)).shows(ids(26, 36));
      await isInline();
      await frontEnd.closeRow(page);
      await page.getByRole('button', { name: 'Every hit' }).click();
      await expect(new PanelDriver(page, 'Every hit').status).toHaveText('20 of 20 hits looked up');

      await page.goto(frontEnd.documentUrl(view, index, 'e7'));
      await panel.shows(ids(2, 12));
      await isInline();
    },
  );
}

for (const flavour of ['kibana-7.10', 'kibana-8.12'] as const) {
  test(
    `${flavour} with every selector missing: the panel docks and works`,
    STAND_IN,
    async ({ page, standIn, logs, panel }) => {
      const frontEnd = await standIn({ flavour, selectors: false });
      const { view } = await logs.create({ docs });
      await page.goto(frontEnd.contextUrl(view, 'e20'));
      await panel.set({ Older: 7 });
      await panel.shows(ids(13, 25));
      await expect(page.locator('[data-vicinity]')).toHaveAttribute('data-docked');

      await page.goto(frontEnd.discoverUrl(view, RANGE));
      await frontEnd.openRow(page, 1);
      await panel.shows(ids(31, 39));
      await expect(panel.anchor).toBeInViewport();
      expect(await page.locator('body').evaluate((body) => body.outerHTML)).not.toMatch(
        / data-test-subj|<doc-|kbn|eui|kibana-body/,
      );
    },
  );
}

test('a flyout with no links is read from its table of fields', STAND_IN, async ({ page, frontEnd, logs, panel }) => {
  const { view } = await logs.create({ docs });
  await using _script = await page.addInitScript(() => {
    const strip = () => {
      for (const link of document.querySelectorAll('a[href*="/app/r?"]')) link.removeAttribute('href');
    };
    new MutationObserver(strip).observe(document, { subtree: true, childList: true, attributes: true });
  });
  await page.goto(frontEnd.discoverUrl(view, RANGE));
  await frontEnd.openRow(page, 6);
  await panel.shows(ids(28, 38));
  await frontEnd.nextInFlyout(page);
  await panel.shows(ids(27, 37));
});

test('a runtime field is shown like any other', async ({ page, frontEnd, standIn, es8, logs, panel }) => {
  test.skip(!frontEnd.isStandIn && !frontEnd.version.startsWith('8.'), 'Runtime fields need Kibana 8');
  const host = frontEnd.isStandIn ? await standIn({ flavour: 'kibana-8.12', engineUrl: es8.url }) : frontEnd;
  // With no script, the runtime field reads the stored text as a number. Only then does "07" equal 7.
  const { view } = await logs.create({
    engine: frontEnd.isStandIn ? es8 : undefined,
    docs: series(30, (n) => ({ raw: { code: n % 3 ? '1' : n % 2 ? '07' : '7' } })),
    properties: { raw: { type: 'object', enabled: false } },
    runtimeFields: { 'raw.code': { type: 'long' } },
  });
  await page.goto(host.contextUrl(view, 'e15'));
  await panel.set({ Field: 'raw.code', 'Same as this entry': 'raw.code' });
  await panel.shows(ids(0, 27, 3));
  await expect(panel.anchor.locator('.field')).toHaveText('7');
  await panel.button(/^Remove same raw/).click();
  await panel.set({ Older: 100 });
  await expect(panel.row('e3').locator('.field'), 'in a long window too').toHaveText('7');
});

test('a scripted field is shown like any other', async ({ frontEnd, panel, openContext }) => {
  test.skip(frontEnd.isStandIn || !frontEnd.version.startsWith('6.'), 'Only the Elasticsearch 6 zip has scripting');
  const scriptedFields = { twice: { script: "doc['n'].value * 2", type: 'number' } };
  await openContext({ docs: series(3, (n) => ({ n })), scriptedFields }, 'e1');
  await panel.set({ Field: 'twice' });
  await expect(panel.rows.locator('.field')).toHaveText(['4', '2', '0']);
});

test(
  'with a long-numerals route, searches are batched until a reply would lose digits',
  STAND_IN,
  async ({ page, standIn, logs }) => {
    const frontEnd = await standIn({ flavour: 'osd-3' });
    // With no doc values, only that route can give the digits.
    const { view } = await logs.create({
      docs: series(100, (n) => (n === 70 ? { raw: { id: longInteger('9007199254740993') } } : {})),
      properties: { raw: { type: 'object', enabled: false } },
    });
    const routes = [];
    await page.goto(frontEnd.discoverUrl(view, { ...RANGE, query: '_id:(e10 OR e70)' }));
    await frontEnd.toggleOf(page, 0);
    page
      .context()
      .on('request', (request) => request.method() === 'POST' && routes.push(request.url().split('/').at(-1)));

    await new PanelDriver(await frontEnd.openRow(page, 1)).shows(ids(5, 15));
    expect(new Set(routes)).toEqual(new Set(['_msearch']));
    const panel = new PanelDriver(await frontEnd.openRow(page, 0));
    await panel.set({ Field: 'raw.id' });
    await expect(panel.anchor.locator('.field')).toHaveText('9007199254740993');
  },
);
