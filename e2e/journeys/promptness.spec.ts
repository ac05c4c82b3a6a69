// What is sent, and what is drawn, before the user has to wait for it.

import { PanelDriver } from '../../tools/drivers/panel';
import { gate } from '../../tools/drivers/proxy';
import { entry, ids, RANGE, series, timeAt, uuid } from '../support/entries';
import { expect, STAND_IN, test } from '../support/journey-fixtures';

const docs = series(100);
/** Its first row is e59, with enough on both sides to fill a window in one request. */
const range = { ...RANGE, to: timeAt(59_500) };

test('the search leaves while the toggle is down, and only its own row gets the result', async ({
  page,
  frontEnd,
  relay,
  logs,
}) => {
  const { view } = await logs.create({ docs });
  await page.goto(relay.urls.discoverUrl(view, range));
  const press = async (position) => {
    await (await frontEnd.toggleOf(page, position)).hover();
    await page.mouse.down();
  };
  const anchorsAskedFor = () => relay.searches.map(({ body }) => /"values":\["(\w+)"/.exec(body)?.[1]);

  await press(2);
  await expect.poll(anchorsAskedFor).toEqual(['e57']);
  await expect(page.locator('[data-vicinity=row]')).toHaveCount(0);
  await page.mouse.up();
  await new PanelDriver(page).shows(ids(52, 62));
  await frontEnd.closeRow(page, 2);
  expect(anchorsAskedFor(), 'opening and closing send nothing more').toEqual(['e57']);

  await press(1);
  await expect.poll(anchorsAskedFor).toEqual(['e57', 'e58']);
  await page.mouse.move(0, 0);
  await page.mouse.up();
  await (await frontEnd.toggleOf(page, 3)).press('Enter');
  await new PanelDriver(page).shows(ids(51, 61));
  expect(anchorsAskedFor()).toEqual(['e57', 'e58', 'e56']);
});

test('the evidence leaves after the rows’ reply, while the toggle is still down, and once', async ({
  page,
  frontEnd,
  relay,
  logs,
  panel,
}) => {
  const { view } = await logs.create({ docs: series(400, (n) => (n % 2 ? {} : { user: `u${n}` })) });
  await page.goto(relay.urls.discoverUrl(view, { ...RANGE, to: timeAt(299_500), query: 'message:(e299 OR e99)' }));
  await frontEnd.openRow(page, 0);
  await panel.set({ Field: 'user' });
  await frontEnd.closeRow(page, 0);
  const before = relay.searches.length;
  const forValues = () => relay.searches.slice(before).filter(({ body }) => body.includes('"field":"user"')).length;

  const held = gate();
  relay.intercept = ({ isSearch }) => (isSearch ? held.opened : undefined);
  await (await frontEnd.toggleOf(page, 1)).hover();
  await page.mouse.down();
  await expect.poll(() => relay.searches.length - before).toBe(1);
  await page.evaluate(() => new Promise((resolve) => requestIdleCallback(resolve)));
  expect(forValues()).toBe(0);
  held.open();
  await expect.poll(forValues).toBe(1);
  await page.mouse.up();
  await panel.shows(ids(94, 104));
  await expect(panel.values.first()).toHaveAttribute('data-value', 'u98');
  expect(forValues()).toBe(1);
});

test('pointing at a row’s toggle sends nothing', async ({ page, frontEnd, relay, logs }) => {
  const { view } = await logs.create({ docs });
  await page.goto(relay.urls.discoverUrl(view, range));
  await (await frontEnd.toggleOf(page, 1)).hover();
  await page.evaluate(() => new Promise((resolve) => requestIdleCallback(resolve)));
  await frontEnd.openRow(page, 2);
  await new PanelDriver(page).shows(ids(52, 62));
  expect(relay.searches).toHaveLength(1);
});

for (const field of ['', 'user']) {
  test(`the rows stay where they are when the answer and the timeline come, ${field ? 'with a' : 'with no'} field`, async ({
    page,
    frontEnd,
    relay,
    logs,
    panel,
  }) => {
    const holder = (n) => ({ user: `user-with-a-long-name-${n}`, plan: `plan-${n}`, region: `region-${n}`, n });
    const { view } = await logs.create({
      docs: series(100, (n) => ({ ref: uuid(n >> 2), ...(n % 4 === 0 && holder(n)) })),
    });
    await page.goto(relay.urls.discoverUrl(view, range));
    await frontEnd.openRow(page, 9);
    await panel.set({ Field: field });
    await panel.openDrawer('View');
    await panel.input('Timeline').check();
    await frontEnd.closeRow(page, 9);
    const [held, before] = [gate(), relay.searches.length];
    relay.intercept = ({ isOurs }) => (isOurs && relay.searches.length > before + 1 ? held.opened : undefined);
    await frontEnd.openRow(page, 0);
    await expect(panel.rows).toHaveCount(11);
    const places = () =>
      panel.root.evaluate((root) => {
        const [whole, anchor] = [root, root.querySelector('[aria-current]')].map((part) =>
          part.getBoundingClientRect(),
        );
        return { height: whole.height, anchor: anchor.top - whole.top };
      });
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
    const atFirst = await places();
    held.open();
    await expect(panel.root).toContainText(field ? 'Linked' : '4 entries · 3 s');
    await expect(panel.root.getByRole('slider')).toBeVisible();
    expect(await places()).toEqual(atFirst);
  });
}

test('a search that was sent ahead can fail and be cancelled like any other', async ({
  page,
  frontEnd,
  relay,
  logs,
  panel,
}) => {
  const { view } = await logs.create({ docs });
  await page.goto(relay.urls.discoverUrl(view, range));
  relay.intercept = ({ isSearch }) => (isSearch ? { status: 504, body: 'Gateway Timeout' } : undefined);
  await frontEnd.openRow(page, 0);
  await expect(panel.alert).toContainText('504');
  relay.intercept = ({ isSearch }) => (isSearch ? gate().opened : undefined);
  await frontEnd.closeRow(page, 0);
  await frontEnd.openRow(page, 1);
  await expect(panel.button('Cancel')).toBeVisible();
  await frontEnd.closeRow(page, 1);
  await expect.poll(() => relay.searches.at(-1).wasAbandoned).toBe(true);
});

test('a flyout that moves to another row sends ahead with the choices made in it', async ({
  page,
  frontEnd,
  relay,
  logs,
  panel,
}) => {
  test.skip(!frontEnd.hasGrid, 'It has no flyout');
  const { view } = await logs.create({ docs });
  await page.goto(relay.urls.discoverUrl(view, range));
  await frontEnd.openRow(page, 0);
  await panel.openDrawer('View');
  await panel.set({ Within: '2 s' });
  const before = relay.searches.length;
  await frontEnd.openRow(page, 3);
  await panel.shows(ids(54, 58));
  expect(relay.searches.length - before).toBe(1);
});

test('the flyout’s next entry is searched for while the button is down', async ({
  page,
  frontEnd,
  relay,
  logs,
  panel,
}) => {
  test.skip(!frontEnd.hasGrid, 'It has no flyout');
  const { view } = await logs.create({ docs });
  await page.goto(relay.urls.discoverUrl(view, range));
  const flyout = await frontEnd.openRow(page, 0);
  await panel.shows(ids(54, 64));
  await flyout.locator('[data-test-subj~=pagination-button-next]').first().hover();
  await page.mouse.down();
  await expect.poll(() => relay.searches.at(-1).body).toContain('"e58"');
  await page.mouse.up();
  await panel.shows(ids(53, 63));
  expect(relay.searches).toHaveLength(2);
});

test('a window that grows far shows the rows on hand, then a short first step', async ({
  panel,
  relay,
  openContext,
}) => {
  await openContext({ docs: series(1500) }, 'e1400');
  await panel.shows(ids(1395, 1405));
  const rowCount = async () => Number(await panel.grid.getAttribute('aria-rowcount')) - 1;
  const steps = [gate(), gate()];
  const before = relay.searches.length;
  relay.intercept = ({ isSearch }) => (isSearch ? steps[relay.searches.length - before - 1]?.opened : undefined);

  await panel.type('Older', 1000);
  await expect(panel.status).toContainText('Searching… 29 neighbours so far');
  steps[0].open();
  await expect.poll(rowCount).toBeGreaterThan(200);
  expect(await rowCount()).toBeLessThan(300);
  steps[1].open();
  await expect.poll(rowCount).toBe(1006);
  expect(relay.searches.length - before).toBe(2);
});

test('sparse logs grow in one request, since the first rows show how far to look', async ({
  panel,
  relay,
  openContext,
}) => {
  await openContext({ docs: ids(0, 499).map((id, n) => entry(id, n * 20_000)) }, 'e400');
  await panel.shows(ids(395, 405));
  const before = relay.searches.length;
  await panel.set({ Older: 300 });
  await expect(panel.grid).toHaveAttribute('aria-rowcount', '307');
  expect(relay.searches.length - before).toBe(1);
});

test('scrolling reuses the rows’ elements, and each shows its own entry', async ({ panel, openContext }) => {
  await openContext({ docs: series(500, (n) => (n % 3 ? {} : { user: `u${n}` })) }, 'e490');
  await panel.set({ Field: 'user', Older: 480 });
  const scrollTo = async (position) => {
    await panel.grid.evaluate((grid, top) => grid.scrollTo(0, top), position * 22);
    await expect(panel.row(`e${495 - position}`)).toBeInViewport();
  };
  await scrollTo(100);
  await panel.rows.evaluateAll((rows) => rows.map((row) => Object.assign(row, { wasThere: true })));
  for (const position of [103, 300, 296, 40]) {
    await scrollTo(position);
    const rows = await panel.rows.evaluateAll((all) =>
      all.map((row) => ({
        n: 497 - Number(row.ariaRowIndex),
        shown: [row.dataset.docId, ...['.field', '.message'].map((cell) => row.querySelector(cell).textContent)],
        wasThere: row.wasThere,
      })),
    );
    expect(rows).toEqual(
      rows.map((_, offset) => {
        const n = rows[0].n - offset;
        return { n, shown: [`e${n}`, n % 3 ? '—' : `u${n}`, `line e${n}`], wasThere: true };
      }),
    );
  }
});

test(
  'the evidence follows the rows’ reply while the page is still busy',
  STAND_IN,
  async ({ page, relay, panel, openContext }) => {
    await openContext({ docs: series(60, (n) => (n === 3 ? { user: 'ann' } : {})) }, 'e30');
    await panel.set({ Field: 'user' });
    const [rows, busy, before] = [gate(), gate(), relay.searches.length];
    relay.intercept = ({ isSearch, path }) => (isSearch ? rows.opened : path === '/busy' ? busy.opened : undefined);
    await page.reload();
    await expect.poll(() => relay.searches.length).toBe(before + 1);
    const blocked = page.evaluate(
      `{ const call = new XMLHttpRequest(); call.open('GET', '/busy', false); call.send(); }`,
    );
    await expect.poll(() => relay.seen.at(-1).path).toBe('/busy');
    rows.open();
    await expect.poll(() => relay.searches.length).toBeGreaterThan(before + 1);
    busy.open();
    await blocked;
    await expect(panel.values.first()).toHaveAttribute('data-value', 'ann');
  },
);
