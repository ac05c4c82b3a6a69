// The main job, on the surrounding-documents page.
import { entry, ids, RANGE, series, timeAt } from '../support/entries';
import { expect, test } from '../support/journey-fixtures';

const users = (count) =>
  series(count, (n) => ({ user: { id: `u${n}` }, log: { level: 'warn' }, service: { name: 'cart' } }));

test('shows the chosen field from the true neighbours', async ({ page, panel, openContext }) => {
  // All in one millisecond, and indexed backwards: only the text of the time gives the order.
  const docs = users(40).map((doc, n) => ({
    ...doc,
    source: { ...doc.source, '@timestamp': `2024-03-05T10:00:00.042${100 + n}Z` },
  }));
  await openContext({ docs: docs.reverse(), shards: 3 }, 'e20');
  await panel.shows(ids(15, 25));
  await expect(panel.anchor).toHaveAttribute('data-doc-id', 'e20');
  await expect(panel.status).toHaveText('10 neighbours.');

  await panel.input('Field').fill('user');
  await panel.root.getByRole('option', { name: 'user.id' }).click();
  await expect(panel.row('e18').getByRole('gridcell')).toHaveText(['−2 µs', '10:00:00.042', 'u18', 'line e18']);

  await panel.set({ Older: 2, Newer: 0 });
  await panel.shows(ids(18, 20));
  await panel.grid.press('o');
  await panel.grid.press('n');
  await panel.shows(ids(13, 25));
  await panel.set({ Older: 0, Newer: ' 1,000 ' });
  await panel.shows(ids(20, 39));
  await expect(panel.root).toContainText('No newer entries');
  await expect(page.locator('[data-vicinity]')).not.toHaveAttribute('data-docked');
});

test('a bad count gets a message and keeps the rows', async ({ panel, openContext }) => {
  await openContext({ docs: series(20) }, 'e10');
  for (const [typed, message] of [
    ['', 'whole number'],
    ['-1', 'negative'],
    ['10001', 'over the limit'],
  ]) {
    await panel.type('Older', typed);
    await expect(panel.alert).toContainText(message);
    await panel.shows(ids(5, 15));
  }
  await panel.set({ Older: 1 });
  await expect(panel.alert).toHaveCount(0);
});

test('a row opens, copies, links to Kibana and becomes the anchor, with a way back', async ({
  page,
  panel,
  relay,
  openContext,
}) => {
  await openContext({ docs: users(60) }, 'e30');
  await panel.set({ Field: '._source.User.ID.keyword' });
  await expect(panel.input('Field')).toHaveValue('user.id');
  await panel.row('e27').hover();
  expect(await panel.copied(() => panel.row('e27').getByRole('button').click())).toBe('u27');

  await panel.row('e27').click();
  await expect(panel.details).toContainText('service.name');
  const link = await panel.details.getByRole('link', { name: 'Open in Kibana' }).getAttribute('href');
  await panel.button('Centre on this entry').click();
  await panel.shows(ids(22, 32));

  const before = relay.searches.length;
  await panel.button('Back').click();
  await panel.shows(ids(25, 35));
  await panel.set({ Older: 1, Newer: 1 });
  await panel.shows(ids(29, 31));
  expect(relay.searches.length, 'going back and shrinking send nothing').toBe(before);

  // The single-document page has the panel too.
  await page.goto(link);
  await panel.shows(ids(26, 28));
});

test('a long window is virtualised, fetches only what it shows, and can be searched', async ({
  panel,
  relay,
  openContext,
}) => {
  await openContext(
    { docs: series(2600, (n) => ({ bulk: 'x'.repeat(200), message: n === 1120 ? 'a Needle here' : `line ${n}` })) },
    'e1300',
  );
  await panel.shows(ids(1295, 1305));
  expect(relay.searches, 'one request paints the first rows').toHaveLength(1);
  await panel.set({ Older: 500 });
  expect(relay.searches, 'and one more grows a side').toHaveLength(2);
  expect(relay.searches[1].body).toContain('"includes"');
  await panel.set({ Older: 1200, Newer: 1200 });
  await expect(panel.grid).toHaveAttribute('aria-rowcount', '2402');
  await expect(panel.anchor).toBeInViewport();
  expect(await panel.rows.count()).toBeLessThan(60);

  await panel.input('Find').fill('needle');
  await expect(panel.root).toContainText('1 match');
  await expect(panel.row('e1120')).toBeInViewport();
  await panel.row('e1120').click();
  await expect(panel.details).toContainText('xxxx');

  await panel.grid.evaluate((grid) => grid.scrollTo(0, grid.scrollHeight));
  await expect(panel.rows.last()).toHaveAttribute('data-doc-id', 'e100');
  await panel.set({ Field: 'bulk' });
  await expect(panel.rows.last()).toContainText('xxxx');
});

test('ties are marked, identical messages stay apart, and a sequence field is suggested', async ({
  panel,
  openContext,
}) => {
  const docs = ids(0, 29).map((id, n) =>
    entry(id, 0, { '@timestamp': '2024-03-05T10:00:00Z', message: 'same', sequence: n }),
  );
  await openContext({ docs: docs.reverse(), shards: 3 }, 'e15');
  await expect(panel.status).toHaveText('10 neighbours; the order of all tied rows is unknown.');
  await expect(panel.anchor.getByText('tied')).toHaveAttribute(
    'title',
    'Showing 11 of 30 entries in this second; their order is unknown',
  );
  await expect(panel.anchor).toContainText('this entry');
  await expect(panel.rows.filter({ hasNotText: 'tied' })).toHaveCount(0);
  await panel.button('Order them by sequence').click();
  await panel.shows(ids(10, 20));
  await expect(panel.status).toHaveText('10 neighbours.');
});

test('values of every kind can be told apart', async ({ panel, openContext }) => {
  const values = [0, '0', false, '', null, [1, 2], { c: 1 }, undefined];
  const docs = values.map((b, n) => entry(`e${n}`, n, n % 2 ? { a: { b } } : { a: [{ b }] }));
  await openContext({ docs, properties: { a: { type: 'object', enabled: false } } }, 'e4');
  await panel.set({ Field: 'a.b' });
  await expect(panel.rows.locator('.field')).toHaveText(['—', '{"c":1}', '[1,2]', 'null', '""', 'false', '"0"', '0']);
});

test('an awkward id and data view id reach the search', async ({ frontEnd, panel, openContext }) => {
  const id = 'x/y?z#&=';
  test.skip(
    !frontEnd.isStandIn && /^(7\.10|2\.8|3\.3)\./.test(frontEnd.version),
    'Its own context page cannot open this id',
  );
  await openContext({ docs: [entry('before', -1), entry(id, 0), entry('after', 1)], viewId: 'ops:eu' }, id);
  await panel.shows(['before', id, 'after']);
});

test('uses Kibana’s time zone and tiebreak setting, and shows a gap of days', async ({
  page,
  frontEnd,
  logs,
  panel,
}) => {
  await frontEnd.setSettings({ 'dateFormat:tz': 'Asia/Tokyo', 'context:tieBreakerFields': ['seq'] });
  const docs = [entry('far', -3 * 86_400_000, { seq: 0 }), ...[3, 1, 2].map((seq) => entry(`s${seq}`, 0, { seq }))];
  const { view } = await logs.create({ docs });
  await page.goto(frontEnd.discoverUrl(view, RANGE));
  await frontEnd.openRow(page, 0);
  await panel.shows(['far', 's1', 's2', 's3']);
  await expect(panel.row('far')).toContainText(/[−]3 d\s*2024-03-02 19:00:00\.000/);
  await expect(panel.root).toContainText('UTC+09:00');
});

test('a time with no zone has the same neighbours in a browser at UTC+8', async ({ frontEnd, logs, ownBrowser }) => {
  const docs = ids(0, 20).map((id, n) =>
    entry(id, 0, {
      '@timestamp': timeAt(n * 3_600_000)
        .slice(0, 19)
        .replace('T', ' '),
    }),
  );
  const format = 'yyyy-MM-dd HH:mm:ss||strict_date_optional_time||epoch_millis';
  const { view } = await logs.create({ docs, properties: { '@timestamp': { type: 'date', format } } });
  const { page, panel } = await ownBrowser(frontEnd.url, { timezoneId: 'Asia/Shanghai' });
  await page.goto(frontEnd.contextUrl(view, 'e10'));
  await panel.shows(ids(5, 15));
  await expect(panel.anchor).toContainText('04:00:00.000');
  await expect(panel.root).toContainText('2024-03-06 UTC+08:00');
});

test('follows filters and navigation, and leaves nothing behind', async ({ page, frontEnd, logs, panel }) => {
  const { view } = await logs.create({ docs: series(60, (n) => ({ odd: n % 2 === 1 })) });
  await page.goto(
    frontEnd.contextUrl(view, 'e30', {
      filters: [
        { field: 'odd', value: true },
        { field: 'odd', value: false, disabled: true },
      ],
    }),
  );
  await panel.shows([...ids(21, 29, 2), 'e30', ...ids(31, 39, 2)]);
  await expect(panel.status).toContainText('matching this page’s filter');

  await page.goto(frontEnd.contextUrl(view, 'e30', { filters: [{ field: 'odd', value: true, negate: true }] }));
  await panel.shows(ids(20, 40, 2));
  await page.goto(frontEnd.contextUrl(view, 'e10'));
  await panel.shows(ids(5, 15));
  await expect(page.locator('[data-vicinity]')).toHaveCount(1);

  await page.goto(frontEnd.discoverUrl(view, RANGE));
  await expect(page.getByRole('button', { name: 'Every hit' })).toBeVisible();
  await expect(page.locator('[data-vicinity]')).toHaveCount(1);
  await expect(panel.root).toHaveCount(0);
});

test('the newest end is read again, and Refresh finds late arrivals', async ({ engine, panel, openContext }) => {
  const { index } = await openContext({ docs: series(3) }, 'e1');
  await panel.shows(ids(0, 2));
  await engine.load(index, [entry('e3', 3000), entry('late', 500)]);
  await panel.set({ Newer: 6 });
  await panel.shows(ids(0, 3));
  await panel.button('Refresh').click();
  await panel.shows(['e0', 'late', ...ids(1, 3)]);
});

test('can be resized, and keeps its size', async ({ page, panel, openContext }) => {
  await openContext({ docs: series(20) }, 'e10');
  await panel.shows(ids(5, 15));
  const heightOf = async () => (await panel.grid.boundingBox()).height;
  const before = await heightOf();
  await panel.input('Resize').hover();
  const { x, y, width, height } = await panel.input('Resize').boundingBox();
  await page.mouse.down();
  await page.mouse.move(x + width / 2, y + height / 2 - 100);
  await page.mouse.up();
  await expect.poll(heightOf).toBeCloseTo(before - 100, -1);
  await page.reload();
  await panel.shows(ids(5, 15));
  expect(await heightOf()).toBeCloseTo(before - 100, -1);
});
