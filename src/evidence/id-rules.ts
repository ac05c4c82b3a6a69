// Decides from an id's facts whether its entries are the request, and how sure the value in them is.
// docs/evidence.md shows the same table. A wrong "Linked" is worse than none.

import { MINUTE } from '../entries/time';
import type { IdFacts } from './id-facts';

export interface Decision {
  joins: boolean;
  verdict: 'linked' | 'likely' | 'none';
}

export interface Case extends IdFacts {
  /** A better kind of id has given the request. For a short id or a connection, so may a thread's bounds. */
  hasBetter: boolean;
}

interface Rule extends Partial<Decision> {
  name: string;
  /** `joins` is what the rules above it have decided. */
  applies(id: Case, joins: boolean): boolean;
}

const FEW_VALUES = 8;
/** With more entries than this, an id could be an account's, with one order logged in passing. */
const ONE_REQUEST = 50;
const FEW_ENTRIES = 20;

export const isRare = (id: IdFacts): boolean => id.seenAll && id.count <= FEW_ENTRIES;
const isBrief = (id: Case): boolean => id.reachMs < MINUTE;
const isRequestId = (id: Case, joins: boolean): boolean => joins && id.isLong && id.kind === 'request';

/** The first rule that applies and has `joins` decides that, and likewise for `verdict`. */
export const ID_RULES: Rule[] = [
  { name: 'You added it', joins: true, applies: (id) => id.isPicked },
  {
    name: 'It is on every line of the log, or of one process',
    joins: false,
    verdict: 'none',
    applies: (id) => id.isOnEveryLine,
  },
  { name: 'No other entry has it', joins: false, applies: (id) => id.count === 0 },
  { name: 'A better id, or the thread, gives the request', joins: false, applies: (id) => id.hasBetter },
  { name: 'Its entries carry different request ids', joins: false, applies: (id) => id.isSplit },
  { name: 'It names a connection', joins: true, applies: (id) => id.kind === 'connection' },
  {
    name: 'It names a person, who does the same thing again',
    joins: false,
    applies: (id) => id.isPersons && id.repeats,
  },
  {
    name: 'It is long, and on few entries within a minute',
    joins: true,
    applies: (id) => id.isLong && isRare(id) && isBrief(id),
  },
  {
    name: 'It is a bare number, or all its entries are one message',
    joins: false,
    applies: (id) => id.kind === 'number' || id.patterns === 1,
  },
  {
    name: 'It is called a request’s id, and its entries are few or within a minute',
    joins: true,
    applies: (id) => id.kind === 'request' && (isBrief(id) || (id.isLong && isRare(id))),
  },
  {
    name: 'It is long, and its entries go through their steps once',
    joins: true,
    applies: (id) =>
      id.isLong &&
      id.seenAll &&
      (id.repeats ? isBrief(id) && id.isCalledId : isRare(id) || id.isCalledId || 2 * id.patterns > id.count),
  },
  { name: 'It is short, and on few entries within a minute', joins: true, applies: (id) => isRare(id) && isBrief(id) },
  {
    name: 'It has many values, or some were not seen',
    verdict: 'none',
    applies: (id) => !id.values || id.values > (id.kind === 'connection' ? 1 : FEW_VALUES),
  },
  {
    name: 'It has one value, and so does each id like it nearby',
    verdict: 'linked',
    applies: (id, joins) =>
      hasOneValue(id) &&
      id.prediction === 'decides' &&
      (isRequestId(id, joins) || (id.seenAll && id.count <= ONE_REQUEST) || id.opensWithValue),
  },
  {
    name: 'It has one value, and is a long request id',
    verdict: 'linked',
    applies: (id, joins) => hasOneValue(id) && isRequestId(id, joins) && ['mostly', 'few'].includes(id.prediction),
  },
  {
    name: 'It has one value, is long and on few entries, and no id like it is seen to be reused',
    verdict: 'linked',
    applies: (id) => hasOneValue(id) && id.isLong && isRare(id) && ['few', 'none'].includes(id.prediction),
  },
  {
    name: 'It gives the request, is on few entries, or predicts the value nearby',
    verdict: 'likely',
    applies: (id, joins) =>
      joins ||
      isRare(id) ||
      id.isUnindexed ||
      id.kind === 'connection' ||
      (id.prediction === 'decides' && !id.isMention),
  },
];

function hasOneValue(id: Case): boolean {
  return id.values === 1 && !id.isUnindexed && !id.isMention && !id.isValueAnothers;
}

export function decide(id: Case): Decision {
  const joins = ID_RULES.find((rule) => rule.joins !== undefined && rule.applies(id, false))?.joins ?? false;
  return { joins, verdict: ID_RULES.find((rule) => rule.verdict && rule.applies(id, joins))?.verdict ?? 'none' };
}
