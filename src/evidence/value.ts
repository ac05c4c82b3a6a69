// Step four: which entry of the request holds the field. If none, one that shares a longer-lived key; else the nearest.

import { type Entry, entryKey, type SortPosition } from '../entries/entry';
import { hasKey, type Key } from '../entries/keys';
import type { Instant } from '../entries/time';
import { firstOfEachValue, type Holder, holdersAmong } from './holders';
import { isRare, type KeyMatches, standingOf } from './keys';
import type { Lessons } from './lessons';
import { isMention, type Strength, strengthOf } from './linking';
import { aboutAsNear, valuesInFlight } from './nearness';
import type { Stream } from './origin';
import { type Findings, isKeyStep, isStreamStep, type Request, type Step } from './request';

export type Verdict = 'own' | 'linked' | 'likely' | 'nearest';

export type Reason =
  | { kind: 'own' }
  /** Its entry shares a key with the anchor, as do the entries of `others` more values. */
  | { kind: 'key'; key: Key; via?: Key; others: number }
  /** The value itself stands in the anchor. */
  | { kind: 'mentioned' }
  /** A stream's bounds put its entry in the request. */
  | { kind: 'request'; stream: Stream['name']; isOwn: boolean }
  /** The anchor's stream logged it, but no bounds say for which request. */
  | { kind: 'stream'; stream: Stream['name'] }
  /** It was logged both before and after the anchor. */
  | { kind: 'around' }
  | { kind: 'near' };

export interface Candidate extends Holder {
  verdict: Verdict;
  reason: Reason;
  /** How many values have as good a claim, itself included. Set on the first, when that is more than one. */
  tossUp?: number;
}

export interface ValueSought {
  field: string;
  centre: Instant | SortPosition;
  lessons: Lessons;
  /** The nearest holders of any origin, where those were read. */
  nearest: Holder[];
  /** The last holders of the anchor's stream, where those were read. */
  inStream: Holder[];
}

interface KeyClaim {
  matches: KeyMatches;
  /** The steps that lead to the entry which has the key. */
  before: Step[];
  holders: Holder[];
  strength: Strength;
}

/** Values that only time speaks for are listed up to this many. */
const NEAREST_LISTED = 5;

function withTossUp([first, ...rest]: Candidate[], among: number): Candidate[] {
  return first ? [among > 1 ? { ...first, tossUp: among } : first, ...rest] : [];
}

export function holdersIn({ members }: Request, { field, centre }: Pick<ValueSought, 'field' | 'centre'>): Holder[] {
  return holdersAmong(
    [...members.values()].map(({ entry }) => entry),
    field,
    centre,
  );
}

function claimsOf({ steps }: Findings, request: Request, { field, centre, lessons }: ValueSought): KeyClaim[] {
  const all = steps.filter(isKeyStep);
  return all.flatMap((matches) => {
    const before = request.members.get(entryKey(matches.from))?.path;
    const known: Entry[] = [...matches.entries, ...(matches.holders ?? []), ...lessons.entriesWith(matches.key)];
    const holders = holdersAmong(
      known.filter((entry) => hasKey(entry, matches.key)),
      field,
      centre,
    );
    const strength = strengthOf(matches, holders, all, lessons);
    // A second step proves no more than its first.
    const isSound = before?.every((step) => isKeyStep(step) && step.key.form === 'random' && isRare(step));
    return before
      ? { matches, before, holders, strength: strength === 'links' && !isSound ? 'narrows' : strength }
      : [];
  });
}

function byKey({ matches, before, holders }: KeyClaim, verdict: Verdict): Candidate[] {
  const values = firstOfEachValue(holders);
  const [via, stream] = [before.find(isKeyStep)?.key, before.find(isStreamStep)?.stream.name];
  const reason: Reason = stream
    ? { kind: 'request', stream, isOwn: false }
    : { kind: 'key', key: matches.key, via, others: values.length - 1 };
  return withTossUp(
    values.map((holder) => ({ ...holder, verdict, reason })),
    aboutAsNear(values),
  );
}

function byLinks(links: KeyClaim[], inRequest: Holder[]): Candidate[] {
  const direct = links.filter(({ before }) => before.length === 0);
  const values = firstOfEachValue((direct.length > 0 ? direct : links).flatMap((claim) => byKey(claim, 'linked')));
  // Keys that each point firmly at another value cancel out, as does a request that logged a second one.
  const isInDoubt = values.length > 1 || inRequest.some(({ valueId }) => valueId !== values[0]?.valueId);
  return isInDoubt
    ? withTossUp(
        values.map((value) => ({ ...value, verdict: 'likely' })),
        values.length,
      )
    : values;
}

function byMention(claims: KeyClaim[]): Candidate[] {
  const named = claims.flatMap(({ matches, before, holders, strength }) =>
    before.length === 0 && strength !== 'nothing' ? holders.filter((holder) => isMention(matches, holder)) : [],
  );
  const values = firstOfEachValue(named.sort((a, b) => Math.abs(a.distance) - Math.abs(b.distance)));
  return withTossUp(
    values.map((holder) => ({ ...holder, verdict: 'likely', reason: { kind: 'mentioned' } })),
    values.length,
  );
}

function byBounds(inRequest: Holder[], request: Request): Candidate[] {
  const found = inRequest.flatMap((holder): Candidate[] => {
    const { path = [] } = request.members.get(entryKey(holder.entry)) ?? {};
    const stream = path.find(isStreamStep)?.stream.name;
    return stream
      ? [{ ...holder, verdict: 'likely', reason: { kind: 'request', stream, isOwn: path.length === 1 } }]
      : [];
  });
  const isOwn = ({ reason }: Candidate): boolean => reason.kind === 'request' && reason.isOwn;
  const values = firstOfEachValue(found.some(isOwn) ? found.filter(isOwn) : found);
  return withTossUp(values, values.length);
}

function byStream({ doubt }: Request, inStream: Holder[]): Candidate[] {
  const stream = doubt?.stream;
  const holder = inStream.find(({ side }) => side === 'older') ?? inStream[0];
  return holder && stream ? [{ ...holder, verdict: 'nearest', reason: { kind: 'stream', stream } }] : [];
}

export function byNearness(holders: Holder[]): Candidate[] {
  const inFlight = valuesInFlight(holders);
  const values = firstOfEachValue(holders).map(
    (holder): Candidate => ({
      ...holder,
      verdict: 'nearest',
      reason: { kind: inFlight.has(holder.valueId) ? 'around' : 'near' },
    }),
  );
  const around = values.filter(({ valueId }) => inFlight.has(valueId));
  return withTossUp(
    firstOfEachValue([...around, ...values]).slice(0, NEAREST_LISTED),
    around.length || aboutAsNear(values),
  );
}

/** The chosen field's values, best first, each with its verdict and reason. */
export function rankCandidates(findings: Findings, request: Request, sought: ValueSought): Candidate[] {
  const inRequest = holdersIn(request, sought);
  const claims = claimsOf(findings, request, sought);
  const isOwn = ({ matches }: KeyClaim): boolean => request.steps.includes(matches);
  const narrowing = claims
    .filter(({ strength }) => strength !== 'nothing')
    .sort(
      (a, b) =>
        a.before.length - b.before.length || firstOfEachValue(a.holders).length - firstOfEachValue(b.holders).length,
    );
  const likely = (some: KeyClaim[]): Candidate[] => some.flatMap((claim) => byKey(claim, 'likely'));
  const rivals = inRequest.filter((holder) => !claims.some(({ matches }) => isMention(matches, holder)));
  const agrees = ({ holders }: KeyClaim): boolean => rivals.every(({ valueId }) => valueId === holders[0]?.valueId);
  const links = narrowing.filter((claim) => claim.strength === 'links' && (isOwn(claim) || agrees(claim)));
  // Outside the request, a key must be the anchor's own, and between two requests a short one is too weak.
  const isWeak = ({ matches }: KeyClaim): boolean =>
    request.doubt?.kind === 'between' && standingOf(matches.key, matches.from) === 'short';
  const lasting = narrowing.filter((claim) => !isOwn(claim) && claim.before.length === 0 && !isWeak(claim));
  return firstOfEachValue([
    ...byLinks(links, rivals),
    ...byMention(claims),
    ...byBounds(inRequest, request),
    ...likely(narrowing.filter(isOwn)),
    ...likely(lasting),
    ...byStream(request, sought.inStream),
    ...byNearness(sought.nearest),
  ]).map((candidate, rank) => (rank === 0 ? candidate : { ...candidate, tossUp: undefined }));
}
