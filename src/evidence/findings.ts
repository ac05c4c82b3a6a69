// All that the searches have returned so far. Only the files named `read-` add to it, and the others judge it.

import type { CorrelationId } from '../entries/correlation-ids';
import type { Entry, Sides } from '../entries/entry';
import type { IdFields } from '../search/id-query';
import type { SampleStats } from './sample-stats';
import type { EvidenceRequest } from './searches';
import type { Stream } from './streams';

export interface IdLead {
  id: CorrelationId;
  /** The entry that has the id: the anchor, or one that an earlier step found. */
  from: Entry;
  fields: IdFields;
}

/** The entries that share one id with an entry of the request. */
export interface IdMatches extends IdLead {
  /** Oldest first, without `from`. */
  entries: Entry[];
  /** These are all that there are within reach. Otherwise they are the earliest. */
  seenAll: boolean;
  /** Where they are not all: the nearest that have the chosen field, once those have been read. */
  withField?: Entry[];
}

export interface StreamLead {
  stream: Stream;
  from: Entry;
  /** How many lines to read on each side, and how far. */
  size: number;
  reachMs?: number;
  /** Only the stack trace that `from` is a part of is wanted. */
  isForTrace?: boolean;
}

/** A thread or a source, as far as it was read around one entry. */
export interface StreamLines extends StreamLead {
  /** Oldest first, with `from`. */
  entries: Entry[];
  /** The stream goes on past them. */
  isCut: Sides<boolean>;
}

/** One way from an entry to others. It is a lead until it has been searched for. */
export type Lead = IdLead | StreamLead;
export type Step = IdMatches | StreamLines;

export interface Findings extends EvidenceRequest {
  anchor: Entry;
  /** In the order of their searches, so each starts from the anchor or from an entry of an earlier one. */
  steps: Step[];
  stats: SampleStats;
}

export const isIdStep = (step: Step): step is IdMatches => 'id' in step;
export const isStreamStep = (step: Step): step is StreamLines => 'stream' in step;

/** The narrowest stream of the anchor that has been read. */
export function ownStream({ anchor, steps }: Findings): StreamLines | undefined {
  return steps.filter(isStreamStep).findLast(({ from, isForTrace }) => from === anchor && !isForTrace);
}
