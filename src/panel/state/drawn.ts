/** Settles when the next frame has been drawn. A hidden tab draws none, and does not wait. */
export async function nextFrame(): Promise<void> {
  if (document.hidden) return;
  const ended = new AbortController();
  await new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    document.addEventListener('visibilitychange', resolve, { signal: ended.signal });
  });
  ended.abort();
}
