// The requests that were compared with, each of which can be opened, and the choice of another time.

import type { JSX } from 'preact';
import type { Compared } from '../../compare/comparison';
import type { Instant } from '../../entries/time';
import { TextBox } from '../controls/TextBox';
import { readTime } from '../input/pasted-time';
import type { PanelStore } from '../state/panel-store';
import { type Clock, timeText } from '../text/comparison';
import { duration, entries, fullTime } from '../text/format';

interface Props {
  store: PanelStore;
  usual: Compared['usual'];
  clock: Clock;
}

export function UsualRequests({ store, usual, clock }: Props): JSX.Element {
  const { chosenMs } = store.compare.state.value ?? {};
  return (
    <div class="usual-requests">
      <TextBox<Instant | undefined>
        label="Use requests near"
        class="time-box"
        value={chosenMs === undefined ? '' : fullTime({ ms: chosenMs, nanos: 0 }, clock.timeZone)}
        placeholder="a calm time, such as 09:10"
        read={(text) => (text.trim() === '' ? { value: undefined } : readTime(text, clock.timeZone, clock.entry.ms))}
        onValue={(time) => store.startComparing(time?.ms)}
        onProblem={(problem) => {
          store.problem.value = problem;
        }}
      />
      {usual.length > 0 && (
        <ul aria-label="Requests compared with">
          {usual.map((request) => (
            <li key={`${request.index} ${request.id}`}>
              <button
                type="button"
                class="link"
                title={`Open it: ${entries(request.entries)} · ${duration(request.nanos)}`}
                onClick={() => store.anchorOn(request)}
              >
                {timeText(request.ms, clock)}
              </button>
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
