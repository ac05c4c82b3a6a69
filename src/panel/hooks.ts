import { useSignal } from '@preact/signals';
import type { RefObject } from 'preact';
import { useEffect, useLayoutEffect, useMemo } from 'preact/hooks';
import { SECOND } from '../entries/time';
import { FOCUS_EVENT, type Pending, type Placement, type Waiting } from './host';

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

const LONGEST_WAIT = 5 * SECOND;

/** Turns a wait that goes on into a note. What was waited for is still taken if it comes. */
export function useBoundedWait<T extends object | undefined>(found: T | Pending): T | Pending {
  const wait = found && 'waiting' in found ? found : undefined;
  const overdue = useSignal<Waiting | undefined>(undefined);
  useEffect(() => {
    if (!wait) return undefined;
    const timer = setTimeout(() => {
      overdue.value = wait;
    }, LONGEST_WAIT);
    return () => {
      clearTimeout(timer);
      overdue.value = undefined;
    };
  }, [wait]);
  const note = useMemo(() => wait && { note: wait.overdue }, [wait]);
  return note && overdue.value === wait ? note : found;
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

/** Tells the styles how far down the page a view starts. Measuring lays the page out, so it is done within a frame. */
export function useTopMeasured(root: RefObject<HTMLElement | null>, isWanted = true): void {
  useLayoutEffect(() => {
    const view = root.current;
    if (!view || !isWanted) return undefined;
    const observer = new ResizeObserver(() => {
      if (!view.matches(':popover-open'))
        view.style.setProperty('--top', `${Math.max(0, view.getBoundingClientRect().top + scrollY)}px`);
    });
    observer.observe(view);
    return () => observer.disconnect();
  }, [isWanted]);
}
