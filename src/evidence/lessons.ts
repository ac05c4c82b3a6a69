// What a sample shows about a key, and about the slot that it stands in.
import { distinctEntries, type Entry, entryKey } from '../entries/entry';
import { plainId } from '../entries/ids';
import { hasKey, type Key, keysOf } from '../entries/keys';
import { oncePer } from '../entries/memo';
import { carrierOf } from './hints';
import type { Holder } from './holders';
import { originOf } from './origin';

/** Some of the logs near the anchor, and never the anchor itself. */
export interface Sample {
  holders: Holder[];
  /** Entries of any kind. */
  near: Entry[];
}

/** Fewer keys than this in a slot show nothing about it. */
const MANY_GROUPS = 5;
const SOME_VALUES = 3;
/** The share of holders whose key leads to their value alone. */
const PURE = 0.95;
/** The share of keys that lead to one value, below which they are plainly used again and again. */
const MIXED = 0.6;
/** Chance agreements of a size or a count leave most entries with a value of their own. */
const MOSTLY_SHARED = 0.5;

/**
 * A slot `decides` the value, as a request id does, or is `reused` for several, as a session is. In between, it
 * `mostly` decides. With `few` keys to go by, none of them was reused; with `none`, there is nothing to go by.
 */
export type SlotKind = 'decides' | 'mostly' | 'reused' | 'few' | 'none';

function groupsIn<T>(slot: string, items: T[], entryOf: (item: T) => Entry): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const keys = keysOf(entryOf(item)).filter((key) => key.slot === slot);
    for (const name of new Set(
      keys.map((key) => (carrierOf(key) ? JSON.stringify([key.text, originOf(entryOf(item))]) : plainId(key.text))),
    )) {
      const group = groups.get(name) ?? [];
      group.push(item);
      groups.set(name, group);
    }
  }
  return [...groups.values()];
}

export class Lessons {
  private readonly everything: Entry[];
  private readonly kinds = new Map<string, SlotKind>();

  constructor(readonly sample: Sample) {
    this.everything = distinctEntries([...sample.near, ...sample.holders.map(({ entry }) => entry)]);
  }

  kindOf(slot: string): SlotKind {
    const kind = this.kinds.get(slot) ?? this.learn(slot);
    this.kinds.set(slot, kind);
    return kind;
  }

  private learn(slot: string): SlotKind {
    const groups = groupsIn(slot, this.sample.holders, ({ entry }) => entry);
    const pure = groups.filter((group) => group.every(({ valueId }) => valueId === group[0]?.valueId));
    const isPure = pure.flat().length >= PURE * groups.flat().length;
    if (pure.length < MIXED * groups.length) return 'reused';
    if (!isPure) return 'mostly';
    if (new Set(pure.map(([first]) => first?.valueId)).size < SOME_VALUES) return 'none';
    return pure.length >= MANY_GROUPS ? 'decides' : 'few';
  }

  /** Whether the entries that lack the field fall into many groups by this slot. */
  groupsEntries(slot: string): boolean {
    const holders = new Set(this.sample.holders.map(({ entry }) => entryKey(entry)));
    const near = new Set(this.sample.near.map(entryKey).filter((key) => !holders.has(key)));
    const groups = groupsIn(slot, this.everything, (entry) => entry);
    const nearIn = (some: Entry[][]): number => some.flat().filter((entry) => near.has(entryKey(entry))).length;
    return (
      groups.length >= MANY_GROUPS &&
      nearIn(groups.filter(({ length }) => length > 1)) >= MOSTLY_SHARED * nearIn(groups)
    );
  }

  /** Every sampled entry has it, so nothing tells it from a constant. */
  isConstant(key: Key): boolean {
    return this.everything.length > 0 && this.entriesWith(key).length === this.everything.length;
  }

  readonly entriesWith = oncePer((key: Key): Entry[] => this.everything.filter((entry) => hasKey(entry, key)));
}
