// The answer, rows and messages of one lookup, without its controls.

import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { DIRECTIONS, entryKey } from '../entries/entry';
import { gapsOf } from '../lookup/answer';
import type { Failure } from '../search/search';
import { Alert } from './Alert';
import { AnswerStrip } from './answer/AnswerStrip';
import { Details } from './rows/Details';
import { Rows } from './rows/Rows';
import { WindowEnd } from './rows/WindowEnd';
import type { PanelState } from './state/panel-state';
import type { RowSelection } from './state/selection';
import { TimelineStrip } from './TimelineStrip';

interface Props {
  state: PanelState;
  selection: RowSelection;
  isNarrow: boolean;
  /** Of the rows. Unset where they take all the room there is. */
  height?: number;
  hasTimeline?: boolean;
}

/** Everything that went wrong, as one message with one Retry. */
function troubleOf(state: PanelState): Failure | undefined {
  const activity = state.activity.value;
  const answer = state.shown.value?.answer;
  if (activity.kind === 'failed') return activity.failure;
  if (!answer) return undefined;
  const failed = DIRECTIONS.filter((direction) => answer[direction].failure);
  const [first] = failed.map((direction) => answer[direction].failure);
  if (first) return { ...first, message: `The ${failed.join(' and ')} entries could not be loaded. ${first.message}` };
  const gaps = gapsOf(answer);
  if (gaps.length > 0) return { message: 'This result is incomplete: entries may be missing.', reason: gaps.join(' ') };
  const { failure, gaps: evidenceGaps = [] } = answer.evidence ?? {};
  if (failure)
    return { ...failure, message: `The search for evidence failed, so no value is certain. ${failure.message}` };
  if (evidenceGaps.length === 0) return undefined;
  return { message: 'The search for evidence is incomplete, so no value is certain.', reason: evidenceGaps.join(' ') };
}

export function Neighbours({ state, selection, isNarrow, height, hasTimeline }: Props): JSX.Element {
  const [table, opened, { dataView }] = [state.table.value, selection.opened.value, state];
  const trouble = troubleOf(state);
  const visit = state.visits.value.at(-1)?.centre;
  useEffect(() => selection.reset(), [visit]);
  const parts = table && dataView && { state, selection, table, dataView, isNarrow };
  return (
    <>
      {trouble && <Alert failure={trouble} onRetry={() => state.retry()} />}
      {parts ? (
        <>
          <AnswerStrip {...parts} />
          {hasTimeline && <TimelineStrip {...parts} />}
          <WindowEnd {...parts} direction={parts.table.isOldestFirst ? 'older' : 'newer'} />
          <Rows {...parts} height={height} />
          <WindowEnd {...parts} direction={parts.table.isOldestFirst ? 'newer' : 'older'} />
        </>
      ) : (
        state.activity.value.kind === 'busy' && <div class="placeholder" style={{ height: `${height ?? 0}px` }} />
      )}
      {opened && dataView && (
        <Details key={entryKey(opened)} state={state} selection={selection} dataView={dataView} entry={opened} />
      )}
    </>
  );
}
