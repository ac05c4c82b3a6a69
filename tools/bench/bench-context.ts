// What every part of the speed benchmark is given.

import type { CDPSession, Page } from '@playwright/test';
import { optionsUrl } from '../drivers/browser';
import type { FrontEnd } from '../drivers/front-end';
import { PanelDriver } from '../drivers/panel';
import type { Engine } from '../engine/client';
import type { LogSet } from './sets';

/** What each measurement works with. */
export interface BenchContext {
  engine: Engine;
  frontEnd: FrontEnd;
  set: LogSet;
  view: string;
  /** In a browser with this build enabled. */
  ours: Page;
  /** That page, then one for each build that it is run against. */
  builds: Page[];
  /** In a browser without it. */
  plain: Page;
  runs: number;
}

export const REFRESH_BUTTON = '[data-test-subj=querySubmitButton]';
export const CONTEXT_LINK = 'a[href*="#/context/"], a[href*="DISCOVER_CONTEXT_APP_LOCATOR"]';

export async function openDiscover(
  { frontEnd, set, view }: BenchContext,
  page: Page,
  query = '',
  address = frontEnd.url,
): Promise<void> {
  await page.bringToFront();
  await page.goto('about:blank');
  await page.goto(frontEnd.discoverUrl(view, { ...set.range, query }).replace(frontEnd.url, address));
  await page.locator('[data-test-subj^=docTableExpandToggleColumn]').first().waitFor();
}

/** Runs that are made first and left out, since they pay for loading and compiling code in three programs. */
const WARM_UPS = 2;

/**
 * Each page's results. The pages take turns, and another leads each round, so that drift treats them alike.
 * Once all have led, the order is reversed, since whoever asks second for the same entries finds the engine's caches warm.
 */
export async function inTurns<T>(
  { runs }: Pick<BenchContext, 'runs'>,
  pages: Page[],
  measure: (page: Page, run: number) => Promise<T>,
): Promise<T[][]> {
  const results = new Map(pages.map((page): [Page, T[]] => [page, []]));
  for (let run = 0; run < WARM_UPS + runs; run++) {
    const first = run % pages.length;
    const order = [...pages.slice(first), ...pages.slice(0, first)];
    if (Math.floor(run / pages.length) % 2 === 1) order.reverse();
    for (const page of order) {
      const result = await measure(page, run);
      if (run >= WARM_UPS) results.get(page)?.push(result);
    }
  }
  return [...results.values()];
}

/** Leaves the set's field saved for its data view. */
export async function chooseField(bench: BenchContext, page: Page, address?: string): Promise<void> {
  await openDiscover(bench, page, bench.set.query, address);
  await bench.frontEnd.openRow(page, 1);
  await new PanelDriver(page).set({ Field: bench.set.field });
  await bench.frontEnd.closeRow(page, 1);
}

interface Stats {
  _all: { total: { search: Record<'query_total' | 'query_time_in_millis' | 'fetch_time_in_millis', number> } };
}

/** How many shards the engine searched during `work`, and for how long. */
export async function engineWork(
  { engine, set }: BenchContext,
  work: () => Promise<unknown>,
): Promise<{ shards: number; ms: number }> {
  const read = async (): Promise<{ shards: number; ms: number }> => {
    const { search } = (await engine.request<Stats>('GET', `/${set.pattern}/_stats/search`))._all.total;
    return { shards: search.query_total, ms: search.query_time_in_millis + search.fetch_time_in_millis };
  };
  const before = await read();
  await work();
  const after = await read();
  return { shards: after.shards - before.shards, ms: after.ms - before.ms };
}

async function commandWorker(page: Page, work: (session: CDPSession) => Promise<unknown>): Promise<void> {
  const session = await page.context().newCDPSession(page);
  await session.send('ServiceWorker.enable');
  await work(session);
  await session.detach();
}

/** As the browser does after half a minute of reading. */
export function stopWorker(page: Page): Promise<void> {
  return commandWorker(page, (session) => session.send('ServiceWorker.stopAllWorkers'));
}

/** A new worker has no sample and no field list, as when Discover's first search has just woken it. */
export async function restartWorker(page: Page): Promise<void> {
  const scopeURL = new URL('/', optionsUrl(page.context())).href;
  await stopWorker(page);
  await commandWorker(page, (session) => session.send('ServiceWorker.startWorker', { scopeURL }));
}

/** The bytes that the tab's scripts hold, ours and the page's together. */
export async function heapOf(page: Page): Promise<number> {
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  const { usedSize } = await session.send('Runtime.getHeapUsage');
  await session.detach();
  return usedSize;
}
