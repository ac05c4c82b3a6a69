// One entry, as each kind of export gives it.
import type { Entry } from '../../entries/entry';
import { storedValue, textOf } from '../../entries/fields';
import { PREFIX_LEVEL, readingOf } from '../../entries/reading';
import { SOURCE_ROLES, textInRole } from '../../entries/roles';
import { hiddenCauseOf, rowText } from '../rows/row-text';
import { isoTime } from '../text/format';
import type { Cell } from './formats';

/** How the rows on screen read an entry. */
export interface TextStyle {
  varying: string[];
  asStored: boolean;
}

/** For programs. A level that is stored in no field of its own is the one read from the text. */
export function storedFacts(entry: Entry | undefined): Record<'level' | 'source' | 'message', Cell> {
  if (!entry) return { level: undefined, source: undefined, message: undefined };
  const { level, messageField } = readingOf(entry);
  const stored = (field: string | undefined): Cell => {
    const value = field === undefined ? undefined : storedValue(entry, field);
    return value === undefined ? undefined : textOf(value);
  };
  return {
    level: textInRole(entry, 'level') ?? stored(level?.field) ?? level?.name,
    source: textInRole(entry, ...SOURCE_ROLES),
    message: textInRole(entry, 'message') ?? stored(messageField),
  };
}

/** Markdown has no column for a root cause, or for a level that was taken out of the line. They go before the words. */
export function markdownText(entry: Entry, { varying, asStored }: TextStyle, cause = hiddenCauseOf(entry)): string {
  const [{ text }, { level }] = [rowText(entry, varying, asStored), readingOf(entry)];
  if (asStored) return text;
  return `${level?.field === PREFIX_LEVEL ? `${level.name} ` : ''}${cause ? `${cause} ← ` : ''}${text}`;
}

export function logLineOf(
  entry: Entry,
  { varying, asStored }: TextStyle,
  source = textInRole(entry, ...SOURCE_ROLES),
): string {
  const { level, prefix } = readingOf(entry);
  const own = asStored ? [source] : [level?.name, source, prefix.thread && `[${prefix.thread}]`];
  return [isoTime(entry), ...own, rowText(entry, varying, asStored).text].filter(Boolean).join(' ');
}
