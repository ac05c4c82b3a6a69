import { effect, type ReadonlySignal } from '@preact/signals';

/** Settles when a view is in the page and its next frame has been drawn. A hidden tab draws none, and does not wait. */
export async function drawnOnce(isPlaced: ReadonlySignal<boolean>): Promise<void> {
  const placed = Promise.withResolvers<void>();
  const stopWatching = effect(() => (isPlaced.value ? placed.resolve() : undefined));
  await placed.promise;
  stopWatching();
  if (document.hidden) return;
  const ended = new AbortController();
  await new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    document.addEventListener('visibilitychange', resolve, { signal: ended.signal });
  });
  ended.abort();
}
