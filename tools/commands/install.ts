import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { BROWSERS, type BrowserName, findBrowser, locateBrowser } from '../drivers/executables';
import { run } from './run';

async function installPackages(packages: string[]): Promise<void> {
  if (process.getuid?.() !== 0 || !existsSync('/usr/bin/apt-get')) return;
  const env = { DEBIAN_FRONTEND: 'noninteractive' };
  await run('apt-get', ['update', '-qq'], env);
  await run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packages], env);
}

/** What the copied curl command needs. */
export async function installShellTools(): Promise<void> {
  const missing = (): string[] => ['curl', 'jq'].filter((tool) => spawnSync(tool, ['--version']).error);
  if (missing().length > 0) await installPackages(missing());
  if (missing().length > 0) throw new Error(`Install ${missing().join(' and ')}, with apt-get or brew.`);
}

/** What the journeys with a real window need. Where it cannot be installed they are skipped. */
export async function installDisplay(): Promise<void> {
  if (['Xvfb', 'xdotool'].some((tool) => spawnSync(tool, ['-help']).error)) await installPackages(['xvfb', 'xdotool']);
}

/** Installs the missing browsers where that needs no password. Otherwise it throws, saying what to install. */
export async function installBrowsers(...wanted: BrowserName[]): Promise<void> {
  const packages = wanted.filter((name) => !locateBrowser(name)).map((name) => BROWSERS[name].aptPackage);
  if (packages.length > 0) await installPackages([...packages, 'fonts-liberation']);
  for (const name of wanted) findBrowser(name);
}

/**
 * Unpacks the Firefox release that the manifest names as its oldest, where apt serves it. It is not installed, so it
 * stands beside the newest.
 */
export async function fetchOldestFirefox(): Promise<string | undefined> {
  const { browser_specific_settings: settings } = JSON.parse(readFileSync('dist/firefox/manifest.json', 'utf8'));
  const major = Number.parseInt(settings.gecko.strict_min_version, 10);
  const folder = join(homedir(), '.cache', 'vicinity', `firefox-${major}`);
  const executable = join(folder, 'usr/lib/firefox-esr/firefox-esr');
  if (existsSync(executable)) return executable;
  const versions = spawnSync('apt-cache', ['madison', 'firefox-esr'], { encoding: 'utf8' }).stdout ?? '';
  const version = new RegExp(`\\| +(${major}\\.\\S+)`).exec(versions)?.[1];
  if (!version) return undefined;
  mkdirSync(folder, { recursive: true });
  const script =
    'cd "$1" && apt-get download -qq "firefox-esr=$2" && dpkg -x firefox-esr_*.deb . && rm firefox-esr_*.deb';
  return (await run('sh', ['-c', script, 'sh', folder, version])) ? executable : undefined;
}
