import type { EntryFields } from './fields';
import { textInRole } from './roles';

/** An entry's level and message, with every word that holds a digit blanked. */
export function messagePatternOf(entry: EntryFields): string | undefined {
  const message = textInRole(entry, 'message')?.slice(0, 200);
  if (message === undefined) return undefined;
  const template = message.replace(/[\w.-]+/g, (word) => (/\d/.test(word) ? '*' : word));
  return `${textInRole(entry, 'level') ?? ''} ${template}`.trim();
}
