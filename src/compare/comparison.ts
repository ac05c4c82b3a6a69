// What a comparison found, as the panel is told of it.

import type { Entry, EntryRef } from '../entries/entry';
import type { Difference } from './difference';

/** A step of the request, of a usual one, or of both. */
export interface StepPair {
  own?: Entry;
  usual?: Entry;
}

export interface Compared {
  outcome: 'compared';
  /** The first entry of each request that it was compared with, oldest first. */
  usual: (Required<EntryRef> & { entries: number; nanos: number })[];
  /** Likeliest cause first. */
  differences: Difference[];
  /** Of the `total` later requests that were read, `count` have the first difference too, from `sinceMs` on. */
  alsoIn?: { count: number; total: number; sinceMs: number };
  /** Where there is no difference: how many of the usual requests have this one's first error too. */
  withSameError?: number;
  /** Why nothing is said of the request's end. */
  openEnd?: 'running' | 'cut';
  /** The request beside the usual one that is most like it, oldest first. */
  pairs: StepPair[];
}

export type Comparison =
  | Compared
  /** `unread` more were too long to read. */
  | { outcome: 'too few'; count: number; unread: number }
  /** Its opening line does not lead to the anchor, so other opening lines would not lead to whole requests. */
  | { outcome: 'not traceable' };
