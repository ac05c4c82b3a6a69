// The benchmark's tables. A machine drifts, so times are also given as ratios to those taken in turn with them.

/** One run's times by name, in milliseconds. */
export type Times = Record<string, number>;

export interface ReportRow {
  work: string;
  /** This build first, then those that it is run against. */
  builds: string[];
  /** This build's median over each of the others'. */
  ratios?: string[];
  kibana?: string;
  bare?: string;
}

export const percent = (count: number, total: number): string =>
  total === 0 ? '0' : ((100 * count) / total).toFixed(1);
export const share = (count: number, total: number): string => `${count} of ${total} (${percent(count, total)}%)`;

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[Math.floor((sorted.length - 1) / 2)] ?? 0) + (sorted[Math.floor(sorted.length / 2)] ?? 0)) / 2;
}

export function spread(values: number[], unit = ' ms', digits = 0): string {
  if (values.length === 0) return '';
  const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)].map((value) =>
    value.toFixed(digits),
  );
  return `${middle}${unit} (${least} to ${most})`;
}

function ratio(times: number[], base: number[]): string {
  return times.length > 0 && base.length > 0 ? `${(median(times) / median(base)).toFixed(2)}×` : '';
}

export function timesNamed(runs: Times[], name: string): number[] {
  return runs.flatMap((run) => run[name] ?? []);
}

/** `runs` has a list for each build. Each build's time is followed by its ratio to Kibana's own, where there is one. */
export function timedRow(
  work: string,
  runs: Times[][],
  name: string,
  kibana: number[] = [],
  bare: number[] = [],
): ReportRow {
  const [ours = [], ...others] = runs.map((each) => timesNamed(each, name));
  return {
    work,
    builds: [ours, ...others].map((times) => [spread(times), ratio(times, kibana)].filter(Boolean).join(', ')),
    ratios: others.map((times) => ratio(ours, times)),
    kibana: spread(kibana),
    bare: spread(bare),
  };
}

const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;

export function heading(against: string[]): string {
  const names = [
    'Work',
    'Panel',
    ...against.flatMap((name) => [name, `Panel ÷ ${name}`]),
    'Kibana’s own',
    'Bare search',
  ];
  return `${line(names)}\n|${'---|'.repeat(names.length)}`;
}

export function printed({ work, builds, ratios = [], kibana = '', bare = '' }: ReportRow, against: string[]): string {
  const compared = against.flatMap((_, position) => [builds[position + 1] ?? '', ratios[position] ?? '']);
  return line([work, builds[0] ?? '', ...compared, kibana, bare]);
}
