/** Below this many milliseconds a further wave costs less than searches that compete with the rows. */
const FAR_FROM = 20;

/** Whether even the quickest of the page's own requests took long to be answered. */
export function isServerFar(): boolean {
  const loads = ['navigation', 'resource'].flatMap((type) => performance.getEntriesByType(type));
  const waits = (loads as PerformanceResourceTiming[])
    // What came from the cache has no size.
    .filter(({ name, transferSize }) => transferSize > 0 && name.startsWith(`${location.origin}/`))
    .map(({ requestStart, responseStart }) => responseStart - requestStart);
  return waits.length > 0 && Math.min(...waits) >= FAR_FROM;
}
