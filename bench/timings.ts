// The panel, Kibana's own view and the bare search, side by side.
import type { Page } from '@playwright/test';
import { isAtLeast } from '../e2e/support/front-end-urls';
import { PanelDriver } from '../e2e/support/panel';
import { HOUR } from '../src/neighbours/time';
import { CONTEXT_LINK, engineWork, openDiscover, repeat, type Scene } from './scene';
import { type Lap, laps, median, SEEN, settle, spread } from './stopwatch';

const FIVE_AND_FIVE = SEEN.rows('row', '=== 11');
/** A hand keeps the button down for a moment. A driver, or a key, does not. */
const HELD_FOR = 80;

/** The floor: one search for as many rows, with two fields, sent by the page on the host's plainest route. */
async function bare(scene: Scene, size: number): Promise<number[]> {
  const { frontEnd, set, plain } = scene;
  const to = Date.parse(set.range.to);
  const range = { '@timestamp': { gte: to - 2 * HOUR, lte: to, format: 'epoch_millis' } };
  const body = { size, _source: ['@timestamp', set.field], sort: [{ '@timestamp': 'desc' }], query: { range } };
  const isProxied = frontEnd.product === 'kibana' && !isAtLeast(frontEnd, 7, 7);
  const route = isProxied
    ? `/elasticsearch/${set.pattern}/_search`
    : `/internal/search/${frontEnd.product === 'osd' ? 'opensearch' : 'es'}`;
  const request = {
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      'kbn-xsrf': 'bench',
      'osd-xsrf': 'bench',
      'elastic-api-version': '1',
      'x-elastic-internal-origin': 'Kibana',
    },
    body: JSON.stringify(isProxied ? body : { params: { index: set.pattern, body, track_total_hits: false } }),
  };
  await openDiscover(scene, plain);
  return repeat(scene, async () => {
    await settle(plain);
    return plain.evaluate<number>(`(async () => {
      const start = performance.now();
      const reply = await fetch(${JSON.stringify(frontEnd.url + route)}, ${JSON.stringify(request)});
      if (!reply.ok) throw new Error(await reply.text());
      await reply.json();
      return performance.now() - start;
    })()`);
  });
}

async function kibanasOwn(scene: Scene): Promise<{ open: number[]; grow: number[] }> {
  const { frontEnd, plain: page } = scene;
  const results = await repeat(scene, async (run) => {
    await openDiscover(scene, page);
    const link = (await frontEnd.openRow(page, run)).locator(CONTEXT_LINK);
    await settle(page);
    const [open] = await laps(page, () => link.click(), SEEN.kibanaRows(11));
    await page.locator('[data-test-subj^=successor][data-test-subj$=CountPicker]').fill('500');
    await settle(page);
    const [grow] = await laps(page, () => page.keyboard.press('Enter'), SEEN.kibanaRows(506));
    return { open: open.ms, grow: grow.ms };
  });
  return { open: results.map(({ open }) => open), grow: results.map(({ grow }) => grow) };
}

async function typeAndTime(page: Page, label: string, count: number, rows: number): Promise<Lap> {
  await new PanelDriver(page).input(label).fill(String(count));
  await settle(page);
  const [lap] = await laps(page, () => page.keyboard.press('Enter'), SEEN.rows('row', `=== ${rows}`));
  await new PanelDriver(page).idle();
  return lap;
}

/** `delay` is how long the button stays down. The clock starts when it comes up. */
async function timeOpening({ frontEnd }: Scene, page: Page, row: number, seen: string, delay = 0): Promise<Lap> {
  const toggle = await frontEnd.toggleOf(page, row);
  await toggle.hover();
  await settle(page);
  return (await laps(page, () => toggle.click({ delay }), seen))[0];
}

/** Opens and closes one row after another, so that none is answered from memory. */
async function openings(scene: Scene, page: Page, seen: string, delay = 0): Promise<Lap[]> {
  return repeat(scene, async (run) => {
    const lap = await timeOpening(scene, page, run, seen, delay);
    await scene.frontEnd.closeRow(page, run);
    return lap;
  });
}

async function panels(scene: Scene): Promise<Record<'painted' | 'grow' | 'shrink' | 'back', Lap>[]> {
  const { frontEnd, ours: page } = scene;
  const panel = new PanelDriver(page);
  await openDiscover(scene, page);
  return repeat(scene, async (run) => {
    const painted = await timeOpening(scene, page, run, FIVE_AND_FIVE);
    await panel.idle();
    if (run === 0) await panel.set({ Field: scene.set.field });
    const grow = await typeAndTime(page, 'Older', 500, 506);
    const shrink = await typeAndTime(page, 'Older', 5, 11);
    const anchor = (await panel.anchor.getAttribute('data-doc-id')) ?? '';
    await panel.grid.press('ArrowDown');
    await panel.grid.press('a');
    await panel.idle();
    await settle(page);
    const isBack = `${SEEN.anchor('row', anchor)} && ${FIVE_AND_FIVE}`;
    const [back] = await laps(page, () => panel.button('Back').click(), isBack);
    await frontEnd.closeRow(page, run);
    return { painted, grow, shrink, back };
  });
}

async function everyHit(scene: Scene): Promise<{ ms: number; engineMs: number }[]> {
  const { ours: page } = scene;
  const button = page.getByRole('button', { name: 'Every hit' });
  return repeat(scene, async () => {
    await settle(page);
    let ms = 0;
    const work = await engineWork(scene, async () => {
      ms = (await laps(page, () => button.click(), SEEN.idle('tools')))[0].ms;
    });
    await new PanelDriver(page, 'Every hit').status.filter({ hasText: /^50 of 50 hits looked up$/ }).waitFor();
    await button.click();
    return { ms, engineMs: work.ms };
  });
}

const msOf = (results: { ms: number }[]): string => spread(results.map(({ ms }) => ms));

/** Rows of work, panel, Kibana and floor. */
export async function timings(scene: Scene): Promise<string[][]> {
  const { ours, plain, set } = scene;
  const results = await panels(scene);
  await openDiscover(scene, ours);
  const held = await openings(scene, ours, FIVE_AND_FIVE, HELD_FOR);
  await openDiscover(scene, ours, set.query);
  const singles = await openings(scene, ours, SEEN.idle('row'));
  const hits = await everyHit(scene);
  await ours.goto('about:blank');
  const kibana = scene.frontEnd.isStandIn ? undefined : await kibanasOwn(scene);
  await openDiscover(scene, plain);
  const alone = await openings(scene, plain, SEEN.kibanaDetails);
  const [few, many] = [await bare(scene, 11), await bare(scene, 500)];
  await plain.goto('about:blank');

  const of = (name: keyof (typeof results)[number]): Lap[] => results.map((result) => result[name]);
  const sinceRow = (timed: Lap[]): string => spread(timed.map((lap) => lap.sinceRow));
  const inFrames = (timed: Lap[]): string => `${msOf(timed)}, frame ${median(timed.map(({ frames }) => frames))}`;
  return [
    ['Opened row, until 5/5 is painted', sinceRow(of('painted')), kibana ? spread(kibana.open) : '', spread(few)],
    ['… from the click on its toggle', msOf(of('painted')), '', ''],
    [`… from the end of a click of ${HELD_FOR} ms`, inFrames(held), '', ''],
    ['… the row alone, without the extension: opened, until painted', '', sinceRow(alone), ''],
    ['… the row alone, from the click', '', msOf(alone), ''],
    ['Grow one side from 5 to 500', msOf(of('grow')), kibana ? spread(kibana.grow) : '', spread(many)],
    ['Shrink to 5', inFrames(of('shrink')), '', ''],
    ['Back to an entry just seen', inFrames(of('back')), '', ''],
    ['Every hit, 50 hits', msOf(hits), '', `engine: ${spread(hits.map(({ engineMs }) => engineMs))}`],
    ['… one of them, from the click until its values are ranked', msOf(singles), '', ''],
  ];
}
