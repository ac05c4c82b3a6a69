// What a lookup costs the cluster, the network and the tab.

import { expect, type Page } from '@playwright/test';
import { enableSite } from '../drivers/browser';
import { PanelDriver } from '../drivers/panel';
import { startProxy } from '../drivers/proxy';
import {
  type BenchContext,
  CONTEXT_LINK,
  chooseField,
  engineWork,
  heapOf,
  openDiscover,
  REFRESH_BUTTON,
  restartWorker,
} from './bench-context';
import { type ReportRow, spread } from './report';
import { lap, SEEN, settle, untilRedrawn } from './stopwatch';

const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;

/** Counted through a proxy, in a pass of its own, so that the proxy slows no timing. */
export async function traffic(bench: BenchContext): Promise<ReportRow[]> {
  const { frontEnd, builds, plain, set } = bench;
  const proxy = await startProxy(frontEnd.url);
  const count = async (page: Page, work: () => Promise<unknown>): Promise<string> => {
    await restartWorker(page);
    await settle(page);
    proxy.seen.length = 0;
    const { shards, ms } = await engineWork(bench, async () => {
      await work();
      await settle(page);
      await expect.poll(() => proxy.seen.every(({ reply, wasAbandoned }) => reply || wasAbandoned)).toBe(true);
    });
    const calls = proxy.seen.filter(({ isOurs, path }) => isOurs || /search/.test(path));
    const bytes = calls.reduce((sum, { reply }) => sum + (reply?.body?.length ?? 0), 0);
    const searches = calls.flatMap(({ body }) => body.match(/"size":/g) ?? []).length;
    return `${calls.length} requests, ${searches} searches, ${shards} shard searches, ${ms} ms in the engine, ${Math.round(bytes / 1000)} KB`;
  };
  const costs: Record<'opened' | 'grown' | 'compared' | 'hits', string[]> = {
    opened: [],
    grown: [],
    compared: [],
    hits: [],
  };
  for (const page of builds) {
    const panel = new PanelDriver(page);
    await enableSite(page.context(), proxy.url);
    await chooseField(bench, page, proxy.url);
    costs.opened.push(await count(page, () => lap(page, () => frontEnd.openRow(page, 0), SEEN.idle('row'))));
    costs.grown.push(await count(page, () => panel.set({ Older: 500 })));
    await panel.set({ Older: 5 });
    if (page === bench.ours) {
      costs.compared.push(
        await count(page, () =>
          panel
            .button('Compare')
            .click()
            .then(() => panel.idle()),
        ),
      );
      await panel.input('Only related entries').uncheck();
    }
    await frontEnd.closeRow(page, 0);
    const everyHit = page.getByRole('button', { name: 'Every hit' });
    costs.hits.push(await count(page, () => lap(page, () => everyHit.click(), SEEN.idle('tools'))));
  }

  let [context, refresh] = ['', ''];
  if (!frontEnd.isStandIn) {
    await openDiscover(bench, plain, set.query, proxy.url);
    refresh = await count(plain, () => untilRedrawn(plain, () => plain.locator(REFRESH_BUTTON).click()));
    const link = (await frontEnd.openRow(plain, 0)).locator(CONTEXT_LINK);
    context = await count(plain, () => lap(plain, () => link.click(), SEEN.kibanaRows(11)));
  }
  await proxy.stop();
  return [
    { work: 'Cost of an opened entry, with its verdict', builds: costs.opened, kibana: context },
    { work: 'Cost of growing to 500', builds: costs.grown },
    { work: 'Cost of Compare', builds: costs.compared },
    { work: 'Cost of every hit, beside Discover’s refresh', builds: costs.hits, kibana: refresh },
  ];
}

async function scrollThrough({ grid: rows, root }: PanelDriver): Promise<string> {
  await rows.evaluate((grid) => grid.scrollTo(0, 0));
  await settle(root.page());
  const longTasks = await rows.evaluate(async (grid) => {
    const tasks: number[] = [];
    const observer = new PerformanceObserver((list) =>
      tasks.push(...list.getEntries().map(({ duration }) => duration)),
    );
    observer.observe({
      type: 'longtask',
    });
    for (let step = 0; step <= 300; step++) {
      grid.scrollTop = (grid.scrollHeight * step) / 300;
      await new Promise(requestAnimationFrame);
    }
    observer.disconnect();
    return tasks;
  });
  const longest = longTasks.length > 0 ? `, the longest ${Math.max(...longTasks)} ms` : '';
  return `${longTasks.length} tasks over 50 ms in 300 jumps${longest}`;
}

export async function longWindow(bench: BenchContext): Promise<ReportRow[]> {
  const { frontEnd, ours: page } = bench;
  const panel = new PanelDriver(page);
  await openDiscover(bench, page);
  await frontEnd.openRow(page, 0);
  await panel.idle();
  const before = await heapOf(page);
  await panel.input('Older').fill('10000');
  await settle(page);
  const isAllIn = `${SEEN.rows('row', '> 100')} && ${SEEN.idle('row')}`;
  const all = await lap(page, () => page.keyboard.press('Enter'), isAllIn);
  await panel.set({ Newer: 10_000 });
  await settle(page);
  const rows = Number(await panel.grid.getAttribute('aria-rowcount')) - 1;
  const plain = `${await scrollThrough(panel)}, ${megabytes((await heapOf(page)) - before)} more heap`;
  await panel.openDrawer('View');
  await panel.input('Wrap lines').check();
  const wrapped = await scrollThrough(panel);
  await panel.input('Wrap lines').uncheck();
  return [
    { work: 'Grow one side to 10,000, until all are in, once', builds: [`${Math.round(all)} ms`] },
    { work: `Scroll through ${rows.toLocaleString('en')} rows`, builds: [plain] },
    { work: '… with wrapped lines', builds: [wrapped] },
  ];
}

/** The extension's share of script time, from a profile. Two runs with and without it differ by more than that. */
async function scriptShare(page: Page): Promise<number> {
  const session = await page.context().newCDPSession(page);
  await session.send('Profiler.enable');
  await session.send('Profiler.setSamplingInterval', { interval: 200 });
  await session.send('Profiler.start');
  await page.reload();
  await page.locator('[data-test-subj^=docTableExpandToggleColumn]').first().hover();
  for (let turn = 0; turn < 60; turn++) {
    await page.mouse.wheel(0, 500);
    await page.evaluate('new Promise(requestAnimationFrame)');
  }
  const { nodes } = (await session.send('Profiler.stop')).profile;
  await session.detach();
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const samples = { ours: 0, page: 0 };
  // Native calls have no address, and belong to whoever made them. The hook only passes on the page's own requests.
  const add = (id: number, caller?: keyof typeof samples, isFromHook = false): void => {
    const { callFrame, hitCount = 0, children = [] } = byId.get(id) ?? {};
    const { url = '', functionName = '' } = callFrame ?? {};
    const native = isFromHook && /^(?:fetch|open|send|abort)$/.test(functionName) ? 'page' : caller;
    const owner = url ? (url.startsWith('chrome-extension:') ? 'ours' : 'page') : native;
    if (owner) samples[owner] += hitCount;
    for (const child of children) add(child, owner, url.endsWith('/page/hook.js'));
  };
  add(nodes[0]?.id ?? 0);
  return (100 * samples.ours) / samples.page;
}

const PROFILES = 3;
const CHARTS = 20;
const ROWS_OPENED = { warming: 20, measured: 200 };

async function heapGrowth(bench: BenchContext, page: Page): Promise<string> {
  const { frontEnd } = bench;
  await openDiscover(bench, page);
  let before = 0;
  for (let opened = 0; opened < ROWS_OPENED.warming + ROWS_OPENED.measured; opened++) {
    if (opened === ROWS_OPENED.warming) before = await heapOf(page);
    const row = opened % ROWS_OPENED.warming;
    // A grid that is still drawing can lose the click.
    if (row === 0) await settle(page);
    if (frontEnd.hasGrid && row > 0) await frontEnd.nextInFlyout(page);
    else await frontEnd.openRow(page, row);
    if (page === bench.ours) await page.locator('[data-vicinity=row] [aria-busy=false] [aria-current]').waitFor();
    if (!frontEnd.hasGrid || row === ROWS_OPENED.warming - 1) await frontEnd.closeRow(page, row);
  }
  return `${megabytes((await heapOf(page)) - before)} more`;
}

export async function idleCost(bench: BenchContext): Promise<ReportRow[]> {
  const { frontEnd, ours: page, view, set } = bench;
  const sharesAt = async (address: string): Promise<string> => {
    await page.goto(address);
    const shares: number[] = [];
    while (shares.length < PROFILES) shares.push(await scriptShare(page));
    return spread(shares, '%', 1);
  };
  await using dashboard = await frontEnd.createDashboard([view], CHARTS);
  return [
    {
      work: 'Script time while Discover loads and scrolls, over the page’s own',
      builds: [await sharesAt(frontEnd.discoverUrl(view, set.range))],
    },
    {
      work: `… a dashboard of ${CHARTS} charts and a saved search`,
      builds: [await sharesAt(frontEnd.dashboardUrl(dashboard.id, set.range))],
    },
  ];
}

export async function heap(bench: BenchContext): Promise<ReportRow[]> {
  const [ours, kibana] = [await heapGrowth(bench, bench.ours), await heapGrowth(bench, bench.plain)];
  return [{ work: `Heap after ${ROWS_OPENED.measured} opened rows`, builds: [ours], kibana }];
}
