// Measures an id once: how many entries have it, how close in time, from where, and with how many values.

import { type CorrelationId, extendsId, hasId, identityOf, positionsOf } from '../entries/correlation-ids';
import type { Entry } from '../entries/entry';
import { textOf } from '../entries/fields';
import { linePatternOf } from '../entries/line-pattern';
import { serviceOf } from '../entries/service';
import { SECOND } from '../entries/time';
import { compareEntries, sortOutward } from '../neighbours/order';
import { type Findings, type IdMatches, isIdStep, ownStream } from './findings';
import { namesPerson, namesSpan, soundsLikeId } from './hints';
import { hasRival, type IdKind, isLong, kindOf } from './id-kinds';
import { PREDICTIONS, type Prediction } from './sample-stats';
import { isOnStream, isWholeLog } from './streams';
import { type EntryWithField, firstOfEachValue, withFieldAmong } from './with-field';

export interface IdFacts {
  kind: IdKind;
  isLong: boolean;
  isPicked: boolean;
  /** Its name says that it is an id, or a person's. */
  isCalledId: boolean;
  isPersons: boolean;
  /** Of the other entries that have it. */
  count: number;
  /** The count is all that there are. */
  seenAll: boolean;
  /** The index cannot find it, so only nearby entries were seen. */
  isUnindexed: boolean;
  /** How far the farthest of them lies from the entry that it came from. */
  reachMs: number;
  patterns: number;
  /** Its entries go through the same steps more than once. */
  repeats: boolean;
  /** It is on every sampled entry, or on all that one process wrote and nothing else. */
  isOnEveryLine: boolean;
  /** A narrower id shows that some of its entries are another request's. */
  isSplit: boolean;
  /** Its entries that have the chosen field, nearest first. */
  withField: EntryWithField[];
  /** How many different values those have. Unset where some may not have been seen. */
  values?: number;
  /** The value is the id itself. An entry that names an order need not be about it: it may list many. */
  isMention: boolean;
  /** A narrower id shows that the value was logged by another request. */
  isValueAnothers: boolean;
  /** The value is on its first entries. */
  opensWithValue: boolean;
  /** How well other ids in the same position predict the value. */
  prediction: Prediction;
}

/** A connection says who its client is within its first lines. */
const OPENING_LINES = 3;

/** Whether the two sides of the longest pause have mostly the same steps. */
function repeatsSteps(entries: Entry[]): boolean {
  const pauses = entries.map(({ ms }, at) => ms - (entries[at - 1]?.ms ?? ms));
  const longest = Math.max(...pauses);
  const steps = entries.map((entry) => `${serviceOf(entry)} ${linePatternOf(entry).start}`);
  const at = Math.max(1, pauses.indexOf(longest));
  const [before, after] = [new Set(steps.slice(0, at)), new Set(steps.slice(at))];
  const isRepeated = 2 * [...before].filter((step) => after.has(step)).length > Math.min(before.size, after.size);
  return isRepeated && longest >= SECOND;
}

/** A shipper adds a process's ids as fields of their own, to each of its lines. */
function fillsProcess({ id, from, entries }: IdMatches, findings: Findings): boolean {
  const lines = ownStream(findings);
  if (!lines || lines.from !== from || !id.isWhole || kindOf(id, from) !== 'long') return false;
  const { stream, isCut } = lines;
  const isWholeProcess = ['process', 'source'].includes(stream.name) && !isCut.older && !isCut.newer;
  return (
    isWholeProcess &&
    !isWholeLog(stream) &&
    lines.entries.every((entry) => hasId(entry, id)) &&
    entries.every((entry) => isOnStream(entry, stream))
  );
}

/** The ids of the same entry that tell one request from the next within this id's entries. */
function narrowerThan({ id, from, entries }: IdMatches, { steps }: Findings): CorrelationId[] {
  const kind = kindOf(id, from);
  return steps.filter(isIdStep).flatMap((other) => {
    if (kind === 'request' || other.from !== from || other.id.position === id.position || namesSpan(other.id))
      return [];
    const theirs = kindOf(other.id, from);
    // An id that no other entry has may be the line's own, and a connection has many ids in passing.
    const isFiner =
      theirs === 'long' && other.entries.length > 0 && (!isLong(id) || other.entries.length < entries.length);
    const mayNameOne = kind !== 'connection' && (theirs === 'connection' || isFiner);
    return theirs === 'request' || extendsId(other.id, id) || mayNameOne ? other.id : [];
  });
}

/** If the entries have the id in several positions, the worst counts. */
function predictionOf(id: CorrelationId, withField: EntryWithField[], { stats }: Findings): Prediction {
  const predictions = [...new Set(withField.flatMap(({ entry }) => positionsOf(entry, id)))]
    .map((position) => ({ ...id, position }))
    .filter((each) => isLong(id) || stats.groupsEntries(each))
    .map((each) => stats.predictionFor(each));
  return PREDICTIONS.find((prediction) => predictions.includes(prediction)) ?? 'none';
}

export function measureId(matches: IdMatches, findings: Findings): IdFacts {
  const { id, from, entries, seenAll } = matches;
  const { field, centre, stats, ids: choices } = findings;
  const all = sortOutward([from, ...entries], 'newer');
  const withField = withFieldAmong([...entries, ...(matches.withField ?? []), ...stats.entriesWith(id)], field, centre);
  const narrower = narrowerThan(matches, findings);
  const isAnothers = (entry: Entry): boolean => narrower.some((each) => hasRival(entry, each));
  const opening = id.isWhole ? entries[OPENING_LINES - 1] : undefined;
  return {
    kind: kindOf(id, from),
    isLong: isLong(id),
    isPicked: choices.added.some((added) => identityOf(added) === identityOf(id)),
    isCalledId: soundsLikeId(id),
    isPersons: namesPerson(id.label),
    count: entries.length,
    seenAll,
    isUnindexed: id.isUnindexed === true,
    reachMs: Math.max(...all.map(({ ms }) => Math.abs(ms - from.ms))),
    patterns: new Set(all.map((entry) => linePatternOf(entry).text)).size,
    repeats: repeatsSteps(all),
    isOnEveryLine: stats.isConstant(id) || fillsProcess(matches, findings),
    isSplit: entries.some(isAnothers),
    withField,
    values: seenAll || matches.withField || id.isUnindexed ? firstOfEachValue(withField).length : undefined,
    isMention: withField.some(({ value }) => textOf(value) === id.text),
    isValueAnothers: withField.every(({ entry }) => isAnothers(entry)),
    opensWithValue: withField.some(({ entry }) => opening && compareEntries(entry, opening) <= 0),
    prediction: predictionOf(id, withField, findings),
  };
}
