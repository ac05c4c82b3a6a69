// The user's own changes to the keys of one anchor.

import type { Key } from '../entries/keys';

export interface KeyChoices {
  off: Key[];
  added: Key[];
}

export const NO_KEY_CHOICES: KeyChoices = { off: [], added: [] };

/** By its text, since a field and a message may both hold it. */
export function isOff(key: Key, { off }: KeyChoices): boolean {
  return off.some(({ text }) => text === key.text);
}

/** Switching on a key that was not found by itself adds it. */
export function withKeySwitched({ off, added }: KeyChoices, key: Key, isOn: boolean): KeyChoices {
  const without = (keys: Key[]): Key[] => keys.filter(({ text }) => text !== key.text);
  const wasOff = without(off).length < off.length;
  const isAdded = without(added).length < added.length;
  return isOn
    ? { off: without(off), added: wasOff ? added : [...without(added), key] }
    : { off: isAdded ? off : [...off, key], added: without(added) };
}
