// Finds the gaps between a request's steps that took far longer than usual, and the service that they have in common.

import { quantile } from '../entries/tally';
import { NANOS_PER_MS, nanosBetween } from '../entries/time';
import type { Difference } from './difference';
import { FEWEST_USUAL, type RequestStep, USUAL_SHARE } from './steps';

/** A gap's limit is what nine in ten usual ones keep within. A slow one takes this many times as long. */
const TIMES_LIMIT = 3;
/** A garbage collection, or a packet that is sent again, can add this much to any request. */
const HICCUP = { short: 50 * NANOS_PER_MS, long: 250 * NANOS_PER_MS };

interface Gap {
  from: RequestStep;
  to: RequestStep;
  took: number;
}

type SlowGap = Gap & { usual: number; limit: number; count: number; total: number };

function gapsBetween(steps: RequestStep[]): Gap[] {
  return steps.slice(1).map((to, at) => {
    const from = steps[at] ?? to;
    return { from, to, took: nanosBetween(from.entry, to.entry) };
  });
}

/** A step that follows a timeout is in no usual request, so there the step before it has to do. */
const namesOf = ({ from, to }: Gap): string[] => [`${from.name}\n${to.name}`, from.name];

/** For each gap, its longest time in each request that has it. */
function timesOfGaps(requests: Gap[][]): Map<string, number[]> {
  const times = new Map<string, number[]>();
  for (const gaps of requests) {
    const longestLast = gaps.toSorted((a, b) => a.took - b.took);
    const longest = new Map(longestLast.flatMap((gap) => namesOf(gap).map((name) => [name, gap.took] as const)));
    for (const [name, took] of longest) times.set(name, [...(times.get(name) ?? []), took]);
  }
  return times;
}

/** A delay must add half to a usual request's time. One that could be a hiccup must add twice that time. */
function leastDelayOf(requests: Gap[][]): number {
  const wholes = requests.map((gaps) => gaps.reduce((sum, { took }) => sum + took, 0));
  const whole = quantile(wholes, 0.5) ?? 0;
  return Math.max(HICCUP.short, Math.min(2 * whole, HICCUP.long), whole / 2);
}

const delayOf = (gaps: SlowGap[]): number => gaps.reduce((sum, { took, limit }) => sum + took - limit, 0);

/** A gap between two services is spent in the one that was called, or on the way there or back. */
const calledIn = ({ from, to }: Gap): string | undefined => (from.callers.includes(to.service) ? from : to).service;

/** The service that accounts for the most delay. One that is slow to reach is about as slow to reach those that it calls. */
function likeliestOf(gaps: SlowGap[]): { service?: string; gaps: SlowGap[] } | undefined {
  const suspects = [...new Set(gaps.map(calledIn))].map((service) => {
    const own = gaps.filter((gap) => calledIn(gap) === service);
    const calls = gaps.filter((gap) => !own.includes(gap) && [gap.from.service, gap.to.service].includes(service));
    const longest = Math.max(...own.map(({ took }) => took));
    return { service, gaps: [...own, ...calls.filter(({ took }) => took <= TIMES_LIMIT * longest)] };
  });
  return suspects.sort((a, b) => delayOf(b.gaps) - delayOf(a.gaps))[0];
}

const placeOf = ({ to, took, usual, limit }: SlowGap): Pick<Difference, 'entry' | 'gap'> => ({
  entry: to.entry,
  gap: { took, usual, limit },
});

/** One for each service, the longest delay first. */
function byService(slow: SlowGap[], leastDelay: number): Difference[] {
  const { service, gaps = [] } = likeliestOf(slow) ?? {};
  const [longest, ...others] = gaps.toSorted((a, b) => delayOf([b]) - delayOf([a]));
  if (!longest || delayOf(gaps) < leastDelay) return [];
  const { from, count, total } = longest;
  const rest = slow.filter((gap) => !gaps.includes(gap));
  return [
    {
      kind: 'slow',
      id: `slow ${service}`,
      service,
      ...placeOf(longest),
      after: from.entry,
      count,
      total,
      others: others.map(placeOf),
    },
    ...byService(rest, leastDelay),
  ];
}

export function slowGapsFinder(usual: RequestStep[][]): (own: RequestStep[]) => Difference[] {
  const usualGaps = usual.map(gapsBetween);
  const [times, leastDelay] = [timesOfGaps(usualGaps), leastDelayOf(usualGaps)];
  const ifSlow = (gap: Gap): SlowGap[] => {
    const lengths = namesOf(gap)
      .map((name) => times.get(name) ?? [])
      .find(({ length }) => length >= FEWEST_USUAL);
    if (!lengths) return [];
    const [median = 0, most = 0] = [0.5, USUAL_SHARE].map((share) => quantile(lengths, share));
    // Two entries that were timed to the second can be a second apart by rounding alone.
    const limit = Math.max(most, gap.from.entry.span, gap.to.entry.span);
    if (gap.took <= TIMES_LIMIT * limit) return [];
    const count = lengths.filter((length) => length <= limit).length;
    return [{ ...gap, usual: median, limit, count, total: lengths.length }];
  };
  return (own) => byService(gapsBetween(own).flatMap(ifSlow), leastDelay);
}
