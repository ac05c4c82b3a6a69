import type { Page } from '@playwright/test';
import { FLAVOUR_NAMES } from '../stand-in/start';
import type { FrontEnd } from './front-end';
import { expect, test } from './host-fixtures';
import type { Logs } from './logs';

const RANGE = { from: '2024-03-05T09:00:00.000Z', to: '2024-03-05T11:00:00.000Z' };
const docs = Array.from({ length: 120 }, (_, n) => ({
  id: `e${n}`,
  source: {
    '@timestamp': new Date(Date.UTC(2024, 2, 5, 10, 0, n)).toISOString(),
    message: `line-${n}.`,
    odd: n % 2 === 1,
  },
}));

/** Visits every page, the way journeys do. */
async function tour(page: Page, frontEnd: FrontEnd, logs: Logs): Promise<void> {
  const { view, index } = await logs.create({ docs, viewId: 'tour:eu' });

  await page.goto(frontEnd.discoverUrl(view, { ...RANGE, query: 'odd:true' }));
  await expect(await frontEnd.openRow(page, 1)).toContainText('line-117.');
  await frontEnd.closeRow(page);
  const details = await frontEnd.openRow(page, 40);
  await expect(details).toContainText('line-39.');
  if (frontEnd.hasGrid && frontEnd.product === 'kibana') {
    await frontEnd.nextInFlyout(page);
    await expect(details).toContainText('line-37.');
    await frontEnd.previousInFlyout(page);
    await expect(details).toContainText('line-39.');
  }

  await page.evaluate(() => Object.assign(window, { isSameDocument: true }));
  await details.locator('a[href*="#/context/"], a[href*="DISCOVER_CONTEXT_APP_LOCATOR"]').click();
  await expect(page.getByText('line-44.')).toBeVisible();
  expect(await page.evaluate(() => 'isSameDocument' in window)).toBe(true);

  await page.goto(frontEnd.contextUrl(view, 'e60', { filters: [{ field: 'odd', value: true, negate: true }] }));
  await expect(page.getByText('line-70.')).toBeVisible();
  await expect(page.getByText('line-61.')).toHaveCount(0);

  await page.goto(frontEnd.documentUrl(view, index, 'e7'));
  await expect(page.getByText('line-7.')).toBeVisible();
}

test('drives the front end', ({ page, frontEnd, logs }) => tour(page, frontEnd, logs));

for (const flavour of FLAVOUR_NAMES) {
  test(`drives ${flavour}`, { tag: '@stand-in' }, async ({ page, standIn, logs }) => {
    await tour(page, await standIn({ flavour }), logs);
  });
}

for (const flavour of ['kibana-7.10', 'kibana-8.12'] as const) {
  test(`drives ${flavour} with no selectors`, { tag: '@stand-in' }, async ({ page, standIn, logs }) => {
    await tour(page, await standIn({ flavour, selectors: false }), logs);
    expect(await page.locator('body').innerHTML()).not.toMatch(/data-test-subj|<doc-|kbn|eui|kibana-body/);
  });
}
