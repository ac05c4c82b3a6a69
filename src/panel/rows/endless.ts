import { useLayoutEffect, useRef } from 'preact/hooks';
import type { PanelStore } from '../state/panel-store';
import type { Table } from '../state/table';

/** About a screenful. */
const LEAST_LOADED = 50;

type Scroller = { currentTarget: HTMLElement };

/** Handlers that load more when the reader scrolls to either end. Rows that all fit do not scroll, but the wheel turns. */
export function useEndlessScroll(
  store: PanelStore,
  table: Table,
): { onScroll: (event: Scroller) => void; onWheel: (event: WheelEvent & Scroller) => void } {
  const lastTop = useRef(0);
  const isDue = useRef(false);
  const hasShrunk = useRef(false);
  // A list that gets shorter scrolls by itself, within the next frame, and that must not pass for the reader's doing.
  const { length } = table.rows;
  useLayoutEffect(
    () => () => {
      if ((store.table.peek()?.rows.length ?? 0) >= length) return;
      hasShrunk.current = true;
      requestAnimationFrame(() => requestAnimationFrame(() => Object.assign(hasShrunk, { current: false })));
    },
    [length],
  );
  const move = ({ scrollTop, scrollHeight, clientHeight }: HTMLElement, by: number): void => {
    const isAtEnd = by < 0 ? scrollTop < 1 : by > 0 && scrollHeight - clientHeight - scrollTop < 1;
    const direction = by < 0 === table.isOldestFirst ? 'older' : 'newer';
    if (!isAtEnd || isDue.current) return;
    isDue.current = true;
    // By then the list has seen this scroll too, and can keep the place when rows are added above it.
    requestAnimationFrame(() => {
      isDue.current = false;
      if (store.table.peek()?.endings[direction] === 'count') void store.loadMore(direction, LEAST_LOADED);
    });
  };
  return {
    onScroll({ currentTarget: grid }) {
      if (!hasShrunk.current) move(grid, grid.scrollTop - lastTop.current);
      lastTop.current = grid.scrollTop;
    },
    onWheel: ({ currentTarget: grid, deltaY }) => move(grid, deltaY),
  };
}
