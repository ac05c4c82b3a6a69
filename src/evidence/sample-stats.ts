// What nearby entries show about an id: for example, whether each order number there goes with one user.

import { type CorrelationId, hasId, idsIn } from '../entries/correlation-ids';
import { distinctEntries, type Entry, entryKey } from '../entries/entry';
import { plainId } from '../entries/id-spellings';
import { oncePer } from '../entries/memo';
import { carrierOf } from './hints';
import { sourceFieldsOf } from './streams';
import type { EntryWithField } from './with-field';

/** Some of the logs near the anchor, and never the anchor itself. */
export interface Sample {
  withField: EntryWithField[];
  /** Any entries, with the chosen field or without it. */
  near: Entry[];
}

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
 * A position `decides` the value, as a request id does, or is `reused` for several, as a session is. In between, it
 * `mostly` decides. With `few` ids to go by, none of them was reused; with `none`, there is nothing to go by.
 */
export type Prediction = 'decides' | 'mostly' | 'reused' | 'few' | 'none';

function groupsIn<T>(position: string, items: T[], entryOf: (item: T) => Entry): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const ids = idsIn(entryOf(item)).filter((id) => id.position === position);
    for (const name of new Set(
      ids.map((id) => (carrierOf(id) ? JSON.stringify([id.text, sourceFieldsOf(entryOf(item))]) : plainId(id.text))),
    )) {
      const group = groups.get(name) ?? [];
      group.push(item);
      groups.set(name, group);
    }
  }
  return [...groups.values()];
}

export class SampleStats {
  private readonly everything: Entry[];
  private readonly predictions = new Map<string, Prediction>();

  constructor(readonly sample: Sample) {
    this.everything = distinctEntries([...sample.near, ...sample.withField.map(({ entry }) => entry)]);
  }

  predictionAt(position: string): Prediction {
    const prediction = this.predictions.get(position) ?? this.learn(position);
    this.predictions.set(position, prediction);
    return prediction;
  }

  private learn(position: string): Prediction {
    const groups = groupsIn(position, this.sample.withField, ({ entry }) => entry);
    const pure = groups.filter((group) => group.every(({ valueId }) => valueId === group[0]?.valueId));
    const isPure = pure.flat().length >= PURE * groups.flat().length;
    if (pure.length < MIXED * groups.length) return 'reused';
    if (!isPure) return 'mostly';
    if (new Set(pure.map(([first]) => first?.valueId)).size < SOME_VALUES) return 'none';
    return pure.length >= MANY_GROUPS ? 'decides' : 'few';
  }

  /** Whether the entries that lack the field fall into many groups by this position. */
  groupsEntries(position: string): boolean {
    const withField = new Set(this.sample.withField.map(({ entry }) => entryKey(entry)));
    const near = new Set(this.sample.near.map(entryKey).filter((id) => !withField.has(id)));
    const groups = groupsIn(position, this.everything, (entry) => entry);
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
