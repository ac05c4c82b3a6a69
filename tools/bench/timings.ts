// The panel, Kibana's own view and the bare search, side by side.
import type { Page } from '@playwright/test';
import { HOUR } from '../../src/entries/time';
import { isAtLeast } from '../drivers/front-end-urls';
import { PanelDriver } from '../drivers/panel';
import { type BenchContext, CONTEXT_LINK, engineWork, openDiscover, repeat } from './bench-context';
import { type Lap, lap, median, SEEN, settle, spread } from './stopwatch';

const FIVE_AND_FIVE = SEEN.rows('row', '=== 11');
/** A hand keeps the button down for a moment. A driver, or a key, does not. */
const HELD_FOR = 80;

/** The floor: one search for as many rows, with two fields, sent by the page on the host's plainest route. */
async function bare(bench: BenchContext, size: number): Promise<{ ms: number }> {
  const { frontEnd, set, plain } = bench;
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
  await settle(plain);
  return plain.evaluate(`(async () => {
    const start = performance.now();
    const reply = await fetch(${JSON.stringify(frontEnd.url + route)}, ${JSON.stringify(request)});
    if (!reply.ok) throw new Error(await reply.text());
    await reply.json();
    return { ms: performance.now() - start };
  })()`);
}

/** From an open row to its context view, 500 rows there, and back. The page is not loaded again, so its code is warm. */
async function kibanasOwn(bench: BenchContext, row: number): Promise<Record<'link' | 'ownGrow', Lap>> {
  const { frontEnd, plain: page } = bench;
  const discover = page.url();
  const toContext = (await frontEnd.openRow(page, row)).locator(CONTEXT_LINK);
  await settle(page);
  const link = await lap(page, () => toContext.click(), SEEN.kibanaRows(11));
  const count = page.locator('[data-test-subj^=successor][data-test-subj$=CountPicker]');
  await count.fill('500');
  await settle(page);
  const ownGrow = await lap(page, () => page.keyboard.press('Enter'), SEEN.kibanaRows(506));
  await page.goto(discover);
  await count.waitFor({ state: 'detached' });
  // Its drawing must not fall into the next measurement.
  await frontEnd.toggleOf(page, row);
  await settle(page);
  return { link, ownGrow };
}

async function timeOlder(page: Page, count: number, rows: string): Promise<Lap> {
  const panel = new PanelDriver(page);
  await panel.idle();
  await panel.input('Older').fill(String(count));
  await settle(page);
  return lap(page, () => page.keyboard.press('Enter'), SEEN.rows('row', rows));
}

/** `delay` is how long the button stays down. The clock starts when it comes up. */
async function timeOpening({ frontEnd }: BenchContext, page: Page, row: number, seen: string, delay = 0): Promise<Lap> {
  const toggle = await frontEnd.toggleOf(page, row);
  await toggle.hover();
  await settle(page);
  return lap(page, () => toggle.click({ delay }), seen);
}

async function timeAndClose(bench: BenchContext, page: Page, row: number, seen: string): Promise<Lap> {
  const opening = await timeOpening(bench, page, row, seen);
  await bench.frontEnd.closeRow(page, row);
  return opening;
}

async function panels(bench: BenchContext, row: number): Promise<Record<'opened' | 'grow' | 'shrink' | 'back', Lap>> {
  const { frontEnd, ours: page } = bench;
  const panel = new PanelDriver(page);
  const opened = await timeOpening(bench, page, row, FIVE_AND_FIVE);
  await panel.idle();
  if (row === 0) await panel.set({ Field: bench.set.field });
  const grow = await timeOlder(page, 500, '=== 506');
  const shrink = await timeOlder(page, 5, '=== 11');
  await panel.idle();
  const anchor = (await panel.anchor.getAttribute('data-doc-id')) ?? '';
  await panel.grid.press('ArrowUp');
  await panel.grid.press('a');
  await panel.idle();
  await settle(page);
  const isBack = `${SEEN.anchor('row', anchor)} && ${FIVE_AND_FIVE}`;
  const back = await lap(page, () => panel.button('Back').click(), isBack);
  await frontEnd.closeRow(page, row);
  return { opened, grow, shrink, back };
}

async function byHand(bench: BenchContext, row: number): Promise<Record<'held' | 'firstOfMany', Lap>> {
  const held = await timeOpening(bench, bench.ours, row, FIVE_AND_FIVE, HELD_FOR);
  const firstOfMany = await timeOlder(bench.ours, 10_000, '> 100');
  await bench.frontEnd.closeRow(bench.ours, row);
  return { held, firstOfMany };
}

/** The columns take turns, so that a machine whose speed drifts treats them alike. */
async function inTurns(bench: BenchContext, run: number): Promise<Record<string, Partial<Lap>>> {
  const { frontEnd, plain } = bench;
  // An entry just seen is answered from memory, so each run takes rows of its own.
  const row = run * 2;
  return {
    ...(await panels(bench, row)),
    ...(await byHand(bench, row + 1)),
    alone: await timeAndClose(bench, plain, 0, SEEN.kibanaDetails),
    few: await bare(bench, 11),
    many: await bare(bench, 500),
    ...(frontEnd.isStandIn ? {} : await kibanasOwn(bench, 1)),
  };
}

async function everyHit(bench: BenchContext, run: number): Promise<Record<string, Partial<Lap>>> {
  const { ours: page } = bench;
  const single = await timeAndClose(bench, page, run, SEEN.idle('row'));
  const button = page.getByRole('button', { name: 'Every hit' });
  await settle(page);
  let all = {};
  const engine = await engineWork(bench, async () => {
    all = await lap(page, () => button.click(), SEEN.idle('tools'));
  });
  await new PanelDriver(page, 'Every hit').status.filter({ hasText: /^50 of 50 hits looked up$/ }).waitFor();
  await button.click();
  return { single, all, engine };
}

/** Rows of work, panel, Kibana and floor. */
export async function timings(bench: BenchContext): Promise<string[][]> {
  const { ours, plain, set } = bench;
  await Promise.all([openDiscover(bench, ours), openDiscover(bench, plain)]);
  await settle(plain);
  const runs = await repeat(bench, (run) => inTurns(bench, run));
  await plain.goto('about:blank');
  await openDiscover(bench, ours, set.query);
  runs.push(...(await repeat(bench, (run) => everyHit(bench, run))));

  const valuesOf = (name: string, part: keyof Lap): number[] => runs.flatMap((run) => run[name]?.[part] ?? []);
  const ms = (name: string, part: keyof Lap = 'ms'): string => spread(valuesOf(name, part));
  const inFrames = (name: string): string => `${ms(name)}, frame ${median(valuesOf(name, 'frames'))}`;
  return [
    ['Opened row, until 5/5 is painted', ms('opened', 'sinceRow'), ms('link'), ms('few')],
    ['… from the click on its toggle', ms('opened'), '', ''],
    [`Opened row, with the button held for ${HELD_FOR} ms`, ms('held', 'sinceRow'), '', ''],
    ['… from the click on its toggle', inFrames('held'), '', ''],
    ['The row alone, without the extension: opened, until painted', '', ms('alone', 'sinceRow'), ''],
    ['… from the click on its toggle', '', ms('alone'), ''],
    ['Grow one side from 5 to 500', ms('grow'), ms('ownGrow'), ms('many')],
    ['Grow one side to 10,000, until the first rows', ms('firstOfMany'), '', ''],
    ['Shrink to 5', inFrames('shrink'), '', ''],
    ['Back to an entry just seen', inFrames('back'), '', ''],
    ['Every hit, 50 hits', ms('all'), '', `engine: ${ms('engine')}`],
    ['… one of them, from the click until its values are ranked', ms('single'), '', ''],
  ];
}
