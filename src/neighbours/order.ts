import { type Direction, type SortPosition, signOf } from '../entries/entry';
import { type Json, longDigits, numberOf } from '../entries/json';
import { compareInstants } from '../entries/time';

/** By code point, as the engine sorts keywords. `<` compares UTF-16 units, which misplaces emoji. */
function compareText(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

function magnitudeOf(value: Json): number | bigint | undefined {
  const digits = longDigits(value);
  if (digits !== undefined) return BigInt(digits);
  return numberOf(value);
}

/** Missing values go last. */
export function compareTiebreaks(a: Json, b: Json): number {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  const [x, y] = [magnitudeOf(a), magnitudeOf(b)];
  if (x === undefined || y === undefined) return compareText(String(a), String(b));
  return Number(x > y) - Number(x < y);
}

/** Oldest first. Past the tiebreak the order is stable but not known to be true: see `ties.ts`. */
export function compareEntries(a: SortPosition, b: SortPosition): number {
  return (
    compareInstants(a, b) ||
    compareTiebreaks(a.tiebreak, b.tiebreak) ||
    compareText(a.piece?.id ?? '', b.piece?.id ?? '') ||
    (a.piece?.ordinal ?? 0) - (b.piece?.ordinal ?? 0) ||
    compareText(a.index, b.index) ||
    a.arrival - b.arrival ||
    compareText(a.id, b.id)
  );
}

export function sortOutward<T extends SortPosition>(entries: T[], direction: Direction): T[] {
  return entries.toSorted((a, b) => signOf(direction) * compareEntries(a, b));
}
