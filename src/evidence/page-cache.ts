// Lets entries share the searches behind their evidence. It lives in the worker's memory, and briefly.
import { MINUTE, SECOND } from '../entries/time';
import type { Page } from '../search/reader';

const KEPT = 200;
const KEPT_FOR = MINUTE;
/** A range that ends in the future gains entries all the time. */
const OPEN_END_KEPT_FOR = 2 * SECOND;

interface Kept {
  at: number;
  until: number;
  /** Undefined if the search failed, was cancelled or is incomplete. */
  page: Promise<Page | undefined>;
}

export class PageCache {
  constructor(
    private readonly owner = '',
    private readonly kept = new Map<string, Kept>(),
  ) {}

  /** The part that one tab's searches of one data view may use. All parts share one size limit. */
  of(owner: string): PageCache {
    return new PageCache(owner, this.kept);
  }

  /** The page that was read under this name since a time, or else a new one. `endsAt` is the end of its range. */
  async read(name: string, since: number, endsAt: number, search: () => Promise<Page>): Promise<Page> {
    const [key, at] = [this.owner + name, Date.now()];
    const earlier = this.kept.get(key);
    const known = earlier && earlier.at >= since && earlier.until > at ? await earlier.page : undefined;
    if (known) return known;
    const reading = search();
    const page = reading.then((read) => (read.gaps.length === 0 ? read : undefined)).catch(() => undefined);
    this.kept.delete(key);
    this.kept.set(key, { at, until: at + (endsAt < at ? KEPT_FOR : OPEN_END_KEPT_FOR), page });
    for (const [old, { until }] of this.kept) if (this.kept.size > KEPT || until <= at) this.kept.delete(old);
    return reading;
  }
}
