// The request of an unparsed line that has only a thread, in the panel and in Every hit.

import { PanelDriver } from '../../tools/drivers/panel';
import { entry, RANGE, uuid } from '../support/entries';
import { expect, test } from '../support/journey-fixtures';

const pathOf = (n) => (n % 10 ? '/api/profile' : '/api/cart');
const stepsOf = (n) => [
  `GET "${pathOf(n)}" user=u-${n}`,
  'Reading',
  n % 2 ? 'Fine' : 'Broken',
  'Writing',
  `Completed ${n % 2 ? 200 : 500}`,
];
/** Two pods name their threads alike, and six requests are in flight. */
const docs = [
  ...Array.from({ length: 80 }, (_, n) =>
    stepsOf(n).map((words, turn) =>
      entry(`r${n}-${turn}`, n * 10 + Math.floor(n / 8) * 2000 + turn * 17, {
        message: `10:00:00.1 [exec-${(n >> 1) % 4}] ${words === 'Broken' ? 'ERROR' : 'INFO'} c.e.shop.Api - ${words}`,
        pod: `api-${n % 2}`,
      }),
    ),
  ).flat(),
  entry('between', 11_500, { message: '10:00:00.1 [exec-2] INFO c.e.shop.Pool - Evicting', pod: 'api-0' }),
];
const own = (n) => [0, 1, 2, 3, 4].map((turn) => `r${n}-${turn}`);

test('with nothing typed the panel names the request, and one click gives a value with its line', async ({
  panel,
  openContext,
}) => {
  await openContext({ docs }, 'r44-2');
  await panel.idle();
  await expect(panel.root.locator('.request-line .line')).toHaveText(['GET "/api/profile" user=u-44', 'Completed 500']);
  await expect(panel.root).toContainText('5 entries · 68 ms · matched by thread exec-2');
  await expect(panel.button('URL /api/profile')).toBeVisible();
  await panel.button('user u-44').click();
  await expect(panel.values.first()).toContainText(
    /^u-44Likely: logged in this request, by the same thread.*34 ms older/,
  );
  await panel.values.first().getByRole('button', { name: 'u-44' }).click();
  await expect(panel.details).toContainText('r44-0');
});

test('one key shows the request whole, and the data view remembers that', async ({ page, frontEnd, logs, panel }) => {
  const { view } = await logs.create({ docs });
  await page.goto(frontEnd.contextUrl(view, 'r44-2'));
  await panel.idle();
  await panel.grid.press('w');
  await panel.shows(own(44));
  await page.goto('about:blank');
  await page.goto(frontEnd.contextUrl(view, 'r20-2'));
  await panel.shows(own(20));
  await page.goto('about:blank');
  await page.goto(frontEnd.contextUrl(view, 'between'));
  await expect(panel.root).toContainText('Not part of a request: its thread logged it between two.');
  await panel.shows(['between']);
  await panel.input('Only related entries').uncheck();
  await expect(panel.rows).toHaveCount(11);
});

test('Every hit counts the hits that open alike, and suggests their fields', async ({ page, frontEnd, logs }) => {
  const { view } = await logs.create({ docs });
  await page.goto(frontEnd.discoverUrl(view, { ...RANGE, query: 'message:Broken' }));
  await page.getByRole('button', { name: 'Every hit' }).click();
  const table = new PanelDriver(page, 'Every hit');
  await expect(table.status).toHaveText('40 of 40 hits looked up');
  await expect(table.root.getByRole('list', { name: 'Hits by opening line' }).getByRole('listitem')).toHaveText([
    '32 of 40: GET "/api/profile" user=*',
    '8 of 40: GET "/api/cart" user=*',
  ]);
  await expect(table.root.locator('[data-hit-id=r44-2]')).toContainText(
    'GET "/api/profile" user=u-4468 ms · 5 entries',
  );
  await table.button(/^8 of 40/).click();
  await expect(table.root.locator('[data-hit-id]')).toHaveCount(8);
  await table.openDrawer('Export');
  expect(await table.copied(() => table.button('Copy as Markdown').click())).toContain(
    '`8 of 40: GET "/api/cart" user=*`',
  );
  await table.button('user').click();
  await expect(table.root.locator('[data-hit-id=r44-2]')).toContainText('u-44Likely');
});

test('an error with only its stack trace is named once', async ({ panel, openContext }) => {
  const lines = [
    '10:00:00.1 ERROR c.e.shop.Api - Broken',
    'java.io.IOException: gone',
    '\tat c.e.shop.Api.read(Api.java:7)',
  ];
  await openContext({ docs: lines.map((message, n) => entry(`t${n}`, n, { message, pod: 'api-0' })) }, 't0');
  await panel.idle();
  await expect(panel.root.locator('.request-line .line')).toHaveText(['Broken']);
});

test('a long request comes whole, and opens at this entry', async ({ panel, openContext }) => {
  const long = Array.from({ length: 900 }, (_, n) =>
    entry(`e${n}`, n * 10 + (n > 700 ? 5000 : 0), { message: ['Reading', 'Writing'][n % 2], request_id: uuid(1) }),
  );
  await openContext({ docs: long }, 'e300');
  await panel.input('Only related entries').check();
  await expect(panel.status).toHaveText('The whole request.');
  await expect(panel.grid).toHaveAttribute('aria-rowcount', '901');
  await expect(panel.root).toContainText('900 entries · 14 s');
  await expect(panel.anchor).toBeInViewport();
});

test('the full window shows rows when it opens on a request that was scrolled away from its last entry', async ({
  panel,
  openContext,
}) => {
  const long = Array.from({ length: 120 }, (_, n) =>
    entry(`e${n}`, n * 10, { message: ['Reading', 'Writing'][n % 2], request_id: uuid(1) }),
  );
  await openContext({ docs: long }, 'e119');
  await panel.input('Only related entries').check();
  await expect(panel.status).toHaveText('The whole request.');
  await panel.grid.evaluate((grid) => grid.scrollTo(0, 1800));
  await expect(panel.row('e35')).toBeInViewport();
  await panel.button('Full window').click();
  await expect(panel.anchor).toBeInViewport();
});
