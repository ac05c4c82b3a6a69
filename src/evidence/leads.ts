// Which keys and streams are still worth a search, given the request so far.

import type { Entry } from '../entries/entry';
import { distinctKeys, hasKey, type Key, keyId } from '../entries/keys';
import { namesSpan } from './hints';
import { isOff } from './key-choices';
import { candidatesOf, type Standing, standingOf } from './keys';
import type { Lessons } from './lessons';
import { isOnStream, type Stream, sourceOf, streamOf } from './origin';
import { type Findings, isKeyStep, isStreamStep, keysIn, ownStream, type Request } from './request';
import { isTraceLine, mayHaveTrace } from './traces';

export type Lead = { from: Entry } & ({ key: Key } | { stream: Stream; isForTrace?: boolean });

const OWN_KEYS = 6;
const FURTHER = 2;
/** An entry with more ids than this lists them, and joins none to another. */
const IDS_IN_A_BRIDGE = 6;
/** An id on more entries than this is the kind that every line of a request carries. */
export const START_AND_END = 3;

function ownKeys({ anchor, choices, steps }: Findings, wanted: (key: Key, standing: Standing) => boolean): Lead[] {
  const tried = new Set(keysIn(steps).map(keyId));
  const found = candidatesOf(anchor).filter((key) => !isOff(key, choices) && wanted(key, standingOf(key, anchor)));
  return distinctKeys([...choices.added, ...found.slice(0, OWN_KEYS)])
    .filter((key) => !tried.has(keyId(key)))
    .map((key) => ({ key, from: anchor }));
}

/** A long id mostly makes the stream needless, and a thread the short ids, so each waits for the other's result. */
export function firstLeads(findings: Findings): Lead[] {
  const { anchor: from, choices } = findings;
  const [stream, source] = [streamOf(from, choices), sourceOf(from)];
  const isThreaded = stream !== undefined && stream.name !== 'source';
  const keys = ownKeys(findings, (_, standing) => standing !== 'number' && (standing !== 'short' || !isThreaded));
  const hasId = keys.some((lead) => 'key' in lead && ['request', 'id'].includes(standingOf(lead.key, from)));
  const readsStream = stream !== undefined && !hasId;
  const readsTrace = source !== undefined && mayHaveTrace(from) && (isThreaded || !readsStream);
  return [
    ...keys,
    ...(readsTrace ? [{ stream: source, from, isForTrace: true }] : []),
    ...(readsStream ? [{ stream, from }] : []),
  ];
}

/** One step further: the ids that other entries of the request have, and the anchor lacks. */
function furtherKeys({ anchor, choices, steps }: Findings, request: Request, onlyRequestIds: boolean): Lead[] {
  if (steps.some((step) => isKeyStep(step) && step.from !== anchor)) return [];
  const leads = [...request.members.values()].flatMap(({ entry: from, path }) => {
    const ids = candidatesOf(from).filter((key) => key.form === 'random' && !namesSpan(key));
    const isOnConnection = path.some((step) => isKeyStep(step) && standingOf(step.key, step.from) === 'connection');
    if (from === anchor || isOnConnection || ids.length > IDS_IN_A_BRIDGE) return [];
    return ids.filter((key) => !hasKey(anchor, key) && !isOff(key, choices)).map((key) => ({ key, from }));
  });
  const named = leads.filter(({ key, from }) => standingOf(key, from) === 'request');
  const best = onlyRequestIds ? named : [...named, ...leads];
  return distinctKeys(best.map(({ key }) => key))
    .slice(0, FURTHER)
    .flatMap((key) => best.find((lead) => lead.key === key) ?? []);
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
  const isNamed = request.steps.some((step) => isKeyStep(step) && standingOf(step.key, step.from) === 'request');
  const needsShortIds = ownStream(findings) !== undefined && (request.members.size === 1 || lacksValue);
  return [
    ...(needsShortIds ? ownKeys(findings, (_, standing) => standing === 'short') : []),
    ...furtherKeys(findings, request, isNamed && !lacksValue),
    // An id that nothing calls a request's may be a customer's, which its thread would show.
    ...furtherStreams(findings, request, lacksValue || !isNamed),
  ];
}

/** Any number may be the request's, but only the holders can show that. */
export function numberLeads(findings: Findings, lessons: Lessons): Lead[] {
  return ownKeys(findings, (key) => lessons.kindOf(key.slot) === 'decides' && lessons.groupsEntries(key.slot));
}
