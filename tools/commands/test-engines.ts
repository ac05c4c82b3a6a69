import { ENGINE_NAMES, JavaTooOldError, startEngine } from '../engine/launch';
import { conclude, runVitest, type Tally, tallyOf } from './suites';

/** The order tests, on each engine in turn. */
export async function main(vitestArgs: string[]): Promise<number> {
  const tallies: Tally[] = [];
  const outcomes: string[] = [];
  for (const name of ENGINE_NAMES) {
    console.log(`\nStarting ${name}`);
    try {
      const engine = await startEngine(name);
      const env = {
        VICINITY_ENGINE_URL: engine.url,
        VICINITY_ES8_URL: name === 'elasticsearch-8.12' ? engine.url : undefined,
      };
      const tally = await runVitest(['e2e/search/', ...vitestArgs], env).finally(engine.stop);
      tallies.push(tally);
      outcomes.push(`${name}: ${tally.passed} passed, ${tally.failed} failed`);
    } catch (error) {
      const isSkipped = error instanceof JavaTooOldError;
      if (!isSkipped) tallies.push(tallyOf(false));
      outcomes.push(`${name}: ${isSkipped ? 'skipped' : 'failed'}. ${(error as Error).message}`);
    }
  }
  console.log(`\n${outcomes.join('\n')}`);
  if (tallies.length === 0) throw new Error('No engine could be run.');
  return conclude(tallies);
}
