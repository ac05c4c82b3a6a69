// What stands for an entry in a row, in Every hit and in Markdown.

import type { Entry } from '../../entries/entry';
import { summaryOf } from '../../entries/message';
import { readingOf } from '../../entries/reading';
import { rootCauseOf } from '../../entries/root-cause';
import { firstLine, firstTextsOf } from '../../entries/text';

const NOT_TELLING = /(?:^|[._@])(?:time(?:stamp)?|offset|line|ingested|created)$|^(?:container_)?partial_/i;

export function differ(texts: (string | undefined)[]): boolean {
  return new Set(texts).size > 1;
}

/** The fields that tell these entries apart: first by their values, then only by being there. */
export function varyingFields(entries: Entry[]): string[] {
  const texts = entries.filter(({ whole }) => whole).map((entry) => new Map(firstTextsOf(entry)));
  const names = [...new Set(texts.flatMap((fields) => [...fields.keys()]))];
  const varying = names.filter((name) => !NOT_TELLING.test(name) && differ(texts.map((fields) => fields.get(name))));
  const byValue = varying.filter((name) => differ(texts.flatMap((fields) => fields.get(name) ?? [])));
  return [...new Set([...byValue, ...varying])];
}

/** A root cause that starts further into the line than this would be cut off. */
const IN_SIGHT = 20;

/** An entry's root cause, where its row would otherwise hide that. */
export function hiddenCauseOf(entry: Entry): string | undefined {
  const cause = rootCauseOf(entry);
  const at = cause === undefined ? 0 : firstLine(readingOf(entry).message).indexOf(cause.slice(0, 100));
  return at < 0 || at > IN_SIGHT ? cause : undefined;
}

/** A line over this length is cut off in its row. Its end must be short enough not to be. */
const LENGTH = { cutOff: 240, ofEnd: 60 };

/** For the last piece of a line that was cut up: how the line ends. Its other pieces show how it starts. */
export function lineEndOf(entry: Entry): string | undefined {
  if (!entry.uncut || entry.piece?.ordinal !== entry.uncut.pieces) return undefined;
  const line = firstLine(readingOf(entry).message);
  return line.length > LENGTH.cutOff ? `… ${line.slice(-LENGTH.ofEnd)}` : undefined;
}

/** An entry with no message of its own is shown by what differs between the rows. */
export function rowText(entry: Entry, varying: string[], asStored = false): { text: string; fieldsUsed: string[] } {
  const { message, stored, isGuess, messageField = '', fieldsUsed } = readingOf(entry);
  if (isGuess && varying.length > 0 && !varying.includes(messageField)) {
    const summary = summaryOf(entry, varying);
    return { text: summary.message, fieldsUsed: summary.fieldsUsed };
  }
  return { text: asStored ? stored : message, fieldsUsed };
}
