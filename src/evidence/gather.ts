// Finds the evidence for one entry in at most three waves: a sample, the anchor's keys, and what those leave open.

import { chosenValue, fieldsBehind, isPresent } from '../entries/chosen-field';
import { DIRECTIONS, distinctEntries, type Entry, entryKey, type SortPosition } from '../entries/entry';
import type { JsonObject } from '../entries/json';
import { distinctKeys, hasKey, type Key, keysOf } from '../entries/keys';
import { DAY, type Instant } from '../entries/time';
import { sortOutward } from '../neighbours/order';
import { filterFor, matchesNarrowing, type Narrowing } from '../search/narrowing';
import { allOf } from '../search/queries';
import type { Connection, PageReader } from '../search/reader';
import type { Failure } from '../search/search';
import { isOff, type KeyChoices, looksLikeId, possibleKeys, promisingKeys, streamKeys } from './choosing';
import { type Findings, firstOfEachValue, type Holder, holdersAmong, type KeyMatches, type Sample } from './findings';
import { Lessons } from './learning';
import { isRare } from './linking';
import { type Candidate, linksIn, rankCandidates } from './ranking';
import { NOTHING_RELATED, type Related, relatedIn } from './related';
import { EvidenceSearches, FIRST_REACH, type Range, rangeAround, type StretchCache } from './searches';

export interface EvidenceRequest {
  /** The anchor's place, or a bare time. */
  centre: Instant | SortPosition;
  anchor?: Entry;
  /** Empty when only related entries are wanted. */
  field: string;
  scope: Narrowing['same'];
  keys: KeyChoices;
  /** How often "look further" was pressed. */
  further: number;
  freshSince: number;
}

export interface Evidence {
  /** Best first. */
  candidates: Candidate[];
  related: Related;
  /** How far holders were sought. Unset for all time. */
  reachMs?: number;
  /** Where no query finds the field: how many entries were read without coming to the end of that reach. */
  scanned?: number;
  gaps: string[];
  failure?: Failure;
}

const HOLDERS_SAMPLED = 60;
const NEAR_SAMPLED = 30;
const DISTANT_SAMPLED = 10;
const KEYS_SEARCHED = 6;
const KEYS_FOLLOWED_UP = 2;
const SECOND_KEYS = 2;
/** An entry with more ids than this lists them, and joins none to another. */
const IDS_IN_A_BRIDGE = 6;
const ENTRIES_A_KEY = 50;
const HOLDERS_A_KEY = 20;
const SCAN_PAGE = 1000;
const SCAN_PAGES_A_PRESS = 5;
const WIDER_REACHES = [DAY, 30 * DAY];

export const NO_EVIDENCE: Evidence = { candidates: [], related: NOTHING_RELATED, gaps: [] };

/** With no field chosen, an entry that has nothing like an id costs no search. */
export function mayHaveRelated(anchor: Entry, { added }: KeyChoices): boolean {
  return added.length > 0 || possibleKeys(anchor).some(looksLikeId);
}

class Gathering {
  private readonly range: Range;
  private readonly wideRange: Range;
  private readonly wideReach: number | undefined;
  private isWidened = false;
  private scanned?: number;

  constructor(
    private readonly request: EvidenceRequest,
    private readonly searches: EvidenceSearches,
    private readonly filters: { all: JsonObject; holders: JsonObject },
  ) {
    this.wideReach = WIDER_REACHES[request.further];
    this.range = rangeAround(request.centre.ms, FIRST_REACH);
    this.wideRange = rangeAround(request.centre.ms, this.wideReach ?? Number.POSITIVE_INFINITY);
  }

  async run(): Promise<Evidence> {
    const { anchor, field, keys } = this.request;
    const { searches } = this;
    const firstSample = await this.readSample();
    const firstLessons = new Lessons(firstSample);
    const chosen = anchor && searches.isComplete ? this.keysToSearch(anchor, firstLessons) : [];
    const [sample, matches, stream] = await Promise.all([
      field && firstSample.holders.length === 0 && searches.isComplete ? this.widen(firstSample) : firstSample,
      Promise.all(chosen.map((key) => this.readKey(key, firstLessons, this.range))),
      this.readStream(firstSample),
    ]);
    const lessons = sample === firstSample ? firstLessons : new Lessons(sample);
    const findings: Findings = {
      anchor,
      sample,
      matches: matches.map((each) => this.withHolders(each, sample)),
      stream: stream(sample),
    };
    if (anchor && searches.isComplete) findings.matches = await this.followUp(anchor, findings, lessons);
    return {
      candidates: rankCandidates(findings, lessons),
      related: relatedIn(findings, lessons, keys),
      reachMs: this.isWidened ? this.wideReach : FIRST_REACH,
      scanned: this.scanned,
      gaps: [...searches.gaps],
      failure: searches.failure,
    };
  }

  private inScope(entries: Entry[]): Entry[] {
    const { scope, anchor } = this.request;
    return entries.filter(
      (entry) =>
        matchesNarrowing(entry, { same: scope, hidden: [] }) && (!anchor || entryKey(entry) !== entryKey(anchor)),
    );
  }

  private holdersIn(entries: Entry[]): Holder[] {
    return holdersAmong(this.inScope(entries), this.request.field, this.request.centre);
  }

  private async readSample(): Promise<Sample> {
    const { searches, filters, range } = this;
    const { anchor, field, keys } = this.request;
    const hasKeys =
      anchor !== undefined && possibleKeys(anchor).length + streamKeys(anchor, keys).length + keys.added.length > 0;
    const [holders, near, distant] = await Promise.all([
      field ? searches.nearest(filters.holders, range, HOLDERS_SAMPLED) : undefined,
      hasKeys ? searches.nearest(filters.all, range, NEAR_SAMPLED) : undefined,
      hasKeys ? searches.earliest(filters.all, range, DISTANT_SAMPLED) : undefined,
    ]);
    const nearEntries = this.inScope([...(near?.older ?? []), ...(near?.newer ?? [])]);
    const [from, to] = DIRECTIONS.map((side, end) => (holders?.isCut[side] ? holders[side].at(-1)?.ms : range[end]));
    return {
      // A holder that the index does not know as one still counts when it is this near.
      holders: this.holdersIn([...(holders?.older ?? []), ...(holders?.newer ?? []), ...nearEntries]),
      covers: [from ?? this.request.centre.ms, to ?? this.request.centre.ms],
      near: nearEntries,
      distant: this.inScope(distant?.entries ?? []),
    };
  }

  /** No holder is near. Where the query could not tell holders from other entries, this is a scan. */
  private async widen(sample: Sample): Promise<Sample> {
    const { field, further } = this.request;
    const isScan = !this.seesAllHolders(sample);
    const pages = isScan ? Math.max(1, further * SCAN_PAGES_A_PRESS) : 1;
    const options = { only: isScan ? field : undefined };
    const sides = await Promise.all(
      DIRECTIONS.map(async (direction) => {
        let entries: Entry[] = [];
        let isCut = true;
        for (let page = 0; page < pages && isCut && this.holdersIn(entries).length === 0; page++) {
          const size = isScan ? SCAN_PAGE : HOLDERS_SAMPLED;
          const read = await this.searches.side(this.filters.holders, this.wideRange, direction, size, {
            ...options,
            after: entries.at(-1),
          });
          [entries, isCut] = [distinctEntries([...entries, ...read.entries]), read.full];
        }
        return { entries, isCut };
      }),
    );
    const entries = this.inScope(distinctEntries(sides.flatMap((side) => side.entries)));
    const [from = 0, to = 0] = sides.map((side, end) => (side.isCut ? side.entries.at(-1)?.ms : this.wideRange[end]));
    this.isWidened = true;
    if (sides.some(({ isCut }) => isCut)) this.scanned = entries.length;
    // Entries of a scan lack the fields that hold their keys, so they cannot stand in for a key's own search.
    return { ...sample, holders: this.holdersIn(entries), covers: isScan ? sample.covers : [from, to] };
  }

  private seesAllHolders({ covers }: Sample, [from, to]: Range = this.range): boolean {
    return covers[0] <= from && covers[1] >= to;
  }

  private keysToSearch(anchor: Entry, lessons: Lessons): Key[] {
    const { keys } = this.request;
    const found = promisingKeys(
      possibleKeys(anchor).filter((key) => !isOff(key, keys)),
      lessons,
    );
    return distinctKeys([...keys.added, ...found.slice(0, KEYS_SEARCHED)]);
  }

  private async readKey(key: Key, lessons: Lessons, range: Range, via?: Key): Promise<KeyMatches> {
    const { entries: found, isCut } = await this.searches.earliest(
      allOf(this.filters.all, this.searches.keyQuery(key)),
      range,
      ENTRIES_A_KEY + 1,
    );
    const sampled = lessons.entriesWith(key).filter(({ ms }) => ms >= range[0] && ms <= range[1]);
    const foundKeys = new Set(found.map(entryKey));
    // The sample is the check on the index: a keyword, or another analyser, hides the words of a text.
    const isUnindexed = !isCut && this.searches.isComplete && sampled.some((entry) => !foundKeys.has(entryKey(entry)));
    const entries = this.inScope(distinctEntries([...found, ...(isUnindexed ? sampled : [])])).filter((entry) =>
      hasKey(entry, key),
    );
    const seenAll = !isCut && !isUnindexed && this.searches.isComplete;
    const matches = {
      key: isUnindexed ? { ...key, isUnindexed } : key,
      via,
      entries: sortOutward(entries, 'newer'),
      seenAll,
    };
    const holderShare = this.holdersIn(entries).length / Math.max(1, entries.length);
    return this.withHolders({ ...matches, holderShare, holders: [], seenNearestHolders: seenAll }, lessons.sample);
  }

  private withHolders(matches: KeyMatches, sample: Sample, more: Entry[] = []): KeyMatches {
    const known = [...matches.entries, ...[...matches.holders, ...sample.holders].map(({ entry }) => entry), ...more];
    const holders = this.holdersIn(known.filter((entry) => hasKey(entry, matches.key)));
    const nearest = DIRECTIONS.flatMap((side) =>
      holders.filter((holder) => holder.side === side).slice(0, HOLDERS_A_KEY),
    );
    return {
      ...matches,
      holders: holders.filter((holder) => nearest.includes(holder)),
      seenNearestHolders: matches.seenNearestHolders || this.seesAllHolders(sample),
    };
  }

  private async readHolders(matches: KeyMatches, sample: Sample, range: Range): Promise<KeyMatches> {
    const query = allOf(this.filters.holders, this.searches.keyQuery(matches.key));
    const pages = await Promise.all(DIRECTIONS.map((side) => this.searches.side(query, range, side, HOLDERS_A_KEY)));
    const entries = pages.flatMap((page) => page.entries);
    return this.withHolders({ ...matches, seenNearestHolders: !matches.key.isUnindexed }, sample, entries);
  }

  /** Resolves to a function, since the sample may widen meanwhile. */
  private async readStream(first: Sample): Promise<(sample: Sample) => Findings['stream']> {
    const { anchor, field } = this.request;
    const keys = anchor && field ? streamKeys(anchor, this.request.keys) : [];
    if (keys.length === 0) return () => undefined;
    const inStream = (entries: Entry[]): Holder[] =>
      this.holdersIn(entries.filter((entry) => keys.every((key) => hasKey(entry, key))));
    const entriesOf = ({ holders }: Sample): Entry[] => holders.map(({ entry }) => entry);
    const isKnown = first.covers[0] <= this.range[0] || inStream(entriesOf(first)).some(({ side }) => side === 'older');
    const query = allOf(this.filters.holders, ...keys.map((key) => this.searches.keyQuery(key)));
    const page =
      isKnown || !this.searches.isComplete
        ? undefined
        : await this.searches.side(query, this.range, 'older', HOLDERS_A_KEY);
    return (sample) => ({ keys, holders: inStream([...entriesOf(sample), ...(page?.entries ?? [])]) });
  }

  /** The third wave: holders that a key's first page did not reach, a wider range, and a second step. */
  private async followUp(anchor: Entry, findings: Findings, lessons: Lessons): Promise<KeyMatches[]> {
    const { sample, matches } = findings;
    const { field } = this.request;
    const isAnswered =
      linksIn(findings, lessons).length > 0 ||
      matches.some(({ key, holders }) => key.form === 'random' && holders.length > 0);
    const isOpen = ({ key, holders, seenAll, seenNearestHolders }: KeyMatches): boolean => {
      const couldLink =
        (key.form === 'random' && (seenAll || holders.length > 0)) || lessons.kindOf(key.slot) === 'decides';
      if (!field || !couldLink || key.isUnindexed) return false;
      return holders.length === 0
        ? !isAnswered && !this.seesAllHolders(sample, this.wideRange)
        : !seenNearestHolders && firstOfEachValue(holders).length === 1;
    };
    const open = matches.filter(isOpen).slice(0, KEYS_FOLLOWED_UP);
    const firstSteps = matches.map(async (each) => {
      if (!open.includes(each)) return each;
      if (each.holders.length > 0) return this.readHolders(each, sample, this.range);
      const wider = await (each.seenAll
        ? this.readKey(each.key, lessons, this.wideRange)
        : this.readHolders(each, sample, this.wideRange));
      return wider.holders.length > 0 ? wider : each;
    });
    const secondSteps = (isAnswered ? [] : this.secondKeys(anchor, matches, lessons)).map(({ key, via }) =>
      this.readKey(key, lessons, this.isWidened ? this.wideRange : this.range, via),
    );
    return Promise.all([...firstSteps, ...secondSteps]);
  }

  private secondKeys(anchor: Entry, matches: KeyMatches[], lessons: Lessons): { key: Key; via: Key }[] {
    const isBridge = (entry: Entry): boolean =>
      distinctKeys(keysOf(entry)).filter(({ form }) => form === 'random').length <= IDS_IN_A_BRIDGE;
    const steps = matches
      .filter((each) => each.key.form === 'random' && isRare(each, lessons))
      .flatMap(({ key: via, entries }) =>
        entries
          .filter(isBridge)
          .flatMap(possibleKeys)
          .map((key) => ({ key, via })),
      )
      .filter(({ key }) => !hasKey(anchor, key) && !isOff(key, this.request.keys))
      .filter(({ key }) => key.form === 'random' || lessons.kindOf(key.slot) === 'decides');
    return promisingKeys(distinctKeys(steps.map(({ key }) => key)), lessons)
      .slice(0, SECOND_KEYS)
      .flatMap((key) => steps.find((step) => step.key === key) ?? []);
  }
}

export async function gatherEvidence(
  asked: EvidenceRequest,
  reader: PageReader,
  connection: Connection,
  cache: StretchCache,
): Promise<Evidence> {
  const { anchor, centre, scope, freshSince } = asked;
  // An anchor that has the field needs no other entry's value.
  const field = anchor && isPresent(chosenValue(anchor, asked.field)) ? '' : asked.field;
  const narrowing = { same: scope, hidden: [] };
  const [all, holders] = await Promise.all([
    filterFor(narrowing, connection),
    filterFor({ ...narrowing, has: field || undefined }, connection),
  ]);
  const longKeys = (anchor ? possibleKeys(anchor) : []).filter(
    ({ isWhole, text }) => isWhole && /^\d{16,}$/.test(text),
  );
  const exactFields = [...fieldsBehind(field), ...longKeys.map((key) => key.field)];
  const searches = new EvidenceSearches(reader, connection, cache, centre, freshSince, exactFields);
  return new Gathering({ ...asked, field }, searches, { all, holders }).run();
}
