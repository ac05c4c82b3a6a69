import type { Direction, Entry } from '../entries/entry';
import { textOf } from '../entries/fields';
import type { Json } from '../entries/json';
import { MINUTE, NANOS_PER_MS } from '../entries/time';
import type { Extent } from './extents';
import { identifiersOf, looksLikeIdentifier, mentions, tellingTexts } from './identifiers';

/** A value as one entry holds it. */
export interface Sighting {
  key: string;
  value: Json;
  entry: Entry;
  /** Nanoseconds from the centre; negative when older. */
  distance: number;
  side: Direction;
}

export type Evidence =
  | { kind: 'own' }
  /** The value itself stands in the anchor. */
  | { kind: 'mentioned'; field: string }
  /** Its entry and the anchor hold the same identifier, as do the entries of `others` more values. */
  | { kind: 'shared'; identifier: string; others: number; atLeast: boolean }
  /** It was logged both before and after the anchor. */
  | { kind: 'around' }
  /** It was logged several times, all on one side. */
  | { kind: 'aside' }
  | { kind: 'near' };

export interface Weighed {
  sighting: Sighting;
  evidence: Evidence;
  isStrong: boolean;
  /** Lower ranks first; distance decides within a tier. */
  tier: number;
}

interface Sightings {
  anchor?: Entry;
  own?: Sighting;
  /** Nearest first, as is `elsewhere`. */
  inWindow: Sighting[];
  elsewhere: Sighting[];
  exhausted: string[];
  extents?: Map<string, Extent>;
}

const TIER = { own: 0, mentioned: 1, rare: 2, hint: 3, near: 4, aside: 5 };
/** An identifier this long is not shared by chance, nor drawn from a small catalogue. */
const LONG = 16;
/** A shorter one counts as strong only from this length, and only if it leads to one value that is this near. */
const FAIR = 8;
const NEAR_ENOUGH = MINUTE * NANOS_PER_MS;
/** An identifier that leads to more values than this names something that many requests use. */
const FEW_VALUES = 8;
const FEW_VALUES_IF_SHORT = 2;
/** Among values that share an identifier, the nearest stands out only when the next is this many times further. */
const CLEAR_LEAD = 5;
const SIGHTINGS_READ = 400;

export function firstOfEach(sightings: Sighting[]): Sighting[] {
  const seen = new Set<string>();
  return sightings.filter(({ key }) => !seen.has(key) && seen.add(key));
}

function byMention(anchor: Entry, values: Sighting[]): Weighed[] {
  const texts = tellingTexts(anchor);
  const found = values.flatMap((sighting) => {
    const word = textOf(sighting.value);
    const field = word.length >= 3 ? texts.find(([, text]) => mentions(text, word))?.[0] : undefined;
    return field === undefined ? [] : [{ sighting, word, field }];
  });
  return found.map(({ sighting, word, field }) => ({
    sighting,
    evidence: { kind: 'mentioned', field },
    isStrong: found.length === 1 && word.length >= FAIR && looksLikeIdentifier(word),
    tier: looksLikeIdentifier(word) ? TIER.mentioned : TIER.hint,
  }));
}

function bySharing(anchor: Entry, sightings: Sighting[], exhausted: string[]): Weighed[] {
  const identifiers = identifiersOf(anchor);
  if (identifiers.length === 0) return [];
  const texts = sightings.map(({ entry }) => tellingTexts(entry));
  return identifiers.flatMap(({ text: identifier }) => {
    const holders = firstOfEach(sightings.filter((_, at) => texts[at]?.some(([, text]) => mentions(text, identifier))));
    const [first, second] = holders;
    const isLong = identifier.length >= LONG;
    const atLeast = !exhausted.includes(identifier);
    // One value on every page, full or not, is as clear as it gets.
    const isRare =
      holders.length === 1 || (holders.length <= (isLong ? FEW_VALUES : FEW_VALUES_IF_SHORT) && (isLong || !atLeast));
    const leads = !second || Math.abs(second.distance) > CLEAR_LEAD * Math.abs(first?.distance ?? 0);
    const isOnlyAndNear = !second && !atLeast && Math.abs(first?.distance ?? 0) <= NEAR_ENOUGH;
    const isStrong = isLong ? isRare && leads : identifier.length >= FAIR && isOnlyAndNear;
    return holders.map((sighting, position) => ({
      sighting,
      evidence: { kind: 'shared', identifier, others: holders.length - 1, atLeast: atLeast && holders.length > 1 },
      isStrong: isStrong && position === 0,
      tier: isRare ? (isLong || isStrong ? TIER.rare : TIER.hint) : TIER.near,
    }));
  });
}

function byPosition(inWindow: Sighting[], extents: Sightings['extents']): Weighed[] {
  const values = firstOfEach(inWindow);
  const isAnyAround = values.some(({ key }) => extents?.get(key) === 'both sides');
  return values.map((sighting) => {
    const extent = extents?.get(sighting.key);
    const kind = extent === 'both sides' ? 'around' : extent === 'one side' && isAnyAround ? 'aside' : 'near';
    return { sighting, evidence: { kind }, isStrong: false, tier: kind === 'aside' ? TIER.aside : TIER.near };
  });
}

/** Each distinct value with its best evidence, best first. */
export function weighEvidence({ anchor, own, inWindow, elsewhere, exhausted, extents }: Sightings): Weighed[] {
  const byDistance = (a: Sighting, b: Sighting): number => Math.abs(a.distance) - Math.abs(b.distance);
  const read = [...inWindow.slice(0, SIGHTINGS_READ), ...elsewhere].sort(byDistance);
  const shared = anchor && !own ? [...byMention(anchor, firstOfEach(read)), ...bySharing(anchor, read, exhausted)] : [];
  // A common identifier is a fact worth stating, but it lifts no value and brings none in from outside.
  const common = new Map(
    shared.filter(({ tier }) => tier === TIER.near).map(({ sighting, evidence }) => [sighting.key, evidence]),
  );
  const all: Weighed[] = [
    ...(own ? [{ sighting: own, evidence: { kind: 'own' } as const, isStrong: false, tier: TIER.own }] : []),
    ...shared.filter(({ tier }) => tier < TIER.near),
    ...byPosition(inWindow, extents).map((each) => ({
      ...each,
      evidence: common.get(each.sighting.key) ?? each.evidence,
    })),
  ].sort((a, b) => a.tier - b.tier || byDistance(a.sighting, b.sighting));
  const best = new Set(firstOfEach(all.map(({ sighting }) => sighting)));
  const values = all.filter(({ sighting }) => best.delete(sighting));
  // Two identifiers that each point firmly at another value cancel out.
  const isContested = all.some(
    ({ isStrong, tier, sighting }) => isStrong && tier === all[0]?.tier && sighting.key !== all[0].sighting.key,
  );
  return isContested ? values.map((value) => ({ ...value, isStrong: false })) : values;
}
