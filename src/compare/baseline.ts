// Picks the earlier requests that came before the trouble began. During an incident, the nearest are broken in the same way.

import type { Entry } from '../entries/entry';
import type { Run } from '../entries/runs';
import { MINUTE } from '../entries/time';
import { closestUsual, type Stretch, stretchesOf } from './alignment';
import { departuresOf } from './departures';
import type { Difference } from './difference';
import { slowGapsFinder } from './slow-gaps';
import { FEWEST_USUAL, stepsLike } from './steps';

/** A request's entries, oldest first. */
export type RequestLines = Run<Entry>;

export interface Baseline {
  /** Oldest first. */
  requests: RequestLines[];
  /** Likeliest cause first: missing and extra steps, and then slow gaps. */
  differencesOf(request: RequestLines): Difference[];
  /** The request beside the usual one that is most like it. */
  stretchesOf(request: RequestLines): Stretch[];
}

/** The latest requests count as sharing a trouble only if the odds that chance put them all so late are below this. */
const CHANCE = 0.05;
/** Requests this close to the first sign of trouble may have been touched by it. */
const MARGIN = MINUTE;

export function baselineFrom(requests: RequestLines[], clusters: Map<string, string>): Baseline {
  const stepsOf = stepsLike(requests, clusters);
  const usual = requests.map(stepsOf);
  const slowGapsOf = slowGapsFinder(usual);
  return {
    requests,
    differencesOf: (request) => [...departuresOf(stepsOf(request), usual), ...slowGapsOf(stepsOf(request))],
    stretchesOf: (request) => stretchesOf(stepsOf(request), closestUsual(stepsOf(request), usual)),
  };
}

/** The first request that shares a difference, unless those that do could as well be scattered through all of them. */
function onsetOf(shares: boolean[]): number | undefined {
  const [first, count] = [shares.indexOf(true), shares.filter(Boolean).length];
  let chance = 1;
  for (let turn = 0; turn < count; turn++) chance *= (shares.length - first - turn) / (shares.length - turn);
  return chance < CHANCE ? first : undefined;
}

/**
 * The oldest few requests show how this one may differ, and the later ones show since when others have differed so. All
 * from before that time are the baseline. The oldest few may be untypical, so ever more of them are tried.
 */
export function baselineBefore(own: RequestLines, earlier: RequestLines[], clusters: Map<string, string>): Baseline {
  const onsets = [own];
  for (let size = FEWEST_USUAL; size < earlier.length; size = Math.ceil(1.5 * size)) {
    const { differencesOf } = baselineFrom(earlier.slice(0, size), clusters);
    const ids = differencesOf(own).map(({ id }) => id);
    const theirs = earlier.map((request, at) => (at < size || ids.length === 0 ? [] : differencesOf(request)));
    for (const id of ids) {
      const onset = earlier[onsetOf(theirs.map((found) => found.some((each) => each.id === id))) ?? -1];
      if (onset) onsets.push(onset);
    }
  }
  const [requests = earlier] = onsets
    .map(([onset]) => earlier.filter(([first]) => first.ms < onset.ms - MARGIN))
    .filter(({ length }) => length >= FEWEST_USUAL)
    .sort((a, b) => a.length - b.length);
  return baselineFrom(requests, clusters);
}
