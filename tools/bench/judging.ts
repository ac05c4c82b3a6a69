// Looks up the lines of a keyed log with the product's own code, and says how each answer fared.
import { textOf } from '../../src/entries/fields';
import type { Verdict } from '../../src/evidence/ranking';
import { plainQuestion, type Question } from '../../src/lookup/question';
import { rankValues } from '../../src/lookup/values';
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
    const values = rankValues(question, (await direct.lookUp(question)).answer);
    direct.waves.length = 0;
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
