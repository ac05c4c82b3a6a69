// What one press of Compare asks for: the message's history, and how its request differs from the usual one.

import { type ComparedRequest, compareRequest } from '../compare/compare';
import type { Comparison } from '../compare/comparison';
import { type MessageHistory, readHistory } from '../compare/history';
import type { Entry } from '../entries/entry';
import { NOTHING_RELATED } from '../evidence/related';
import { withReader } from '../search/reader';
import { type Failure, failureOf } from '../search/search';
import type { LookupResult } from './result';
import type { BatchedConnection } from './searches';

export interface CompareQuestion {
  /** The entry whose message's history is wanted. */
  message?: Entry;
  request?: ComparedRequest;
}

export type HistoryResult = { found: MessageHistory } | { isUnsearchable: true } | { failure: Failure };

/** Each part fails alone, so that the other is still shown. */
export interface CompareResult {
  history?: HistoryResult;
  /** How many earlier requests are being read. */
  openings?: number;
  comparison?: Comparison | { outcome: 'failed'; failure: Failure };
}

/** An entry with no request still has a history. */
export function compareQuestionOf(
  { anchor, evidence, narrowing, question }: LookupResult,
  chosenMs?: number,
): CompareQuestion {
  const { outline, entries, ids } = evidence?.related ?? NOTHING_RELATED;
  const choices = { scope: narrowing.same, ids: question.ids, chosenMs };
  return {
    message: anchor,
    request: anchor && outline && { anchor, opening: outline.first, related: { entries, ids }, ...choices },
  };
}

/** The two share their first round trip. */
export async function runCompare(
  { message, request }: CompareQuestion,
  { merged }: BatchedConnection,
  onPart: (part: CompareResult) => void,
): Promise<void> {
  await Promise.all([
    message &&
      withReader(merged, undefined, (reader) => readHistory(message, reader)).then(
        (found) => onPart({ history: found ? { found } : { isUnsearchable: true } }),
        (error: unknown) => onPart({ history: { failure: failureOf(error) } }),
      ),
    request &&
      withReader(merged, undefined, (reader) =>
        compareRequest(request, reader, merged, (openings) => onPart({ openings })),
      ).then(
        (comparison) => onPart({ comparison }),
        (error: unknown) => onPart({ comparison: { outcome: 'failed', failure: failureOf(error) } }),
      ),
  ]);
}
