// Turns findings into the chosen field's values, best first, each with its verdict and reason.

import { textOf } from '../entries/fields';
import type { Key } from '../entries/keys';
import { type Findings, firstOfEachValue, type Holder, type KeyMatches } from './findings';
import { streamOf } from './hints';
import type { Lessons } from './learning';
import { isRare, leavesDoubt, strengthOf } from './linking';
import { aboutAsNear, valuesInFlight } from './nearness';

export type Verdict = 'own' | 'linked' | 'likely' | 'nearest';

export type Reason =
  | { kind: 'own' }
  /** Its entry shares a key with the anchor, as do the entries of `others` more values. */
  | { kind: 'key'; key: Key; via?: Key; others: number }
  /** The value itself stands in the anchor. */
  | { kind: 'mentioned' }
  | { kind: 'stream'; name: string; key: Key }
  /** It was logged both before and after the anchor. */
  | { kind: 'around' }
  | { kind: 'near' };

export interface Candidate extends Holder {
  verdict: Verdict;
  reason: Reason;
  /** How many values have as good a claim, itself included. Set on the first, when that is more than one. */
  tossUp?: number;
}

/** Values that only time speaks for are listed up to this many. */
const NEAREST_LISTED = 5;

function withTossUp([first, ...rest]: Candidate[], among: number): Candidate[] {
  return first ? [among > 1 ? { ...first, tossUp: among } : first, ...rest] : [];
}

function byKey({ key, via, holders }: KeyMatches, verdict: Verdict): Candidate[] {
  const values = firstOfEachValue(holders);
  const reason: Reason = { kind: 'key', key, via, others: values.length - 1 };
  return withTossUp(
    values.map((holder) => ({ ...holder, verdict, reason })),
    aboutAsNear(values),
  );
}

function byLinks(links: KeyMatches[], isInDoubt: boolean): Candidate[] {
  const direct = links.filter(({ via }) => !via);
  const values = firstOfEachValue((direct.length > 0 ? direct : links).flatMap((matches) => byKey(matches, 'linked')));
  // Keys that each point firmly at another value cancel out.
  return values.length === 1 && !isInDoubt
    ? values
    : withTossUp(
        values.map((value) => ({ ...value, verdict: 'likely' })),
        values.length,
      );
}

function byMention(matches: KeyMatches[]): Candidate[] {
  const named = matches.flatMap(({ key, holders }) => holders.filter(({ value }) => textOf(value) === key.text));
  const values = firstOfEachValue(named.sort((a, b) => Math.abs(a.distance) - Math.abs(b.distance)));
  return withTossUp(
    values.map((holder) => ({ ...holder, verdict: 'likely', reason: { kind: 'mentioned' } })),
    values.length,
  );
}

function byStream({ stream }: Findings, lessons: Lessons): Candidate[] {
  const holder = stream?.holders.find(({ side }) => side === 'older') ?? stream?.holders[0];
  const keys = stream?.keys.toSorted((a, b) => lessons.shareWith(a) - lessons.shareWith(b)) ?? [];
  const [name] = keys.map((key) => streamOf(key)?.name);
  if (!holder || !name || !keys[0]) return [];
  // One process that logs everything may be serving many requests at once.
  return [
    {
      ...holder,
      verdict: lessons.shareWith(keys[0]) < 1 ? 'likely' : 'nearest',
      reason: { kind: 'stream', name, key: keys[0] },
    },
  ];
}

function byNearness({ holders }: Findings['sample']): Candidate[] {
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

/** A second step proves no more than its first. */
function canBridge(via: Key | undefined, { matches }: Findings, lessons: Lessons): boolean {
  return !via || matches.some((first) => first.key === via && via.form === 'random' && isRare(first, lessons));
}

export function linksIn(findings: Findings, lessons: Lessons): KeyMatches[] {
  const { anchor, matches } = findings;
  return matches.filter(
    (each) => anchor && strengthOf(each, anchor, lessons) === 'links' && canBridge(each.via, findings, lessons),
  );
}

export function rankCandidates(findings: Findings, lessons: Lessons): Candidate[] {
  const { anchor, sample, matches } = findings;
  if (!anchor) return byNearness(sample);
  const links = linksIn(findings, lessons);
  const valuesOf = ({ holders }: KeyMatches): number => firstOfEachValue(holders).length;
  const narrowing = matches
    .filter((each) => !links.includes(each) && strengthOf(each, anchor, lessons) !== 'nothing')
    .sort((a, b) => Number(Boolean(a.via)) - Number(Boolean(b.via)) || valuesOf(a) - valuesOf(b));
  const narrowedBy = (isRandom: boolean): Candidate[] =>
    narrowing.filter(({ key }) => (key.form === 'random') === isRandom).flatMap((each) => byKey(each, 'likely'));
  const [inStream, narrowed] = [byStream(findings, lessons), narrowedBy(true)];
  // Of the few values that a key leaves, the stream tells which.
  const agreed = inStream.filter(
    ({ verdict, valueId }) =>
      verdict === 'likely' &&
      narrowed.some((each) => each.valueId === valueId && each.reason.kind === 'key' && each.reason.others > 0),
  );
  return firstOfEachValue([
    ...byLinks(
      links,
      matches.some((each) => !each.via && leavesDoubt(each, anchor, lessons)),
    ),
    ...byMention(narrowing.filter(({ via }) => !via)),
    ...agreed,
    ...narrowed,
    ...inStream.filter(({ verdict }) => verdict === 'likely'),
    ...narrowedBy(false),
    ...inStream,
    ...byNearness(sample),
  ]).map((candidate, rank) => (rank === 0 ? candidate : { ...candidate, tossUp: undefined }));
}
