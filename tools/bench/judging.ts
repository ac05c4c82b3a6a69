// Looks up the lines of a keyed log with the product's own code, and says how each answer fared.
import { textOf } from '../../src/entries/fields';
import type { Verdict } from '../../src/evidence/value';
import { plainQuestion, type Question } from '../../src/lookup/question';
import type { DirectClient } from '../drivers/direct-client';
import { type KeyedLine, nearestValue } from './answer-key';
import { inGroups } from './log-files';

const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/i;

export interface Judged {
  line: KeyedLine;
  hasAnswer: boolean;
  hasUuid: boolean;
  /** Where the right value stands in the list; -1 if it is absent. */
  rank: number;
  verdict?: Verdict;
  isNearestRight: boolean;
}

/** With default settings, apart from `changes`. Takes every `every`th line that lacks the field. */
export function judgeLines(
  direct: DirectClient,
  index: string,
  lines: KeyedLine[],
  field: string,
  every = 1,
  changes: Partial<Question> = {},
): Promise<Judged[]> {
  const lacking = lines.filter(({ value }) => value === undefined).filter((_, turn) => turn % every === 0);
  return inGroups(lacking, async (line) => {
    const entry = { id: String(line.position), index, ms: line.time.ms || undefined };
    const question = { ...plainQuestion({ entry }, 5, 5), field, ...changes };
    const { values } = await direct.lookUp(question);
    direct.batches.length = 0;
    return {
      line,
      hasAnswer: line.right.size > 0,
      hasUuid: UUID.test(line.text),
      rank: values.findIndex(({ value }) => line.right.has(textOf(value))),
      verdict: values[0]?.verdict,
      isNearestRight: line.right.has(nearestValue(line, lines) ?? ''),
    };
  });
}

export interface JudgedRequest {
  isRight: boolean;
  /** The baseline: the five lines on each side. */
  areNeighboursRight: boolean;
  /** Unset where the line has the field, or no line of its trace does. */
  isSuggested?: boolean;
}

/** It has four fifths of the true request's lines, or of 50, and at most a quarter of its lines are another's. */
function isRightRequest(found: KeyedLine[], trace: string | undefined, size: number): boolean {
  const own = found.filter((line) => line.trace === trace).length;
  const others = found.filter((line) => line.trace && line.trace !== trace).length;
  return own >= 0.8 * Math.min(50, size) && others <= found.length / 4;
}

/** With no field chosen. Takes every `every`th line that has a trace. */
export function judgeRequests(
  direct: DirectClient,
  index: string,
  lines: KeyedLine[],
  field: string,
  every = 1,
): Promise<JudgedRequest[]> {
  const sizes = new Map<string | undefined, number>();
  for (const { trace } of lines) sizes.set(trace, (sizes.get(trace) ?? 0) + 1);
  const traced = lines.filter(({ trace }) => trace).filter((_, turn) => turn % every === 0);
  return inGroups(traced, async (line) => {
    const { position, trace, value, right } = line;
    const entry = { id: String(position), index, ms: line.time.ms || undefined };
    const { request } = await direct.lookUp(plainQuestion({ entry }, 0, 0));
    direct.batches.length = 0;
    const { entries, suggestions } = request;
    const size = sizes.get(trace) ?? 0;
    return {
      isRight: isRightRequest([line, ...entries.flatMap(({ id }) => lines[Number(id)] ?? [])], trace, size),
      areNeighboursRight: isRightRequest(lines.slice(Math.max(0, position - 5), position + 6), trace, size),
      isSuggested:
        value === undefined && right.size > 0
          ? suggestions.some((suggestion) => suggestion.field === field)
          : undefined,
    };
  });
}
