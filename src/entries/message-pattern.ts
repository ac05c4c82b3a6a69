import type { EntryFields } from './fields';
import { oncePer } from './memo';
import { readingOf } from './reading';

const TEXT_READ = 2000;
const TEMPLATE_LENGTH = 200;

/** The start of a text, with every word that holds a digit blanked. It is cut last, since those words differ in length. */
export function templateIn(text: string): string {
  const [line = ''] = text.slice(0, TEXT_READ).split('\n');
  return line.replace(/[\w.-]+/g, (word) => (/\d/.test(word) ? '*' : word)).slice(0, TEMPLATE_LENGTH);
}

/** An entry's level and template. */
export const messagePatternOf = oncePer((entry: EntryFields): string | undefined => {
  const template = templateIn(readingOf(entry).message);
  return template === '' ? undefined : `${readingOf(entry).level?.name ?? ''} ${template}`.trim();
});
