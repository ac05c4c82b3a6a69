// Puts the anchor's request together from what its ids and streams have found.

import { type CorrelationId, distinctIds, identityOf } from '../entries/correlation-ids';
import { type Entry, entryKey } from '../entries/entry';
import { oncePer } from '../entries/memo';
import { type Cut, cutOf, type StreamLines } from './bounds';
import type { IdChoices } from './id-choices';
import {
  candidatesOf,
  hasRival,
  type IdMatches,
  type IdType,
  idTypeOf,
  isVaried,
  narrowerThan,
  staysTogether,
} from './id-matches';
import type { SampleStats } from './sample-stats';
import { isOnStream, type Stream } from './streams';

/** One way from an entry to others. */
export type Step = IdMatches | StreamLines;

export interface Findings {
  anchor: Entry;
  choices: IdChoices;
  /** In the order of their searches, so each starts from the anchor or from an entry of an earlier one. */
  steps: Step[];
}

export interface Member {
  entry: Entry;
  /** From the anchor to it. */
  path: Step[];
}

export interface Request {
  /** By `entryKey`, with the anchor. */
  members: Map<string, Member>;
  /** The steps that brought entries into it. */
  steps: Step[];
  /** What the anchor's own stream says, where it gave no bounds. */
  doubt?: { kind: NonNullable<Cut['doubt']>; stream: Stream['name'] };
}

export const isIdStep = (step: Step): step is IdMatches => 'id' in step;
export const isStreamStep = (step: Step): step is StreamLines => 'stream' in step;

export function ownStream({ anchor, steps }: Pick<Findings, 'anchor' | 'steps'>): StreamLines | undefined {
  return steps.filter(isStreamStep).find(({ from, isForTrace }) => from === anchor && !isForTrace);
}

/** If the lines between a thread's bounds carry two different request ids, those bounds are wrong. */
function soundCut(lines: StreamLines, ids: IdMatches[]): Cut {
  const cut = cutOf(lines);
  const named = cut.entries.flatMap((entry) => candidatesOf(entry).filter((id) => idTypeOf(id, entry) === 'request'));
  const own = ids.filter((each) => each.from === lines.from && each.id.form === 'random' && staysTogether(each));
  const isMixed = distinctIds([...named, ...own.map(({ id }) => id)]).some((id) =>
    cut.entries.some((entry) => hasRival(entry, id)),
  );
  return isMixed && !cut.doubt ? { ...cutOf({ ...lines, isForTrace: true }), doubt: 'unbounded' } : cut;
}

/** The ids that name this request, and not something that lasts longer. Only those of the best type count. */
function requestIds(ids: IdMatches[], cuts: Map<StreamLines, Cut>): IdMatches[] {
  const bounded = [...cuts].filter(([, cut]) => !cut.doubt);
  const overruns = (entry: Entry): boolean =>
    bounded.some(
      ([{ stream }, cut]) => isOnStream(entry, stream) && !cut.entries.some((own) => entryKey(own) === entryKey(entry)),
    );
  const fitting = ids.filter((each) => {
    if (!staysTogether(each)) return false;
    const narrower = narrowerThan(each, ids);
    const isAnothers = (entry: Entry): boolean => overruns(entry) || narrower.some((id) => hasRival(entry, id));
    return idTypeOf(each.id, each.from) === 'request' || !each.entries.some(isAnothers);
  });
  const ofType = (...wanted: IdType[]): IdMatches[] =>
    fitting.filter(({ id, from }) => wanted.includes(idTypeOf(id, from)));
  const tiers = bounded.length > 0 ? [ofType('id').filter(isVaried)] : [ofType('id', 'connection'), ofType('short')];
  return [ofType('request'), ...tiers].find(({ length }) => length > 0) ?? [];
}

export const requestOf = oncePer(({ anchor, choices, steps }: Findings): Request => {
  const ids = steps.filter(isIdStep);
  const cuts = new Map(steps.filter(isStreamStep).map((lines) => [lines, soundCut(lines, ids)]));
  const isPicked = ({ id }: IdMatches): boolean => choices.added.some((added) => identityOf(added) === identityOf(id));
  const requestIdsOf = oncePer((entry: Entry) =>
    requestIds(
      ids.filter(({ from }) => from === entry),
      cuts,
    ),
  );
  const members = new Map<string, Member>([[entryKey(anchor), { entry: anchor, path: [] }]]);
  const used: Step[] = [];
  for (const step of steps) {
    const start = members.get(entryKey(step.from));
    if (!start) continue;
    if (isIdStep(step) && !isPicked(step) && !requestIdsOf(step.from).includes(step)) continue;
    const entries = isIdStep(step) ? step.entries : (cuts.get(step)?.entries ?? []);
    const added = entries.filter((entry) => !members.has(entryKey(entry)));
    for (const entry of added) members.set(entryKey(entry), { entry, path: [...start.path, step] });
    // A later step is worth naming only if it brings in more entries.
    if (added.length > 0 || (isIdStep(step) && step.from === anchor)) used.push(step);
  }
  const own = ownStream({ anchor, steps });
  const kind = own && cuts.get(own)?.doubt;
  return { members, steps: used, doubt: own && kind && { kind, stream: own.stream.name } };
});

export function idsFollowed(steps: Step[]): CorrelationId[] {
  return steps.filter(isIdStep).map(({ id }) => id);
}

/** Drops an id that every sampled entry has, and marks one whose search missed a sampled entry of its range. */
export function checkedBy(stats: SampleStats, findings: Findings, [from, to]: [number, number]): Findings {
  const steps = findings.steps.flatMap((step): Step[] => {
    if (!isIdStep(step)) return [step];
    if (stats.isConstant(step.id)) return [];
    const known = new Set([step.from, ...step.entries].map(entryKey));
    const missed = stats
      .entriesWith(step.id)
      .some((entry) => entry.ms >= from && entry.ms <= to && !known.has(entryKey(entry)));
    return [step.seenAll && missed ? { ...step, id: { ...step.id, isUnindexed: true }, seenAll: false } : step];
  });
  const isUnchanged = findings.steps.every((step, at) => step === steps[at]);
  return isUnchanged ? findings : { ...findings, steps };
}
