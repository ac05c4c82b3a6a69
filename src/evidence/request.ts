// Puts the anchor's request together from what its keys and streams have found.

import { type Entry, entryKey } from '../entries/entry';
import { distinctKeys, type Key, keyId } from '../entries/keys';
import { oncePer } from '../entries/memo';
import { type Cut, cutOf, type StreamLines } from './bounds';
import type { KeyChoices } from './key-choices';
import {
  candidatesOf,
  hasRival,
  isVaried,
  type KeyMatches,
  narrowerThan,
  type Standing,
  standingOf,
  staysTogether,
} from './keys';
import type { Lessons } from './lessons';
import { isOnStream, type Stream } from './origin';

/** One way from an entry to others. */
export type Step = KeyMatches | StreamLines;

export interface Findings {
  anchor: Entry;
  choices: KeyChoices;
  /** In the order of their searches, so each starts from the anchor or from an entry of an earlier one. */
  steps: Step[];
}

export interface Member {
  entry: Entry;
  /** From the anchor to it. */
  path: Step[];
}

export interface Request {
  /** By their keys, with the anchor. */
  members: Map<string, Member>;
  /** Those that join it. */
  steps: Step[];
  /** What the anchor's own stream says, where it gave no bounds. */
  doubt?: { kind: NonNullable<Cut['doubt']>; stream: Stream['name'] };
}

export const isKeyStep = (step: Step): step is KeyMatches => 'key' in step;
export const isStreamStep = (step: Step): step is StreamLines => 'stream' in step;

export function ownStream({ anchor, steps }: Pick<Findings, 'anchor' | 'steps'>): StreamLines | undefined {
  return steps.filter(isStreamStep).find(({ from, isForTrace }) => from === anchor && !isForTrace);
}

/** Bounds that hold two requests' ids are no bounds. */
function soundCut(lines: StreamLines, keys: KeyMatches[]): Cut {
  const cut = cutOf(lines);
  const named = cut.entries.flatMap((entry) =>
    candidatesOf(entry).filter((key) => standingOf(key, entry) === 'request'),
  );
  const own = keys.filter((each) => each.from === lines.from && each.key.form === 'random' && staysTogether(each));
  const isMixed = distinctKeys([...named, ...own.map(({ key }) => key)]).some((key) =>
    cut.entries.some((entry) => hasRival(entry, key)),
  );
  return isMixed && !cut.doubt ? { ...cutOf({ ...lines, isForTrace: true }), doubt: 'unbounded' } : cut;
}

/** The keys that name this request, and not something that lasts longer. Of those, only the best standing counts. */
function requestKeys(keys: KeyMatches[], cuts: Map<StreamLines, Cut>): KeyMatches[] {
  const bounded = [...cuts].filter(([, cut]) => !cut.doubt);
  const overruns = (entry: Entry): boolean =>
    bounded.some(
      ([{ stream }, cut]) => isOnStream(entry, stream) && !cut.entries.some((own) => entryKey(own) === entryKey(entry)),
    );
  const fitting = keys.filter((each) => {
    if (!staysTogether(each)) return false;
    const narrower = narrowerThan(each, keys);
    const isAnothers = (entry: Entry): boolean => overruns(entry) || narrower.some((key) => hasRival(entry, key));
    return standingOf(each.key, each.from) === 'request' || !each.entries.some(isAnothers);
  });
  const withStanding = (...wanted: Standing[]): KeyMatches[] =>
    fitting.filter(({ key, from }) => wanted.includes(standingOf(key, from)));
  const tiers =
    bounded.length > 0
      ? [withStanding('id').filter(isVaried)]
      : [withStanding('id', 'connection'), withStanding('short')];
  return [withStanding('request'), ...tiers].find(({ length }) => length > 0) ?? [];
}

export const requestOf = oncePer(({ anchor, choices, steps }: Findings): Request => {
  const keys = steps.filter(isKeyStep);
  const cuts = new Map(steps.filter(isStreamStep).map((lines) => [lines, soundCut(lines, keys)]));
  const isPicked = ({ key }: KeyMatches): boolean => choices.added.some((added) => keyId(added) === keyId(key));
  const requestKeysOf = oncePer((entry: Entry) =>
    requestKeys(
      keys.filter(({ from }) => from === entry),
      cuts,
    ),
  );
  const members = new Map<string, Member>([[entryKey(anchor), { entry: anchor, path: [] }]]);
  const used: Step[] = [];
  for (const step of steps) {
    const start = members.get(entryKey(step.from));
    if (!start) continue;
    if (isKeyStep(step) && !isPicked(step) && !requestKeysOf(step.from).includes(step)) continue;
    const entries = isKeyStep(step) ? step.entries : (cuts.get(step)?.entries ?? []);
    const added = entries.filter((entry) => !members.has(entryKey(entry)));
    for (const entry of added) members.set(entryKey(entry), { entry, path: [...start.path, step] });
    // A later step is worth naming only if it brings in more entries.
    if (added.length > 0 || (isKeyStep(step) && step.from === anchor)) used.push(step);
  }
  const own = ownStream({ anchor, steps });
  const kind = own && cuts.get(own)?.doubt;
  return { members, steps: used, doubt: own && kind && { kind, stream: own.stream.name } };
});

export function keysIn(steps: Step[]): Key[] {
  return steps.filter(isKeyStep).map(({ key }) => key);
}

/** Drops a key that every sampled entry has, and marks one whose search missed a sampled entry of its range. */
export function checkedBy(lessons: Lessons, findings: Findings, [from, to]: [number, number]): Findings {
  const steps = findings.steps.flatMap((step): Step[] => {
    if (!isKeyStep(step)) return [step];
    if (lessons.isConstant(step.key)) return [];
    const known = new Set([step.from, ...step.entries].map(entryKey));
    const missed = lessons
      .entriesWith(step.key)
      .some((entry) => entry.ms >= from && entry.ms <= to && !known.has(entryKey(entry)));
    return [step.seenAll && missed ? { ...step, key: { ...step.key, isUnindexed: true }, seenAll: false } : step];
  });
  const isUnchanged = findings.steps.every((step, at) => step === steps[at]);
  return isUnchanged ? findings : { ...findings, steps };
}
