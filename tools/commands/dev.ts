import { watch } from 'node:fs';
import type { Page } from '@playwright/test';
import { reloadExtension } from '../drivers/browser';
import { run } from './run';
import { main as start } from './start';

const WATCHED = ['src', 'public', 'manifest.json'];

function reloadOnChange(page: Page): void {
  let isQueued = false;
  let latest = Promise.resolve();
  const rebuild = async (): Promise<void> => {
    isQueued = false;
    if (!(await run('vite', ['build', '--mode', 'chromium']))) return;
    await reloadExtension(page.context());
    await page.bringToFront();
    await page.reload();
    console.log('Reloaded.');
  };
  for (const path of WATCHED) {
    watch(path, { recursive: true }, () => {
      if (!isQueued) latest = latest.then(rebuild).catch((error: Error) => console.error(error.message));
      isQueued = true;
    });
  }
  console.log(`\nWatching ${WATCHED.join(', ')}.`);
}

/** As `npm start`, and each saved change rebuilds the extension and reloads it and the page. */
export function main(args: string[]): Promise<number> {
  return start(args, reloadOnChange);
}
