import type { BrowserContext, Page } from '@playwright/test';
import { enableSite, type LaunchOptions, launchWithExtension } from '../../tools/drivers/browser';
import type { FrontEnd } from '../../tools/drivers/front-end';
import { type Urls, urlsFor } from '../../tools/drivers/front-end-urls';
import { PanelDriver } from '../../tools/drivers/panel';
import { type LoopbackProxy, type ProxyOptions, startProxy } from '../../tools/drivers/proxy';
import { test as base, FRUGAL } from './extension-fixtures';
import type { CreatedLogs, LogsSpec } from './logs';

export type Relay = LoopbackProxy & { urls: Urls };

interface Fixtures {
  panel: PanelDriver;
  /** Puts a proxy, enabled as a site, in front of a front end. */
  relayTo: (frontEnd: FrontEnd, options?: ProxyOptions) => Promise<Relay>;
  relay: Relay;
  /** A browser of the test's own, with one site enabled. */
  ownBrowser: (
    site: string,
    options?: LaunchOptions,
  ) => Promise<{ context: BrowserContext; page: Page; panel: PanelDriver }>;
  /** Makes logs and opens the context page of one entry, through the proxy. */
  openContext: (spec: LogsSpec, id: string) => Promise<CreatedLogs>;
}

/** At one address, a real Kibana's many megabytes of script are fetched and compiled once. */
let livePort: number | undefined;

export const test = base.extend<Fixtures>({
  panel: ({ page }, use) => use(new PanelDriver(page)),

  async relayTo({ prepareSite }, use) {
    const started: LoopbackProxy[] = [];
    await use(async (frontEnd, options) => {
      const relay = await startProxy(frontEnd.url, options);
      started.push(relay);
      await prepareSite(relay.url);
      return Object.assign(relay, { urls: urlsFor({ ...frontEnd, url: relay.url }) });
    });
    await Promise.all(started.map((relay) => relay.stop()));
  },

  async relay({ frontEnd, relayTo }, use) {
    const relay = await relayTo(frontEnd, { port: livePort });
    if (!frontEnd.isStandIn) livePort = Number(new URL(relay.url).port);
    await use(relay);
  },

  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  async ownBrowser({}, use) {
    const started: BrowserContext[] = [];
    await use(async (site, options) => {
      const context = await launchWithExtension({ args: FRUGAL, ...options });
      started.push(context);
      await enableSite(context, site);
      const page = await context.newPage();
      return { context, page, panel: new PanelDriver(page) };
    });
    await Promise.all(started.map((context) => context.close()));
  },

  openContext: ({ page, logs, relay }, use) =>
    use(async (spec, id) => {
      const created = await logs.create(spec);
      await page.goto(relay.urls.contextUrl(created.view, id));
      return created;
    }),
});

export { expect } from '@playwright/test';

/** For tests that need one flavour of the stand-in, or its markup. Live runs leave them out. */
export const STAND_IN = { tag: '@stand-in' };
