// The panel, Kibana's own view and the bare search, side by side.

import type { Page } from '@playwright/test';
import { HOUR } from '../../src/entries/time';
import { isAtLeast } from '../drivers/front-end-urls';
import { PanelDriver } from '../drivers/panel';
import { type BenchContext, CONTEXT_LINK, engineWork, openDiscover, repeat, restartWorker } from './bench-context';
import { lap, laps, SEEN, settle, spread } from './stopwatch';

const FIVE_AND_FIVE = SEEN.rows('row', '=== 11');

type Times = Record<string, number>;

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

async function timeOpening({ frontEnd }: BenchContext, page: Page, row: number, seen: string[]): Promise<number[]> {
  const toggle = await frontEnd.toggleOf(page, row);
  await toggle.hover();
  await settle(page);
  return laps(page, () => toggle.click(), seen);
}

async function timeNext(bench: BenchContext, row: number): Promise<Times> {
  const { frontEnd, ours: page } = bench;
  const id = (await new PanelDriver(page).anchor.getAttribute('data-doc-id')) ?? '';
  if (!frontEnd.hasGrid) {
    await frontEnd.closeRow(page, row);
    const [rows = 0, verdict = 0] = await timeOpening(bench, page, row + 1, [FIVE_AND_FIVE, SEEN.idle('row')]);
    return { nextVerdict: verdict - rows };
  }
  await settle(page);
  const seen = [SEEN.kibanaIdOtherThan(id), `${SEEN.anchorOtherThan(id)} && ${FIVE_AND_FIVE}`, SEEN.idle('row')];
  const [own = 0, rows = 0, verdict = 0] = await laps(page, () => frontEnd.nextInFlyout(page), seen);
  return { next: rows, ownNext: own, nextVerdict: verdict - rows };
}

async function panels(bench: BenchContext, row: number): Promise<Times> {
  const { frontEnd, ours: page } = bench;
  const panel = new PanelDriver(page);
  await restartWorker(bench);
  const seen = [SEEN.kibanaDetails, FIVE_AND_FIVE, SEEN.idle('row')];
  const [details = 0, opened = 0, verdict = 0] = await timeOpening(bench, page, row, seen);
  if (row === 0) await panel.set({ Field: bench.set.field });
  const next = await timeNext(bench, row);
  await panel.input('Older').fill('500');
  await settle(page);
  const grow = await lap(page, () => page.keyboard.press('Enter'), SEEN.rows('row', '=== 506'));
  await panel.set({ Older: 5 });
  await frontEnd.closeRow(page, row + 1);
  return { opened, afterOwn: opened - details, verdict: verdict - opened, ...next, grow };
}

/** The columns take turns, so that a machine whose speed drifts treats them alike. */
async function inTurns(bench: BenchContext, run: number): Promise<Times> {
  const { frontEnd, plain } = bench;
  // An entry just seen is answered from memory, so each run takes rows of its own.
  const ours = await panels(bench, run * 2);
  const [alone = 0] = await timeOpening(bench, plain, run * 2, [SEEN.kibanaDetails]);
  await frontEnd.closeRow(plain, run * 2);
  const [few, many] = [await bare(bench, 11), await bare(bench, 500)];
  const differences = { added: (ours.opened ?? 0) - alone, overBare: (ours.grow ?? 0) - many };
  return { ...ours, alone, few, many, ...differences, ...(frontEnd.isStandIn ? {} : await kibanasOwn(bench, 1)) };
}

async function everyHit(bench: BenchContext): Promise<Times> {
  const { ours: page } = bench;
  const button = page.getByRole('button', { name: 'Every hit' });
  await restartWorker(bench);
  await settle(page);
  let [first, all] = [0, 0];
  const { ms: engine } = await engineWork(bench, async () => {
    [first = 0, all = 0] = await laps(page, () => button.click(), [SEEN.firstVerdict, SEEN.idle('tools')]);
  });
  await new PanelDriver(page, 'Every hit').status.filter({ hasText: /^50 of 50 hits looked up$/ }).waitFor();
  await button.click();
  return { first, all, engine };
}

/** Rows of work, panel, Kibana and floor. Each time runs from the click or key, with no button held. */
export async function timings(bench: BenchContext): Promise<string[][]> {
  const { ours, plain, set } = bench;
  await Promise.all([openDiscover(bench, ours), openDiscover(bench, plain)]);
  await settle(plain);
  const runs = await repeat(bench, (run) => inTurns(bench, run));
  await plain.goto('about:blank');
  await openDiscover(bench, ours, set.query);
  runs.push(...(await repeat(bench, () => everyHit(bench))));

  const ms = (name: string): string => spread(runs.flatMap((run) => run[name] ?? []));
  return [
    ['Open a row, until 5/5 is painted', ms('opened'), ms('alone'), ms('few')],
    ['… added to Kibana’s own row', ms('added'), '', ''],
    ['… after Kibana’s own frame in the same page', ms('afterOwn'), '', ''],
    ['… Kibana’s surrounding documents, from the link in that row', '', ms('link'), ''],
    ['The flyout’s next entry', ms('next'), ms('ownNext'), ''],
    ['Rows painted, until the verdict is final', ms('verdict'), '', ''],
    ['… for the next entry', ms('nextVerdict'), '', ''],
    ['Grow one side from 5 to 500', ms('grow'), ms('ownGrow'), ms('many')],
    ['… over the bare search', ms('overBare'), '', ''],
    ['Every hit, 50 hits: first verdicts', ms('first'), '', ''],
    ['… all of them', ms('all'), '', `engine: ${ms('engine')}`],
  ];
}
