// Binds TanStack Virtual, which has no Preact adapter, to a component.
import {
  defaultRangeExtractor,
  elementScroll,
  measureElement,
  observeElementOffset,
  observeElementRect,
  Virtualizer,
  type VirtualizerOptions,
} from '@tanstack/virtual-core';
import type { RefObject } from 'preact';
import { useLayoutEffect, useMemo, useReducer, useRef } from 'preact/hooks';

export type VirtualList = Virtualizer<HTMLElement, HTMLElement>;

interface Options<Row> {
  rows: Row[];
  /** What a row is taken to measure until it has been drawn. */
  heightOf: (row?: Row) => number;
  /** Of a sticky header above the rows. */
  headerHeight: number;
  viewHeight: number;
  drawsAll: boolean;
  /** Rows of one line that all fit need no measuring. */
  isMeasured: boolean;
}

const SPARE_ROWS = 8;

export function useVirtualList<Row extends { key: string }>(
  scroller: RefObject<HTMLElement | null>,
  options: Options<Row>,
): { list: VirtualList; canScroll: boolean } {
  const { rows, heightOf, headerHeight, viewHeight, drawsAll, isMeasured } = options;
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  // Taking hold of the scroller lays out Kibana's whole page. Only within a frame is that work not done twice.
  const [isHeld, takeHold] = useReducer<boolean, unknown>(() => true, false);
  useLayoutEffect(() => {
    if (!isMeasured) return undefined;
    const frame = requestAnimationFrame(takeHold);
    return () => cancelAnimationFrame(frame);
  }, [isMeasured]);
  // The library works everything out again when one of these functions is a new one.
  const all = useMemo(
    (): VirtualizerOptions<HTMLElement, HTMLElement> => ({
      count: rows.length,
      getItemKey: (position) => rows[position]?.key ?? position,
      getScrollElement: () => (isHeld ? scroller.current : null),
      estimateSize: (position) => heightOf(rows[position]),
      // Only the resize observer measures: reading a height while rendering would lay out Kibana's whole page.
      measureElement: (row, resized, list) =>
        resized
          ? measureElement(row, resized, list)
          : (list.measurementsCache[list.indexFromElement(row)]?.size ?? heightOf()),
      rangeExtractor: drawsAll ? () => [...rows.keys()] : defaultRangeExtractor,
      overscan: SPARE_ROWS,
      initialRect: { width: innerWidth, height: viewHeight },
      scrollMargin: headerHeight,
      scrollPaddingStart: headerHeight,
      // Rows added above leave the view where it was, and it never sticks to the end.
      anchorTo: 'end',
      scrollEndThreshold: -1,
      observeElementRect,
      observeElementOffset,
      scrollToFn: elementScroll,
      onChange: () => redraw(),
    }),
    [rows, headerHeight, drawsAll, isHeld],
  );
  const list = useMemo(() => new Virtualizer(all), []);
  list.setOptions(all);
  useLayoutEffect(() => list._didMount(), []);
  useLayoutEffect(() => list._willUpdate());
  // Rows that load before the page has a place for them have no width.
  return { list, canScroll: isHeld && list.scrollRect?.width !== 0 };
}

/** When `filter` changes, the row at the top of the view may go. The view then stays with the nearest one that is left. */
export function useKeptPlace(list: VirtualList, rows: { key: string }[], filter: string): void {
  const last = useRef({ rows, filter, top: 0 });
  useLayoutEffect(() => {
    const before = last.current;
    if (before.filter !== filter && list.scrollElement) {
      const positions = new Map(rows.map(({ key }, position) => [key, position]));
      const outward = [...before.rows.slice(before.top), ...before.rows.slice(0, before.top).reverse()];
      const nearest = outward.find(({ key }) => positions.has(key));
      if (nearest && nearest !== outward[0]) list.scrollToIndex(positions.get(nearest.key) ?? 0, { align: 'start' });
    }
    last.current = { rows, filter, top: list.range?.startIndex ?? 0 };
  });
}
