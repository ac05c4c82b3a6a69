// The status sentence, and what can be done about it.
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useContext, useEffect } from 'preact/hooks';
import { SECOND } from '../entries/time';
import { suggestedTiebreaks } from './controls/ViewDrawer';
import { columnsOf, sharedText } from './rows/columns';
import { NoticeContext } from './state/notice';
import type { PanelStore } from './state/panel-store';
import { wallClock } from './text/format';
import { copiesText } from './text/wording';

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

export function Footer({ store }: { store: PanelStore }): JSX.Element {
  const notice = useContext(NoticeContext);
  const { table, activity, isBusy, status } = store.shown.value;
  const hasTiebreak = store.choices.value.tiebreak || table?.source.tiebreakField;
  const [tiebreak] = !hasTiebreak && table?.rows.some(({ isTied }) => isTied) ? suggestedTiebreaks(store) : [];
  const centre = table && wallClock(table.rows[table.centreAt]?.time.ms ?? 0, table.timeZone);
  const shared = table && sharedText(columnsOf(table));
  const copies = table && copiesText(table);
  return (
    <div class="footer">
      <span role="status">{[status, copies].filter(Boolean).join(' ')}</span>
      {copies && (
        <button type="button" class="link" onClick={() => store.choose({ foldsRepeats: true })}>
          Fold repeats
        </button>
      )}
      {isBusy && 'since' in activity && <Elapsed since={activity.since} onCancel={() => store.cancel()} />}
      {activity.kind === 'cancelled' && (
        <button type="button" class="link" onClick={() => store.retry()}>
          Retry
        </button>
      )}
      {tiebreak && (
        <button type="button" class="link" onClick={() => store.choose({ tiebreak })}>
          Order them by {tiebreak}
        </button>
      )}
      <span class="shared clipped" title={shared}>
        {shared}
      </span>
      <span class="last" aria-live="polite">
        {notice.text.value}
      </span>
      {centre && !notice.text.value && (
        <span class="date">
          {centre.date} {centre.zone}
        </span>
      )}
      {table && (
        <button type="button" class="link" onClick={() => store.refresh()}>
          Refresh
        </button>
      )}
    </div>
  );
}
