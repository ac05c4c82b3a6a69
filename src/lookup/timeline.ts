// The counts behind the timeline strip, over a range that suits the rows.

import { DIRECTIONS } from '../entries/entry';
import { MINUTE, SECOND } from '../entries/time';
import { noteCounts } from '../neighbours/density';
import { withReader } from '../search/reader';
import { countEntries, errorsQuery, type Timeline, type TimelineRequest } from '../search/timeline';
import { shownEntries } from './endings';
import { centreOf, type LookupResult, loadedEntries } from './result';
import type { BatchedConnection } from './searches';

const STEPS_A_SIDE = 60;
/** The widest reaches 12 hours each way, whatever the window does. */
const STEP_LENGTHS = [100, SECOND, 15 * SECOND, MINUTE, 12 * MINUTE];
/** The strip reaches at least this many times as far as the rows. */
const MARGIN = 3;

/** Made in the tab, which has all the rows. */
export function timelineRequestFor(result: LookupResult): TimelineRequest {
  const centreMs = centreOf(result)?.ms ?? 0;
  const reachMs = Math.max(
    ...DIRECTIONS.map((side) => Math.abs((shownEntries(result, side).at(-1)?.ms ?? centreMs) - centreMs)),
  );
  const stepMs = STEP_LENGTHS.find((length) => length * STEPS_A_SIDE >= MARGIN * reachMs) ?? Math.max(...STEP_LENGTHS);
  const fromMs = Math.max(0, Math.floor(centreMs / stepMs) - STEPS_A_SIDE) * stepMs;
  const errors = loadedEntries(result, 10).map(errorsQuery).find(Boolean);
  return { fromMs, stepMs, steps: 2 * STEPS_A_SIDE + 1, scope: result.narrowing.same, errors };
}

/** The counts also tell later lookups how busy the log is. */
export async function readTimeline(request: TimelineRequest, connection: BatchedConnection): Promise<Timeline> {
  const timeline = await withReader(connection, undefined, (reader) => countEntries(request, reader, connection));
  const { scope, steps, stepMs, fromMs } = request;
  // The newer half may lie in the future.
  const older = timeline.counts.slice(0, Math.floor(steps / 2)).map(({ entries }) => entries);
  if (scope.length === 0) noteCounts(connection.memory, older, stepMs, fromMs + older.length * stepMs);
  return timeline;
}
