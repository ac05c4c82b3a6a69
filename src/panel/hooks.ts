import { useSignal } from '@preact/signals';
import type { RefObject } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { FOCUS_EVENT } from './host';

const NARROW_WIDTH = 680;

/** Row heights depend on this, so it is known to the code and not only to the styles. */
export function useIsNarrow(box: RefObject<HTMLElement | null>): boolean {
  const isNarrow = useSignal(false);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect } = { contentRect: { width: 0 } }]) => {
      if (contentRect.width > 0) isNarrow.value = contentRect.width < NARROW_WIDTH;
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
