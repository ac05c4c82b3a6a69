import type { Direction, Entry } from './entry';
import { textOf } from './fields';
import { identifiersOf, looksLikeIdentifier, mentions, tellingTexts } from './identifiers';
import type { Json } from './json';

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
}

const TIER = { own: 0, mentioned: 1, rare: 2, hint: 3, around: 4, near: 5 };
/** An identifier this long is not shared by chance, nor drawn from a small catalogue. */
const LONG = 16;
/** A shorter one counts as strong only from this length, and only if it leads to one value. */
const FAIR = 8;
/** An identifier that leads to more values than this names something that many requests use. */
const FEW_VALUES = 8;
const FEW_VALUES_IF_SHORT = 2;
/** Among values that share an identifier, the nearest stands out only when the next is this many times further. */
const CLEAR_LEAD = 5;
const SIGHTINGS_READ = 400;

function firstOfEach(sightings: Sighting[]): Sighting[] {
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
    const isStrong = isLong ? isRare && leads : identifier.length >= FAIR && !second && !atLeast;
    return holders.map((sighting, position) => ({
      sighting,
      evidence: { kind: 'shared', identifier, others: holders.length - 1, atLeast: atLeast && holders.length > 1 },
      isStrong: isStrong && position === 0,
      tier: isRare ? (isLong || isStrong ? TIER.rare : TIER.hint) : TIER.near,
    }));
  });
}

function byPosition(inWindow: Sighting[]): Weighed[] {
  const seenOn = (side: Direction): Set<string> =>
    new Set(inWindow.filter((one) => one.side === side).map(({ key }) => key));
  const [older, newer] = [seenOn('older'), seenOn('newer')];
  return firstOfEach(inWindow).map((sighting) => {
    const kind = older.has(sighting.key) && newer.has(sighting.key) ? 'around' : 'near';
    return { sighting, evidence: { kind }, isStrong: false, tier: TIER[kind] };
  });
}

/** Each distinct value with its best evidence, best first. */
export function weighEvidence({ anchor, own, inWindow, elsewhere, exhausted }: Sightings): Weighed[] {
  const byDistance = (a: Sighting, b: Sighting): number => Math.abs(a.distance) - Math.abs(b.distance);
  const read = [...inWindow.slice(0, SIGHTINGS_READ), ...elsewhere].sort(byDistance);
  const shown = new Set(inWindow.map(({ key }) => key));
  const all: Weighed[] = [
    ...(own ? [{ sighting: own, evidence: { kind: 'own' } as const, isStrong: false, tier: TIER.own }] : []),
    ...(anchor && !own ? [...byMention(anchor, firstOfEach(read)), ...bySharing(anchor, read, exhausted)] : []),
    ...byPosition(inWindow),
  ]
    .filter(({ sighting, tier }) => tier < TIER.around || shown.has(sighting.key))
    .sort((a, b) => a.tier - b.tier || byDistance(a.sighting, b.sighting));
  const best = new Set(firstOfEach(all.map(({ sighting }) => sighting)));
  const values = all.filter(({ sighting }) => best.delete(sighting));
  // Two identifiers that each point firmly at another value cancel out.
  const isContested = all.some(
    ({ isStrong, tier, sighting }) => isStrong && tier === all[0]?.tier && sighting.key !== all[0].sighting.key,
  );
  return isContested ? values.map((value) => ({ ...value, isStrong: false })) : values;
}
