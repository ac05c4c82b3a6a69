// What stands for an entry in a row, in Every hit and in Markdown.

import type { Entry } from '../../entries/entry';
import { summaryOf } from '../../entries/message';
import { readingOf } from '../../entries/reading';
import { firstTextsOf } from '../../entries/text';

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

/** An entry with no message of its own is shown by what differs between the rows. */
export function rowText(entry: Entry, varying: string[], asStored = false): { text: string; fieldsUsed: string[] } {
  const { message, stored, isGuess, messageField = '', fieldsUsed } = readingOf(entry);
  if (isGuess && varying.length > 0 && !varying.includes(messageField)) {
    const summary = summaryOf(entry, varying);
    return { text: summary.message, fieldsUsed: summary.fieldsUsed };
  }
  return { text: asStored ? stored : message, fieldsUsed };
}
