import type { JSX } from 'preact';
import type { Direction } from '../../entries/entry';
import { moreStep } from '../state/growth';
import type { Look } from '../state/panel-state';
import type { Cursor } from '../state/selection';
import type { Table } from '../state/table';
import { endingText } from '../text/wording';

interface Props {
  look: Look;
  cursor: Cursor;
  table: Table;
  direction: Direction;
}

/** One end of the window: a way to go on, or why there is none. */
export function Edge({ look, cursor, table, direction }: Props): JSX.Element {
  const ending = table.endings[direction];
  const step = moreStep(table.question.counts[direction]);
  const isBusy = look.activity.value.kind === 'busy';
  const loadMore = async (): Promise<void> => {
    await look.loadMore(direction);
    cursor.moveTo(direction === 'newer' ? 0 : Number.POSITIVE_INFINITY);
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
        <button type="button" class="link" onClick={() => look.lookFurther(direction)}>
          Look further
        </button>
      )}
    </div>
  );
}
