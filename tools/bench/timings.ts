// Growing a window and Every hit, beside Kibana's own work and the bare search.

import type { Page } from '@playwright/test';
import { HOUR } from '../../src/entries/time';
import { isAtLeast } from '../drivers/front-end-urls';
import { PanelDriver } from '../drivers/panel';
import {
  type BenchContext,
  CONTEXT_LINK,
  engineWork,
  inTurns,
  openDiscover,
  REFRESH_BUTTON,
  restartWorker,
} from './bench-context';
import { opening } from './opening';
import { type ReportRow, type Times, timedRow, timesNamed } from './report';
import { lap, laps, SEEN, settle, untilRedrawn } from './stopwatch';

/** The floor: one search for as many rows, with two fields, sent by the page on the host's plainest route. */
async function bare(bench: BenchContext, size: number): Promise<number> {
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
    return performance.now() - start;
  })()`);
}

/** From an open row to its context view, 500 rows there, and back. The page is not loaded again, so its code is warm. */
async function kibanasOwn(bench: BenchContext, row: number): Promise<Times> {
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

async function grow({ frontEnd }: BenchContext, page: Page, row: number): Promise<Times> {
  const panel = new PanelDriver(page);
  await frontEnd.openRow(page, row);
  await panel.idle();
  await panel.input('Older').fill('500');
  await settle(page);
  const grown = await lap(page, () => page.keyboard.press('Enter'), SEEN.rows('row', '=== 506'));
  await panel.set({ Older: 5 });
  await frontEnd.closeRow(page, row);
  await settle(page);
  return { grown };
}

async function growing(bench: BenchContext): Promise<ReportRow[]> {
  const { frontEnd, builds, plain } = bench;
  for (const page of [plain, ...builds]) await openDiscover(bench, page);
  const [own = [], ...runs] = await inTurns(bench, [plain, ...builds], async (page, run) =>
    page === plain
      ? { bare: await bare(bench, 500), ...(frontEnd.isStandIn ? {} : await kibanasOwn(bench, 1)) }
      : grow(bench, page, run),
  );
  return [
    timedRow('Kibana’s surrounding documents, from the link in a row', [], '', timesNamed(own, 'link')),
    timedRow('Grow one side from 5 to 500', runs, 'grown', timesNamed(own, 'ownGrow'), timesNamed(own, 'bare')),
  ];
}

async function lookUpHits(bench: BenchContext, page: Page): Promise<Times> {
  const button = page.getByRole('button', { name: 'Every hit' });
  await restartWorker(page);
  await settle(page);
  let [first, all] = [0, 0];
  const { ms: engine } = await engineWork(bench, async () => {
    [first = 0, all = 0] = await laps(page, () => button.click(), [SEEN.firstHit, SEEN.idle('tools')]);
  });
  await new PanelDriver(page, 'Every hit').status.filter({ hasText: /^50 of 50 hits looked up$/ }).waitFor();
  await button.click();
  await settle(page);
  return { first, all, engine };
}

/** From the click on Discover's own Refresh, until the page has drawn the reply. */
async function refresh(bench: BenchContext): Promise<Times> {
  const { plain: page } = bench;
  await settle(page);
  let all = 0;
  const { ms: engine } = await engineWork(bench, async () => {
    all = await untilRedrawn(page, () => page.locator(REFRESH_BUTTON).click());
  });
  return { all, engine };
}

export async function everyHit(bench: BenchContext): Promise<ReportRow[]> {
  const { frontEnd, builds, plain, set } = bench;
  const pages = frontEnd.isStandIn ? builds : [...builds, plain];
  for (const page of pages) await openDiscover(bench, page, set.query);
  const all = await inTurns(bench, pages, (page) => (page === plain ? refresh(bench) : lookUpHits(bench, page)));
  const [runs, own = []] = [all.slice(0, builds.length), all[builds.length]];
  return [
    timedRow('Every hit, 50 hits: first results, beside Discover’s refresh', runs, 'first', timesNamed(own, 'all')),
    timedRow('… all of them', runs, 'all', timesNamed(own, 'all')),
    timedRow('… the engine’s time', runs, 'engine', timesNamed(own, 'engine')),
  ];
}

/** Each run has a row of its own, and a worker that remembers nothing of the others. */
async function compare(bench: BenchContext, row: number): Promise<Times> {
  const { frontEnd, ours: page } = bench;
  const panel = new PanelDriver(page);
  await restartWorker(page);
  await frontEnd.openRow(page, row);
  await panel.idle();
  await panel.button('Compare').hover();
  await settle(page);
  let all = 0;
  const { ms: engine } = await engineWork(bench, async () => {
    all = await lap(page, () => panel.button('Compare').click(), `${SEEN.comparison} && ${SEEN.idle('row')}`);
  });
  await panel.input('Only related entries').uncheck();
  await frontEnd.closeRow(page, row);
  return { all, engine };
}

/** Earlier builds may have no Compare, so this times this one alone. */
export async function comparing(bench: BenchContext): Promise<ReportRow[]> {
  const { frontEnd, ours, plain, set } = bench;
  const pages = frontEnd.isStandIn ? [ours] : [ours, plain];
  for (const page of pages) await openDiscover(bench, page, set.query);
  const [runs = [], own = []] = await inTurns(bench, pages, (page, run) =>
    page === plain ? refresh(bench) : compare(bench, run),
  );
  return [
    timedRow('Compare, beside Discover’s refresh', [runs], 'all', timesNamed(own, 'all')),
    timedRow('… the engine’s time', [runs], 'engine', timesNamed(own, 'engine')),
  ];
}

export async function timings(bench: BenchContext): Promise<ReportRow[]> {
  return [
    ...(await opening(bench)),
    ...(await growing(bench)),
    ...(await everyHit(bench)),
    ...(await comparing(bench)),
  ];
}
