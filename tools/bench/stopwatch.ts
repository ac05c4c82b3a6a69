// Times are taken inside the page, from the user's own event to the frame that shows the result.
import type { BrowserContext, Page } from '@playwright/test';

/** Expressions for the page. They are text, because the test runner's transform breaks functions sent there. */
const view = (kind: string): string => `document.querySelector('[data-vicinity=${kind}]')?.shadowRoot`;

export const SEEN = {
  idle: (kind: string): string =>
    `${view(kind)}?.querySelector('section[aria-busy=false] [data-doc-id], section[aria-busy=false] [data-hit-id]')`,
  rows: (kind: string, test: string): string => `${view(kind)}?.querySelector('[role=grid]')?.ariaRowCount - 1 ${test}`,
  anchorOtherThan: (id: string): string =>
    `![undefined, ${JSON.stringify(id)}].includes(${view('row')}?.querySelector('[aria-current]')?.dataset.docId)`,
  firstVerdict: `${view('tools')}?.querySelector('[data-verdict]')`,
  kibanaIdOtherThan: (id: string): string =>
    `![undefined, ${JSON.stringify(id)}].includes(document.querySelector('[data-test-subj=tableDocViewRow-_id-value]')?.textContent)`,
  kibanaDetails: `[...document.querySelectorAll('[data-test-subj*=tableDocViewRow]')].some((field) => field.checkVisibility())`,
  kibanaRows: (least: number): string =>
    `location.hash.includes('/context/') && document.querySelector('[data-test-subj$=CountPicker]') && ` +
    `Math.max(document.querySelectorAll('[data-test-subj~=docTableRow]').length, document.querySelector('[role=grid]')?.ariaRowCount ?? 0) >= ${least}`,
};

/** Listens before the extension does: that keeps its key presses from the page, and its own work must be counted. */
export async function installStopwatch(context: BrowserContext): Promise<void> {
  await context.addInitScript(`
    for (const type of ['click', 'keydown']) addEventListener(type, (event) => window.benchBegin?.(event), true);
  `);
}

/** Does `action`, and times from its last press until each condition, in turn, holds and its frame has been drawn. */
export async function laps(page: Page, action: () => Promise<unknown>, conditions: string[]): Promise<number[]> {
  await page.evaluate(`{
    let start;
    const [waiting, drawn] = [[${conditions.map((condition) => `() => ${condition}`).join()}], []];
    window.benchBegin = ({ timeStamp }) => { start = timeStamp; };
    window.benchLaps = new Promise((resolve) => {
      const onFrame = () => {
        while (start !== undefined && waiting[0]?.()) {
          waiting.shift();
          drawn.push(scheduler.postTask(() => performance.now() - start, { priority: 'user-blocking' }));
        }
        if (waiting.length > 0) return requestAnimationFrame(onFrame);
        window.benchBegin = undefined;
        resolve(Promise.all(drawn));
      };
      requestAnimationFrame(onFrame);
    });
    undefined;
  }`);
  await action();
  return page.evaluate(
    `Promise.race([benchLaps, new Promise((_, fail) => setTimeout(() => fail(new Error('Not seen in two minutes')), 120000))])`,
  );
}

export async function lap(page: Page, action: () => Promise<unknown>, condition: string): Promise<number> {
  const [ms = 0] = await laps(page, action, [condition]);
  return ms;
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
