// Ranks the field's values: first those in the request, then those that share a longer-lived id, then the nearest.

import { type CorrelationId, hasId } from '../entries/correlation-ids';
import { type Entry, entryKey, type SortPosition } from '../entries/entry';
import type { Instant } from '../entries/time';
import { type IdMatches, idTypeOf, isRare } from './id-matches';
import { isMention, type Strength, strengthOf } from './linking';
import { aboutAsNear, valuesInFlight } from './nearness';
import { type Findings, isIdStep, isStreamStep, type Request, type Step } from './request';
import type { SampleStats } from './sample-stats';
import type { Stream } from './streams';
import { type EntryWithField, firstOfEachValue, withFieldAmong } from './with-field';

export type Verdict = 'own' | 'linked' | 'likely' | 'nearest';

export type Reason =
  | { kind: 'own' }
  /** Its entry shares an id with the anchor, as do the entries of `others` more values. */
  | { kind: 'id'; id: CorrelationId; via?: CorrelationId; others: number }
  /** The value itself stands in the anchor. */
  | { kind: 'mentioned' }
  /** A stream's bounds put its entry in the request. */
  | { kind: 'request'; stream: Stream['name']; isOwn: boolean }
  /** The anchor's stream logged it, but no bounds say for which request. */
  | { kind: 'stream'; stream: Stream['name'] }
  /** It was logged both before and after the anchor. */
  | { kind: 'around' }
  | { kind: 'near' };

export interface Candidate extends EntryWithField {
  verdict: Verdict;
  reason: Reason;
  /** How many values have as good a claim, itself included. Set on the first, when that is more than one. */
  tossUp?: number;
}

export interface ValueSought {
  field: string;
  centre: Instant | SortPosition;
  stats: SampleStats;
  /** The nearest entries with the field, from any source, where those were read. */
  nearest: EntryWithField[];
  /** The latest entries with the field on the anchor's thread, where those were read. */
  inStream: EntryWithField[];
}

interface IdClaim {
  matches: IdMatches;
  /** The steps that lead to the entry which has the id. */
  before: Step[];
  withField: EntryWithField[];
  strength: Strength;
}

/** Values that only time speaks for are listed up to this many. */
const NEAREST_LISTED = 5;

function withTossUp([first, ...rest]: Candidate[], among: number): Candidate[] {
  return first ? [among > 1 ? { ...first, tossUp: among } : first, ...rest] : [];
}

export function withFieldIn(
  { members }: Request,
  { field, centre }: Pick<ValueSought, 'field' | 'centre'>,
): EntryWithField[] {
  return withFieldAmong(
    [...members.values()].map(({ entry }) => entry),
    field,
    centre,
  );
}

function claimsOf({ steps }: Findings, request: Request, { field, centre, stats }: ValueSought): IdClaim[] {
  const all = steps.filter(isIdStep);
  return all.flatMap((matches) => {
    const before = request.members.get(entryKey(matches.from))?.path;
    const known: Entry[] = [...matches.entries, ...(matches.withField ?? []), ...stats.entriesWith(matches.id)];
    const withField = withFieldAmong(
      known.filter((entry) => hasId(entry, matches.id)),
      field,
      centre,
    );
    const strength = strengthOf(matches, withField, all, stats);
    // A link through another entry is only as sure as the step that led to that entry.
    const isSound = before?.every((step) => isIdStep(step) && step.id.form === 'random' && isRare(step));
    return before
      ? { matches, before, withField, strength: strength === 'links' && !isSound ? 'narrows' : strength }
      : [];
  });
}

function byId({ matches, before, withField }: IdClaim, verdict: Verdict): Candidate[] {
  const values = firstOfEachValue(withField);
  const [via, stream] = [before.find(isIdStep)?.id, before.find(isStreamStep)?.stream.name];
  const reason: Reason = stream
    ? { kind: 'request', stream, isOwn: false }
    : { kind: 'id', id: matches.id, via, others: values.length - 1 };
  return withTossUp(
    values.map((found) => ({ ...found, verdict, reason })),
    aboutAsNear(values),
  );
}

function byLinks(links: IdClaim[], inRequest: EntryWithField[]): Candidate[] {
  const direct = links.filter(({ before }) => before.length === 0);
  const values = firstOfEachValue((direct.length > 0 ? direct : links).flatMap((claim) => byId(claim, 'linked')));
  // Nothing is Linked if two ids point firmly at different values, or the request logged a second one.
  const isInDoubt = values.length > 1 || inRequest.some(({ valueId }) => valueId !== values[0]?.valueId);
  return isInDoubt
    ? withTossUp(
        values.map((value) => ({ ...value, verdict: 'likely' })),
        values.length,
      )
    : values;
}

function byMention(claims: IdClaim[]): Candidate[] {
  const named = claims.flatMap(({ matches, before, withField, strength }) =>
    before.length === 0 && strength !== 'nothing' ? withField.filter((found) => isMention(matches, found)) : [],
  );
  const values = firstOfEachValue(named.sort((a, b) => Math.abs(a.distance) - Math.abs(b.distance)));
  return withTossUp(
    values.map((found) => ({ ...found, verdict: 'likely', reason: { kind: 'mentioned' } })),
    values.length,
  );
}

function byBounds(inRequest: EntryWithField[], request: Request): Candidate[] {
  const found = inRequest.flatMap((found): Candidate[] => {
    const { path = [] } = request.members.get(entryKey(found.entry)) ?? {};
    const stream = path.find(isStreamStep)?.stream.name;
    return stream
      ? [{ ...found, verdict: 'likely', reason: { kind: 'request', stream, isOwn: path.length === 1 } }]
      : [];
  });
  const isOwn = ({ reason }: Candidate): boolean => reason.kind === 'request' && reason.isOwn;
  const values = firstOfEachValue(found.some(isOwn) ? found.filter(isOwn) : found);
  return withTossUp(values, values.length);
}

function byStream({ doubt }: Request, inStream: EntryWithField[]): Candidate[] {
  const stream = doubt?.stream;
  const found = inStream.find(({ side }) => side === 'older') ?? inStream[0];
  return found && stream ? [{ ...found, verdict: 'nearest', reason: { kind: 'stream', stream } }] : [];
}

export function byNearness(withField: EntryWithField[]): Candidate[] {
  const inFlight = valuesInFlight(withField);
  const values = firstOfEachValue(withField).map(
    (found): Candidate => ({
      ...found,
      verdict: 'nearest',
      reason: { kind: inFlight.has(found.valueId) ? 'around' : 'near' },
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
  const inRequest = withFieldIn(request, sought);
  const claims = claimsOf(findings, request, sought);
  const isOwn = ({ matches }: IdClaim): boolean => request.steps.includes(matches);
  const narrowing = claims
    .filter(({ strength }) => strength !== 'nothing')
    .sort(
      (a, b) =>
        a.before.length - b.before.length ||
        firstOfEachValue(a.withField).length - firstOfEachValue(b.withField).length,
    );
  const likely = (some: IdClaim[]): Candidate[] => some.flatMap((claim) => byId(claim, 'likely'));
  const rivals = inRequest.filter((found) => !claims.some(({ matches }) => isMention(matches, found)));
  const agrees = ({ withField }: IdClaim): boolean => rivals.every(({ valueId }) => valueId === withField[0]?.valueId);
  const links = narrowing.filter((claim) => claim.strength === 'links' && (isOwn(claim) || agrees(claim)));
  // Outside the request, an id must be the anchor's own, and between two requests a short one is too weak.
  const isWeak = ({ matches }: IdClaim): boolean =>
    request.doubt?.kind === 'between' && idTypeOf(matches.id, matches.from) === 'short';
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
