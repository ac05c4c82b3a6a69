// How a window grows.

import { DIRECTIONS } from '../../entries/entry';
import { type Answer, endingOf } from '../../lookup/answer';
import { MAX_COUNT, type Question } from '../../lookup/question';
import { WHOLE_COUNT } from '../../lookup/runner';

/** Painting the few spare rows of a window that grows far delays all the others, so they wait this many ms. */
export const HELD_BACK_FOR = 200;

export function moreStep(count: number, least = 5): number {
  return Math.min(MAX_COUNT - count, Math.max(least, count < 50 ? 5 : count < 500 ? 50 : 500));
}

/** The rows on screen are still right, and many more must be read. */
export function onlyGrowsFar(before: Question, after: Question, answer: Answer): boolean {
  const apartFromCounts = (question: Question): string => JSON.stringify({ ...question, centre: 0, counts: 0 });
  return (
    apartFromCounts(before) === apartFromCounts(after) &&
    DIRECTIONS.every((side) => after.counts[side] >= before.counts[side]) &&
    DIRECTIONS.some(
      (side) =>
        after.counts[side] - answer[side].entries.length > WHOLE_COUNT && endingOf(after, answer, side) === 'open',
    )
  );
}
