import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { grouped } from './text/format';

const MORE_AT_ONCE = 50;

/** The start of a list, and the button that shows more of it while there is more. */
export function useFirstFew<T>(items: T[], atFirst: number): [shown: T[], more: JSX.Element | undefined] {
  const added = useSignal(0);
  const shown = items.slice(0, atFirst + added.value);
  const showMore = (): void => {
    added.value += MORE_AT_ONCE;
  };
  const more = (
    <button type="button" class="link" onClick={showMore}>
      {grouped(items.length - shown.length)} more
    </button>
  );
  return [shown, items.length > shown.length ? more : undefined];
}
