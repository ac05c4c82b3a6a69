// What Compare found: how the request differs from the usual one, and whether the message is new.

import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import type { Difference } from '../../compare/difference';
import { entryKey } from '../../entries/entry';
import { Alert } from '../Alert';
import { useFirstFew } from '../first-few';
import type { PanelStore } from '../state/panel-store';
import { type CompareState, compareFailuresOf } from '../state/running-compare';
import { comparedIn, type Table } from '../state/table';
import { type Clock, comparisonText, differenceText, KIND_NAMES, whereText } from '../text/comparison';
import { HistoryLine } from './HistoryLine';
import { UsualRequests } from './UsualRequests';

interface Props {
  store: PanelStore;
  table: Table;
  state: CompareState;
  clock: Clock;
  isFull: boolean;
}

const DIFFERENCES_AT_FIRST = 3;

/** The row where a difference is drawn, or -1. */
function placeOf({ kind, entry, after = entry }: Difference, { rows }: Table): number {
  const key = entryKey(kind === 'missing' ? after : entry);
  return rows.findIndex((row) => row.key === key || row.repeats?.some((each) => entryKey(each) === key));
}

function Differences({ store, table, state }: Props): JSX.Element {
  const { selection } = store;
  const differences = comparedIn(table)?.differences ?? [];
  const [shown, more] = useFirstFew(differences, DIFFERENCES_AT_FIRST);
  const [first] = differences;
  const firstAt = first && !store.shown.value.isBusy ? placeOf(first, table) : -1;
  useLayoutEffect(() => {
    if (firstAt >= 0) selection.moveTo(firstAt, 'center');
  }, [first, firstAt >= 0]);
  return (
    <>
      <ul class="differences" aria-label="Differences">
        {shown.map((difference) => {
          const { id, kind, service } = difference;
          const at = placeOf(difference, table);
          return (
            <li key={id} data-kind={kind} data-service={service}>
              <button
                type="button"
                class="link"
                disabled={at < 0}
                title="Show it in the rows"
                onClick={() => selection.moveTo(at, 'center')}
              >
                {KIND_NAMES[kind]}
              </button>
              <span>
                {whereText(difference) && <strong>{whereText(difference)}: </strong>}
                {differenceText(difference, state)}
              </span>
            </li>
          );
        })}
      </ul>
      {more}
    </>
  );
}

export function ComparisonView(props: Props): JSX.Element {
  const { store, table, state, clock, isFull } = props;
  const showsUsual = useSignal(false);
  const [compared, [failure], { isSideBySide }] = [comparedIn(table), compareFailuresOf(state), store.compare];
  const toggle = (name: string, isOn: typeof showsUsual): JSX.Element => (
    <button
      type="button"
      class="link"
      aria-expanded={isOn.value}
      onClick={() => {
        isOn.value = !isOn.value;
      }}
    >
      {name}
    </button>
  );
  return (
    <div class="comparison">
      <div class="outcome">
        <p role="status">{comparisonText(state, clock)}</p>
        {state.runningSince !== undefined && (
          <progress aria-label="Progress" max={3} value={1 + Number(Boolean(state.openings))} />
        )}
        {state.isCancelled && (
          <button type="button" class="link" onClick={() => store.retry()}>
            Retry
          </button>
        )}
        {(state.comparison || state.chosenMs !== undefined) &&
          toggle(compared ? 'Requests used' : 'Try another time', showsUsual)}
        {compared && isFull && toggle('Side by side', isSideBySide)}
      </div>
      {failure && <Alert failure={failure} onRetry={() => store.retry()} />}
      {showsUsual.value && <UsualRequests store={store} usual={compared?.usual ?? []} clock={clock} />}
      {compared && <Differences {...props} />}
      <HistoryLine label="This message" state={state} clock={clock} />
    </div>
  );
}
