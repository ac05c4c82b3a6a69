import { useSignal } from '@preact/signals';
import type { RefObject } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { FOCUS_EVENT, type Placement } from './host';

const NARROW_WIDTH = 680;
/** A view is likely to be as wide as the last in its place, and a wrong start is laid out twice. */
const wasNarrow: Record<Placement, boolean> = { page: false, row: false };

/** Which parts are drawn depends on this, so it is known to the code and not only to the styles. */
export function useIsNarrow(box: RefObject<HTMLElement | null>, placement: Placement): boolean {
  const isNarrow = useSignal(wasNarrow[placement]);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect } = { contentRect: { width: 0 } }]) => {
      if (contentRect.width > 0) isNarrow.value = contentRect.width < NARROW_WIDTH;
      wasNarrow[placement] = isNarrow.peek();
    });
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);
  return isNarrow.value;
}

export function useShortcut(root: RefObject<HTMLElement | null>, onShortcut: () => void): void {
  useLayoutEffect(() => {
    const element = root.current;
    const take = (event: Event): void => {
      event.preventDefault();
      onShortcut();
    };
    element?.addEventListener(FOCUS_EVENT, take);
    return () => element?.removeEventListener(FOCUS_EVENT, take);
  });
}
