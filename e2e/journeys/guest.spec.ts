// We are a guest in the page. With our views closed, its own elements stay as they were, a line lower at most.
import { RANGE, series } from '../support/entries';
import { expect, test } from '../support/journey-fixtures';

/** A bar of buttons with its margins, in pixels. */
const ONE_LINE = 48;

/** Lays the page out with and without one of our views, in one task, so that the page cannot react. */
function disturbedBy(host, line) {
  const elements = [...document.body.querySelectorAll('*:not([data-vicinity], [data-vicinity] *)')];
  const boxes = () => elements.map((element) => element.getBoundingClientRect());
  const [beside, next] = [boxes(), host.nextSibling];
  const scrolled = elements.filter(({ scrollTop }) => scrollTop > 0).map((element) => [element, element.scrollTop]);
  host.remove();
  const alone = boxes();
  next.before(host);
  for (const [element, top] of scrolled) element.scrollTop = top;
  return elements.flatMap((element, at) => {
    const change = (name) => Math.round(Math.abs(beside[at][name] - alone[at][name]));
    // A box may grow by our line, or give it up. What is written in it may not.
    const isText = element.childElementCount === 0 && element.textContent.trim() !== '';
    const isResized = change('width') > 1 || change('height') > (isText ? 1 : line);
    const isMoved = change('left') > 1 || change('top') > line;
    const size = ({ left, top, width, height }) => [left, top, width, height].map(Math.round).join();
    return isResized || isMoved
      ? `${element.cloneNode().outerHTML.slice(0, 150)} ${size(alone[at])} → ${size(beside[at])}`
      : [];
  });
}

test.use({ flavour: 'osd-3' });

test('closed views leave the page’s own elements alone', async ({ page, frontEnd, logs, panel }, info) => {
  const { view, index } = await logs.create({ docs: series(60) });
  const isGuest = async (kind, place) => {
    const host = page.locator(`[data-vicinity=${kind}]:not([data-docked])`);
    await expect(host).toBeVisible();
    await page.screenshot({ path: info.outputPath(`${place}.png`) });
    await expect
      .poll(async () => (await host.evaluate(disturbedBy, ONE_LINE)).slice(0, 5), { message: place, timeout: 10_000 })
      .toEqual([]);
  };

  await page.goto(frontEnd.discoverUrl(view, RANGE));
  await frontEnd.toggleOf(page, 0);
  await isGuest('tools', 'discover');
  await frontEnd.openRow(page, 0);
  await panel.idle();
  await panel.title.click();
  await isGuest('row', 'row');

  await page.goto('about:blank');
  await page.goto(frontEnd.contextUrl(view, 'e30'));
  await panel.idle();
  await panel.button(/Show Kibana’s table/).click();
  await isGuest('page', 'context');
  await page.goto('about:blank');
  await page.goto(frontEnd.documentUrl(view, index, 'e30'));
  await isGuest('page', 'document');
});

test('a view that redraws as it is resized raises no error in the page', async ({ page, panel, openContext }) => {
  await openContext({ docs: series(200, (n) => ({ message: `${n} ${'long '.repeat(n % 60)}` })) }, 'e100');
  await panel.idle();
  // Kibana 6 replaces the whole page with any error that comes here.
  const errors = await page.evaluateHandle(() => {
    const heard = [];
    window.onerror = (message) => heard.push(message);
    return heard;
  });
  await panel.openDrawer('View');
  await panel.input('Wrap lines').check();
  await panel.set({ Older: 90 });
  await panel.grid.press('End');
  await expect(panel.row('e10')).toBeInViewport();
  expect.soft(await errors.evaluate((heard) => heard.splice(0)), 'rows are measured').toEqual([]);

  await page.locator('[data-vicinity=page]').evaluate((host) => host.style.setProperty('max-width', '500px'));
  await expect(panel.root).toHaveClass(/narrow/);
  await page.evaluate(() => reportError(new Error('its own')));
  expect(await errors.jsonValue()).toEqual([expect.stringContaining('its own')]);
});
