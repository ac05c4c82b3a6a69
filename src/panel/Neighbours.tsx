// The rows, values and messages of one lookup, without its controls.
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useContext, useEffect } from 'preact/hooks';
import { DIRECTIONS, entryKey } from '../entries/entry';
import { SECOND } from '../entries/time';
import { gapsOf } from '../lookup/answer';
import type { Failure } from '../search/search';
import { Alert } from './Alert';
import { tiebreaksOnOffer } from './controls/Drawers';
import { Details } from './rows/Details';
import { Rows } from './rows/Rows';
import { WindowEnd } from './rows/WindowEnd';
import { NoticeContext } from './state/notice';
import type { PanelState } from './state/panel-state';
import type { RowSelection } from './state/selection';
import { counted, wallClock } from './text/format';
import { summaryText } from './text/wording';
import { Values } from './Values';

interface Props {
  state: PanelState;
  selection: RowSelection;
  isNarrow: boolean;
  height: number;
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
  const { failure, gaps: linkGaps = [] } = answer.links ?? {};
  if (failure) return { ...failure, message: `The search for linked entries failed. ${failure.message}` };
  return linkGaps.length > 0
    ? { message: 'The search for linked entries is incomplete.', reason: linkGaps.join(' ') }
    : undefined;
}

/** A quick search shows nothing, so the line does not flicker. */
function Elapsed({ since, onCancel }: { since: number; onCancel: () => void }): JSX.Element | null {
  const seconds = useSignal(0);
  useEffect(() => {
    seconds.value = 0;
    const timer = setInterval(() => {
      seconds.value = (Date.now() - since) / SECOND;
    }, SECOND / 2);
    return () => clearInterval(timer);
  }, [since]);
  if (seconds.value === 0) return null;
  return (
    <>
      <span class="quiet">{Math.round(seconds.value)} s</span>
      <button type="button" class="link" onClick={onCancel}>
        Cancel
      </button>
    </>
  );
}

function Footer({ state }: { state: PanelState }): JSX.Element {
  const notice = useContext(NoticeContext);
  const [activity, table, { dataView }] = [state.activity.value, state.table.value, state];
  const filters = dataView?.source.filters.length ?? 0;
  const isLoadingRows = activity.kind === 'busy' && (!table || Object.values(table.endings).includes('open'));
  const parts = [
    isLoadingRows &&
      `Searching…${table && table.rows.length > 1 ? ` ${counted(table.rows.length - 1, 'neighbour')} so far` : ''}`,
    activity.kind === 'cancelled' && 'Cancelled',
    !isLoadingRows && table && summaryText(table),
    filters > 0 && `${counted(filters, 'filter')} on this page ${filters === 1 ? 'is' : 'are'} on`,
    notice.text.value,
  ];
  const hasTiebreak = state.choices.value.tiebreak || dataView?.source.tiebreakField;
  const [tiebreak] = !hasTiebreak && table?.rows.some(({ isTied }) => isTied) ? tiebreaksOnOffer(state) : [];
  const centre = table && wallClock(table.rows[table.centreAt]?.time.ms ?? 0, dataView?.timeZone);
  return (
    <div class="footer">
      <span role="status">{parts.filter(Boolean).join(' · ')}</span>
      {activity.kind === 'busy' && <Elapsed since={activity.since} onCancel={() => state.cancel()} />}
      {activity.kind === 'cancelled' && (
        <button type="button" class="link" onClick={() => state.retry()}>
          Retry
        </button>
      )}
      {tiebreak && (
        <button type="button" class="link" onClick={() => state.remember({ tiebreak })}>
          Order them by {tiebreak}
        </button>
      )}
      {centre && (
        <span class="quiet last">
          {centre.date} {centre.zone}
        </span>
      )}
      {table && (
        <button type="button" class="link" onClick={() => state.refresh()}>
          Refresh
        </button>
      )}
    </div>
  );
}

export function Neighbours({ state, selection, isNarrow, height }: Props): JSX.Element {
  const [table, opened, { dataView }] = [state.table.value, selection.opened.value, state];
  const trouble = troubleOf(state);
  const visit = state.visits.value.at(-1)?.centre;
  useEffect(() => selection.reset(), [visit]);
  return (
    <>
      {trouble && <Alert failure={trouble} onRetry={() => state.retry()} />}
      {table && dataView ? (
        <div class="body">
          <div class="list">
            <WindowEnd state={state} selection={selection} table={table} direction="newer" />
            <Rows
              state={state}
              selection={selection}
              table={table}
              dataView={dataView}
              isNarrow={isNarrow}
              height={height}
            />
            <WindowEnd state={state} selection={selection} table={table} direction="older" />
          </div>
          <Values state={state} selection={selection} table={table} dataView={dataView} />
        </div>
      ) : (
        state.activity.value.kind === 'busy' && <div class="placeholder" style={{ height: `${height}px` }} />
      )}
      {opened && dataView && (
        <Details key={entryKey(opened)} state={state} selection={selection} dataView={dataView} entry={opened} />
      )}
      <Footer state={state} />
    </>
  );
}
