import { startEngine } from '../engine/launch';
import { fetchOldestFirefox, installBrowsers, installDisplay, installShellTools } from './install';
import { build, type Env, run } from './run';
import { conclude, runPlaywright, runVitest, type Tally, tallyOf } from './suites';

/** These build again, so no other journey may run beside them. */
const BUILDING = '(packages|windowed)\\.spec';
/** These mostly wait, so they run beside the others and take no worker from them. */
const FIREFOX = 'firefox\\.spec';
/** No search for a key in a text may run beside this. */
const CHANGES_THE_CLUSTER = 'e2e/search/mappings.test.ts';
const WORKERS = 2;

async function check(): Promise<Tally[]> {
  return [
    tallyOf(await run('biome', ['ci', '--error-on-warnings'])),
    tallyOf(await run('tsc', ['--project', '.'])),
    tallyOf(await run('tsc', ['--project', 'tools'])),
  ];
}

/** Returns the oldest Firefox, where there is one. */
async function buildAndInstall(): Promise<string | undefined> {
  await build();
  await installBrowsers('chromium', 'firefox');
  await installShellTools();
  await installDisplay();
  return process.env.VICINITY_OLDEST_FIREFOX ?? fetchOldestFirefox();
}

/** Several lanes keep both cores of a small machine busy. */
async function runSuites(env: Env): Promise<Tally[]> {
  const journeys = (name: string, ...args: string[]): Promise<Tally> =>
    runPlaywright(['--forbid-only', `--output=test-results/${name}`, ...args], env);
  const [alone, building] = [runVitest([CHANGES_THE_CLUSTER], env), journeys('building', '--grep', BUILDING)];
  const bothEnded = Promise.all([alone, building]);
  return Promise.all([
    alone,
    building,
    alone.then(() => runVitest(['--exclude', CHANGES_THE_CLUSTER], env)),
    bothEnded.then(() => journeys('journeys', '--grep-invert', `${BUILDING}|${FIREFOX}`, `--workers=${WORKERS}`)),
    bothEnded.then(() => journeys('firefox', '--grep', FIREFOX)),
  ]);
}

/** Every check. Lint, the type checks and the build count as one test each. */
export async function main(): Promise<number> {
  console.log('Starting OpenSearch 2.19 and Elasticsearch 8.12');
  // Two Maven runs at once can break each other's downloads, so the second engine starts after the first.
  const openSearch = startEngine('opensearch-2.19');
  const elasticsearch = openSearch.then(() => startEngine('elasticsearch-8.12'));
  const started = Promise.allSettled([openSearch, elasticsearch]);
  const tallies = await check();
  try {
    const oldestFirefox = await buildAndInstall();
    tallies.push(tallyOf(true));
    const env = {
      VICINITY_ENGINE_URL: (await openSearch).url,
      VICINITY_ES8_URL: (await elasticsearch).url,
      VICINITY_KIBANA_URL: undefined,
      VICINITY_OLDEST_FIREFOX: oldestFirefox,
    };
    tallies.push(...(await runSuites(env)));
  } catch (error) {
    console.error((error as Error).message);
    tallies.push(tallyOf(false));
  }
  for (const engine of await started) if (engine.status === 'fulfilled') await engine.value.stop();
  return conclude(tallies);
}
