// Lifts a view over the whole window. In the top layer it escapes the flyout's box and stays where it is in the page.

import { useSignal } from '@preact/signals';
import type { JSX, RefObject } from 'preact';
import { useLayoutEffect } from 'preact/hooks';

export interface FullWindow {
  isOn: boolean;
  set(isOn: boolean): void;
}

export function useFullWindow(root: RefObject<HTMLElement | null>): FullWindow {
  const isOn = useSignal(false);
  useLayoutEffect(() => {
    const view = root.current;
    if (!view || !isOn.value) return undefined;
    const ended = new AbortController();
    view.popover = 'manual';
    view.showPopover();
    // Kibana's page is hidden behind it, so the focus must not go there.
    const keepFocus = ({ relatedTarget }: FocusEvent): void => {
      if (relatedTarget instanceof Node && !view.contains(relatedTarget)) view.querySelector('button')?.focus();
    };
    // A control that has just been removed leaves the focus on the page.
    const leave = (event: KeyboardEvent): void => {
      if (event.key !== 'Escape' || view.matches(':focus-within')) return;
      event.stopImmediatePropagation();
      isOn.value = false;
    };
    view.addEventListener('focusout', keepFocus, { signal: ended.signal });
    window.addEventListener('keydown', leave, { signal: ended.signal, capture: true });
    return () => {
      ended.abort();
      view.popover = null;
    };
  }, [isOn.value]);
  return {
    isOn: isOn.value,
    set: (wanted) => {
      isOn.value = wanted;
    },
  };
}

export function FullWindowButton({ fullWindow: { isOn, set } }: { fullWindow: FullWindow }): JSX.Element {
  return (
    <button
      type="button"
      class="link expand"
      aria-label="Full window"
      aria-pressed={isOn}
      title={isOn ? 'Back to Kibana (Escape)' : 'Full window'}
      onClick={() => set(!isOn)}
    >
      <svg viewBox="0 0 12 12" aria-hidden="true">
        <path d={isOn ? 'M2 2l8 8M10 2l-8 8' : 'M7 1h4v4M11 1L7 5M5 11H1V7M1 11l4-4'} />
      </svg>
    </button>
  );
}
