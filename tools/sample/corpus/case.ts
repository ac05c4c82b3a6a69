// A small made-up log with its answer key: which request each line belongs to, and what is right for one of them.
import type { Verdict } from '../../../src/evidence/value';
import { createRandom } from '../random';

/** Milliseconds from its request's start, its message, and its other fields. */
export type Logged = [ms: number, message: string, fields?: object];

export interface CorpusLine {
  ms: number;
  source: object;
  /** Unset for a line of no request. */
  request?: string;
  step?: number;
}

export interface CorpusCase {
  name: string;
  lines: CorpusLine[];
  /** The line that is looked up. */
  anchor: [request: string, step: number];
  /** Whether anything joins its request's lines. If not, none may be claimed. */
  isJoined: boolean;
  /** That of the first value. Unless it is `nearest`, the value must be the request's own `user`. */
  verdict: Verdict;
  /** A word or value that the user matches by. */
  added?: string;
}

export const uuidOf = (seed: number): string => createRandom(seed).uuid();
export const hexOf = (seed: number): string => uuidOf(seed).replaceAll('-', '');

/** Requests `r0`, `r1` and so on, which start `apartMs` apart. */
export function requests(count: number, apartMs: number, stepsOf: (n: number) => Logged[], name = 'r'): CorpusLine[] {
  return Array.from({ length: count }, (_, n) =>
    stepsOf(n).map(([ms, message, fields], step) => ({
      ms: n * apartMs + ms,
      source: { message, ...fields },
      request: `${name}${n}`,
      step,
    })),
  ).flat();
}

export function repeated(count: number, stepOf: (turn: number) => Logged): Logged[] {
  return Array.from({ length: count }, (_, turn) => stepOf(turn));
}

export function others(...steps: Logged[]): CorpusLine[] {
  return steps.map(([ms, message, fields]) => ({ ms, source: { message, ...fields } }));
}
