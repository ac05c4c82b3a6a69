// The panel, Kibana's own view and the bare search, side by side.
import type { Page } from '@playwright/test';
import { isAtLeast } from '../e2e/support/front-end-urls';
import { PanelDriver } from '../e2e/support/panel';
import { HOUR } from '../src/neighbours/time';
import { CONTEXT_LINK, engineWork, openDiscover, repeat, type Scene } from './scene';
import { laps, median, SEEN, settle, spread } from './stopwatch';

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
    return { open: open?.ms ?? 0, grow: grow?.ms ?? 0 };
  });
  return { open: results.map(({ open }) => open), grow: results.map(({ grow }) => grow) };
}

async function typeAndTime(page: Page, label: string, count: number, rows: number) {
  await new PanelDriver(page).input(label).fill(String(count));
  await settle(page);
  const [lap] = await laps(page, () => page.keyboard.press('Enter'), SEEN.rows('row', `=== ${rows}`));
  await new PanelDriver(page).idle();
  return lap ?? { ms: 0, frames: 0 };
}

async function panels(scene: Scene) {
  const { frontEnd, ours: page } = scene;
  const panel = new PanelDriver(page);
  await openDiscover(scene, page);
  return repeat(scene, async (run) => {
    await settle(page);
    const [mounted, painted, idle] = await laps(
      page,
      () => frontEnd.openRow(page, run),
      SEEN.panel('row'),
      SEEN.rows('row', '=== 11'),
      SEEN.idle('row'),
    );
    if (run === 0) await panel.set({ Field: scene.set.field });
    const grow = await typeAndTime(page, 'Older', 500, 506);
    const shrink = await typeAndTime(page, 'Older', 5, 11);
    const anchor = (await panel.anchor.getAttribute('data-doc-id')) ?? '';
    await panel.grid.press('ArrowDown');
    await panel.grid.press('a');
    await panel.idle();
    await settle(page);
    const [back] = await laps(
      page,
      () => panel.button('Back').click(),
      `${SEEN.anchor('row', anchor)} && ${SEEN.rows('row', '=== 11')}`,
    );
    await frontEnd.closeRow(page, run);
    return {
      mounted: mounted?.ms ?? 0,
      painted: painted?.ms ?? 0,
      idle: idle?.ms ?? 0,
      grow: grow.ms,
      shrink,
      back: back ?? shrink,
    };
  });
}

async function rowAlone(scene: Scene): Promise<number[]> {
  const { frontEnd, plain: page } = scene;
  await openDiscover(scene, page);
  return repeat(scene, async (run) => {
    await settle(page);
    const isShown = `[...document.querySelectorAll('[data-test-subj*=tableDocViewRow]')].some((field) => field.checkVisibility())`;
    const [shown] = await laps(page, () => frontEnd.openRow(page, run), isShown);
    await frontEnd.closeRow(page, run);
    return shown?.ms ?? 0;
  });
}

async function everyHit(scene: Scene): Promise<{ ms: number; engineMs: number }[]> {
  const { ours: page, set } = scene;
  await openDiscover(scene, page, set.query);
  const button = page.getByRole('button', { name: 'Every hit' });
  return repeat(scene, async () => {
    await settle(page);
    let ms = 0;
    const work = await engineWork(scene, async () => {
      ms = (await laps(page, () => button.click(), SEEN.idle('tools')))[0]?.ms ?? 0;
    });
    await new PanelDriver(page, 'Every hit').status.filter({ hasText: /^50 of 50 hits looked up$/ }).waitFor();
    await button.click();
    return { ms, engineMs: work.ms };
  });
}

/** Rows of work, panel, Kibana and floor. */
export async function timings(scene: Scene): Promise<string[][]> {
  const ours = await panels(scene);
  const hits = await everyHit(scene);
  const kibana = scene.frontEnd.isStandIn ? undefined : await kibanasOwn(scene);
  const alone = await rowAlone(scene);
  const [few, many] = [await bare(scene, 11), await bare(scene, 500)];
  const of = (name: 'mounted' | 'painted' | 'idle' | 'grow'): number[] => ours.map((result) => result[name]);
  const inFrames = (name: 'shrink' | 'back'): string =>
    `${spread(ours.map((result) => result[name].ms))}, frame ${median(ours.map((result) => result[name].frames))}`;
  return [
    ['Click, until 5/5 is painted', spread(of('painted')), kibana ? spread(kibana.open) : '', spread(few)],
    ['Click, until the host has drawn its opened row', spread(of('mounted')), spread(alone), ''],
    ['Click, until the values are ranked', spread(of('idle')), '', ''],
    ['Grow one side from 5 to 500', spread(of('grow')), kibana ? spread(kibana.grow) : '', spread(many)],
    ['Shrink to 5', inFrames('shrink'), '', ''],
    ['Back to an entry just seen', inFrames('back'), '', ''],
    [
      'Every hit, 50 hits',
      spread(hits.map(({ ms }) => ms)),
      '',
      `engine: ${spread(hits.map(({ engineMs }) => engineMs))}`,
    ],
  ];
}
