import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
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

/** Installs the missing browsers where that needs no password. Otherwise it throws, saying what to install. */
export async function installBrowsers(...wanted: BrowserName[]): Promise<void> {
  const packages = wanted.filter((name) => !locateBrowser(name)).map((name) => BROWSERS[name].aptPackage);
  if (packages.length > 0) await installPackages([...packages, 'fonts-liberation']);
  for (const name of wanted) findBrowser(name);
}
