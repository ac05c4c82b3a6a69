// Runs Vitest and Playwright, and adds up their results.
import { readFile, rm } from 'node:fs/promises';
import { type Env, run } from './run';

export interface Tally {
  passed: number;
  failed: number;
}

export const tallyOf = (isGood: boolean): Tally => ({ passed: isGood ? 1 : 0, failed: isGood ? 0 : 1 });

/** Prints the closing line and returns the exit code. */
export function conclude(tallies: Tally[]): number {
  const total = (key: keyof Tally): number => tallies.reduce((sum, tally) => sum + tally[key], 0);
  console.log(`\n${total('passed')} passed, ${total('failed')} failed`);
  return total('failed') > 0 ? 1 : 0;
}

async function runSuite<Report>(
  file: string,
  start: () => Promise<boolean>,
  count: (report: Report) => Tally,
): Promise<Tally> {
  await rm(file, { force: true });
  const isGood = await start();
  const text = await readFile(file, 'utf8').catch(() => undefined);
  const { passed, failed } = text ? count(JSON.parse(text) as Report) : { passed: 0, failed: 0 };
  // A runner can fail with no failed test, as when a file does not load.
  return { passed, failed: isGood ? failed : Math.max(failed, 1) };
}

export function runVitest(args: string[], env: Env): Promise<Tally> {
  const file = 'test-results/vitest.json';
  return runSuite<{ numPassedTests: number; numFailedTests: number }>(
    file,
    () => run('vitest', ['run', '--reporter=default', '--reporter=json', `--outputFile.json=${file}`, ...args], env),
    (report) => ({ passed: report.numPassedTests, failed: report.numFailedTests }),
  );
}

let playwrightRuns = 0;

export function runPlaywright(args: string[], env: Env): Promise<Tally> {
  // Named for this run, so that several can go side by side.
  const file = `test-results/playwright-${process.pid}-${playwrightRuns++}.json`;
  return runSuite<{ stats: { expected: number; unexpected: number; flaky: number } }>(
    file,
    () =>
      run('playwright', ['test', '--config=e2e', ...args, '--reporter=list,json'], {
        ...env,
        PLAYWRIGHT_JSON_OUTPUT_FILE: file,
      }),
    ({ stats }) => ({ passed: stats.expected, failed: stats.unexpected + stats.flaky }),
  ).finally(() => rm(file, { force: true }));
}
