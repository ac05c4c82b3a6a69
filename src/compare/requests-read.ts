// The requests that a comparison is made of, however they were read.

import { type Entry, entryKey } from '../entries/entry';
import type { RequestLines } from './baseline';

/** With the entries that were fetched to find them, that makes about 3,000. */
export const ENTRIES_TO_READ = 2400;
export const MOST_REQUESTS = 30;
/** A request may log a line or two before its usual first, as when it reloads a file. */
export const FIRST_LINES = 3;

export interface RequestsRead {
  /** The request itself, read in the same way as the others, so that no difference comes from the way of reading. */
  own: Entry[];
  /** It goes on past those entries. */
  isCut: boolean;
  /** Each is whole. */
  others: RequestLines[];
  /** How many more were found, and were too long to read. */
  unread: number;
}

/** The same line may also stand amid a request of another kind, which calls this kind. */
export function isOpenedBy(opening: Entry, request: Entry[]): boolean {
  return request.slice(0, FIRST_LINES).some((entry) => entryKey(entry) === entryKey(opening));
}
