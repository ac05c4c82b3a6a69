import { existsSync } from 'node:fs';
import { BROWSERS, type BrowserName, findBrowser, locateBrowser } from '../support/executables';
import { run } from './run';

/** Installs the missing browsers where that needs no password. Otherwise it throws, saying what to install. */
export async function installBrowsers(...wanted: BrowserName[]): Promise<void> {
  const packages = wanted.filter((name) => !locateBrowser(name)).map((name) => BROWSERS[name].aptPackage);
  if (packages.length > 0 && process.getuid?.() === 0 && existsSync('/usr/bin/apt-get')) {
    const env = { DEBIAN_FRONTEND: 'noninteractive' };
    await run('apt-get', ['update', '-qq'], env);
    await run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packages, 'fonts-liberation'], env);
  }
  for (const name of wanted) findBrowser(name);
}
