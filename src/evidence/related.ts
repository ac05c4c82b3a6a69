// The request, as the panel is told of it.

import { fieldMeantIn } from '../entries/chosen-field';
import type { CorrelationId } from '../entries/correlation-ids';
import type { Entry, EntryRef } from '../entries/entry';
import { readingOf } from '../entries/reading';
import { rootCauseIn } from '../entries/root-cause';
import { serviceOf, servicesOf } from '../entries/service';
import { nanosBetween } from '../entries/time';
import { sortOutward } from '../neighbours/order';
import { type Findings, isIdStep, isStreamStep } from './findings';
import { entriesOf, mayGoFurther, type Request, requestOf } from './request';
import type { Stream } from './streams';
import { type FieldSuggestion, suggestionsFrom } from './suggestions';
import { blocksOf, isTraceLine } from './traces';

export interface RequestOutline {
  first: Entry;
  /** The last that is not a line of a stack trace. */
  last: Entry;
  count: number;
  nanos: number;
  services: string[];
}

/** `entries` are oldest first. One entry alone is no request. */
export function outlineOf(entries: Entry[]): RequestOutline | undefined {
  const [first, end] = [entries[0], entries.at(-1)];
  if (!first || !end || first === end) return undefined;
  const last = entries.findLast((entry) => !isTraceLine(entry)) ?? end;
  return { first, last, count: entries.length, nanos: nanosBetween(first, end), services: servicesOf(entries) };
}

export interface Related {
  ids: CorrelationId[];
  /** The streams whose bounds join some of it. */
  streams: Stream[];
  /** Those that were seen, oldest first and without the anchor. */
  entries: Required<EntryRef>[];
  hasMore: boolean;
  /** The index cannot find an id at the end of a longer word, such as a path. */
  missesLongerWords?: boolean;
  /** Unset where nothing is related. Where there are more entries, it is of those that were seen. */
  outline?: RequestOutline;
  /** The request's entry before the anchor. */
  previous?: Entry;
  /** That of the stack trace which the anchor is a part of, where its lines are entries of their own. */
  rootCause?: string;
  /** The field that the chosen name turned out to stand for. */
  fieldMeant?: string;
  /** Why there is no request, where the anchor's stream was read. */
  doubt?: Request['doubt'];
  /** The fields that its entries have and the anchor lacks. */
  suggestions: FieldSuggestion[];
}

export const NOTHING_RELATED: Related = { ids: [], streams: [], entries: [], hasMore: false, suggestions: [] };

export function relatedOf(findings: Findings, field: string): Related {
  const [{ anchor }, request] = [findings, requestOf(findings)];
  const { steps, doubt } = request;
  const all = sortOutward(entriesOf(request), 'newer');
  const others = all.filter((entry) => entry !== anchor);
  const ids = steps.filter(isIdStep).map(({ id }) => id);
  if (others.length === 0) return { ...NOTHING_RELATED, ids, doubt };
  const trace = blocksOf(all.filter((entry) => serviceOf(entry) === serviceOf(anchor))).find((block) =>
    block.includes(anchor),
  );
  return {
    ids,
    streams: steps.filter(isStreamStep).map(({ stream }) => stream),
    entries: others.map(({ id, index, ms }) => ({ id, index, ms })),
    hasMore: mayGoFurther(request),
    outline: outlineOf(all),
    previous: all[all.indexOf(anchor) - 1],
    rootCause: trace && rootCauseIn(trace.map((entry) => readingOf(entry).message).join('\n')),
    fieldMeant: fieldMeantIn(all, field),
    suggestions: suggestionsFrom(others, anchor, ids, field === ''),
  };
}
