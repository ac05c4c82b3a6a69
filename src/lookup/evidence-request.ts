// What the evidence is asked, given the anchor and its rows. The tab and the worker both work it out.
import { chosenValue, isPresent } from '../entries/chosen-field';
import { DIRECTIONS, type Entry, type Sides, timesOf } from '../entries/entry';
import { mayHaveRequest } from '../evidence/gather';
import type { EvidenceRequest } from '../evidence/searches';
import { looksBusy } from '../neighbours/density';

/** All of it that is known before the anchor has been read. */
export type EvidenceWanted = Pick<EvidenceRequest, 'field' | 'keys' | 'scope' | 'further' | 'freshSince'> & {
  oneOfMany?: boolean;
};

const ROWS_WEIGHED = 50;

/** Undefined where there is nothing to look for. */
export function evidenceRequestFor(
  { oneOfMany, ...wanted }: EvidenceWanted,
  centre: EvidenceRequest['centre'],
  { anchor, ...sides }: Sides<{ entries: Entry[] }> & { anchor?: Entry },
): EvidenceRequest | undefined {
  const { field, keys } = wanted;
  const needsValue = field !== '' && !(anchor && isPresent(chosenValue(anchor, field)));
  if (!needsValue && ((oneOfMany && field) || !anchor || !mayHaveRequest(anchor, keys))) return undefined;
  const times = DIRECTIONS.flatMap((side) => timesOf(sides[side].entries.slice(0, ROWS_WEIGHED)));
  return { ...wanted, centre, anchor, mayBeBusy: oneOfMany || looksBusy(times) };
}
