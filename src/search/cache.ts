// The one cache. The tab keeps lookups in it, and the worker keeps replies. Both live in memory, and by one rule:
// an item serves only its own generation, which Refresh ends, and only for a minute from when it was asked for.
import { MINUTE, SECOND } from '../entries/time';

const KEPT_FOR = MINUTE;
/** A time range that ends in the future gains entries all the time. */
const OPEN_END_KEPT_FOR = 2 * SECOND;

export interface Age {
  generation: number;
  askedAt: number;
}

/** Later than any before it, also than those of a page that has been reloaded. */
export function generationAfter(generation = 0): number {
  return Math.max(Date.now(), generation + 1);
}

export class Cache<T> {
  private readonly items = new Map<string, { value: T; generation: number; until: number }>();

  constructor(private readonly size: number) {}

  get(key: string, generation: number): T | undefined {
    const item = this.items.get(key);
    return item?.generation === generation && Date.now() < item.until ? item.value : undefined;
  }

  /** `endsAt` is the end of the time range that the value covers. */
  set(key: string, value: T, { generation, askedAt }: Age, endsAt = 0): void {
    this.items.delete(key);
    this.items.set(key, { value, generation, until: askedAt + (endsAt < askedAt ? KEPT_FOR : OPEN_END_KEPT_FOR) });
    for (const [old, { until }] of this.items)
      if (this.items.size > this.size || until <= Date.now()) this.items.delete(old);
  }
}

/** Gives what was read under this key, or is being read, and otherwise reads it. A reply with gaps is not reused. */
export type ReadOnce = <T extends object>(key: string, read: () => Promise<T>, endsAt?: number) => Promise<T>;

/** `owner` keeps apart those who share the cache. */
export function readingOnce(cache: Cache<Promise<object>>, owner: string, generation: number): ReadOnce {
  return async <T extends object>(key: string, read: () => Promise<T>, endsAt?: number) => {
    const earlier = cache.get(owner + key, generation);
    // One key always stands for one kind of value.
    const known = earlier && ((await earlier.catch(() => undefined)) as (T & { gaps?: string[] }) | undefined);
    if (known && !known.gaps?.length) return known;
    const reading = read();
    cache.set(owner + key, reading, { generation, askedAt: Date.now() }, endsAt);
    return reading;
  };
}
