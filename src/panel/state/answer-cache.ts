// Answers just seen, so that going back to an entry waits on no request. They live in memory, and briefly.

import { MINUTE } from '../../entries/time';
import { type Answer, isComplete } from '../../lookup/answer';
import type { Centre } from '../../lookup/question';
import type { DataViewClient, ReadOptions } from '../host';

const KEPT = 8;
const LARGEST_KEPT = 2500;
/** Past this, an entry that arrived late would stay hidden for too long. */
const KEPT_FOR = MINUTE;

export function cacheKey(centre: Centre, options?: ReadOptions): string {
  const about =
    'entry' in centre
      ? [centre.entry.index, centre.entry.id]
      : [centre.time.ms, centre.time.nanos, centre.foreignEntry?.id];
  return JSON.stringify([about, options?.tiebreak, options?.messageField]);
}

export function cachedAnswer({ recent }: DataViewClient, key: string): { answer: Answer; at: number } | undefined {
  const found = recent.get(key);
  return found && Date.now() - found.at < KEPT_FOR ? found : undefined;
}

/** `at` is when its oldest rows were read. */
export function cacheAnswer({ recent }: DataViewClient, key: string, answer: Answer, at: number): void {
  recent.delete(key);
  if (isComplete(answer) && answer.older.entries.length + answer.newer.entries.length <= LARGEST_KEPT)
    recent.set(key, { answer, at });
  for (const stale of [...recent.keys()].slice(0, -KEPT)) recent.delete(stale);
}
