import { type RunningEngine, startEngine } from '../engine/launch';
import { fetchOldestFirefox, installBrowsers, installDisplay, installShellTools } from './install';
import { build, run } from './run';
import { conclude, runPlaywright, runVitest, type Tally, tallyOf } from './suites';

/** Every check. Lint, the type checks and the build count as one test each. */
export async function main(): Promise<number> {
  const tallies: Tally[] = [
    tallyOf(await run('biome', ['ci', '--error-on-warnings'])),
    tallyOf(await run('tsc', ['--project', '.'])),
    tallyOf(await run('tsc', ['--project', 'tools'])),
  ];
  const engines: RunningEngine[] = [];
  try {
    await build();
    tallies.push(tallyOf(true));
    await installBrowsers('chromium', 'firefox');
    await installShellTools();
    await installDisplay();

    console.log('\nStarting OpenSearch 2.19 and Elasticsearch 8.12');
    for (const name of ['opensearch-2.19', 'elasticsearch-8.12'] as const) engines.push(await startEngine(name));
    const env = {
      VICINITY_ENGINE_URL: engines[0]?.url,
      VICINITY_ES8_URL: engines[1]?.url,
      VICINITY_KIBANA_URL: undefined,
      VICINITY_OLDEST_FIREFOX: process.env.VICINITY_OLDEST_FIREFOX ?? (await fetchOldestFirefox()),
    };
    tallies.push(await runVitest([], env), await runPlaywright(['--forbid-only'], env));
  } catch (error) {
    console.error((error as Error).message);
    tallies.push(tallyOf(false));
  }
  await Promise.all(engines.map((engine) => engine.stop()));
  return conclude(tallies);
}
