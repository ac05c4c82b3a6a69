// Times are taken inside the page, from the user's own event to the frame that shows the result.
import type { BrowserContext, Page } from '@playwright/test';

/** Expressions for the page. They are text, because the test runner's transform breaks functions sent there. */
const view = (kind: string): string => `document.querySelector('[data-vicinity=${kind}]')?.shadowRoot`;

export const SEEN = {
  idle: (kind: string): string =>
    `${view(kind)}?.querySelector('section[aria-busy=false] [data-doc-id], section[aria-busy=false] [data-hit-id]')`,
  rows: (kind: string, test: string): string => `${view(kind)}?.querySelector('[role=grid]')?.ariaRowCount - 1 ${test}`,
  anchor: (kind: string, id: string): string =>
    `${view(kind)}?.querySelector('[aria-current]')?.dataset.docId === ${JSON.stringify(id)}`,
  kibanaDetails: `[...document.querySelectorAll('[data-test-subj*=tableDocViewRow]')].some((field) => field.checkVisibility())`,
  kibanaRows: (least: number): string =>
    `location.hash.includes('/context/') && document.querySelector('[data-test-subj$=CountPicker]') && ` +
    `Math.max(document.querySelectorAll('[data-test-subj~=docTableRow]').length, document.querySelector('[role=grid]')?.ariaRowCount ?? 0) >= ${least}`,
};

export interface Lap {
  ms: number;
  /** Frames begun since the event, this one included. */
  frames: number;
  /** The part of `ms` after the host had put an opened row in the page. Drawing that row still lies in it. */
  sinceRow: number;
}

/** Listens before the extension does: that keeps its key presses from the page, and its own work must be counted. */
export async function installStopwatch(context: BrowserContext): Promise<void> {
  await context.addInitScript(`
    for (const type of ['click', 'keydown']) addEventListener(type, (event) => window.benchBegin?.(event), true);
    window.benchObserver = new MutationObserver(() => window.benchChanged());
  `);
}

/** Does `action`, and times from its last press until the condition holds and its frame has been drawn. */
export async function lap(page: Page, action: () => Promise<unknown>, condition: string): Promise<Lap> {
  await page.evaluate(`{
    let start, frames, rowAt;
    const viewers = () => document.querySelectorAll('[data-test-subj$=ocViewer], doc-viewer').length;
    const viewersBefore = viewers();
    window.benchChanged = () => {
      if (viewers() > viewersBefore) rowAt = performance.now();
      if (rowAt) benchObserver.disconnect();
    };
    window.benchBegin = ({ timeStamp, target }) => {
      [start, frames] = [timeStamp, 0];
      if (target.closest('[data-test-subj^=docTableExpandToggleColumn]'))
        benchObserver.observe(document, { childList: true, subtree: true });
    };
    window.benchLap = new Promise((resolve) => {
      const onFrame = () => {
        frames++;
        if (start === undefined || !(${condition})) return requestAnimationFrame(onFrame);
        window.benchBegin = undefined;
        benchObserver.disconnect();
        const lapAt = (now) => ({ ms: now - start, frames, sinceRow: now - rowAt });
        resolve(scheduler.postTask(() => lapAt(performance.now()), { priority: 'user-blocking' }));
      };
      requestAnimationFrame(onFrame);
    });
    undefined;
  }`);
  await action();
  return page.evaluate(
    `Promise.race([benchLap, new Promise((_, fail) => setTimeout(() => fail(new Error('Not seen in two minutes')), 120000))])`,
  );
}

/** Waits until the page has nothing to do, so that one measurement does not pay for the last. Some never rest. */
export async function settle(page: Page): Promise<void> {
  await page.evaluate(`(async () => {
    // The browser offers its longest idle period, 50 ms, only when no frame is due.
    for (let calm = 0, end = performance.now() + 3000; calm < 6 && performance.now() < end; ) {
      const deadline = await new Promise((resolve) => requestIdleCallback(resolve, { timeout: 100 }));
      calm = deadline.timeRemaining() > 20 ? calm + 1 : 0;
    }
  })()`);
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[Math.floor((sorted.length - 1) / 2)] ?? 0) + (sorted[Math.floor(sorted.length / 2)] ?? 0)) / 2;
}

export function spread(values: number[], unit = ' ms', digits = 0): string {
  if (values.length === 0) return '';
  const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)].map((value) =>
    value.toFixed(digits),
  );
  return `${middle}${unit} (${least} to ${most})`;
}
