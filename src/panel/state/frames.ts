/** Settles as the next frame starts to be drawn. A hidden tab draws none, so there it does not wait. */
export function nextFrame(): Promise<void> {
  if (document.hidden) return Promise.resolve();
  const ended = new AbortController();
  return new Promise<void>((resolve) => {
    requestAnimationFrame(() => resolve());
    document.addEventListener('visibilitychange', () => resolve(), { signal: ended.signal });
  }).then(() => ended.abort());
}

/** Settles once the next frame has been drawn. */
export async function afterFrame(): Promise<void> {
  await nextFrame();
  if (!document.hidden) await new Promise((resolve) => setTimeout(resolve));
}
