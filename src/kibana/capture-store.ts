import type { EntryRef } from '../entries/entry';
import type { JsonObject } from '../entries/json';
import { type Envelope, readRequest } from './envelopes';
import { type Capture, readCapture, refOfHit } from './read-capture';
import { hitsIn, type ReplyItem, readReply } from './replies';
import { queryOfFilter, type Route } from './routes';

/** One request and, in time, its reply. A reply can be megabytes, so it is parsed only if it is needed. */
class Exchange {
  private text?: string;
  private items?: (ReplyItem | undefined)[];

  constructor(private readonly envelope: Envelope) {}

  get isAnswered(): boolean {
    return this.text !== undefined;
  }

  answer(text: string): void {
    this.text = text;
  }

  item(position: number): ReplyItem | undefined {
    if (this.text === undefined) return undefined;
    this.items ??= readReply(this.envelope, this.text);
    this.text = '';
    return this.items[position];
  }
}

export interface StoredCapture {
  capture: Capture;
  /** The route on which the page sent it. */
  path: string;
  exchange: Exchange;
  position: number;
  /** Its hits, once they have been read. */
  read?: { timeField?: string; hits: EntryRef[] };
}

/** Each side's search may walk six time ranges. */
const NEIGHBOUR_SEARCHES_KEPT = 12;
const POLLS_KEPT = 8;
const UNANSWERED_KEPT = 50;
const HIT_PAGES_KEPT = 20;

/** The page's latest search of each purpose. */
export class CaptureStore {
  latest?: StoredCapture;
  private entry?: StoredCapture;
  private neighbours: StoredCapture[] = [];
  private hitPages: StoredCapture[] = [];
  private polls: StoredCapture[] = [];
  private readonly unanswered = new Map<number, Exchange>();

  clear(): void {
    [this.latest, this.entry, this.neighbours, this.hitPages, this.polls] = [undefined, undefined, [], [], []];
  }

  /** Says whether the request held anything of use. */
  noteRequest(serial: number, url: URL, text: string, route: Route): boolean {
    const searches = readRequest(url, text);
    const exchange = new Exchange(searches[0]?.channel.envelope ?? 'C');
    const kept = searches.filter((search, position) => {
      const capture = readCapture(search, route.page === 'context');
      return search.channel.prefix === route.prefix && this.keep({ capture, path: route.path, exchange, position });
    });
    if (kept.length > 0) this.unanswered.set(serial, exchange);
    const [oldest] = this.unanswered.keys();
    if (oldest !== undefined && this.unanswered.size > UNANSWERED_KEPT) this.unanswered.delete(oldest);
    return kept.length > 0;
  }

  noteReply(serial: number, text: string): boolean {
    this.unanswered.get(serial)?.answer(text);
    return this.unanswered.delete(serial);
  }

  private keep(seen: StoredCapture): boolean {
    const { purpose, pollOf, body } = seen.capture;
    if (pollOf !== undefined) {
      const others = this.polls.filter(({ capture }) => capture.pollOf !== pollOf);
      this.polls = [...others, seen].slice(-POLLS_KEPT);
      return true;
    }
    if (purpose === 'other') return false;
    this.latest = seen;
    if (purpose === 'neighbours') this.neighbours = [...this.neighbours, seen].slice(-NEIGHBOUR_SEARCHES_KEPT);
    else if (purpose === 'hits')
      this.hitPages = body.search_after ? [...this.hitPages, seen].slice(0, HIT_PAGES_KEPT) : [seen];
    else [this.entry, this.neighbours] = [seen, []];
    return true;
  }

  /** The search for the entry that this context or single-document page is about. */
  entrySearch(route: Route): StoredCapture | undefined {
    const { entry } = this;
    const isForThisPage = entry?.path === route.path && (!route.entry || route.entry.id === entry.capture.entryId);
    return isForThisPage ? entry : undefined;
  }

  get hitsSearch(): StoredCapture | undefined {
    return this.hitPages[0];
  }

  /** Undefined until the engine has finished. */
  private resultOf({ exchange, position }: StoredCapture): JsonObject[] | undefined {
    if (!exchange.isAnswered) return undefined;
    const item = exchange.item(position);
    if (!item?.runningAs) return hitsIn(item);
    const poll = this.polls.find(({ capture }) => capture.pollOf === item.runningAs);
    const polled = poll?.exchange.item(poll.position);
    return polled && !polled.runningAs ? hitsIn(polled) : undefined;
  }

  /** The entry that a search asked for, with its index and time if the reply has them. */
  entryOf(seen: StoredCapture, timeField?: string): EntryRef {
    const [hit] = this.resultOf(seen) ?? [];
    return hit ? refOfHit(hit, seen.capture, timeField) : { id: seen.capture.entryId ?? '' };
  }

  /** Discover's current hits, in its order. Undefined while they load. */
  hits(timeField?: string): EntryRef[] | undefined {
    const pages = this.hitPages.map((seen) => {
      if (seen.read && seen.read.timeField === timeField) return seen.read.hits;
      const hits = this.resultOf(seen)?.map((hit) => refOfHit(hit, seen.capture, timeField));
      seen.read = hits && { timeField, hits };
      return hits;
    });
    return pages[0] && pages.flatMap((page) => page ?? []);
  }

  /** The context page's enabled filters as the engine takes them. Undefined until the page has sent them. */
  contextFilters(route: Route, anchor: StoredCapture): JsonObject[] | undefined {
    const { filters, loadsNothing } = route;
    if (filters?.length === 0) return [];
    const sent = this.neighbours.filter(({ path }) => path === route.path).map(({ capture }) => capture.filters);
    // A search under the previous filters can still be widening its range.
    const fitting = sent.findLast(({ length }) => length === filters?.length);
    const sendsNone = loadsNothing || this.resultOf(anchor)?.length === 0;
    return sendsNone ? (filters?.map(queryOfFilter) ?? []) : (fitting ?? sent.at(-1));
  }
}
