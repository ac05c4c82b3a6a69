import type { JSX } from 'preact';
import type { Direction } from '../../entries/entry';
import { moreStep } from '../state/growth';
import type { PanelState } from '../state/panel-state';
import type { RowSelection } from '../state/selection';
import type { Table } from '../state/table';
import { endingText } from '../text/wording';

interface Props {
  state: PanelState;
  selection: RowSelection;
  table: Table;
  direction: Direction;
}

/** One end of the window: a way to go on, or why there is none. */
export function WindowEnd({ state, selection, table, direction }: Props): JSX.Element {
  const ending = table.endings[direction];
  const step = moreStep(table.question.counts[direction]);
  const isBusy = state.activity.value.kind === 'busy';
  const loadMore = async (): Promise<void> => {
    await state.loadMore(direction);
    selection.moveTo(direction === 'newer' ? 0 : Number.POSITIVE_INFINITY);
  };
  // The button stays while its rows load, so that it keeps the focus.
  const canLoad = step > 0 && (ending === 'count' || (ending === 'open' && isBusy));
  return (
    <div class="edge" data-edge={direction}>
      {canLoad && (
        <button type="button" class="link" onClick={loadMore}>
          <span aria-hidden="true">{direction === 'newer' ? '↑' : '↓'}</span> Load {step} {direction}
        </button>
      )}
      {ending === 'count' && step === 0 && <span class="quiet">This is the most that Vicinity shows on a side</span>}
      <span class="quiet">{endingText(table, direction)}</span>
      {(ending === 'reach' || ending === 'budget') && (
        <button type="button" class="link" onClick={() => state.lookFurther(direction)}>
          Look further
        </button>
      )}
    </div>
  );
}
