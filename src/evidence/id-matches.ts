// Judges whether the entries that share an id are few enough, and close enough in time, to be one request.

import { chosenValue, prefixPartOf } from '../entries/chosen-field';
import { type CorrelationId, distinctIds, extendsId, hasId, idsIn, mayBeFrom } from '../entries/correlation-ids';
import type { Entry } from '../entries/entry';
import { oncePer } from '../entries/memo';
import { messagePatternOf } from '../entries/message-pattern';
import { MINUTE } from '../entries/time';
import { carrierOf, namesNoRequest, namesRequest, namesSpan, soundsLikeId } from './hints';
import { connectionOf, sourceFieldsOf } from './streams';

/** The entries that share one id with an entry of the request. */
export interface IdMatches {
  id: CorrelationId;
  /** The entry that has the id: the anchor, or one that an earlier step found. */
  from: Entry;
  /** Oldest first, without `from`. */
  entries: Entry[];
  /** These are all that there are within reach. Otherwise they are the earliest. */
  seenAll: boolean;
  /** Where they are not all: the nearest that have the chosen field, once those have been read. */
  withField?: Entry[];
}

/**
 * How likely an id is to name a request, best first: one called a `request` id, a long `id`, a `connection`, a `short` id,
 * or any `number`, which means something only if the logs show that it does.
 */
const ID_TYPES = ['request', 'id', 'connection', 'short', 'number'] as const;
export type IdType = (typeof ID_TYPES)[number];

/** So few entries are one request's, if their id is too long to be chance. */
const FEW_ENTRIES = 20;
const BRIEF = MINUTE;

export function idTypeOf(id: CorrelationId, entry: Entry): IdType {
  if (carrierOf(id) === 'connection') return 'connection';
  if (namesRequest(id) && !idsIn(entry).some((other) => extendsId(other, id))) return 'request';
  if (id.form === 'random') return 'id';
  return soundsLikeId(id) || (id.form === 'named' && !id.isWhole) ? 'short' : 'number';
}

/** The ids of an entry that could name its request, the most promising first. */
export const candidatesOf = oncePer((entry: Entry): CorrelationId[] => {
  const connection = connectionOf(entry);
  const isOwnPlace = ({ text, form }: CorrelationId): boolean =>
    form === 'random' && sourceFieldsOf(entry).some(({ value }) => value.includes(text));
  const isCarrier = (id: CorrelationId): boolean =>
    carrierOf(id) !== undefined && (id.form !== 'random' || carrierOf(id) !== 'connection');
  const ids = idsIn(entry).filter((id) => !namesNoRequest(id) && !isCarrier(id) && !isOwnPlace(id));
  // Where a text repeats a field, the field is the better account of the id.
  const ranked = [...(connection ? [connection] : []), ...ids].map((id) => ({
    id,
    rank: 2 * ID_TYPES.indexOf(idTypeOf(id, entry)) - Number(id.isWhole),
  }));
  return distinctIds(ranked.sort((a, b) => a.rank - b.rank).map(({ id }) => id));
});

export function isRare({ entries, seenAll }: IdMatches): boolean {
  return seenAll && entries.length <= FEW_ENTRIES;
}

function patternsOf({ from, entries }: IdMatches): number {
  return new Set([from, ...entries].map(messagePatternOf)).size;
}

/** A request's lines differ from each other. The lines that share a product code are one message, repeated. */
export function isVaried(matches: IdMatches): boolean {
  return 2 * patternsOf(matches) > matches.entries.length;
}

/** Whether an id's entries could be those of one request, going by that id alone. */
export const staysTogether = oncePer((matches: IdMatches): boolean => {
  const { id, from, entries, seenAll } = matches;
  const idType = idTypeOf(id, from);
  if (entries.length === 0 || idType === 'connection') return entries.length > 0;
  const isBrief = entries.every(({ ms }) => Math.abs(ms - from.ms) < BRIEF);
  if (id.form === 'random' && isRare(matches) && (isBrief || idType === 'request' || isVaried(matches))) return true;
  const isFew =
    idType === 'request' || (idType === 'id' ? seenAll && (soundsLikeId(id) || isVaried(matches)) : isRare(matches));
  return isBrief && isFew && patternsOf(matches) > 1;
});

/** Whether an entry has another id where this id stands. */
export function hasRival(entry: Entry, id: CorrelationId): boolean {
  const hasPosition = prefixPartOf(id.field)
    ? chosenValue(entry, id.field) !== undefined
    : id.label !== '' && idsIn(entry).some(({ position, form }) => position === id.position && form === id.form);
  return hasPosition && mayBeFrom(entry, id.sourceFields) && !hasId(entry, id);
}

/** The ids of the same entry that tell one request from the next within this id's entries. */
export function narrowerThan({ id, from }: IdMatches, all: IdMatches[]): CorrelationId[] {
  const idType = idTypeOf(id, from);
  if (idType === 'request') return [];
  return all.flatMap((other) => {
    if (other.from !== from || other.id.position === id.position || namesSpan(other.id)) return [];
    const theirs = idTypeOf(other.id, from);
    const namesOne =
      theirs === 'request' ||
      extendsId(other.id, id) ||
      (idType === 'short' && !soundsLikeId(id) && soundsLikeId(other.id));
    // An id that no other entry has may be the line's own, and a connection has many ids in passing.
    const mayNameOne =
      idType !== 'connection' && (theirs === 'connection' || (theirs === 'id' && staysTogether(other)));
    return namesOne || mayNameOne ? other.id : [];
  });
}
