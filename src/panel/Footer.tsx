// The status sentence, and what can be done about it.
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useContext, useEffect } from 'preact/hooks';
import { SECOND } from '../entries/time';
import { tiebreaksOnOffer } from './controls/Drawers';
import { NoticeContext } from './state/notice';
import type { PanelState } from './state/panel-state';
import { counted, wallClock } from './text/format';
import { copiesText, statusText } from './text/wording';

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

function sentenceFor(state: PanelState): string {
  const [activity, table] = [state.activity.value, state.table.value];
  const isLoadingRows = activity.kind === 'busy' && (!table || Object.values(table.endings).includes('open'));
  if (isLoadingRows)
    return `Searching…${table && table.rows.length > 1 ? ` ${counted(table.rows.length - 1, 'neighbour')} so far` : ''}`;
  const status = table ? statusText(table, state.dataView?.source.filters.length ?? 0) : '';
  return activity.kind === 'cancelled' ? `Cancelled${status ? ` with ${status}` : '.'}` : status;
}

export function Footer({ state }: { state: PanelState }): JSX.Element {
  const notice = useContext(NoticeContext);
  const [activity, table, { dataView }] = [state.activity.value, state.table.value, state];
  const hasTiebreak = state.choices.value.tiebreak || dataView?.source.tiebreakField;
  const [tiebreak] = !hasTiebreak && table?.rows.some(({ isTied }) => isTied) ? tiebreaksOnOffer(state) : [];
  const centre = table && wallClock(table.rows[table.centreAt]?.time.ms ?? 0, dataView?.timeZone);
  const copies = table && copiesText(table);
  return (
    <div class="footer">
      <span role="status">{[sentenceFor(state), copies].filter(Boolean).join(' ')}</span>
      {copies && (
        <button type="button" class="link" onClick={() => state.remember({ foldsRepeats: true })}>
          Fold repeats
        </button>
      )}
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
      <span class="last" aria-live="polite">
        {notice.text.value}
      </span>
      {centre && !notice.text.value && (
        <span class="date">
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
