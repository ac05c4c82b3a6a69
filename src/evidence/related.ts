// The request, as the panel is told of it.

import type { Entry, EntryRef } from '../entries/entry';
import type { Key } from '../entries/keys';
import { nanosBetween } from '../entries/time';
import { sortOutward } from '../neighbours/order';
import { cutOf } from './bounds';
import { type FieldOffer, offersFrom } from './offers';
import type { Stream } from './origin';
import { isKeyStep, isStreamStep, keysIn, type Request } from './request';
import { isTraceLine } from './traces';

export interface Related {
  keys: Key[];
  /** The streams whose bounds join some of it. */
  streams: Stream[];
  /** Those that were seen, oldest first and without the anchor. */
  entries: Required<EntryRef>[];
  hasMore: boolean;
  /** Either may be the anchor. The last is unknown where there are more entries. */
  ends?: { first: Entry; last?: Entry; nanos?: number };
  /** Why there is no request, where the anchor's stream was read. */
  doubt?: Request['doubt'];
  /** Their fields that the anchor lacks. */
  offers: FieldOffer[];
}

export const NOTHING_RELATED: Related = { keys: [], streams: [], entries: [], hasMore: false, offers: [] };

export function relatedOf({ members, steps, doubt }: Request, anchor: Entry, withPatterns: boolean): Related {
  const all = sortOutward(
    [...members.values()].map(({ entry }) => entry),
    'newer',
  );
  const others = all.filter((entry) => entry !== anchor);
  const keys = keysIn(steps);
  const [first = anchor, end = anchor] = [all[0], all.at(-1)];
  if (others.length === 0) return { ...NOTHING_RELATED, keys, doubt };
  const hasMore = steps.some((step) => (isKeyStep(step) ? !step.seenAll : cutOf(step).isOpen));
  const last = all.findLast((entry) => !isTraceLine(entry)) ?? end;
  return {
    keys,
    streams: steps.filter(isStreamStep).map(({ stream }) => stream),
    entries: others.map(({ id, index, ms }) => ({ id, index, ms })),
    hasMore,
    ends: hasMore ? { first } : { first, last, nanos: nanosBetween(first, end) },
    offers: offersFrom(others, anchor, keys, withPatterns),
  };
}
