export const BAR_HEIGHT = 100;

/** One SVG path for all the bars of a chart, each one unit wide. A single entry stays visible beside thousands. */
export function barsOf(counts: number[], most: number): string {
  const barOf = (count: number, step: number): string =>
    `M${step + 0.1} ${BAR_HEIGHT}v${-Math.max(8, (BAR_HEIGHT * count) / most)}h0.8V${BAR_HEIGHT}z`;
  return counts.map((count, step) => (count > 0 ? barOf(count, step) : '')).join('');
}
