import type { JSX } from 'preact';
import type { Direction } from '../../entries/entry';
import type { PanelStore } from '../state/panel-store';
import type { Table } from '../state/table';
import { counted } from '../text/format';
import { endingText, endsRequest } from '../text/wording';

interface Props {
  store: PanelStore;
  table: Table;
  direction: Direction;
  /** How many rows must be scrolled past to reach this end. */
  rowsAway: number;
}

/** Why the rows end where they do, unless that is simply their count. */
export function WindowEnd({ store, table, direction, rowsAway }: Props): JSX.Element | null {
  const [ending, text] = [table.endings[direction], endingText(table, direction)];
  if (!text) return null;
  return (
    <div class="edge" data-edge={direction}>
      <span class="quiet">
        {text}
        {rowsAway > 0 &&
          ` · ${counted(rowsAway, 'row')} ${(direction === 'older') === table.isOldestFirst ? 'up' : 'down'}`}
      </span>
      {(ending === 'reach' || ending === 'budget') && !endsRequest(table, direction) && (
        <button type="button" class="link" onClick={() => store.lookFurther(direction)}>
          Look further
        </button>
      )}
    </div>
  );
}
