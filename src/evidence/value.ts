// Ranks the field's values: first those in the request, then those that share a longer-lived id, then the nearest.

import type { CorrelationId } from '../entries/correlation-ids';
import { entryKey } from '../entries/entry';
import { textOf } from '../entries/fields';
import { type Findings, isIdStep, isStreamStep } from './findings';
import { isRare } from './id-rules';
import { aboutAsNear, valuesAround } from './nearness';
import { entriesOf, type JudgedId, type Request, requestOf } from './request';
import { type EntryWithField, firstOfEachValue, withFieldAmong } from './with-field';

export type Verdict = 'own' | 'linked' | 'likely' | 'nearest';

export type Reason =
  | { kind: 'own' }
  /** Its entry shares an id with the anchor, as do the entries of `others` more values. */
  | { kind: 'id'; id: CorrelationId; via?: CorrelationId; others: number }
  /** The value itself stands in the anchor. */
  | { kind: 'mentioned' }
  /** A stream's bounds put its entry in the request. */
  | { kind: 'request'; stream: string; isOwn: boolean }
  /** The anchor's stream logged it, but no bounds say for which request. */
  | { kind: 'stream'; stream: string }
  /** It was logged both before and after the anchor. */
  | { kind: 'around' }
  | { kind: 'near' };

export interface Candidate extends EntryWithField {
  verdict: Verdict;
  reason: Reason;
  /** How many values have as good a claim, itself included. Set on the first, when that is more than one. */
  tossUp?: number;
}

/** Values that only time speaks for are listed up to this many. */
const NEAREST_LISTED = 5;

function withTossUp([first, ...rest]: Candidate[], among = rest.length + 1): Candidate[] {
  return first ? [among > 1 ? { ...first, tossUp: among } : first, ...rest] : [];
}

function ranked(found: EntryWithField[], verdict: Verdict, reason: Reason): Candidate[] {
  return firstOfEachValue(found).map((each) => ({ ...each, verdict, reason }));
}

export function withFieldIn(request: Request, { field, centre }: Findings): EntryWithField[] {
  return withFieldAmong(entriesOf(request), field, centre);
}

const isMentionOf = ({ matches }: JudgedId, { value }: EntryWithField): boolean => textOf(value) === matches.id.text;

function byId({ matches: { id }, before, facts }: JudgedId, verdict: Verdict): Candidate[] {
  const [via, stream] = [before.find(isIdStep)?.id, before.find(isStreamStep)?.stream.name];
  const reason: Reason = stream
    ? { kind: 'request', stream, isOwn: false }
    : { kind: 'id', id, via, others: (facts.values ?? 1) - 1 };
  const values = ranked(facts.withField, verdict, reason);
  return withTossUp(values, aboutAsNear(values));
}

/** Nothing is Linked if two ids point firmly at different values, or the request logged a second one. */
function byLinks({ ids }: Request, inRequest: EntryWithField[]): Candidate[] {
  const rivals = inRequest.filter((found) => !ids.some((id) => isMentionOf(id, found)));
  const agrees = (valueId?: string): boolean => rivals.every((rival) => rival.valueId === valueId);
  // A link through another entry is only as sure as the step that led to that entry.
  const sure = ids.filter(({ facts }) => facts.isLong && isRare(facts)).map(({ matches }) => matches);
  const links = ids
    .filter(({ verdict, before }) => verdict === 'linked' && before.every((step) => sure.some((each) => each === step)))
    .filter(({ joins, facts }) => joins || agrees(facts.withField[0]?.valueId));
  const direct = links.filter(({ before }) => before.length === 0);
  const values = firstOfEachValue((direct.length > 0 ? direct : links).flatMap((id) => byId(id, 'linked')));
  const isSure = values.length === 1 && agrees(values[0]?.valueId);
  return isSure ? values : withTossUp(values.map((value) => ({ ...value, verdict: 'likely' })));
}

function byMention(ids: JudgedId[]): Candidate[] {
  const named = ids.flatMap((id) => id.facts.withField.filter((found) => isMentionOf(id, found)));
  named.sort((a, b) => Math.abs(a.distance) - Math.abs(b.distance));
  return withTossUp(ranked(named, 'likely', { kind: 'mentioned' }));
}

function byBounds({ members }: Request, inRequest: EntryWithField[]): Candidate[] {
  const found = inRequest.flatMap((each) => {
    const { path = [] } = members.get(entryKey(each.entry)) ?? {};
    const stream = path.find(isStreamStep)?.stream.name;
    return stream ? ranked([each], 'likely', { kind: 'request', stream, isOwn: path.length === 1 }) : [];
  });
  const own = found.filter(({ reason }) => reason.kind === 'request' && reason.isOwn);
  return withTossUp(firstOfEachValue(own.length > 0 ? own : found));
}

function byStream({ doubt }: Request, inStream: EntryWithField[]): Candidate[] {
  const found = inStream.find(({ side }) => side === 'older') ?? inStream[0];
  return found && doubt ? ranked([found], 'nearest', { kind: 'stream', stream: doubt.stream }) : [];
}

export function byNearness(withField: EntryWithField[]): Candidate[] {
  const [values, running] = [ranked(withField, 'nearest', { kind: 'near' }), valuesAround(withField)];
  const around = ranked(
    values.filter(({ valueId }) => running.has(valueId)),
    'nearest',
    { kind: 'around' },
  );
  return withTossUp(
    firstOfEachValue([...around, ...values]).slice(0, NEAREST_LISTED),
    around.length || aboutAsNear(values),
  );
}

/** `inStream` are the latest entries with the field on the anchor's thread, and `nearest` those from any source. */
export function rankCandidates(
  findings: Findings,
  inStream: EntryWithField[] = [],
  nearest: EntryWithField[] = [],
): Candidate[] {
  const request = requestOf(findings);
  const inRequest = withFieldIn(request, findings);
  const telling = request.ids
    .filter(({ verdict }) => verdict !== 'none')
    .sort((a, b) => a.before.length - b.before.length || (a.facts.values ?? 0) - (b.facts.values ?? 0));
  const own = telling.filter(({ before }) => before.length === 0);
  return firstOfEachValue([
    ...byLinks(request, inRequest),
    ...byMention(own),
    ...byBounds(request, inRequest),
    // Outside the request, only the anchor's own ids count.
    ...[...telling.filter(({ joins }) => joins), ...own].flatMap((id) => byId(id, 'likely')),
    ...byStream(request, inStream),
    ...byNearness(nearest),
  ]).map((candidate, rank) => (rank === 0 ? candidate : { ...candidate, tossUp: undefined }));
}
