// A container runtime cuts a long line into several entries, which all have one time.

import type { Entry, Piece } from './entry';
import { storedValue, valueIn } from './fields';
import { type JsonObject, stringOf } from './json';
import { fieldInRole } from './roles';

/** As Docker's Fluentd and journald drivers name them. */
const NAMES = [
  { id: 'partial_id', ordinal: 'partial_ordinal', isLast: 'partial_last' },
  { id: 'CONTAINER_PARTIAL_ID', ordinal: 'CONTAINER_PARTIAL_ORDINAL', isLast: 'CONTAINER_PARTIAL_LAST' },
];

export const PIECE_FIELDS: readonly string[] = NAMES.flatMap((names) => Object.values(names));

export function pieceIn(source: JsonObject): Piece | undefined {
  for (const names of NAMES) {
    const id = stringOf(valueIn(source, names.id));
    const ordinal = id ? Number(valueIn(source, names.ordinal)) : 0;
    if (id && ordinal > 0) return { id, ordinal, mayBeLast: String(valueIn(source, names.isLast)) !== 'false' };
  }
  return undefined;
}

function uncutLine(pieces: Entry[]): Entry['uncut'] {
  // A retry may have stored a piece twice.
  const inOrder = [...new Map(pieces.map((entry) => [entry.piece?.ordinal ?? 0, entry]))].sort(([a], [b]) => a - b);
  const [first, last] = [inOrder[0]?.[1], inOrder.at(-1)?.[1]];
  const field = first && fieldInRole(first, 'message');
  if (!field || !last?.piece?.mayBeLast || inOrder.length < 2 || last.piece.ordinal !== inOrder.length)
    return undefined;
  const text = inOrder.map(([, entry]) => stringOf(storedValue(entry, field)) ?? '').join('');
  return { field, text, pieces: inOrder.length };
}

/** Gives each piece its whole line, where all of that line's pieces are among `entries`. */
export function joinerFor(entries: Entry[]): (entry: Entry) => Entry {
  const lines = new Map<string, Entry[]>();
  for (const entry of entries)
    if (entry.piece) lines.set(entry.piece.id, [...(lines.get(entry.piece.id) ?? []), entry]);
  return (entry) => {
    const uncut = entry.piece && !entry.uncut ? uncutLine(lines.get(entry.piece.id) ?? []) : undefined;
    return uncut ? { ...entry, uncut } : entry;
  };
}
