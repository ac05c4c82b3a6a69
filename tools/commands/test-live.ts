import { connectFrontEnd } from '../drivers/front-end';
import { connectEngine, TEST_PREFIX } from '../engine/client';
import { parseAddress } from './address';
import { installBrowsers, installShellTools } from './install';
import { build } from './run';
import { conclude, runPlaywright } from './suites';

/** The journeys, against a real front end and the engine behind it. */
export async function main([kibanaAddress, engineAddress, ...playwrightArgs]: string[]): Promise<number> {
  if (!kibanaAddress || !engineAddress) {
    throw new Error('Usage: npm run test:live -- <kibana address> <engine address> [playwright arguments]');
  }
  const frontEnd = await connectFrontEnd(parseAddress(kibanaAddress));
  const engine = await connectEngine(parseAddress(engineAddress));
  const product = frontEnd.product === 'osd' ? 'OpenSearch Dashboards' : 'Kibana';
  console.log(
    `Testing ${product} ${frontEnd.version}. Indices and views named ${TEST_PREFIX}* are written, then removed.`,
  );

  await installBrowsers('chromium', 'firefox');
  await installShellTools();
  await build();
  const env = { VICINITY_KIBANA_URL: frontEnd.url, VICINITY_ENGINE_URL: engine.url };
  return conclude([await runPlaywright(playwrightArgs, env)]);
}
