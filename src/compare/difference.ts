import type { Entry } from '../entries/entry';

/** One way in which a request is unlike the usual ones. */
export interface Difference {
  kind: 'missing' | 'extra' | 'slow';
  /** The same in every request that differs in this way. */
  id: string;
  service?: string;
  /** The extra entry, the one that ends the slow gap, or a usual request's entry for the missing step. */
  entry: Entry;
  /** The request's own entry before that place. */
  after?: Entry;
  /** `count` of `total` usual requests have the missing step, lack the extra one, or keep within the gap's `limit`. */
  count: number;
  total: number;
  /** The step is logged both here and usually, but not as often. */
  isMiscounted?: boolean;
  /** Nothing that is usual comes after it. */
  isAtEnd?: boolean;
  /** In nanoseconds. */
  gap?: { took: number; usual: number; limit: number };
  /** The further steps that are missing or extra in the same place, or the further slow gaps of the same service. */
  others: Pick<Difference, 'entry' | 'gap'>[];
}
