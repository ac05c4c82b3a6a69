// In Every hit: the history of the message that the pressed group's hits have.

import type { JSX } from 'preact';
import { Alert } from '../Alert';
import type { EveryHitStore } from '../state/every-hit-store';
import { compareFailuresOf } from '../state/running-compare';
import { patternText } from '../text/comparison';
import { visibleLine } from '../text/visible';
import { HistoryLine } from './HistoryLine';

const LABEL_LENGTH = 80;

export function GroupHistory({ store }: { store: EveryHitStore }): JSX.Element {
  const { entry, state } = store.groupHistory.value ?? {};
  const [failure] = compareFailuresOf(state);
  return (
    <div class="group-history">
      {entry && state && (
        <HistoryLine
          label={`“${visibleLine(patternText(entry), LABEL_LENGTH)}”`}
          state={state}
          clock={{ entry, timeZone: store.dataView.timeZone }}
        />
      )}
      <button
        type="button"
        class="link"
        title="When its message was first and last seen"
        onClick={() => store.readHistory()}
      >
        {state ? 'Refresh' : 'History'}
      </button>
      {failure && <Alert failure={failure} />}
    </div>
  );
}
