// What Vicinity needs to know of each way in which Kibana sends searches. The other files here describe one each.
import type { Json, JsonObject } from '../../entries/json';
import type { Failure } from '../../search/search';
import type { SearchSource } from '../../search/source';

export type Options = Record<string, string | number | boolean>;

/** How a page's searches reach the engine. */
export interface Channel {
  /** With the space and workspace: all that stands before the route. */
  basePath: string;
  protocol: string;
  strategy?: string;
  /** The page searches as Kibana 8 does, which has `/internal/bsearch` and no `/internal/_msearch`. */
  modern?: boolean;
  /** The page streams its replies, as Kibana 9 does, which has neither of those. */
  streams?: boolean;
  dataSourceId?: string;
}

/** One search of the page's own. */
export interface SentSearch {
  channel: Channel;
  /** Names and patterns, joined by commas. */
  index: string;
  /** From the header line or `params`. */
  options: Options;
  /** From the query string. */
  urlOptions: Options;
  body: JsonObject;
  /** The text of an ES|QL or PPL query. `body` then holds only its filter. */
  piped?: { language: 'ES|QL' | 'PPL'; text: string; timeField?: string; viewId?: string };
  /** Kibana's note of which part of the page sent it, as JSON. */
  context?: string;
  /** Set on a poll of a search that was sent earlier. */
  pollOf?: string;
}

/** Where and how a data view is searched. */
export interface SearchTarget extends Pick<SentSearch, 'channel' | 'index' | 'options' | 'urlOptions'> {
  source: SearchSource;
}

/** The answer to one search, without the protocol's wrapping. */
export interface ReplyItem {
  response?: JsonObject;
  error?: Json;
  status?: number;
  /** Why we would not read it. */
  failure?: Failure;
  /** The id to poll, while the engine is still working. */
  runningAs?: string;
  partial?: boolean;
}

export interface Protocol {
  name: string;
  /** Matches the path of the page's searches. Its first group is what stands before the route. */
  path: RegExp;
  /** The searches in a request, in the order of their replies. `groups` are those of `path`. */
  readRequest(text: string, groups: (string | undefined)[], url: URL): SentSearch[];
  /** Items by the position of their search. One that is missing or unreadable is undefined. */
  readReply(text: string): (ReplyItem | undefined)[];
  /** The only routes that a replay may post to. */
  replayRoute: RegExp;
  replay(target: SearchTarget, bodies: JsonObject[]): { route: string; body: string };
  /** The names of the protocols to replay by, best first. Unset where that is this one alone. */
  replayedBy?(target: SearchTarget): string[];
  /** The most searches that one request carries. */
  batchSize: number;
  /** Whether the server parses replies into doubles, and so rounds long integers. */
  rounds(channel: Channel): boolean;
}

/** Kibana's own client batches this many. */
export const BATCH_SIZE = 25;
