// Asks for the timeline's counts: once for each centre and scope, after the rows and the answer.

import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import { MINUTE, NANOS_PER_MS, SECOND } from '../../entries/time';
import { isComplete } from '../../lookup/answer';
import type { Failure } from '../../search/search';
import { failureOf } from '../../search/search';
import type { Timeline, TimelineRequest } from '../../search/timeline';
import { errorsQuery } from '../../search/timeline';
import type { DataViewClient } from '../host';
import { nextFrame } from './drawn';
import type { PanelState } from './panel-state';
import type { Table } from './table';

const STEPS_A_SIDE = 60;
/** The widest reaches 12 hours each way, whatever the window does. */
const STEP_LENGTHS = [100, SECOND, 15 * SECOND, MINUTE, 12 * MINUTE];
/** The strip reaches at least this many times as far as the rows. */
const MARGIN = 3;
const KEPT = 8;

export interface ShownTimeline {
  request: TimelineRequest;
  /** Unset while it loads. */
  result?: Timeline | { failure: Failure };
}

const recent = new WeakMap<DataViewClient, Map<string, ShownTimeline>>();

function requestFor({ rows, centreAt, answer }: Table): TimelineRequest {
  const reachMs = Math.max(...[rows[0], rows.at(-1)].map((row) => Math.abs(row?.distance ?? 0))) / NANOS_PER_MS;
  const stepMs = STEP_LENGTHS.find((length) => length * STEPS_A_SIDE >= MARGIN * reachMs) ?? Math.max(...STEP_LENGTHS);
  const fromMs = Math.max(0, Math.floor((rows[centreAt]?.time.ms ?? 0) / stepMs) - STEPS_A_SIDE) * stepMs;
  const near = [answer.anchor, ...answer.older.entries.slice(0, 10), ...answer.newer.entries.slice(0, 10)];
  const errors = near.map((entry) => entry && errorsQuery(entry)).find(Boolean);
  return { fromMs, stepMs, steps: 2 * STEPS_A_SIDE + 1, scope: answer.narrowing.same, errors };
}

export function useTimeline(state: PanelState, table: Table, dataView: DataViewClient): ShownTimeline | undefined {
  const shown = useSignal<[key: string, ShownTimeline] | undefined>(undefined);
  const { rows, centreAt, answer, question, endings } = table;
  const key = JSON.stringify([rows[centreAt]?.time.ms, answer.narrowing.same, question.freshSince]);
  // A cluster that could not give the rows is asked for nothing more.
  const hasRows = !Object.values(endings).includes('open') && isComplete(answer);
  const isDue = shown.value?.[0] === key || (hasRows && state.activity.value.kind !== 'busy');
  useEffect(() => {
    if (!isDue) return undefined;
    const kept = recent.get(dataView) ?? new Map<string, ShownTimeline>();
    const known = kept.get(key);
    const request = known?.request ?? requestFor(table);
    shown.value = [key, known ?? { request }];
    if (known) return undefined;
    const cancel = new AbortController();
    // The answer's frame goes first.
    void nextFrame()
      .then(() => dataView.jobRunner(state.choices.peek())('timeline', request, cancel.signal))
      .catch((error: unknown) => ({ failure: failureOf(error) }))
      .then((result) => {
        if (cancel.signal.aborted) return;
        shown.value = [key, { request, result }];
        if ('counts' in result && result.gaps.length === 0)
          recent.set(dataView, new Map([...kept, [key, { request, result }] as const].slice(-KEPT)));
      });
    return () => cancel.abort();
  }, [key, isDue, dataView]);
  return shown.value?.[0] === key ? shown.value[1] : undefined;
}
