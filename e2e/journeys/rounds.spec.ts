// Seeded rounds of hasty use, on a slow network and with a worker that gets killed.
import { setTimeout as pause } from 'node:timers/promises';
import { heapOf, stopWorker } from '../../tools/bench/bench-context';
import { PanelDriver } from '../../tools/drivers/panel';
import { createRandom } from '../../tools/sample/random';
import { ids, RANGE, series } from '../support/entries';
import { expect, test } from '../support/journey-fixtures';

const ROUNDS = Number(process.env.VICINITY_RUNS ?? 10);
const SEED = Number(process.env.VICINITY_SEED ?? 1);
const ENTRIES = 120;
const LONGEST_DELAY = 300;

test('after each round the panel shows the entry that Kibana shows', async ({ page, frontEnd, relay, logs, panel }) => {
  test.skip(!frontEnd.hasGrid, 'Only a flyout moves from entry to entry');
  test.setTimeout(120_000 + ROUNDS * 15_000);
  const { view } = await logs.create({ docs: series(ENTRIES, (n) => (n % 7 ? {} : { user: `u${n}` })) });
  const [random, network] = [createRandom(SEED), createRandom(SEED + 1)];
  relay.intercept = ({ isOurs }) => (isOurs ? pause(network.below(LONGEST_DELAY), undefined) : undefined);
  const kibanaId = page.locator('[data-test-subj=tableDocViewRow-_id-value]');
  const everyHit = page.getByRole('button', { name: 'Every hit' });
  const shownNumber = async () => Number((await kibanaId.textContent()).slice(1));
  // A grid that is still drawing can lose a click, and a click on the open row closes it.
  const open = (position) =>
    expect(async () => {
      await (await frontEnd.toggleOf(page, position)).click();
      await expect(kibanaId).toHaveText(`e${ENTRIES - 1 - position}`, { timeout: 5000 });
    }).toPass();
  const steps = {
    next: () => frontEnd.nextInFlyout(page),
    previous: async () => (await shownNumber()) < ENTRIES - 1 && frontEnd.previousInFlyout(page),
    async reopen() {
      await frontEnd.closeRow(page);
      await open(random.below(8));
    },
    async 'close Every hit'() {
      const cancels = random.below(2) === 0;
      await frontEnd.closeRow(page);
      await everyHit.click();
      const hits = new PanelDriver(page, 'Every hit');
      await hits.root.waitFor();
      if (cancels) await hits.button('Cancel').evaluateAll((buttons) => buttons[0]?.click());
      await everyHit.click();
      await open(random.below(8));
    },
    refresh: () => panel.button('Refresh').evaluateAll((buttons) => buttons[0]?.click()),
    'kill the worker': () => stopWorker(page),
  };

  await page.goto(relay.urls.discoverUrl(view, RANGE));
  await open(0);
  await panel.set({ Field: 'user' });
  const heaps = [];
  for (let round = 0; round < ROUNDS; round++) {
    const names = Array.from({ length: 1 + random.below(3) }, () => random.pick(['next', ...Object.keys(steps)]));
    for (const name of names) await steps[name]();
    await test.step(`round ${round}: ${names.join(', ')}`, async () => {
      await expect(async () => {
        const shown = await shownNumber();
        expect(await panel.ids()).toEqual(ids(Math.max(0, shown - 5), Math.min(ENTRIES - 1, shown + 5)));
        expect(await panel.anchor.getAttribute('data-doc-id')).toBe(`e${shown}`);
      }).toPass({ timeout: 20_000, intervals: [100] });
      await panel.idle();
      await expect(panel.alert).toHaveCount(0);
    });
    if (round % 50 === 49) heaps.push(`${((await heapOf(page)) / 1e6).toFixed(1)} MB`);
  }
  if (heaps.length > 0) console.log(`Heap after each 50 rounds: ${heaps.join(', ')}`);
});
