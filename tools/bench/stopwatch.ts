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
  comparison: `/ earlier requests, from /.test(${view('row')}?.querySelector('.comparison')?.textContent)`,
  firstHit: `/^[1-9]\\d* of /.test(${view('tools')}?.querySelector('section [role=status]')?.textContent)`,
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

/**
 * Times from the click of `action` until the page has had the replies to its searches, and has ended the long tasks
 * that they set off. Kibana draws the same rows again, so nothing on screen says when it is done.
 */
export async function untilRedrawn(page: Page, action: () => Promise<unknown>): Promise<number> {
  await page.evaluate(`{
    const marks = (window.benchMarks = { start: 0, end: 0, replies: 0 });
    window.benchBegin = ({ timeStamp }) => { marks.start = timeStamp; };
    window.benchObserver = new PerformanceObserver((list) => {
      for (const { entryType, name, startTime, duration } of list.getEntries()) {
        const isReply = entryType === 'resource' && /search/.test(new URL(name).pathname);
        if (isReply) marks.replies++;
        if (isReply || entryType === 'longtask') marks.end = Math.max(marks.end, startTime + duration);
      }
    });
    benchObserver.observe({ entryTypes: ['resource', 'longtask'] });
  }`);
  await action();
  await page.waitForFunction(
    `benchMarks.replies > 0 && !document.querySelector('[data-test-subj=globalLoadingIndicator]')`,
  );
  await settle(page);
  return page.evaluate(
    'benchObserver.disconnect(), (window.benchBegin = undefined), benchMarks.end - benchMarks.start',
  );
}
