import type { Browser } from 'puppeteer-core';
import { cookieLogin, gate } from '../../tools/drivers/proxy';
import { ids, RANGE, series } from '../support/entries';
import { enableInFirefox, launchFirefox, shows, textOfViews, typeInto } from '../support/firefox';
import { expect, STAND_IN, test } from '../support/journey-fixtures';

const docs = series(40, (n) => ({ user: `u${n}`, odd: n % 2 === 1 }));

for (const release of ['newest', 'oldest']) {
  const executablePath = release === 'oldest' ? process.env.VICINITY_OLDEST_FIREFOX : undefined;
  test.describe(`the ${release} Firefox`, () => {
    test.skip(release === 'oldest' && !executablePath, 'VICINITY_OLDEST_FIREFOX names no executable');
    let browser: Browser;
    let tabsAtStart: number;
    test.beforeAll(async () => {
      browser = await launchFirefox([], { executablePath });
      tabsAtStart = (await browser.pages()).length;
    });
    test.afterEach(async () => {
      for (const context of browser.browserContexts())
        if (context !== browser.defaultBrowserContext()) await context.close();
      for (const tab of (await browser.pages()).slice(tabsAtStart)) await tab.close();
    });
    test.afterAll(() => browser?.close());

    for (const host of ['127.0.0.1', 'kibana.test']) {
      test(`does the main jobs on ${host}`, async ({ frontEnd, relayTo, logs }, info) => {
        const relay = await relayTo(frontEnd, { host });
        const { view } = await logs.create({ docs });
        await enableInFirefox(browser, [relay.url]);
        const page = await browser.newPage();
        await page.goto(relay.urls.contextUrl(view, 'e20'));
        await shows(page, ids(15, 25));
        await typeInto(page, '.main-field', 'user');
        await typeInto(page, '.scope', 'odd');
        await shows(page, ids(10, 30, 2));
        expect(await textOfViews(page)).toMatch(/u18.*10 neighbours\./);
        expect(
          await page.$eval('[data-vicinity] >>> .row', (row) => getComputedStyle(row).display),
          'styles apply',
        ).toBe('grid');
        expect(relay.searches[0].headers.origin).toMatch(/^moz-extension:/);
        await page.screenshot({ path: info.outputPath('context.png') });
        await page.click('[data-vicinity] >>> [data-doc-id=e22] .text', { offset: { x: 45, y: 8 } });
        await expect.poll(() => textOfViews(page)).toContain('e22Find this value');
        await page.$eval('[data-vicinity]', (host) => {
          window.onerror = (message) => host.setAttribute('data-error', message);
          host.style.maxWidth = '500px';
        });
        await expect.poll(() => page.$('[data-vicinity] >>> .narrow').then(Boolean)).toBe(true);
        expect(
          await page.$eval('[data-vicinity]', (host) => host.dataset.error),
          'the page hears no error',
        ).toBeUndefined();

        await page.goto('about:blank');
        await page.goto(relay.urls.discoverUrl(view, RANGE));
        // Puppeteer's locators need `eval`, which the oldest release refuses under the page's policy.
        const toggle = '[data-test-subj~=docTableExpandToggleColumn]';
        await expect.poll(() => page.$(toggle).then(Boolean, () => false)).toBe(true);
        await page.click(toggle);
        await shows(page, ids(29, 39, 2));
        await page.screenshot({ path: info.outputPath('row.png') });
        await typeInto(page, '.count', '100');
        await shows(page, ids(1, 39, 2));
        await page.$eval('[data-vicinity=row] >>> .grid', (grid) => grid.focus());
        await page.keyboard.press('End');
        await expect
          .poll(() => page.$eval('[data-vicinity=row] >>> .grid', (grid) => grid.scrollTop))
          .toBeGreaterThan(100);
        await page.$eval('[data-vicinity=tools] >>> button', (button) => button.click());
        await expect.poll(() => textOfViews(page)).toContain('40 of 40 hits looked up');
      });
    }

    test('uses a container’s own cookies, Basic auth, and no other port', async ({ frontEnd, relayTo, logs }) => {
      const [relay, guarded, otherPort] = [await relayTo(frontEnd), await relayTo(frontEnd), await relayTo(frontEnd)];
      const { view } = await logs.create({ docs });
      await enableInFirefox(browser, [relay.url, guarded.url]);
      for (const [user, profile] of [
        ['normal', browser],
        ['contained', await browser.createBrowserContext()],
      ]) {
        relay.intercept = cookieLogin(user);
        const page = await profile.newPage();
        await page.goto(relay.urls.contextUrl(view, 'e20'));
        await shows(page, ids(15, 25));
      }
      expect(relay.searches.map(({ headers }) => headers.cookie)).toEqual(['user=normal', 'user=contained']);

      const challenge = { status: 401, headers: { 'www-authenticate': 'Basic realm="logs"' } };
      guarded.intercept = ({ headers }) => (headers.authorization ? undefined : challenge);
      const page = await browser.newPage();
      await page.goto(otherPort.urls.contextUrl(view, 'e20'));
      await expect.poll(() => page.$eval('body', (body) => body.textContent)).toContain('line e25');
      expect([await page.$('[data-vicinity]'), otherPort.searches]).toEqual([null, []]);

      await page.authenticate({ username: 'ann', password: 'secret' });
      await page.goto(guarded.urls.contextUrl(view, 'e20'));
      await shows(page, ids(15, 25));
    });

    // Under Playwright, Chromium's worker never idles out. Firefox stops its background page after 30 s of silence.
    test('a search that takes over 30 s is waited for, and not sent again', STAND_IN, async ({ relay, logs }) => {
      test.slow();
      const { view } = await logs.create({ docs });
      const held = gate();
      relay.intercept = ({ isSearch }) => (isSearch ? held.opened : undefined);
      await enableInFirefox(browser, [relay.url]);
      const page = await browser.newPage();
      await page.goto(relay.urls.contextUrl(view, 'e20'));
      await expect.poll(() => textOfViews(page), { timeout: 60_000, intervals: [500] }).toMatch(/Searching…3[3-9] s/);
      held.open();
      await shows(page, ids(15, 25));
      expect(relay.searches).toHaveLength(1);
    });
  });
}
