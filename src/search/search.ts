// The function that sends searches, its failures, and the batching of searches into one request.
import type { Json, JsonObject } from '../entries/json';

export interface Failure {
  /** What went wrong and what to do next, in words for the user. */
  message: string;
  /** The engine's or the server's own words. */
  reason?: string;
  /** The engine refused this one search; others in its batch may have worked. */
  alone?: boolean;
  /** The cluster is refusing work, or not answering. More searches would make that worse. */
  isOverloaded?: boolean;
  /** Kibana has no such thing. */
  isMissing?: boolean;
  /** Trying again cannot help until the page is reloaded. */
  needsReload?: boolean;
}

export class SearchError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.reason ? `${failure.message} ${failure.reason}` : failure.message);
  }
}

export function failureOf(error: unknown): Failure {
  if (error instanceof SearchError) return error.failure;
  return { message: 'Vicinity hit an error of its own.', reason: String(error) };
}

/** The gap that a longer timeout may close. */
export const TIMED_OUT = 'The search timed out.';

export const NO_ANSWER: Failure = {
  message: 'Kibana or the cluster has not answered. Retry, which waits longer.',
  isOverloaded: true,
};

/** Entries reach the tab in one message, and Chromium passes none that is larger. */
export const LARGEST_REPLY = 64 * 2 ** 20;
export const TOO_LARGE: Failure = { message: 'These entries are over 64 MB together. Ask for fewer.' };

export interface Reply {
  hits: JsonObject[];
  total?: number;
  aggregations?: Json;
  /** Why hits may be missing: failed shards, a timeout, a skipped cluster. */
  gaps: string[];
  timedOut: boolean;
  /** The host parsed the reply into doubles before we saw it. */
  rounded: boolean;
  /**
   * The likely reason, if an entry that should be there is not. It is set when no shard was searched, which alone is no
   * failure: Amazon OpenSearch Serverless says that of every search.
   */
  ifEmpty?: Failure;
}

export type Outcome = Reply | { failure: Failure };

/** Sends one batch of search bodies. Outcomes come back in the same order. */
export type Search = (bodies: JsonObject[], signal: AbortSignal) => Promise<Outcome[]>;

export type SearchOne = (body: JsonObject) => Promise<Reply>;

interface Waiting {
  body: JsonObject;
  resolve: (reply: Reply) => void;
  reject: (error: unknown) => void;
}

/** Gathers the searches started in one turn into a batch, so that callers can be plain sequential code. */
export function inBatches(search: Search, signal: AbortSignal): SearchOne {
  let waiting: Waiting[] = [];
  const send = async (): Promise<void> => {
    const batch = waiting;
    waiting = [];
    try {
      signal.throwIfAborted();
      const bodies = batch.map(({ body }) => body);
      const outcomes = await search(bodies, signal);
      batch.forEach(({ resolve, reject }, position) => {
        const outcome = outcomes[position] ?? { failure: { message: 'The reply left out a search.' } };
        if ('failure' in outcome) reject(new SearchError(outcome.failure));
        else resolve(outcome);
      });
    } catch (error) {
      for (const { reject } of batch) reject(error);
    }
  };
  return (body) =>
    new Promise((resolve, reject) => {
      if (waiting.push({ body, resolve, reject }) === 1) setTimeout(send);
    });
}

/** How an engine says that it has too much to do. */
export const OVERLOADED = /rejected_execution|circuit_breaking/;
