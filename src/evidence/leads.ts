// Which ids and streams are still worth a search, given the request so far.

import { type CorrelationId, distinctIds, hasId, identityOf } from '../entries/correlation-ids';
import type { Entry } from '../entries/entry';
import { isLongId } from '../entries/id-spellings';
import { linePatternOf } from '../entries/line-pattern';
import { serviceOf } from '../entries/service';
import { SECOND } from '../entries/time';
import { boundsOf } from './bounds';
import { type Findings, type IdLead, isIdStep, isStreamStep, type Lead, ownStream, type StreamLead } from './findings';
import { namesSpan } from './hints';
import { isOff } from './id-choices';
import { candidatesOf, hasRival, type IdKind, isLong, kindOf, traceIdOf } from './id-kinds';
import { entriesOf, type Member, type Request, requestOf } from './request';
import { isOnStream, isWholeLog, streamOf, wholeSourceOf } from './streams';
import { isTraceLine, mayHaveTrace } from './traces';
import { withFieldIn } from './value';
import { unknownFieldsOf, workerIdOf } from './worker-field';

/** The most entries of a request that are read on each side of the anchor. */
export const LONGEST_REQUEST = 2000;
export const LINES_A_SIDE = { trace: 5, first: 30, second: 200 };
const MOST = { ownIds: 6, furtherIds: 2, threads: 16 };
/** An entry with more ids than this is a list of them, and does not show that they belong together. */
const MOST_IDS_IN_AN_ENTRY = 6;
/** An id on this few entries may mark only a request's start and end, with unmarked lines between. */
const START_AND_END = 3;
/** How far around a request its threads are read. */
const THREAD_MARGIN = 5 * SECOND;

/** Naming few fields is far cheaper where an index has hundreds. */
function idLead(id: CorrelationId, from: Entry, { oneOfMany }: Findings): IdLead {
  return { id, from, fields: !isLong(id) ? 'all' : oneOfMany ? 'own' : id === traceIdOf(from) ? 'usual' : 'all' };
}

export function ownIds(findings: Findings, wanted: (kind: IdKind, id: CorrelationId) => boolean): IdLead[] {
  const { anchor, ids: choices, steps } = findings;
  const tried = new Set(steps.filter(isIdStep).map(({ id }) => identityOf(id)));
  const found = candidatesOf(anchor).filter((id) => !isOff(id, choices) && wanted(kindOf(id, anchor), id));
  return distinctIds([...choices.added, ...found.slice(0, MOST.ownIds)])
    .filter((id) => !tried.has(identityOf(id)))
    .map((id) => idLead(id, anchor, findings));
}

/** Where entries name no source, the whole log is read only for a value's sake, in case a field names a worker. */
function ownStreamLead({ anchor, ids, field }: Findings): StreamLead[] {
  const stream = streamOf(anchor, ids);
  const saysAnything = stream && (!isWholeLog(stream) || (field !== '' && unknownFieldsOf(anchor).length > 0));
  return saysAnything ? [{ stream, from: anchor, size: LINES_A_SIDE.first }] : [];
}

/** Short ids wait for the thread, which mostly makes them needless. With a trace id, a few seconds of the thread are enough. */
export function firstLeads(findings: Findings): Lead[] {
  const { anchor, oneOfMany } = findings;
  const [own, source] = [ownStreamLead(findings), wholeSourceOf(anchor)];
  const isThreaded = own.some(({ stream }) => stream.name !== 'source');
  const ids = ownIds(findings, (kind) => kind !== 'number' && (kind !== 'short' || !isThreaded));
  const nearby = isThreaded && !oneOfMany ? own.map((lead) => ({ ...lead, reachMs: THREAD_MARGIN })) : [];
  const streams = ids.some(({ id }) => isLong(id) && (oneOfMany || id === traceIdOf(anchor))) ? nearby : own;
  const readsTrace = !isWholeLog(source) && mayHaveTrace(anchor) && (isThreaded || streams.length === 0);
  const trace = { stream: source, from: anchor, size: LINES_A_SIDE.trace, reachMs: SECOND, isForTrace: true };
  return [...ids, ...(readsTrace ? [trace] : []), ...streams];
}

/** The long ids of a request's entry through which the request may go on. */
function idsToFollowIn({ entry, path }: Member): CorrelationId[] {
  // A connection has many ids in passing.
  if (path.length === 0 || path.some((step) => isIdStep(step) && kindOf(step.id, step.from) === 'connection'))
    return [];
  const ids = candidatesOf(entry).filter((id) => isLong(id) && !namesSpan(id));
  return ids.length <= MOST_IDS_IN_AN_ENTRY ? ids : ids.filter((id) => id === traceIdOf(entry));
}

/** One step further: the ids that other entries of the request have, and the anchor lacks. A trace id is followed even after that. */
function furtherIds(findings: Findings, request: Request, onlyTraceIds: boolean): Lead[] {
  const { anchor, ids: choices, steps } = findings;
  const isTrace = ({ id, from }: IdLead): boolean => id.text === traceIdOf(from)?.text;
  const followed = steps.filter(isIdStep).filter(({ from }) => from !== anchor);
  if (followed.some(isTrace)) return [];
  const promiseOf = (lead: IdLead): number => 2 * Number(isTrace(lead)) + Number(isLongId(lead.id.text));
  const leads = [...request.members.values()]
    .flatMap((member) => idsToFollowIn(member).map((id) => idLead(id, member.entry, findings)))
    .filter((lead) => isTrace(lead) || !(onlyTraceIds || followed.length > 0))
    .filter(({ id }) => !hasId(anchor, id) && !isOff(id, choices))
    .sort((a, b) => promiseOf(b) - promiseOf(a));
  const best = distinctIds(leads.map(({ id }) => id)).slice(0, MOST.furtherIds);
  return leads.filter(({ id }) => best.includes(id));
}

/** The other threads on which the request may have lines that carry no id. */
function furtherThreads(findings: Findings, request: Request): Lead[] {
  const { anchor, ids: choices, steps } = findings;
  const entries = entriesOf(request).filter((entry) => !isTraceLine(entry));
  const ids = request.ids.flatMap(({ joins, matches }) => (joins ? matches.id : []));
  const own = ownStream(findings);
  const lacksId = (entry: Entry): boolean =>
    !isTraceLine(entry) && !ids.some((id) => hasId(entry, id) || hasRival(entry, id));
  const isPartlyTraced = own !== undefined && own.stream.name !== 'source' && own.entries.some(lacksId);
  const isSmall = entries.length <= START_AND_END;
  const reachMs = isSmall ? undefined : THREAD_MARGIN + Math.max(...entries.map(({ ms }) => Math.abs(ms - anchor.ms)));
  const known: StreamLead[] = steps.filter(isStreamStep).filter(({ isForTrace }) => !isForTrace);
  const leads: StreamLead[] = [];
  for (const from of ids.length > 0 ? entries : []) {
    const stream = streamOf(from, choices);
    if (!stream || stream.name === 'source') continue;
    if ([...known, ...leads].some((each) => each.stream.name === stream.name && isOnStream(from, each.stream)))
      continue;
    const marked = entries.filter((entry) => isOnStream(entry, stream));
    const isLone = marked.length === 1 || marked.every((entry) => linePatternOf(entry).edge);
    if (isPartlyTraced || isLone) leads.push({ stream, from, size: LINES_A_SIDE.first, reachMs });
  }
  return leads.slice(0, Math.max(0, MOST.threads - known.length));
}

/** More of a stream, where that may change the request. */
function longerReads({ steps, readsWholeRequest }: Findings, isFound: boolean): StreamLead[] {
  return steps.filter(isStreamStep).flatMap((lines) => {
    const { isOpen, needsMore } = boundsOf(lines);
    if (lines.size < LINES_A_SIDE.second)
      return isOpen || (needsMore && !isFound) ? { ...lines, size: LINES_A_SIDE.second } : [];
    return isOpen && readsWholeRequest && lines.size < LONGEST_REQUEST ? { ...lines, size: LONGEST_REQUEST } : [];
  });
}

function workerLead(findings: Findings, { doubt }: Request): Lead[] {
  const own = ownStream(findings);
  const id =
    own && doubt && ['source', 'process'].includes(own.stream.name) ? workerIdOf(own.from, own.entries) : undefined;
  if (!own || !id || isOff(id, findings.ids)) return [];
  const stream = { ...own.stream, name: id.field, ids: [id, ...own.stream.ids] };
  return [{ stream, from: own.from, size: LINES_A_SIDE.first }];
}

/** Ids that were sought in few fields, and may stand in others. */
function widerSearches({ ids }: Request, isSettled: boolean, lacksValue: boolean): Lead[] {
  return ids.flatMap(({ matches, facts }) => {
    const mayHaveMore =
      facts.isUnindexed || (!isSettled && facts.seenAll && (lacksValue || facts.count < START_AND_END));
    return mayHaveMore && matches.fields !== 'all' ? { ...matches, fields: 'all' as const } : [];
  });
}

export function nextLeads(findings: Findings): Lead[] {
  const [{ anchor, field, oneOfMany }, request, own] = [findings, requestOf(findings), ownStream(findings)];
  const lacksValue = field !== '' && withFieldIn(request, findings).length === 0;
  const joining = request.ids.filter(({ joins }) => joins).map(({ facts }) => facts);
  const isFound = joining.some(({ count, kind }) => count >= START_AND_END && kind !== 'short');
  const [isSettled, isNamed] = [isFound && !lacksValue, joining.some(({ kind }) => kind === 'request')];
  // A field that all of a process's lines have looks like a request's id until those lines are read.
  const mayNameProcess = request.ids.some(
    ({ matches: { id, entries } }) =>
      !isNamed && id.isWhole && entries.every((entry) => serviceOf(entry) === serviceOf(anchor)),
  );
  const ownLeads = (own && own.reachMs === undefined ? [] : ownStreamLead(findings)).filter(
    ({ stream }) => mayNameProcess || !(stream.name === 'source' ? isFound : isSettled),
  );
  const hasReadOwn = own !== undefined && ownLeads.length === 0;
  return [
    ...widerSearches(request, isSettled, lacksValue),
    ...longerReads(findings, isFound).filter(({ stream }) => hasReadOwn || stream !== own?.stream),
    ...ownLeads,
    ...(isSettled && oneOfMany
      ? []
      : [...furtherIds(findings, request, isNamed && !lacksValue), ...furtherThreads(findings, request)]),
    ...(hasReadOwn && (request.members.size === 1 || lacksValue) ? ownIds(findings, (kind) => kind === 'short') : []),
    ...(hasReadOwn && request.members.size === 1 ? workerLead(findings, request) : []),
  ];
}
