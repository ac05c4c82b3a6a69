// What someone who has read no manual meets, in a window of 1440 by 800.
import { CAUSE, CHECKOUT, CHECKOUT_IDS } from '../support/checkout';
import { ids, RANGE, series } from '../support/entries';
import { expect, test } from '../support/journey-fixtures';

test.beforeEach(({ page }) => page.setViewportSize({ width: 1440, height: 800 }));

/** Kibana 6 names these in the singular. */
const loadButton = (page, side) => page.locator(`[data-test-subj^=${side}][data-test-subj$=LoadMoreButton]`);

const controlsOf = (panel) =>
  panel.root.evaluate(
    (root) =>
      [...root.querySelectorAll('button, input, select, a, [tabindex="0"]')].filter(
        (each) => !each.closest('[role=grid]'),
      ).length,
  );

test('an opened row has few controls, and keeps the words that differ', async ({ page, frontEnd, logs, panel }) => {
  const { view } = await logs.create({ docs: CHECKOUT });
  await page.goto(frontEnd.discoverUrl(view, { ...RANGE, query: 'message:ERROR' }));
  await frontEnd.openRow(page, 0);
  await panel.idle();
  await expect(panel.root.locator('.suggestion')).toHaveText(['user u-4821', 'URL /checkout', 'orderId A-77120']);
  await expect(panel.anchor.locator('.source, .cause')).toHaveText(['preserve', CAUSE]);
  await expect(panel.root).toContainText('In every row: ts-…-service');
  const counts = [await controlsOf(panel)];
  await panel.button('user u-4821').click();
  await expect(panel.values.first()).toContainText('Linked');
  counts.push(await controlsOf(panel));
  await panel.button('Full window').click();
  await panel.root.getByRole('slider').waitFor();
  counts.push(await controlsOf(panel));
  expect(Math.max(...counts)).toBeLessThanOrEqual(17);
});

test('by keyboard, the request shows where its time went', async ({ page, panel, openContext }) => {
  await openContext({ docs: CHECKOUT }, 'r6');
  await panel.idle();
  await page.keyboard.press('Alt+Shift+V');
  await expect(panel.grid).toBeFocused();
  await page.keyboard.press('w');
  await panel.shows(CHECKOUT_IDS);
  await expect(panel.grid.locator('.gap')).toHaveText([/^89 ms/, /^249 ms/, /^514 ms/]);
  await expect(panel.root.locator('[data-edge]')).toHaveText(['End of the request', 'Start of the request']);
  const colours = await panel.grid
    .locator('.swatch')
    .evaluateAll((all) => all.map((each) => getComputedStyle(each).backgroundColor));
  expect(colours.map((colour) => colours.indexOf(colour))).toEqual([0, 0, 2, 2, 4, 4, 0, 0]);

  await page.keyboard.press('f');
  const lanes = panel.root.getByRole('figure', { name: 'Where the time went' }).getByRole('listitem');
  await expect(lanes).toHaveText([
    'preserve4 entries in 873 ms',
    'preserve-other2 entries in 514 ms',
    'seat2 entries in 249 ms',
  ]);
  const [whole, part] = await Promise.all([0, 2].map((lane) => lanes.nth(lane).locator('.lane > span').boundingBox()));
  expect([(part.x - whole.x) / whole.width, part.width / whole.width]).toEqual([
    expect.closeTo(530 / 873),
    expect.closeTo(249 / 873),
  ]);

  await panel.button('View').press('Enter');
  await panel.input('Time since previous row').press('Space');
  await expect(panel.row('r3').locator('.delta')).toHaveText('Δ 514 ms');
});

test('on Surrounding documents it fits, follows Kibana’s Load, and gives the table its room back', async ({
  page,
  panel,
  openContext,
}) => {
  await openContext({ docs: series(100, (n) => ({ user: `u${n}` })) }, 'e50');
  await panel.set({ Field: 'user' });
  await loadButton(page, 'successor').click();
  await panel.shows(ids(40, 55));
  await panel.anchor.click();
  await panel.openDrawer('View');
  await loadButton(page, 'predecessor').scrollIntoViewIfNeeded();
  await expect(panel.root).toBeInViewport({ ratio: 1 });
  await panel.button(/Show Kibana’s table/).click();
  await expect(page.getByText('line e50', { exact: true })).toBeInViewport();
});
