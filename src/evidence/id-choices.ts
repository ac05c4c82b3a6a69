// The user's own changes to the ids of one anchor.

import type { CorrelationId } from '../entries/correlation-ids';

export interface IdChoices {
  off: CorrelationId[];
  added: CorrelationId[];
}

export const NO_ID_CHOICES: IdChoices = { off: [], added: [] };

/** By its text, since a field and a message may both hold it. */
export function isOff(id: CorrelationId, { off }: IdChoices): boolean {
  return off.some(({ text }) => text === id.text);
}

/** Switching on an id that was not found by itself adds it. */
export function withIdSwitched({ off, added }: IdChoices, id: CorrelationId, isOn: boolean): IdChoices {
  const without = (ids: CorrelationId[]): CorrelationId[] => ids.filter(({ text }) => text !== id.text);
  const wasOff = without(off).length < off.length;
  const isAdded = without(added).length < added.length;
  return isOn
    ? { off: without(off), added: wasOff ? added : [...without(added), id] }
    : { off: isAdded ? off : [...off, id], added: without(added) };
}
