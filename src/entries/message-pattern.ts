import type { EntryFields } from './fields';
import { oncePer } from './memo';
import { readingOf } from './reading';

/** An entry's level and message, with every word that holds a digit blanked. */
export const messagePatternOf = oncePer((entry: EntryFields): string | undefined => {
  const { message: whole, level } = readingOf(entry);
  const [message = ''] = whole.slice(0, 200).split('\n');
  if (message === '') return undefined;
  const template = message.replace(/[\w.-]+/g, (word) => (/\d/.test(word) ? '*' : word));
  return `${level?.name ?? ''} ${template}`.trim();
});
