import { defineConfig } from '@playwright/test';
import { locateBrowser } from '../tools/drivers/executables';

const isLive = Boolean(process.env.VICINITY_KIBANA_URL);

export default defineConfig({
  testMatch: '**/*.spec.ts',
  outputDir: '../test-results/playwright',
  workers: 1,
  grepInvert: isLive ? /@stand-in/ : undefined,
  // A real Kibana takes many seconds to load, and `npm test` runs other suites beside this one.
  timeout: isLive ? 180_000 : 120_000,
  expect: { timeout: isLive ? 45_000 : 20_000 },
  reporter: 'list',
  use: {
    launchOptions: { executablePath: locateBrowser('chromium') },
    viewport: { width: 1440, height: 900 },
    timezoneId: 'UTC',
    actionTimeout: isLive ? 60_000 : 30_000,
    screenshot: 'only-on-failure',
  },
});
