// The rows, values and messages of one look, without its controls.
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useContext, useEffect } from 'preact/hooks';
import { DIRECTIONS, keyOf } from '../entries/entry';
import { SECOND } from '../entries/time';
import { gapsOf } from '../lookup/answer';
import type { Failure } from '../search/search';
import { Alert } from './Alert';
import { tiebreaksOnOffer } from './controls/Drawers';
import { Details } from './rows/Details';
import { Rows } from './rows/Rows';
import { Edge } from './rows/WindowEnd';
import { NoticeContext } from './state/notice';
import type { Look } from './state/panel-state';
import type { Cursor } from './state/selection';
import { counted, wallClock } from './text/format';
import { summaryText } from './text/wording';
import { Values } from './Values';

interface Props {
  look: Look;
  cursor: Cursor;
  isNarrow: boolean;
  height: number;
}

/** Everything that went wrong, as one message with one Retry. */
function troubleOf(look: Look): Failure | undefined {
  const activity = look.activity.value;
  const answer = look.shown.value?.answer;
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

function Footer({ look }: { look: Look }): JSX.Element {
  const notice = useContext(NoticeContext);
  const [activity, table, { dataset }] = [look.activity.value, look.table.value, look];
  const filters = dataset?.source.filters.length ?? 0;
  const isLoadingRows = activity.kind === 'busy' && (!table || Object.values(table.endings).includes('open'));
  const parts = [
    isLoadingRows &&
      `Searching…${table && table.rows.length > 1 ? ` ${counted(table.rows.length - 1, 'neighbour')} so far` : ''}`,
    activity.kind === 'cancelled' && 'Cancelled',
    !isLoadingRows && table && summaryText(table),
    filters > 0 && `${counted(filters, 'filter')} on this page ${filters === 1 ? 'is' : 'are'} on`,
    notice.text.value,
  ];
  const hasTiebreak = look.choices.value.tiebreak || dataset?.source.tiebreakField;
  const [tiebreak] = !hasTiebreak && table?.rows.some(({ isTied }) => isTied) ? tiebreaksOnOffer(look) : [];
  const centre = table && wallClock(table.rows[table.centreAt]?.time.ms ?? 0, dataset?.timeZone);
  return (
    <div class="footer">
      <span role="status">{parts.filter(Boolean).join(' · ')}</span>
      {activity.kind === 'busy' && <Elapsed since={activity.since} onCancel={() => look.cancel()} />}
      {activity.kind === 'cancelled' && (
        <button type="button" class="link" onClick={() => look.retry()}>
          Retry
        </button>
      )}
      {tiebreak && (
        <button type="button" class="link" onClick={() => look.remember({ tiebreak })}>
          Order them by {tiebreak}
        </button>
      )}
      {centre && (
        <span class="quiet last">
          {centre.date} {centre.zone}
        </span>
      )}
      {table && (
        <button type="button" class="link" onClick={() => look.refresh()}>
          Refresh
        </button>
      )}
    </div>
  );
}

export function Neighbours({ look, cursor, isNarrow, height }: Props): JSX.Element {
  const [table, opened, { dataset }] = [look.table.value, cursor.opened.value, look];
  const trouble = troubleOf(look);
  const visit = look.visits.value.at(-1)?.centre;
  useEffect(() => cursor.reset(), [visit]);
  return (
    <>
      {trouble && <Alert failure={trouble} onRetry={() => look.retry()} />}
      {table && dataset ? (
        <div class="body">
          <div class="list">
            <Edge look={look} cursor={cursor} table={table} direction="newer" />
            <Rows look={look} cursor={cursor} table={table} dataset={dataset} isNarrow={isNarrow} height={height} />
            <Edge look={look} cursor={cursor} table={table} direction="older" />
          </div>
          <Values look={look} cursor={cursor} table={table} dataset={dataset} />
        </div>
      ) : (
        look.activity.value.kind === 'busy' && <div class="placeholder" style={{ height: `${height}px` }} />
      )}
      {opened && dataset && (
        <Details key={keyOf(opened)} look={look} cursor={cursor} dataset={dataset} entry={opened} />
      )}
      <Footer look={look} />
    </>
  );
}
