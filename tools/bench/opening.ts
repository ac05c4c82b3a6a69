// Opening a row, which people do a hundred times in an incident.

import type { Page } from '@playwright/test';
import { PanelDriver } from '../drivers/panel';
import {
  type BenchContext,
  chooseField,
  engineWork,
  inTurns,
  openDiscover,
  restartWorker,
  stopWorker,
} from './bench-context';
import { type ReportRow, type Times, timedRow, timesNamed } from './report';
import { laps, SEEN, settle } from './stopwatch';

/** How long a finger holds the button down. */
const PRESS_MS = 70;
/** Loading Discover takes far longer than opening a row. */
const MOST_LOADS = 3;
const FIVE_AND_FIVE = SEEN.rows('row', '=== 11');

const WORKERS = {
  live: { label: 'Open a row', prepare: async (): Promise<void> => undefined },
  fresh: { label: '… on a new worker', prepare: restartWorker },
  stopped: { label: '… on a stopped worker', prepare: stopWorker },
};

function scrollNearTop(toggle: HTMLElement): void {
  toggle.style.scrollMarginTop = '180px';
  toggle.scrollIntoView({ block: 'start' });
}

/** `prepare` comes after the pointer has arrived, so that nothing but the press is ahead of the click. */
async function timeOpening(
  { frontEnd }: BenchContext,
  page: Page,
  row: number,
  seen: string[],
  prepare = WORKERS.live.prepare as (page: Page) => Promise<void>,
): Promise<number[]> {
  const toggle = await frontEnd.toggleOf(page, row);
  // What opens below the window's edge is never painted, and would seem quicker than it is.
  if (!frontEnd.hasGrid) await toggle.evaluate(scrollNearTop);
  await toggle.hover();
  await prepare(page);
  await settle(page);
  const press = async (): Promise<void> => {
    await page.mouse.down();
    await new Promise((resolve) => setTimeout(resolve, PRESS_MS));
    await page.mouse.up();
  };
  return laps(page, press, seen);
}

async function timeNext({ frontEnd }: BenchContext, page: Page): Promise<Times> {
  const id = (await new PanelDriver(page).anchor.getAttribute('data-doc-id')) ?? '';
  await settle(page);
  const seen = [SEEN.kibanaIdOtherThan(id), `${SEEN.anchorOtherThan(id)} && ${FIVE_AND_FIVE}`, SEEN.idle('row')];
  const [ownNext = 0, next = 0, nextFinal = 0] = await laps(page, () => frontEnd.nextInFlyout(page, PRESS_MS), seen);
  return { ownNext, next, nextFinal };
}

async function close({ frontEnd }: BenchContext, page: Page, row: number): Promise<void> {
  await frontEnd.closeRow(page, row);
  await settle(page);
}

/** The first row of a page that has just loaded finds none of the panel's code compiled. */
async function firstRow(bench: BenchContext): Promise<ReportRow> {
  const { builds, plain, set } = bench;
  const [own = [], ...runs] = await inTurns(
    { runs: Math.min(bench.runs, MOST_LOADS) },
    [plain, ...builds],
    async (page, run) => {
      await openDiscover(bench, page, set.query);
      await settle(page);
      const [shown = 0] = await timeOpening(bench, page, run, [page === plain ? SEEN.kibanaDetails : FIVE_AND_FIVE]);
      await page.goto('about:blank');
      return { shown };
    },
  );
  return timedRow('… as the first of its page, until the neighbours show', runs, 'shown', timesNamed(own, 'shown'));
}

export async function opening(bench: BenchContext, workers: Partial<typeof WORKERS> = WORKERS): Promise<ReportRow[]> {
  const { frontEnd, builds, plain, set } = bench;
  const rows: ReportRow[] = [];
  for (const page of builds) await chooseField(bench, page);
  for (const [state, { label, prepare }] of Object.entries(workers)) {
    // An entry just seen is answered from memory, so each pass loads the page again and each run takes rows of its own.
    for (const page of [plain, ...builds]) await openDiscover(bench, page, set.query);
    for (const page of [plain, ...builds]) await settle(page);
    const hasNext = frontEnd.hasGrid && state === 'live';
    const [own = [], ...runs] = await inTurns(bench, [plain, ...builds], async (page, run): Promise<Times> => {
      const row = 2 * run;
      const seen = page === plain ? [SEEN.kibanaDetails] : [FIVE_AND_FIVE, SEEN.idle('row')];
      let [shown, final] = [0, 0];
      const { ms: engine } = await engineWork(bench, async () => {
        [shown = 0, final = 0] = await timeOpening(bench, page, row, seen, page === plain ? undefined : prepare);
      });
      const next = hasNext && page !== plain ? await timeNext(bench, page) : {};
      await close(bench, page, row);
      return { shown, final, engine, ...next };
    });
    const [ownRow, ownNext] = [timesNamed(own, 'shown'), timesNamed(runs[0] ?? [], 'ownNext')];
    rows.push(
      timedRow(`${label}, until the neighbours show`, runs, 'shown', ownRow),
      timedRow(`${label}, until the answer is final`, runs, 'final', ownRow),
      timedRow(`${label}, the engine’s time`, runs, 'engine'),
    );
    if (hasNext)
      rows.push(
        timedRow('… the flyout’s next entry, until the neighbours show', runs, 'next', ownNext),
        timedRow('… the flyout’s next entry, until the answer is final', runs, 'nextFinal', ownNext),
      );
  }
  return [...rows, await firstRow(bench)];
}

/** With the worker awake, as it nearly always is. This takes a third of the time, which leaves room for more runs. */
export function usualOpening(bench: BenchContext): Promise<ReportRow[]> {
  return opening(bench, { live: WORKERS.live });
}
