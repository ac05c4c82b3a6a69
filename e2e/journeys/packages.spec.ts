import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { zipFolder } from '../../tools/commands/package';
import { ids, series } from '../support/entries';
import { launchFirefox, shows } from '../support/firefox';
import { expect, STAND_IN, test } from '../support/journey-fixtures';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const run = promisify(execFile);
let outside: string;

test.beforeEach(() => {
  outside = mkdtempSync(join(tmpdir(), 'vicinity-'));
});
test.afterEach(() => rmSync(outside, { recursive: true }));

function unpack(browser) {
  for (const [name, bytes] of Object.entries(unzipSync(readFileSync(`release/vicinity-${version}-${browser}.zip`)))) {
    mkdirSync(dirname(join(outside, browser, name)), { recursive: true });
    writeFileSync(join(outside, browser, name), bytes);
  }
  return join(outside, browser);
}

function unzip(browser) {
  unpack(browser);
  expect(JSON.parse(readFileSync(join(outside, browser, 'manifest.json'), 'utf8')).version).toBe(version);
  expect(readFileSync(join(outside, browser, 'THIRD_PARTY_NOTICES.txt'), 'utf8')).toContain('preact');
  return join(outside, browser);
}

test(
  'each zip is the same on every run, and does the main job outside the checkout',
  STAND_IN,
  async ({ frontEnd, logs, ownBrowser }) => {
    test.slow();
    const earlier = ['chromium', 'firefox'].map((browser) => zipFolder(`dist/${browser}`));
    await run('npm', ['run', 'package'], { env: { ...process.env, TZ: 'Asia/Tokyo' } });
    for (const [position, browser] of ['chromium', 'firefox'].entries()) {
      expect(readFileSync(`release/vicinity-${version}-${browser}.zip`).equals(earlier[position])).toBe(true);
    }
    const source = unpack('source');
    await run('npm', ['ci', '--prefer-offline', '--no-audit'], { cwd: source });
    const rebuilt = ['chromium', 'firefox'].map((browser) => Buffer.from(zipFolder(join(source, 'dist', browser))));
    expect(
      rebuilt.map((bytes, position) => bytes.equals(earlier[position])),
      'built from the source archive',
    ).toEqual([true, true]);
    const { view } = await logs.create({ docs: series(20) });

    const { page, panel } = await ownBrowser(frontEnd.url, { dist: unzip('chromium') });
    await page.goto(frontEnd.contextUrl(view, 'e10'));
    await panel.shows(ids(5, 15));

    await using firefox = await launchFirefox([frontEnd.url], { dist: unzip('firefox') });
    const tab = await firefox.newPage();
    await tab.goto(frontEnd.contextUrl(view, 'e10'));
    await shows(tab, ids(5, 15));
  },
);

test('web-ext lint finds no errors', STAND_IN, async () => {
  const { stdout } = await run('npx', ['web-ext', 'lint', '--source-dir=dist/firefox', '--output=json'], {
    env: { ...process.env, NO_UPDATE_NOTIFIER: '1' },
  });
  expect(JSON.parse(stdout).errors).toEqual([]);
});

test('the scripts that every page loads stay small', STAND_IN, () => {
  const gzipped = (path) => gzipSync(readFileSync(`dist/chromium/src/${path}`)).length;
  expect(gzipped('page/hook.js')).toBeLessThan(2000);
  expect(gzipped('content/main.js')).toBeLessThan(150_000);
});
