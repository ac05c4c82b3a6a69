import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Branded Chrome is left out: since 137 it ignores `--load-extension`. */
export const BROWSERS = {
  chromium: {
    name: 'Chromium',
    variable: 'VICINITY_CHROMIUM',
    commands: ['chromium', 'chromium-browser'],
    macPath: '/Applications/Chromium.app/Contents/MacOS/Chromium',
    aptPackage: 'chromium',
  },
  firefox: {
    name: 'Firefox',
    variable: 'VICINITY_FIREFOX',
    commands: ['firefox-esr', 'firefox'],
    macPath: '/Applications/Firefox.app/Contents/MacOS/firefox',
    aptPackage: 'firefox-esr',
  },
} as const;

export type BrowserName = keyof typeof BROWSERS;

export function locateBrowser(browser: BrowserName): string | undefined {
  const { variable, commands, macPath } = BROWSERS[browser];
  const chosen = process.env[variable];
  if (chosen && !existsSync(chosen)) throw new Error(`${variable} names ${chosen}, which does not exist.`);
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = commands.flatMap((command) => folders.map((folder) => join(folder, command)));
  return chosen || [...onPath, macPath].find((path) => existsSync(path));
}

export function findBrowser(browser: BrowserName): string {
  const path = locateBrowser(browser);
  if (path) return path;
  const { name, variable, aptPackage } = BROWSERS[browser];
  throw new Error(
    `${name} was not found. Install it (sudo apt-get install ${aptPackage}, or brew install --cask ${browser}), or set ${variable} to its executable.`,
  );
}
