// Finds a request's missing and extra steps. One usual request shows where they stand, and nearly all must agree.

import { readingOf } from '../entries/reading';
import { tallyBy } from '../entries/tally';
import { closestUsual, stretchesOf } from './alignment';
import type { Difference } from './difference';
import { FEWEST_USUAL, type RequestStep, timesOfEach, USUAL_SHARE } from './steps';

type Departure = Pick<Difference, 'count' | 'total' | 'isMiscounted'> & { step: RequestStep };

const timesIn = (steps: RequestStep[], { name }: RequestStep): number => timesOfEach(steps).get(name) ?? 0;

const isAgreed = ({ count, total }: Departure): boolean => total >= FEWEST_USUAL && count > USUAL_SHARE * total;

const mostAlike = (numbers: number[]): number => Math.max(0, ...tallyBy(numbers, (number) => number).values());

/** Loops differ in length. So a step that is merely rarer here counts only if it has a fixed number, in all or for each turn. */
function asMissing(step: RequestStep, before: RequestStep, own: RequestStep[], usual: RequestStep[][]): Departure {
  const reached = usual.filter((steps) => timesIn(steps, before) > 0);
  const measures = [
    (steps: RequestStep[]): number => Math.min(1, timesIn(steps, step)),
    (steps: RequestStep[]): number => timesIn(steps, step),
    (steps: RequestStep[]): number => timesIn(steps, step) / timesIn(steps, before),
  ];
  const counts = measures.map((measure) => mostAlike(reached.map(measure).filter((number) => number > measure(own))));
  return { step, count: Math.max(...counts), total: reached.length, isMiscounted: timesIn(own, step) > 0 };
}

function asExtra(step: RequestStep, own: RequestStep[], usual: RequestStep[][]): Departure {
  const fewer = usual.map((steps) => timesIn(steps, step)).filter((times) => times < timesIn(own, step));
  const count = mostAlike(fewer);
  return { step, count, total: usual.length, isMiscounted: fewer.filter((times) => times === 0).length < count };
}

/**
 * A service that left its usual course never made its next call, so its own missing step counts before those of the one
 * that it calls. That is not so if it logged something about that one, such as "No route to stock".
 */
function causeFirst(missing: Departure[], before: RequestStep, instead: RequestStep[]): Departure[] {
  const next = missing[0]?.step.service ?? '';
  const isNextToBlame =
    before.callers.includes(next) || instead.some(({ entry }) => readingOf(entry).message.includes(next));
  const cause = isNextToBlame ? undefined : missing.find(({ step }) => step.service === before.service);
  return cause ? [cause, ...missing.filter((each) => each !== cause)] : missing;
}

function differenceOf(kind: Difference['kind'], [first, ...others]: Departure[], before?: RequestStep): Difference[] {
  if (!first) return [];
  const { step, ...counts } = first;
  const { name, service, entry } = step;
  const rest = others.map((other) => ({ entry: other.step.entry }));
  return [{ kind, id: `${kind} ${name}`, service, entry, after: before?.entry, ...counts, others: rest }];
}

/** In the order of the request, since all that follows the first may be its effect. */
export function departuresOf(own: RequestStep[], usual: RequestStep[][]): Difference[] {
  const reference = closestUsual(own, usual);
  const found = stretchesOf(own, reference).flatMap((stretch, at, all) => {
    if (stretch.isShared) return [];
    const before = all[at - 1]?.own.at(-1);
    // A step that merely came early or late, as when two hosts' clocks differ, is not missing.
    const lacking = stretch.usual.filter((step) => timesIn(own, step) < timesIn(reference, step));
    const missing = before
      ? causeFirst(lacking.map((step) => asMissing(step, before, own, usual)).filter(isAgreed), before, stretch.own)
      : [];
    const extra = stretch.own.map((step) => asExtra(step, own, usual)).filter(isAgreed);
    return [
      ...differenceOf('missing', missing, before).map((each) => ({ ...each, isAtEnd: at === all.length - 1 })),
      ...differenceOf('extra', extra, extra[0] && own[own.indexOf(extra[0].step) - 1]),
    ];
  });
  // A loop would repeat the same difference.
  return found.filter(({ id }, at) => found.findIndex((other) => other.id === id) === at);
}
