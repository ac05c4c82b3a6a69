import { execFile, spawn } from 'node:child_process';
import { createHash, createPublicKey } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import puppeteer from 'puppeteer-core';
import { zipFolder } from '../../tools/commands/package';
import { findBrowser } from '../../tools/drivers/executables';
import { canStartDisplay, type Display, SCREEN, startDisplay } from '../support/display';
import { ids, series } from '../support/entries';
import { shows } from '../support/firefox';
import { test as base, expect } from '../support/host-fixtures';
import { STAND_IN } from '../support/journey-fixtures';
import { underPolicy } from '../support/policy';

const NO_MOUNT = 'The system allows no private mount, and a policy must not reach other browsers.';
const TIME_LIMIT = { timeout: 60_000 };
const run = promisify(execFile);

// biome-ignore-start lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
const test = base.extend<{ folder: string; display: Display; served: { url: string; files: Map<string, unknown> } }>({
  async folder({}, use) {
    const folder = mkdtempSync(join(tmpdir(), 'vicinity-'));
    await use(folder);
    rmSync(folder, { recursive: true, maxRetries: 5 });
  },

  async display({ folder }, use) {
    base.skip(!canStartDisplay(), 'Xvfb or xdotool is not installed.');
    await using display = await startDisplay(folder);
    await use(display);
  },

  async served({}, use) {
    const files = new Map();
    const server = createServer(({ url }, response) => {
      const file = files.get(url.split('?')[0]);
      response.writeHead(file ? 200 : 404).end(file);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await use({ url: `http://127.0.0.1:${server.address().port}`, files });
    server.close().closeAllConnections();
  },
});
// biome-ignore-end lint/correctness/noEmptyPattern: End of the fixtures.

test.describe.configure({ timeout: 180_000 });

/** Puppeteer, because Playwright does not see a toolbar popup. */
function openChromium(display, { executablePath = findBrowser('chromium'), args = [] }) {
  return puppeteer.launch({
    executablePath,
    headless: false,
    pipe: true,
    enableExtensions: true,
    defaultViewport: null,
    env: display.env,
    // That flag stops installs by policy. The rules below keep the browser to loopback instead.
    ignoreDefaultArgs: ['--disable-background-networking'],
    args: [
      '--no-sandbox',
      '--no-proxy-server',
      '--disable-component-update',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      '--window-position=0,0',
      `--window-size=${SCREEN.width},${SCREEN.height}`,
      ...args,
    ],
  });
}

const openedPage = (browser, name) => browser.waitForTarget((target) => target.url().endsWith(name), TIME_LIMIT);
const registeredScripts = (page) => page.evaluate(() => chrome.scripting.getRegisteredContentScripts());

/** The prompt is in no page. It is a white box on a dimmed window, with Allow in its bottom right corner. */
function findAllow(display) {
  const isWhite = display.look();
  const x = SCREEN.width / 2;
  const white = (length, pointAt) => Array.from({ length }, (_, at) => isWhite(pointAt(at)));
  const bottom = white(SCREEN.height, (y) => ({ x, y })).lastIndexOf(true);
  if (bottom < 100) return undefined;
  const right = white(SCREEN.width, (at) => ({ x: at, y: bottom - 15 })).lastIndexOf(true);
  return right > x && right < x + 300 ? { x: right - 50, y: bottom - 38 } : undefined;
}

/** Opens `address` in a new user's browser, and enables its site by the toolbar button and the browser's prompt. */
async function enableByToolbar(browser, display, address, pressButton) {
  const options = await (await openedPage(browser, 'options.html')).asPage();
  const page = await browser.newPage();
  await page.goto(address);
  await pressButton(page);
  const popup = await (await openedPage(browser, 'popup.html')).asPage();
  const button = await popup.waitForSelector('::-p-text(Enable on this site)');
  expect(await registeredScripts(options)).toEqual([]);
  // The prompt may close the popup before the click is acknowledged.
  await button.click().catch((error) => expect(error.message).toMatch(/closed/i));

  // Chromium ignores a click on a prompt that has only just appeared, or that comes close after another.
  await expect(async () => {
    const allow = findAllow(display);
    if (allow) await display.xdotool('mousemove', allow.x, allow.y, 'click', 1);
    expect(await registeredScripts(options)).toHaveLength(2);
  }).toPass({ ...TIME_LIMIT, intervals: [700] });
  await page.reload();
  return page;
}

test('the toolbar popup and the real prompt enable a site', STAND_IN, async ({ display, frontEnd, logs }) => {
  const { view } = await logs.create({ docs: series(20) });
  await using browser = await openChromium(display, { args: [`--load-extension=${resolve('dist/chromium')}`] });
  const page = await enableByToolbar(browser, display, frontEnd.contextUrl(view, 'e10'), async (tab) => {
    const extensions = [...(await browser.extensions()).values()];
    await tab.triggerExtensionAction(extensions.find(({ name }) => name === 'Vicinity'));
  });
  await shows(page, ids(5, 15));
});

test('npm start shows the address in its only tab, and ends with it', STAND_IN, async ({ display, frontEnd }) => {
  const command = spawn('npm', ['start', '--', frontEnd.url], { env: display.env, detached: true });
  let output = '';
  for (const stream of [command.stdout, command.stderr]) stream.on('data', (text) => (output += text));
  try {
    await expect.poll(() => output, { timeout: 120_000 }).toContain('Close the browser');
    // A window has the title of the tab in front.
    const find = () => display.xdotool('search', '--onlyvisible', '--name', '^Stand-in for Kibana');
    await expect(find).toPass(TIME_LIMIT);
    await display.xdotool('windowfocus', '--sync', (await find()).trim(), 'key', 'ctrl+w');
    await expect.poll(() => command.exitCode, TIME_LIMIT).toBe(0);
  } finally {
    if (command.exitCode === null) process.kill(-command.pid, 'SIGINT');
  }
});

test('a policy installs and updates it in Chromium', STAND_IN, async ({ display, folder, served, frontEnd, logs }) => {
  const build = join(folder, 'chromium');
  cpSync('dist/chromium', build, { recursive: true });
  const manifest = JSON.parse(readFileSync(join(build, 'manifest.json'), 'utf8'));
  const publish = async (version, ...args) => {
    writeFileSync(join(build, 'manifest.json'), JSON.stringify({ ...manifest, version }));
    const pack = ['--no-sandbox', `--user-data-dir=${folder}/packer`, `--pack-extension=${build}`, ...args];
    await run(findBrowser('chromium'), pack, { env: display.env });
    const key = createPublicKey(readFileSync(`${build}.pem`)).export({ type: 'spki', format: 'der' });
    const hash = createHash('sha256').update(key).digest('hex').slice(0, 32);
    const id = hash.replace(/./g, (digit) => 'abcdefghijklmnop'[Number.parseInt(digit, 16)]);
    served.files.set('/vicinity.crx', readFileSync(`${build}.crx`));
    served.files.set(
      '/updates.xml',
      `<gupdate xmlns="http://www.google.com/update2/response" protocol="2.0">
        <app appid="${id}"><updatecheck codebase="${served.url}/vicinity.crx" version="${version}" /></app>
      </gupdate>`,
    );
    return id;
  };
  const id = await publish('1.0');
  const executablePath = underPolicy(folder, findBrowser('chromium'), 'chromium/policies/managed/vicinity.json', {
    ExtensionSettings: {
      [id]: {
        installation_mode: 'force_installed',
        update_url: `${served.url}/updates.xml`,
        override_update_url: true,
        toolbar_pin: 'force_pinned',
      },
    },
    // Only for the test: the pages of a forced extension cannot be driven otherwise.
    DeveloperToolsAvailability: 1,
  });
  test.skip(!executablePath, NO_MOUNT);

  const { view } = await logs.create({ docs: series(20) });
  await using browser = await openChromium(display, { executablePath });
  const pressPinned = () => display.xdotool('mousemove', SCREEN.width - 153, 63, 'click', 1);
  const page = await enableByToolbar(browser, display, frontEnd.contextUrl(view, 'e10'), pressPinned);
  await shows(page, ids(5, 15));

  await publish('1.1', `--pack-extension-key=${build}.pem`);
  const manager = await browser.newPage();
  await manager.goto('chrome://extensions');
  await manager.evaluate(() => chrome.developerPrivate.autoUpdate());
  const version = () => manager.evaluate(async (of) => (await chrome.management.get(of)).version, id).catch(String);
  await expect.poll(version, TIME_LIMIT).toBe('1.1');
  await expect(async () => {
    await manager.goto(`chrome-extension://${id}/${manifest.options_ui.page}`);
    expect(await registeredScripts(manager)).toHaveLength(2);
  }).toPass(TIME_LIMIT);
  await page.bringToFront();
  await page.reload();
  await shows(page, ids(5, 15));
});

test('a policy installs the unsigned zip in Firefox ESR', STAND_IN, async ({ folder, served, frontEnd, logs }) => {
  const { stdout: release } = await run(findBrowser('firefox'), ['--version']);
  test.skip(!release.includes('esr'), 'Only Firefox ESR lets a policy turn signatures off.');
  const { id } = JSON.parse(readFileSync('dist/firefox/manifest.json', 'utf8')).browser_specific_settings.gecko;
  served.files.set('/vicinity.xpi', zipFolder('dist/firefox'));
  const executablePath = underPolicy(folder, findBrowser('firefox'), 'firefox/policies/policies.json', {
    policies: {
      ExtensionSettings: { [id]: { installation_mode: 'force_installed', install_url: `${served.url}/vicinity.xpi` } },
      Preferences: { 'xpinstall.signatures.required': { Value: false, Status: 'locked' } },
    },
  });
  test.skip(!executablePath, NO_MOUNT);

  const { view } = await logs.create({ docs: series(20) });
  await using browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath,
    defaultViewport: SCREEN,
    args: ['--remote-allow-system-access'],
    extraPrefsFirefox: { 'extensions.webextOptionalPermissionPrompts': false },
  });
  const findOptions = async () => {
    for (const page of await browser.pages()) if (await page.$('#address').catch(() => null)) return page;
  };
  await expect.poll(findOptions, TIME_LIMIT).toBeTruthy();
  const options = await findOptions();
  await options.$eval('#address', (input, value) => Object.assign(input, { value }), frontEnd.url);
  await options.click('button[type=submit]');
  await expect.poll(() => options.$eval('[role=status]', ({ textContent }) => textContent)).toContain('enabled on');
  const page = await browser.newPage();
  await page.goto(frontEnd.contextUrl(view, 'e10'));
  await shows(page, ids(5, 15));
});
