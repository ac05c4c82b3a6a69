import type { EntryFields } from './fields';
import { oncePer } from './memo';
import { readingOf } from './reading';

/** The start of an entry's message, with every word that holds a digit blanked. */
export function templateOf(entry: EntryFields): string {
  const [message = ''] = readingOf(entry).message.slice(0, 200).split('\n');
  return message.replace(/[\w.-]+/g, (word) => (/\d/.test(word) ? '*' : word));
}

/** An entry's level and template. */
export const messagePatternOf = oncePer((entry: EntryFields): string | undefined => {
  const template = templateOf(entry);
  return template === '' ? undefined : `${readingOf(entry).level?.name ?? ''} ${template}`.trim();
});
