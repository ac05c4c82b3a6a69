// Lets nearby entries share the searches behind their evidence. It lives in the worker's memory, and briefly.
import { MINUTE } from '../entries/time';
import type { TimeRange } from './stretch';

const KEPT = 100;
const KEPT_FOR = MINUTE;

interface Kept<T> {
  name: string;
  /** The times in the logs that it was read for. */
  span: TimeRange;
  at: number;
  /** Undefined if the search failed or was cancelled. */
  result: Promise<T | undefined>;
}

export class SampleCache<T> {
  constructor(
    private readonly owner = '',
    private readonly kept = new Set<Kept<T>>(),
  ) {}

  /** The part that one tab's searches of one data view may use. All parts share one size limit. */
  of(owner: string): SampleCache<T> {
    return new SampleCache(owner, this.kept);
  }

  /** What was read under this name since a time, the latest first. It may still be on its way. */
  under(name: string, since: number): Kept<T>[] {
    const oldest = Math.max(since, Date.now() - KEPT_FOR);
    return [...this.kept].filter((each) => each.name === this.owner + name && each.at >= oldest).reverse();
  }

  add(name: string, span: TimeRange, reading: Promise<T | undefined>): void {
    this.kept.add({ name: this.owner + name, span, at: Date.now(), result: reading.catch(() => undefined) });
    [...this.kept].forEach((each, position, all) => {
      if (position < all.length - KEPT || Date.now() - each.at > KEPT_FOR) this.kept.delete(each);
    });
  }
}
