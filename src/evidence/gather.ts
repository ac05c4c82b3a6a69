// Finds the evidence for one entry in at most three waves: a sample, the anchor's keys, and what those leave open.

import type { Entry } from '../entries/entry';
import { distinctKeys, hasKey, type Key, keysOf } from '../entries/keys';
import type { Failure } from '../search/search';
import { isOff, type KeyChoices, looksLikeId, possibleKeys, promisingKeys, streamKeys } from './choosing';
import type { EvidenceContext } from './context';
import { type Findings, firstOfEachValue, type KeyMatches } from './findings';
import { streamOf } from './hints';
import { holdersInStream, readHolders, readKey, readStream, withHolders } from './key-matches';
import { Lessons } from './learning';
import { isRare } from './linking';
import { type Candidate, linksIn, rankCandidates } from './ranking';
import { NOTHING_RELATED, type Related, relatedIn } from './related';
import { readSample, seesAllHolders, widenSample } from './sampling';
import { FIRST_REACH } from './searches';

export interface Evidence {
  /** Best first. */
  candidates: Candidate[];
  related: Related;
  /** How far holders were sought. Unset for all time. */
  reachMs?: number;
  /** Where no query finds the field: how many entries were read without coming to the end of that reach. */
  scanned?: number;
  /** The fields that turned out to need their doc values. */
  docValues?: string[];
  gaps: string[];
  failure?: Failure;
}

const KEYS_SEARCHED = 6;
const KEYS_FOLLOWED_UP = 2;
const SECOND_KEYS = 2;
/** An entry with more ids than this lists them, and joins none to another. */
const IDS_IN_A_BRIDGE = 6;

export const NO_EVIDENCE: Evidence = { candidates: [], related: NOTHING_RELATED, gaps: [] };

/** With no field chosen, an entry that has nothing like an id costs no search. */
export function mayHaveRelated(anchor: Entry, { added }: KeyChoices): boolean {
  return added.length > 0 || possibleKeys(anchor).some(looksLikeId);
}

function keysToSearch(context: EvidenceContext, anchor: Entry, lessons: Lessons): Key[] {
  const { keys } = context.request;
  const found = promisingKeys(
    possibleKeys(anchor).filter((key) => !isOff(key, keys)),
    lessons,
  );
  return distinctKeys([...keys.added, ...found.slice(0, KEYS_SEARCHED)]);
}

/** The third wave: holders that a key's first page did not reach, a wider range, and a second step. */
async function followUp(
  context: EvidenceContext,
  anchor: Entry,
  findings: Findings,
  lessons: Lessons,
): Promise<KeyMatches[]> {
  const { sample, matches } = findings;
  const { field } = context.request;
  const isAnswered =
    linksIn(findings, lessons).length > 0 ||
    matches.some(({ key, holders }) => key.form === 'random' && holders.length > 0);
  const isOpen = ({ key, holders, seenAll, seenNearestHolders }: KeyMatches): boolean => {
    const couldLink =
      (key.form === 'random' && (seenAll || holders.length > 0)) || lessons.kindOf(key.slot) === 'decides';
    if (!field || !couldLink || key.isUnindexed) return false;
    // Hours away, the same short number may be another request's. A connection or process lasts, though.
    const mayLast = key.form === 'random' || !seenAll || streamOf(key) !== undefined;
    return holders.length === 0
      ? !isAnswered && mayLast && !seesAllHolders(sample, context.wideRange)
      : !seenNearestHolders && firstOfEachValue(holders).length === 1;
  };
  const open = matches.filter(isOpen).slice(0, KEYS_FOLLOWED_UP);
  const firstSteps = matches.map(async (each) => {
    if (!open.includes(each)) return each;
    if (each.holders.length > 0) return readHolders(context, each, sample, context.range);
    const wider = await (each.seenAll
      ? readKey(context, each.key, lessons, context.wideRange)
      : readHolders(context, each, sample, context.wideRange));
    return wider.holders.length > 0 ? wider : each;
  });
  const secondSteps = (isAnswered ? [] : secondKeys(context, anchor, matches, lessons)).map(({ key, via }) =>
    readKey(context, key, lessons, sample.widened ? context.wideRange : context.range, via),
  );
  return Promise.all([...firstSteps, ...secondSteps]);
}

function secondKeys(
  context: EvidenceContext,
  anchor: Entry,
  matches: KeyMatches[],
  lessons: Lessons,
): { key: Key; via: Key }[] {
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
    .filter(({ key }) => !hasKey(anchor, key) && !isOff(key, context.request.keys))
    .filter(({ key }) => key.form === 'random' || lessons.kindOf(key.slot) === 'decides');
  return promisingKeys(distinctKeys(steps.map(({ key }) => key)), lessons)
    .slice(0, SECOND_KEYS)
    .flatMap((key) => steps.find((step) => step.key === key) ?? []);
}

export async function gatherEvidence(context: EvidenceContext): Promise<Evidence> {
  const { searches, request, range, wideReach } = context;
  const { anchor, field, keys } = request;
  const hasKeys =
    anchor !== undefined && possibleKeys(anchor).length + streamKeys(anchor, keys).length + keys.added.length > 0;
  const firstSample = await readSample(context, hasKeys);
  const firstLessons = new Lessons(firstSample);
  // A cluster that has failed once is asked for nothing more.
  const mayGoOn = searches.isComplete;
  const ownKeys = anchor && mayGoOn ? keysToSearch(context, anchor, firstLessons) : [];
  const ownStream = anchor && field ? streamKeys(anchor, keys) : [];
  const [sample, matches, inStream] = await Promise.all([
    field && firstSample.holders.length === 0 && mayGoOn ? widenSample(context, firstSample) : firstSample,
    Promise.all(ownKeys.map((key) => readKey(context, key, firstLessons, range))),
    mayGoOn ? readStream(context, ownStream, firstSample) : [],
  ]);
  const lessons = sample === firstSample ? firstLessons : new Lessons(sample);
  const streamHolders = holdersInStream(context, ownStream, [...sample.holders.map(({ entry }) => entry), ...inStream]);
  const findings: Findings = {
    anchor,
    sample,
    matches: matches.map((each) => withHolders(context, each, sample)),
    stream: { keys: ownStream, holders: streamHolders },
  };
  if (anchor && searches.isComplete) findings.matches = await followUp(context, anchor, findings, lessons);
  return {
    candidates: rankCandidates(findings, lessons),
    related: relatedIn(findings, lessons, keys),
    reachMs: sample.widened ? wideReach : FIRST_REACH,
    scanned: sample.widened?.scanned,
    docValues: searches.docValues,
    gaps: [...searches.gaps],
    failure: searches.failure,
  };
}
