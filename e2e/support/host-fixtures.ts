/** Engine, front end and logs, without the extension. Journeys use `fixtures.ts`, which adds it. */

import { test as base } from '@playwright/test';
import { connectFrontEnd, type FrontEnd } from '../../tools/drivers/front-end';
import { connectEngine, type Engine } from '../../tools/engine/client';
import { type EngineName, startEngine } from '../../tools/engine/launch';
import { type FlavourName, type StandIn, type StandInOptions, startStandIn } from '../../tools/stand-in/start';
import { Logs } from './logs';

export interface StandInRequest extends Omit<StandInOptions, 'engineUrl'> {
  /** The test's own engine unless given. */
  engineUrl?: string;
}

interface TestFixtures {
  /** Which stand-in `frontEnd` is, outside live runs. */
  flavour: FlavourName;
  /** Called with the address of each front end before a test gets it. */
  prepareSite: (address: string) => Promise<void>;
  frontEnd: FrontEnd;
  /** Starts a further stand-in, which has the test's views and ends with the test. */
  standIn: (request: StandInRequest) => Promise<FrontEnd>;
  logs: Logs;
}

interface WorkerFixtures {
  engine: Engine;
  /** Elasticsearch 8.12, for runtime fields and the like. */
  es8: Engine;
}

const ENGINE_FIXTURE = { scope: 'worker', timeout: 600_000 } as const;

async function withEngine(
  name: EngineName,
  url: string | undefined,
  use: (engine: Engine) => Promise<void>,
): Promise<void> {
  if (url) return use(await connectEngine(url));
  const own = await startEngine(name);
  await use(await connectEngine(own.url));
  await own.stop();
}

// biome-ignore-start lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
export const test = base.extend<TestFixtures, WorkerFixtures>({
  engine: [({}, use) => withEngine('opensearch-2.19', process.env.VICINITY_ENGINE_URL, use), ENGINE_FIXTURE],
  es8: [({}, use) => withEngine('elasticsearch-8.12', process.env.VICINITY_ES8_URL, use), ENGINE_FIXTURE],
  flavour: ['kibana-8.12', { option: true }],
  prepareSite: ({}, use) => use(() => Promise.resolve()),

  async logs({ engine }, use) {
    const logs = new Logs(engine);
    await use(logs);
    await logs.removeAll();
  },

  async standIn({ engine, logs, prepareSite }, use) {
    const started: StandIn[] = [];
    await use(async ({ engineUrl = engine.url, ...options }) => {
      const standIn = await startStandIn({ engineUrl, ...options });
      started.push(standIn);
      const frontEnd = await connectFrontEnd(standIn.url);
      await logs.showOn(frontEnd);
      await prepareSite(frontEnd.url);
      return frontEnd;
    });
    await Promise.all(started.map((standIn) => standIn.stop()));
  },

  async frontEnd({ flavour, standIn, logs, prepareSite }, use) {
    const live = process.env.VICINITY_KIBANA_URL;
    if (!live) return use(await standIn({ flavour }));
    const frontEnd = await connectFrontEnd(live);
    await logs.showOn(frontEnd);
    await prepareSite(frontEnd.url);
    await use(frontEnd);
    await frontEnd.restoreSettings();
  },
});
// biome-ignore-end lint/correctness/noEmptyPattern: End of the fixtures.

export { expect } from '@playwright/test';
