// What every part of the speed benchmark is given.

import type { Page } from '@playwright/test';
import { optionsUrl } from '../drivers/browser';
import type { FrontEnd } from '../drivers/front-end';
import type { Engine } from '../engine/client';
import type { LogSet } from './sets';

/** What each measurement works with. */
export interface BenchContext {
  engine: Engine;
  frontEnd: FrontEnd;
  set: LogSet;
  view: string;
  /** In a browser with the extension enabled. */
  ours: Page;
  /** In a browser without it. */
  plain: Page;
  runs: number;
}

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

export async function repeat<T>({ runs }: BenchContext, measure: (run: number) => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  for (let run = 0; run < WARM_UPS + runs; run++) results.push(await measure(run));
  return results.slice(WARM_UPS);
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

/** A new worker has no sample and no field list, as at the first entry of an incident. */
export async function restartWorker({ ours: page }: BenchContext): Promise<void> {
  const session = await page.context().newCDPSession(page);
  await session.send('ServiceWorker.enable');
  await session.send('ServiceWorker.stopAllWorkers');
  // Discover's own search has woken it by the time that a user can open a row.
  await session.send('ServiceWorker.startWorker', { scopeURL: new URL('/', optionsUrl(page.context())).href });
  await session.detach();
}
