// Sets a request beside a usual one, step by step.

import { diffArrays } from 'diff';
import { runsOf } from '../entries/runs';
import { type RequestStep, timesOfEach, USUAL_SHARE } from './steps';

/** A stretch that two requests have in common, or in which each goes its own way. */
export interface Stretch {
  isShared: boolean;
  own: RequestStep[];
  usual: RequestStep[];
}

function stepsInCommon(a: RequestStep[], b: RequestStep[]): number {
  return [...timesOfEach(a)].reduce((sum, [name, times]) => sum + Math.min(times, timesOfEach(b).get(name) ?? 0), 0);
}

/** It has the most of the request's steps, and the fewest others. The closest tenth are passed over, since so few may have gone wrong too. */
export function closestUsual(own: RequestStep[], usual: RequestStep[][]): RequestStep[] {
  const ranked = usual.map((steps) => ({ steps, common: stepsInCommon(own, steps) }));
  ranked.sort((a, b) => b.common - a.common || a.steps.length - b.steps.length);
  return ranked[usual.length - 1 - Math.floor(USUAL_SHARE * usual.length)]?.steps ?? [];
}

function joinedWhereUnshared(stretches: Stretch[]): Stretch[] {
  return runsOf(stretches, ({ isShared }, [first]) => !isShared && !first?.isShared).map((run) => ({
    isShared: run[0].isShared,
    own: run.flatMap(({ own }) => own),
    usual: run.flatMap(({ usual }) => usual),
  }));
}

const lengthOf = (stretch?: Stretch): number => Math.max(stretch?.own.length ?? 0, stretch?.usual.length ?? 0);

/** Shared and unshared stretches take turns. */
export function stretchesOf(own: RequestStep[], usual: RequestStep[]): Stretch[] {
  const [ownLeft, usualLeft] = [[...own], [...usual]];
  const changes = diffArrays(usual, own, { comparator: (a, b) => a.name === b.name });
  const stretches = joinedWhereUnshared(
    changes.map(({ added, removed, count }) => ({
      isShared: !added && !removed,
      own: removed ? [] : ownLeft.splice(0, count),
      usual: added ? [] : usualLeft.splice(0, count),
    })),
  );
  // A few steps that match between two longer changes are a coincidence, and would hide where the two requests parted.
  const isCoincidence = (at: number): boolean =>
    lengthOf(stretches[at]) < Math.min(lengthOf(stretches[at - 1]), lengthOf(stretches[at + 1]));
  return joinedWhereUnshared(stretches.map((each, at) => ({ ...each, isShared: each.isShared && !isCoincidence(at) })));
}
