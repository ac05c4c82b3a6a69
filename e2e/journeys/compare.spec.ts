// Compare in the panel, and with the features around it.

import { PanelDriver } from '../../tools/drivers/panel';
import { gate } from '../../tools/drivers/proxy';
import { longIncident } from '../../tools/sample/long-incident';
import { RANGE } from '../support/entries';
import { expect, test } from '../support/journey-fixtures';

const MISSING = /^Missingstock: “Reserved the goods” follows “Querying shelf 264” in (\d+) of \1 earlier requests/;
const isForCompare = ({ body }) => body.includes('terminate_after');

async function compared(panel) {
  await panel.idle();
  await panel.button('Compare').click();
  await panel.idle();
}

test('one press names the missing step, draws it in place, and exports it', async ({ panel, relay, openContext }) => {
  await openContext({ docs: longIncident({ fault: 'return' }) }, 'r264-end');
  await panel.idle();
  expect(relay.seen.filter(isForCompare)).toEqual([]);
  await compared(panel);
  await expect(panel.differences).toHaveText([MISSING]);
  await expect(panel.differences).toHaveAttribute('data-kind', 'missing');
  await expect(panel.differences).toHaveAttribute('data-service', 'stock');
  await panel.shows(['start', 'hello', 'item0', 'query', 'end'].map((step) => `r264-${step}`));
  const ghost = panel.row('r264-query').locator('.ghost');
  await expect(ghost).toHaveText('Missing here stock: Reserved the goods');
  const [above, own] = [await panel.anchor.boundingBox(), await ghost.boundingBox()];
  expect(own.y).toBeCloseTo(above.y + above.height, 0);
  await ghost.click();
  await expect(panel.details).toHaveCount(0);

  await panel.openDrawer('Export');
  const finding = await panel.copied(() => panel.button('Copy finding').click());
  expect(finding).toContain('\nMissing in stock: “Reserved the goods” follows');
  expect(finding).toContain('\nThis message: Seen 270 times in gate, first at 09:00:00');
  expect(await panel.copied(() => panel.button('Copy as Markdown').click())).toContain('(the next step is missing)');

  await panel.button('Compare').click();
  await expect(panel.root.locator('.ghost, .comparison')).toHaveCount(0);
});

test('the tag of an extra step fits beside “this entry”', async ({ page, panel, openContext }) => {
  await openContext({ docs: longIncident({ fault: 'error', count: 20, hits: (n) => n === 18 }) }, 'r18-error');
  await compared(panel);
  for (const width of [1440, 600]) {
    await page.setViewportSize({ width, height: 900 });
    await expect(panel.root).toHaveClass(width < 1000 ? /narrow/ : /^(?!.*narrow)/);
    const [tag, cell] = [panel.anchor.locator('.tag.extra'), panel.anchor.locator('.distance')];
    expect((await tag.boundingBox()).x).toBeGreaterThanOrEqual((await cell.boundingBox()).x);
  }
});

test('rows that the comparison pushes out of view are counted at the edges', async ({ page, panel, openContext }) => {
  await page.setViewportSize({ width: 1100, height: 560 });
  await openContext({ docs: longIncident({ fault: 'return' }) }, 'r264-end');
  await compared(panel);
  await expect(panel.root.locator('.edge').filter({ hasText: /rows? (up|down)/ })).not.toHaveCount(0);
  await expect(panel.row('r264-query').locator('.ghost')).toBeInViewport();
});

test('in the full window, many rows leave the comparison whole', async ({ panel, openContext }) => {
  const docs = longIncident({ fault: 'return', count: 20, hits: (n) => n === 18 });
  const query = docs.find(({ id }) => id === 'r18-query');
  const repeats = Array.from({ length: 80 }, (_, n) => ({ ...query, id: `again${n}` }));
  await openContext({ docs: [...docs, ...repeats] }, 'r18-end');
  await compared(panel);
  await panel.button('Full window').click();
  await panel.idle();
  const comparison = panel.root.locator('.comparison');
  expect(await comparison.evaluate((box) => box.scrollHeight - box.clientHeight)).toBeLessThanOrEqual(1);
});

test('an earlier request can be opened, set beside this one, or chosen by its time', async ({
  panel,
  relay,
  openContext,
}) => {
  await openContext({ docs: longIncident({ fault: 'delay' }) }, 'r264-end');
  await compared(panel);
  await expect(panel.row('r264-reserved')).toContainText(/50\d ms with nothing logged, usually \d ms/);
  await panel.button('Full window').click();
  await panel.button('Side by side').click();
  await expect(panel.root.getByRole('region', { name: 'Side by side' }).locator('[data-first]')).toHaveText(
    /^\+50\d msstockReserved the goods\+\d msstockReserved the goods$/,
  );
  await panel.button('Full window').click();

  await panel.button('Requests used').click();
  await panel.button('09:01:40').click();
  await expect(panel.anchor).toHaveAttribute('data-doc-id', 'r5-start');
  await expect(panel.differences).toHaveCount(0);
  const asked = relay.seen.filter(isForCompare).length;
  await panel.button('Back').click();
  await expect(panel.differences).toHaveAttribute('data-kind', 'slow');
  expect(relay.seen.filter(isForCompare)).toHaveLength(asked);

  await panel.button('Requests used').click();
  await panel.type('Use requests near', 'noon');
  await expect(panel.alert).toContainText('Paste a time');
  await panel.set({ 'Use requests near': '2024-03-05T10:00:00Z' });
  await expect(panel.status).toContainText('Like the 30 other requests');
});

test('Refresh says whether it is still happening, and a field or Find leaves the comparison', async ({
  panel,
  engine,
  openContext,
}) => {
  const docs = longIncident({ fault: 'error' });
  const { index } = await openContext({ docs: docs.filter(({ id }) => !id.startsWith('r269')) }, 'r264-error');
  await compared(panel);
  const history = panel.root.locator('.history');
  await expect(history).toContainText(/New in stock: .* not in the 30 min before. Seen 179 times/);
  await expect(panel.anchor).toContainText('extra');
  await panel.set({ Field: 'trace.id' });
  await panel.input('Find').fill('-pricing');
  await expect(panel.row('r264-item0')).toHaveCount(0);
  await expect(panel.differences).toHaveAttribute('data-kind', 'extra');
  await engine.load(
    index,
    docs.filter(({ id }) => id.startsWith('r269')),
  );
  await panel.button('Refresh').click();
  await expect(history).toContainText('Seen 180 times');
});

test('it can be cancelled, and claims nothing after a failure', async ({ panel, relay, openContext }) => {
  await openContext({ docs: longIncident({ fault: 'return' }) }, 'r264-end');
  await panel.idle();
  const held = gate();
  relay.intercept = (passing) => (isForCompare(passing) ? held.opened : undefined);
  await panel.button('Compare').click();
  await expect(panel.root.getByRole('progressbar')).toBeVisible();
  await expect(panel.root).toContainText('The whole request.');
  await expect(panel.root).toHaveAttribute('aria-busy', 'true');
  await panel.button('Cancel').click();
  await expect(panel.status).toHaveText('The comparison was cancelled.');
  await expect.poll(() => relay.seen.some(({ wasAbandoned }) => wasAbandoned)).toBe(true);

  relay.intercept = (passing) => (isForCompare(passing) ? { status: 500, body: '{"message":"Broken"}' } : undefined);
  await panel.button('Retry').first().click();
  await expect(panel.alert).toContainText('Broken');
  await expect(panel.differences).toHaveCount(0);
  relay.intercept = undefined;
  await panel.alert.getByRole('button', { name: 'Retry' }).click();
  await expect(panel.differences).toHaveText([MISSING]);
});

test('an entry with no request still has a history', async ({ panel, openContext }) => {
  const docs = [0, 1].map((n) => ({
    id: `e${n}`,
    source: { '@timestamp': `2024-03-05T10:0${n}:00Z`, message: `Disk ${n} full` },
  }));
  await openContext({ docs }, 'e1');
  await compared(panel);
  await expect(panel.status).toHaveText('No request is known, so there is nothing to compare.');
  await expect(panel.root.locator('.history')).toContainText('Seen 2 times');
  await panel.shows(['e0', 'e1']);
});

test('in Every hit, a group shows its message’s history', async ({ page, frontEnd, logs }) => {
  const { view } = await logs.create({ docs: longIncident({ fault: 'error', count: 100 }) });
  await page.goto(frontEnd.discoverUrl(view, { ...RANGE, query: 'message:ERROR' }));
  await page.getByRole('button', { name: 'Every hit' }).click();
  const table = new PanelDriver(page, 'Every hit');
  await expect(table.status).toHaveText('10 of 10 hits looked up');
  await table.root.getByRole('radio', { name: 'root cause' }).check();
  await table.button(/^10 of 10/).click();
  await table.button('History').click();
  await expect(table.root.locator('.history')).toContainText(/^“Lock \* is held” New in stock: .* Seen 10 times/);
  await table.openDrawer('Export');
  expect(await table.copied(() => table.button('Copy finding').click())).toContain(
    'New in stock: first seen at 09:30:00',
  );
});
