// What nearby entries show about an id: for example, whether each order number there goes with one user.

import { type CorrelationId, hasId, idsIn } from '../entries/correlation-ids';
import { distinctEntries, type Entry, entryKey } from '../entries/entry';
import { plainId } from '../entries/id-spellings';
import { oncePer } from '../entries/memo';
import { processFieldsOf } from './streams';
import type { EntryWithField } from './with-field';

/** Some of the logs near the anchor, and never the anchor itself. */
export interface Sample {
  withField: EntryWithField[];
  /** Any entries, with the chosen field or without it. */
  near: Entry[];
}

export const NO_SAMPLE: Sample = { withField: [], near: [] };

/** Fewer ids than this in a position show nothing about it. */
const MANY_GROUPS = 5;
const SOME_VALUES = 3;
/** An id predicts the value if this share of the entries have an id that goes with no other value. */
const PURE = 0.95;
/** If fewer ids than this share go with a single value, they are plainly reused. */
const MIXED = 0.6;
/** This share of entries must have an id in common with another. Sizes and counts agree less often than that. */
const MOSTLY_SHARED = 0.5;

/**
 * Worst first. Ids in a position are `reused` for several values, as a session is, or `mostly` go with one, or that
 * position `decides` the value. With `few` ids to go by, none was reused; with `none`, there is nothing to go by.
 */
export const PREDICTIONS = ['reused', 'mostly', 'decides', 'few', 'none'] as const;
export type Prediction = (typeof PREDICTIONS)[number];

/** The items, by the id that each has where `like` stands. */
function groupsIn<T>(like: CorrelationId, items: T[], entryOf: (item: T) => Entry): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const entry = entryOf(item);
    const place = like.sourceFields ? JSON.stringify(processFieldsOf(entry)) : '';
    const ids = idsIn(entry).filter(({ position }) => position === like.position);
    for (const name of new Set(ids.map(({ text }) => plainId(text) + place)))
      groups.get(name)?.push(item) ?? groups.set(name, [item]);
  }
  return [...groups.values()];
}

export class SampleStats {
  private readonly everything: Entry[];

  constructor(private readonly sample: Sample) {
    this.everything = distinctEntries([...sample.near, ...sample.withField.map(({ entry }) => entry)]);
  }

  with({ withField, near }: Sample): SampleStats {
    const all = new Map([...this.sample.withField, ...withField].map((found) => [entryKey(found.entry), found]));
    return new SampleStats({ withField: [...all.values()], near: [...this.sample.near, ...near] });
  }

  /** How well the ids that stand where this one does predict the value. */
  predictionFor(id: CorrelationId): Prediction {
    const groups = groupsIn(id, this.sample.withField, ({ entry }) => entry);
    const pure = groups.filter((group) => group.every(({ valueId }) => valueId === group[0]?.valueId));
    if (pure.length < MIXED * groups.length) return 'reused';
    if (pure.flat().length < PURE * groups.flat().length) return 'mostly';
    if (new Set(pure.map(([first]) => first?.valueId)).size < SOME_VALUES) return 'none';
    return pure.length >= MANY_GROUPS ? 'decides' : 'few';
  }

  /** Whether the entries that lack the field fall into many groups by the ids that stand where this one does. */
  groupsEntries(id: CorrelationId): boolean {
    const withField = new Set(this.sample.withField.map(({ entry }) => entryKey(entry)));
    const near = new Set(this.sample.near.map(entryKey).filter((key) => !withField.has(key)));
    const groups = groupsIn(id, this.everything, (entry) => entry);
    const nearIn = (some: Entry[][]): number => some.flat().filter((entry) => near.has(entryKey(entry))).length;
    return (
      groups.length >= MANY_GROUPS &&
      nearIn(groups.filter(({ length }) => length > 1)) >= MOSTLY_SHARED * nearIn(groups)
    );
  }

  /** Every sampled entry has it, so nothing tells it from a constant. */
  isConstant(id: CorrelationId): boolean {
    return this.everything.length > 0 && this.entriesWith(id).length === this.everything.length;
  }

  readonly entriesWith = oncePer((id: CorrelationId): Entry[] => this.everything.filter((entry) => hasId(entry, id)));
}
