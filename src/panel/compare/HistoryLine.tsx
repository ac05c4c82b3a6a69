// When a message was logged: in words, and as a small chart of the day before it and the time since.

import type { JSX } from 'preact';
import { HISTORY_STEP, type MessageHistory } from '../../compare/history';
import { HOUR } from '../../entries/time';
import { BAR_HEIGHT, barsOf } from '../bars';
import type { CompareState } from '../state/running-compare';
import { type Clock, historyText, timeText } from '../text/comparison';

const MOST_BARS = 50;

function Chart({ history, clock }: { history: MessageHistory; clock: Clock }): JSX.Element {
  const { fromMs, toMs, lastMs, isUpToNow } = history;
  // An old log would otherwise be mostly the empty week after it.
  const endMs = isUpToNow ? Math.max(toMs, lastMs) : Math.min(toMs, lastMs + 2 * HOUR);
  const stepMs = Math.ceil((endMs - fromMs) / MOST_BARS / HISTORY_STEP) * HISTORY_STEP;
  const startMs = Math.floor(fromMs / stepMs) * stepMs;
  const counts = Array.from({ length: Math.floor((endMs - startMs) / stepMs) + 1 }, (_, bar) =>
    history.counts.reduce((sum, [ms, count]) => sum + (Math.floor((ms - startMs) / stepMs) === bar ? count : 0), 0),
  );
  const [from, to] = [timeText(fromMs, clock).slice(0, -3), isUpToNow ? 'now' : timeText(endMs, clock).slice(0, -3)];
  return (
    <span class="history-chart" role="img" aria-label={`Its entries from ${from} to ${to}`}>
      <svg viewBox={`0 0 ${counts.length} ${BAR_HEIGHT}`} preserveAspectRatio="none" aria-hidden="true">
        <path d={barsOf(counts, Math.max(1, ...counts))} />
        <path class="centre" d={`M${(clock.entry.ms - startMs) / stepMs} ${BAR_HEIGHT}v${BAR_HEIGHT / 4}`} />
      </svg>
      <span class="axis">
        <span>{from}</span>
        <span>{to}</span>
      </span>
    </span>
  );
}

export function HistoryLine({
  label,
  state,
  clock,
}: {
  label: string;
  state: CompareState;
  clock: Clock;
}): JSX.Element {
  const history = state.history && 'found' in state.history ? state.history.found : undefined;
  return (
    <div class="history" data-new={history?.absentSinceMs === undefined ? undefined : ''}>
      <p role="status">
        <strong>{label}</strong> {historyText(state, clock)}
      </p>
      {history && <Chart history={history} clock={clock} />}
    </div>
  );
}
