import { PanelDriver } from '../../tools/drivers/panel';
import { gate } from '../../tools/drivers/proxy';
import { entry, RANGE } from '../support/entries';
import { expect, STAND_IN, test } from '../support/journey-fixtures';

/** Pairs of an input line and an error, five seconds apart. Nine in ten are one user's. */
function pairs(count) {
  return Array.from({ length: count }, (_, n) => [
    entry(`input${n}`, n * 5000, { level: 'info', user: n % 10 ? 'ann' : `other${n}`, message: `input ${n}` }),
    entry(`error${n}`, n * 5000 + 20, { level: 'error', message: `error ${n}` }),
  ]).flat();
}

async function openEveryHit(page, urls, view) {
  await page.goto(urls.discoverUrl(view, { ...RANGE, query: 'level:error' }));
  await page.getByRole('button', { name: 'Every hit' }).click();
  const table = new PanelDriver(page, 'Every hit');
  return { table, line: (id) => table.root.locator(`[data-hit-id=${id}]`) };
}

test('shows each error beside its own input, counts the values, and takes the rest when asked', async ({
  page,
  relay,
  logs,
}) => {
  const { view } = await logs.create({ docs: pairs(70), shards: 2 });
  const { table, line } = await openEveryHit(page, relay.urls, view);
  await expect(table.status).toHaveText('50 of 50 hits looked up');
  await expect(line('error69').getByRole('cell')).toContainText([
    '10:05:45.020',
    'error 69',
    'input 69',
    '20 ms older',
  ]);
  await expect(table.root).toContainText('These are the newest 50 of Discover’s 70 hits.');
  await expect(table.input('Older')).toHaveCount(0);
  expect(relay.searches.length, 'hits are batched').toBeLessThan(50);

  await table.set({ Field: 'user' });
  await expect(table.root.getByRole('list', { name: 'Hits by value' }).getByRole('listitem').first()).toContainText(
    '45 of 50: ann only a guess',
  );
  await expect(line('error60')).toContainText(/other60Nearest only: close in time only · 20 ms older/);
  await line('error60').getByRole('button').click();
  await table.set({ Older: 3, Newer: 0 });
  await expect.poll(() => table.ids()).toEqual(['input59', 'error59', 'input60', 'error60']);

  await table.button('Look up 20 more').click();
  await expect(table.status).toHaveText('70 of 70 hits looked up');
  await expect(table.root).toContainText('63 of 70: ann');
  expect(relay.mostInFlight).toBeLessThanOrEqual(4);

  await table.openDrawer('Export');
  const values = await table.copied(() => table.button('Copy values').click());
  expect(values.split('\n').slice(8, 11)).toEqual(['ann', 'other60', 'ann']);
  expect(await table.copied(() => table.button('Copy as Markdown').click())).toMatch(
    /\| \[2024-03-05 10:05:00\.020 UTC\]\(http.*\| `error 60` \| `other60` \|/,
  );
});

test('sorts by a heading, narrows to a value by its count, and exports what is on screen', async ({
  page,
  relay,
  logs,
}) => {
  const { view } = await logs.create({ docs: pairs(21) });
  const { table } = await openEveryHit(page, relay.urls, view);
  await table.set({ Field: 'user' });
  const shown = () =>
    table.root.locator('[data-hit-id]').evaluateAll((lines) => lines.map((line) => line.dataset.hitId));
  const heading = table.root.getByRole('columnheader', { name: 'user' });
  await heading.getByRole('button').click();
  await heading.getByRole('button').click();
  await expect(heading).toHaveAttribute('aria-sort', 'descending');
  expect((await shown()).slice(0, 4)).toEqual(['error20', 'error10', 'error0', 'error19']);
  await table.button(/other10/).click();
  expect(await shown()).toEqual(['error10']);
  await table.openDrawer('Export');
  expect(await table.copied(() => table.button('Copy values').click())).toBe(
    'other10\n# Incomplete: Only 1 of 21 hits are here: other10',
  );
  await table.button(/other10/).click();
  expect(await shown()).toHaveLength(21);
});

test('fills as results come, can be cancelled, and one failed hit does not stop the rest', async ({
  page,
  engine,
  relay,
  logs,
}) => {
  const { view, index } = await logs.create({ docs: pairs(30) });
  const held = gate();
  relay.intercept = async ({ isSearch, body }) => {
    if (isSearch && body.includes('"error29"')) {
      await engine
        .request('DELETE', `/${index}/${engine.major === 6 ? 'doc' : '_doc'}/error25?refresh=true`)
        .catch(() => undefined);
    }
    return isSearch && body.includes('"error5"') ? held.opened : undefined;
  };
  const { table, line } = await openEveryHit(page, relay.urls, view);
  await expect(table.status).toHaveText('20 of 30 hits looked up · 1 failed or incomplete');
  await expect(line('error25')).toContainText('This entry was not found');
  await expect(line('error24')).toContainText('input 24');

  await table.button('Cancel').click();
  await expect(table.status).toContainText('cancelled');
  await expect.poll(() => relay.searches.some(({ wasAbandoned }) => wasAbandoned)).toBe(true);
  await table.openDrawer('Export');
  expect(await table.copied(() => table.button('Copy values').click())).toContain('# Incomplete: 11 of 30 hits');

  held.open();
  await table.button('Retry').click();
  await expect(table.status).toHaveText('30 of 30 hits looked up · 1 failed or incomplete');
});

test(
  'keeps at most four requests in flight on a host that cannot batch',
  STAND_IN,
  async ({ page, standIn, relayTo, logs }) => {
    const relay = await relayTo(await standIn({ flavour: 'kibana-9' }));
    const { view } = await logs.create({ docs: pairs(50) });
    // A quick engine could answer the first search before the fourth is sent.
    const held = gate();
    relay.intercept = ({ isSearch }) => (isSearch ? held.opened : undefined);
    const { table } = await openEveryHit(page, relay.urls, view);
    await expect.poll(() => relay.searches.length).toBe(4);
    held.open();
    await expect(table.status).toHaveText('50 of 50 hits looked up');
    expect(relay.mostInFlight).toBe(4);
  },
);
