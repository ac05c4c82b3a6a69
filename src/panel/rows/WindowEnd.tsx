import type { JSX } from 'preact';
import type { Direction } from '../../entries/entry';
import { moreStep, type PanelStore } from '../state/panel-store';
import type { Table } from '../state/table';
import { endingText } from '../text/wording';

interface Props {
  store: PanelStore;
  table: Table;
  direction: Direction;
}

export function LoadMore({ store, table, direction, isShort }: Props & { isShort?: boolean }): JSX.Element | null {
  const ending = table.endings[direction];
  const step = moreStep(table.question[direction]);
  const isAtTop = (direction === 'older') === table.isOldestFirst;
  const loadMore = async (): Promise<void> => {
    await store.loadMore(direction);
    store.selection.moveTo(isAtTop ? 0 : Number.POSITIVE_INFINITY);
  };
  // The button stays while its rows load, so that it keeps the focus.
  const canLoad = step > 0 && (ending === 'count' || (ending === 'open' && store.shown.value.isBusy));
  if (!canLoad) return null;
  const name = `Load ${step} ${direction}`;
  return (
    <button
      type="button"
      class={isShort ? 'link arrow' : 'link'}
      aria-label={name}
      title={isShort ? name : undefined}
      onClick={loadMore}
    >
      <span aria-hidden="true">{isAtTop ? '↑' : '↓'}</span> {!isShort && name}
    </button>
  );
}

/** One end of the window: a way to go on, or why there is none. */
export function WindowEnd({ isNarrow, ...props }: Props & { isNarrow: boolean }): JSX.Element | null {
  const { store, table, direction } = props;
  const ending = table.endings[direction];
  const isAtMost = ending === 'count' && moreStep(table.question[direction]) === 0;
  const text = isAtMost ? 'This is the most that Vicinity shows on a side' : endingText(table, direction);
  // A flyout has no line to spare, and keeps the button among its controls.
  if (isNarrow && !text) return null;
  return (
    <div class="edge" data-edge={direction}>
      {!isNarrow && <LoadMore {...props} />}
      <span class="quiet">{text}</span>
      {(ending === 'reach' || ending === 'budget') && (
        <button type="button" class="link" onClick={() => store.lookFurther(direction)}>
          Look further
        </button>
      )}
    </div>
  );
}
