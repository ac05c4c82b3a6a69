// Which ids and streams are still worth a search, given the request so far.

import { type CorrelationId, distinctIds, hasId, identityOf } from '../entries/correlation-ids';
import type { Entry } from '../entries/entry';
import { namesSpan } from './hints';
import { isOff } from './id-choices';
import { candidatesOf, type IdType, idTypeOf } from './id-matches';
import { type Findings, idsFollowed, isIdStep, isStreamStep, ownStream, type Request } from './request';
import type { SampleStats } from './sample-stats';
import { isOnStream, type Stream, streamOf, wholeSourceOf } from './streams';
import { isTraceLine, mayHaveTrace } from './traces';

export type Lead = { from: Entry } & ({ id: CorrelationId } | { stream: Stream; isForTrace?: boolean });

const OWN_IDS = 6;
const FURTHER = 2;
/** An entry with more ids than this is a list of them, and does not show that they belong together. */
const IDS_IN_A_BRIDGE = 6;
/** An id on this few entries may mark only a request's start and end, with unmarked lines between. */
export const START_AND_END = 3;

function ownIds({ anchor, choices, steps }: Findings, wanted: (id: CorrelationId, idType: IdType) => boolean): Lead[] {
  const tried = new Set(idsFollowed(steps).map(identityOf));
  const found = candidatesOf(anchor).filter((id) => !isOff(id, choices) && wanted(id, idTypeOf(id, anchor)));
  return distinctIds([...choices.added, ...found.slice(0, OWN_IDS)])
    .filter((id) => !tried.has(identityOf(id)))
    .map((id) => ({ id, from: anchor }));
}

/** A long id is tried before the thread, and the thread before short ids, since each mostly makes the next needless. */
export function firstLeads(findings: Findings): Lead[] {
  const { anchor: from, choices } = findings;
  const [stream, source] = [streamOf(from, choices), wholeSourceOf(from)];
  const isThreaded = stream !== undefined && stream.name !== 'source';
  const ids = ownIds(findings, (_, idType) => idType !== 'number' && (idType !== 'short' || !isThreaded));
  const hasLongId = ids.some((lead) => 'id' in lead && ['request', 'id'].includes(idTypeOf(lead.id, from)));
  const readsStream = stream !== undefined && !hasLongId;
  const readsTrace = source !== undefined && mayHaveTrace(from) && (isThreaded || !readsStream);
  return [
    ...ids,
    ...(readsTrace ? [{ stream: source, from, isForTrace: true }] : []),
    ...(readsStream ? [{ stream, from }] : []),
  ];
}

/** One step further: the ids that other entries of the request have, and the anchor lacks. */
function furtherIds({ anchor, choices, steps }: Findings, request: Request, onlyRequestIds: boolean): Lead[] {
  if (steps.some((step) => isIdStep(step) && step.from !== anchor)) return [];
  const leads = [...request.members.values()].flatMap(({ entry: from, path }) => {
    const ids = candidatesOf(from).filter((id) => id.form === 'random' && !namesSpan(id));
    const isOnConnection = path.some((step) => isIdStep(step) && idTypeOf(step.id, step.from) === 'connection');
    if (from === anchor || isOnConnection || ids.length > IDS_IN_A_BRIDGE) return [];
    return ids.filter((id) => !hasId(anchor, id) && !isOff(id, choices)).map((id) => ({ id, from }));
  });
  const named = leads.filter(({ id, from }) => idTypeOf(id, from) === 'request');
  const best = onlyRequestIds ? named : [...named, ...leads];
  return distinctIds(best.map(({ id }) => id))
    .slice(0, FURTHER)
    .flatMap((id) => best.find((lead) => lead.id === id) ?? []);
}

/** The streams on which the request may have lines that carry no id. */
function furtherStreams({ anchor, choices, steps }: Findings, request: Request, needsOwn: boolean): Lead[] {
  const entries = [...request.members.values()]
    .map(({ entry }) => entry)
    .filter((entry) => entry === anchor || !isTraceLine(entry));
  const read = steps.filter(isStreamStep).filter(({ isForTrace }) => !isForTrace);
  const leads: { stream: Stream; from: Entry }[] = [];
  for (const from of entries) {
    const stream = streamOf(from, choices);
    if (!stream || (stream.name === 'source' && from !== anchor)) continue;
    if ([...read, ...leads].some((each) => each.stream.name === stream.name && isOnStream(from, each.stream))) continue;
    const isLone = stream.name !== 'source' && entries.filter((entry) => isOnStream(entry, stream)).length === 1;
    const isWanted = from === anchor && needsOwn && stream.name !== 'source';
    if (isLone || isWanted || entries.length <= START_AND_END) leads.push({ stream, from });
  }
  return leads.slice(0, Math.max(0, 1 + FURTHER - read.length));
}

export function nextLeads(findings: Findings, request: Request, lacksValue: boolean): Lead[] {
  const isNamed = request.steps.some((step) => isIdStep(step) && idTypeOf(step.id, step.from) === 'request');
  const needsShortIds = ownStream(findings) !== undefined && (request.members.size === 1 || lacksValue);
  return [
    ...(needsShortIds ? ownIds(findings, (_, idType) => idType === 'short') : []),
    ...furtherIds(findings, request, isNamed && !lacksValue),
    // An id that is not labelled as a request's may be a customer's. The thread's bounds would show that.
    ...furtherStreams(findings, request, lacksValue || !isNamed),
  ];
}

/** Plain numbers are followed only where the sample shows that each goes with one value of the field. */
export function numberLeads(findings: Findings, stats: SampleStats): Lead[] {
  return ownIds(findings, (id) => stats.predictionAt(id.position) === 'decides' && stats.groupsEntries(id.position));
}
