import { useRef } from 'preact/hooks';
import type { PanelState } from '../state/panel-state';
import type { Table } from '../state/table';

/** About a screenful. */
const LEAST_LOADED = 50;

type Scroller = { currentTarget: HTMLElement };

/** Handlers that load more when the reader scrolls to either end. Rows that all fit do not scroll, but the wheel turns. */
export function useEndlessScroll(
  state: PanelState,
  table: Table,
): { onScroll: (event: Scroller) => void; onWheel: (event: WheelEvent & Scroller) => void } {
  const lastTop = useRef(0);
  const isDue = useRef(false);
  const move = ({ scrollTop, scrollHeight, clientHeight }: HTMLElement, by: number): void => {
    const isAtEnd = by < 0 ? scrollTop < 1 : by > 0 && scrollHeight - clientHeight - scrollTop < 1;
    const direction = by < 0 === table.isOldestFirst ? 'older' : 'newer';
    if (!isAtEnd || isDue.current) return;
    isDue.current = true;
    // By then the list has seen this scroll too, and can keep the place when rows are added above it.
    requestAnimationFrame(() => {
      isDue.current = false;
      if (state.table.peek()?.endings[direction] === 'count') void state.loadMore(direction, LEAST_LOADED);
    });
  };
  return {
    onScroll({ currentTarget: grid }) {
      move(grid, grid.scrollTop - lastTop.current);
      lastTop.current = grid.scrollTop;
    },
    onWheel: ({ currentTarget: grid, deltaY }) => move(grid, deltaY),
  };
}
