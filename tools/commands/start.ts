import { type BrowserContext, expect, type Page } from '@playwright/test';
import { enableSite, launchWithExtension } from '../drivers/browser';
import { PanelDriver } from '../drivers/panel';
import { startDemo } from '../sample/demo';
import { parseAddress } from './address';
import { installBrowsers } from './install';
import { build } from './run';

/** Starts something that goes on for as long as the browser is open. */
type WhileOpen = (page: Page) => void;

const SCREENSHOT = 'test-results/demo.png';
const TIME_LIMIT = { timeout: 60_000 };
const hasDisplay = process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Opens a browser with the extension enabled: on the user's own Kibana if one is named, else on the demo. */
export async function main([typed]: string[], whileOpen?: WhileOpen): Promise<number> {
  const address = typed && parseAddress(typed);
  await installBrowsers('chromium');
  await build();
  await (address ? openOwnKibana(address, whileOpen) : openDemo(whileOpen));
  return 0;
}

async function openOwnKibana(address: string, whileOpen?: WhileOpen): Promise<void> {
  await inBrowser(address, whileOpen, async (page) => {
    await page.goto(address);
    console.log(`\nVicinity is enabled on ${address}. Open a row in Discover, or "View surrounding documents".`);
    if (!hasDisplay) await page.waitForLoadState('networkidle').catch(() => undefined);
  });
}

async function openDemo(whileOpen?: WhileOpen): Promise<void> {
  console.log('\nStarting OpenSearch and loading the sample logs');
  await using demo = await startDemo();
  const { frontEnd, view } = demo;
  const { field, query, anchor, range } = demo.sample;
  const columns = ['kubernetes.pod.name', 'message'];

  await inBrowser(frontEnd.url, whileOpen, async (page) => {
    await page.goto(frontEnd.contextUrl(view, anchor.id, { columns }));
    const panel = new PanelDriver(page);
    page.setDefaultTimeout(TIME_LIMIT.timeout);
    await panel.idle();
    const request = await panel.root.locator('.request-line .line, .size').allTextContents();
    await panel.set({ Field: field });
    const best = panel.values.first();
    await expect(best).toHaveAttribute('data-value', anchor.userId, TIME_LIMIT);
    await panel.idle();

    console.log(`\nA checkout error that names no user (marked >), and the entries around it:\n`);
    console.log(await describeRows(panel));
    console.log(`\nIts request:\n  ${request.join('\n  ')}`);
    console.log(`\n${field} is ${anchor.userId}. ${await best.locator('.verdict').textContent()}.`);
    await panel.button('Compare').click();
    await expect(panel.differences.first()).toHaveAttribute('data-kind', 'missing', TIME_LIMIT);
    await panel.idle();
    const said = await panel.root.locator('.comparison :is(p, li)').allInnerTexts();
    console.log(`\nWhy it failed, from Compare:\n  ${said.map((text) => text.replace(/\s+/g, ' ')).join('\n  ')}`);
    console.log(`\nOnly its related entries:\n\n${await describeRows(panel)}`);
    const errors = frontEnd.discoverUrl(view, { ...range, query, columns });
    if (hasDisplay) console.log(`\nAll the errors, in Discover: ${errors}`);
  });
}

/** People log in and browse in this window, so it has the sandbox wherever the system allows one. */
async function launch(): Promise<BrowserContext> {
  const options = { headless: !hasDisplay, mapsTestHosts: false, args: ['--window-size=1440,1000'] };
  if (!hasDisplay) return launchWithExtension(options);
  try {
    return await launchWithExtension({ ...options, hasSandbox: true });
  } catch {
    const context = await launchWithExtension(options);
    console.log('\nChromium would not start with its sandbox here, so it runs without one.');
    return context;
  }
}

/** With a display, the browser stays until the user closes it. Without one, a screenshot is all that is left. */
async function inBrowser(
  site: string,
  whileOpen: WhileOpen | undefined,
  visit: (page: Page) => Promise<void>,
): Promise<void> {
  const context = await launch();
  const closed = new Promise((resolve) => context.once('close', resolve));
  try {
    await enableSite(context, site);
    const page = context.pages()[0] ?? (await context.newPage());
    // The extension greets a new user with its options page, which would hide this one.
    for (const other of context.pages()) if (other !== page) await other.close();
    await visit(page);
    whileOpen?.(page);
    if (hasDisplay || whileOpen) {
      console.log('\nClose the browser or press Ctrl+C to stop.');
      await closed;
    } else {
      await page.screenshot({ path: SCREENSHOT });
      console.log(`\nThere is no display, so the browser ran headless. Screenshot: ${SCREENSHOT}`);
    }
  } finally {
    await context.close();
  }
}

async function describeRows(panel: PanelDriver): Promise<string> {
  const rows = await panel.rows.evaluateAll((elements) =>
    elements.map((row) => [
      row.getAttribute('aria-current') === 'true' ? '>' : ' ',
      // biome-ignore lint/performance/useDomNodeTextContent: The point is to print what is on screen.
      ...[...row.children].map((cell) => (cell as HTMLElement).innerText.replace(/\s+/g, ' ').trim()),
    ]),
  );
  const width = (column: number): number => Math.max(...rows.map((cells) => cells[column]?.length ?? 0));
  return rows
    .map((cells) =>
      cells
        .map((text, column) => text.padEnd(width(column)))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
