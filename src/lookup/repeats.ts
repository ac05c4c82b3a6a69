// Entries that say the same, one after another or at one instant, as a shipper's retries and a health check do.

import { chosenValue } from '../entries/chosen-field';
import { bothSides, type Entry, entryKey, type Sides } from '../entries/entry';
import { oncePer } from '../entries/memo';
import { readingOf } from '../entries/reading';
import { SOURCE_ROLES, textInRole } from '../entries/roles';
import { textsOf } from '../entries/text';
import { compareInstants } from '../entries/time';
import type { Question } from './question';
import { isInReach, type LookupResult } from './result';

export interface Folded extends Sides<Entry[]> {
  /** The further entries that each one stands for, by its key. */
  repeats: ReadonlyMap<string, Entry[]>;
}

const sayingOf = oncePer((entry: Entry): string => {
  const { message, isGuess, level, prefix } = readingOf(entry);
  const sourceFields = [...SOURCE_ROLES, 'thread' as const].map((role) => textInRole(entry, role));
  // A message that is only a guess may leave out what tells two entries apart.
  const rest = message === '' || isGuess ? entry.source : entry.piece?.ordinal;
  return JSON.stringify([message, level?.name, sourceFields, prefix.thread, prefix.pid, prefix.connection, rest]);
});

function fold(loaded: LookupResult, anchor: Entry | undefined, fields: string[]): Folded {
  const signatureOf = oncePer(
    (entry: Entry): string => sayingOf(entry) + JSON.stringify(fields.map((field) => chosenValue(entry, field))),
  );
  const repeats = new Map<string, Entry[]>();
  /** Retries of a batch interleave within an instant, so there any earlier row can stand for an entry. */
  const byInstant = new Map<string, Entry>();
  const placeOf = (entry: Entry): string => `${entry.ms} ${entry.nanos} ${signatureOf(entry)}`;
  if (anchor) byInstant.set(placeOf(anchor), anchor);
  const sides = bothSides((side) => {
    let last = anchor;
    return loaded[side].entries.filter((entry) => {
      // What an earlier question loaded, and this one does not ask for, is not counted.
      const isAsked = loaded.question[side] > 0 || entry.ms === anchor?.ms;
      if (!isAsked || !isInReach(loaded, side, entry)) return true;
      // Entries that only a filter has brought together are no repeats. The engine does not say what it left out.
      if (entry.followsSkipped || loaded.narrowing.has !== undefined) last = undefined;
      const twin =
        byInstant.get(placeOf(entry)) ?? (last && signatureOf(last) === signatureOf(entry) ? last : undefined);
      if (twin) repeats.get(entryKey(twin))?.push(entry) ?? repeats.set(entryKey(twin), [entry]);
      else last = entry;
      byInstant.set(placeOf(entry), twin ?? entry);
      return !twin;
    });
  });
  return { ...sides, repeats };
}

export function isFolding({ foldsRepeats, oneOfMany }: Question): boolean {
  return Boolean(foldsRepeats && !oneOfMany);
}

/** The entries that get a row, nearest first. Unless repeats are folded, that is all of them. */
export const distinctIn = oncePer((result: LookupResult): Folded => {
  const { question, anchor } = result;
  if (!isFolding(question)) return { ...bothSides((side) => result[side].entries), repeats: new Map() };
  return fold(
    result,
    'entry' in question.centre ? anchor : undefined,
    [question.field, ...question.columns].filter(Boolean),
  );
});

/** What a pipeline adds anew each time that it is sent an entry. */
const STAMPED = /ingest|receiv|indexed|created|ephemeral|^event\.id$/i;

const contentOf = oncePer((entry: Entry): string =>
  JSON.stringify(textsOf(entry).filter(([field]) => !STAMPED.test(field))),
);

/** How many of the loaded entries are the anchor, stored again. */
export const copiesOfAnchor = oncePer(({ anchor, older, newer }: LookupResult): number => {
  const isCopy = (entry: Entry): boolean =>
    anchor !== undefined && compareInstants(entry, anchor) === 0 && contentOf(entry) === contentOf(anchor);
  return older.entries.filter(isCopy).length + newer.entries.filter(isCopy).length;
});
