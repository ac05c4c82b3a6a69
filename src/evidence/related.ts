// The request, as the panel is told of it.

import type { CorrelationId } from '../entries/correlation-ids';
import type { Entry, EntryRef } from '../entries/entry';
import { nanosBetween } from '../entries/time';
import { sortOutward } from '../neighbours/order';
import { cutOf } from './bounds';
import { idsFollowed, isIdStep, isStreamStep, type Request } from './request';
import type { Stream } from './streams';
import { type FieldSuggestion, suggestionsFrom } from './suggestions';
import { isTraceLine } from './traces';

export interface Related {
  ids: CorrelationId[];
  /** The streams whose bounds join some of it. */
  streams: Stream[];
  /** Those that were seen, oldest first and without the anchor. */
  entries: Required<EntryRef>[];
  hasMore: boolean;
  /** Either may be the anchor. The last is unknown where there are more entries. */
  ends?: { first: Entry; last?: Entry; nanos?: number };
  /** Why there is no request, where the anchor's stream was read. */
  doubt?: Request['doubt'];
  /** The fields that its entries have and the anchor lacks. */
  suggestions: FieldSuggestion[];
}

export const NOTHING_RELATED: Related = { ids: [], streams: [], entries: [], hasMore: false, suggestions: [] };

export function relatedOf({ members, steps, doubt }: Request, anchor: Entry, withPatterns: boolean): Related {
  const all = sortOutward(
    [...members.values()].map(({ entry }) => entry),
    'newer',
  );
  const others = all.filter((entry) => entry !== anchor);
  const ids = idsFollowed(steps);
  const [first = anchor, end = anchor] = [all[0], all.at(-1)];
  if (others.length === 0) return { ...NOTHING_RELATED, ids, doubt };
  const hasMore = steps.some((step) => (isIdStep(step) ? !step.seenAll : cutOf(step).isOpen));
  const last = all.findLast((entry) => !isTraceLine(entry)) ?? end;
  return {
    ids,
    streams: steps.filter(isStreamStep).map(({ stream }) => stream),
    entries: others.map(({ id, index, ms }) => ({ id, index, ms })),
    hasMore,
    ends: hasMore ? { first } : { first, last, nanos: nanosBetween(first, end) },
    suggestions: suggestionsFrom(others, anchor, ids, withPatterns),
  };
}
