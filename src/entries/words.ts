// The words typed into Find. They are plain text, and are sought in the entries that have been read.

import type { EntryFields } from './fields';
import { oncePer } from './memo';
import { readingOf } from './reading';
import { textsOf } from './text';

const MOST_WORDS = 8;

export interface Words {
  /** An entry matches if it has any of these. */
  wanted: string[];
  unwanted: string[];
}

/** Words stand apart, unless quotes hold them together. A minus before one leaves its entries out. */
export function wordsTyped(typed: string): Words {
  const found = [...typed.toLowerCase().matchAll(/(-(?=\S))?(?:["“]([^"”]+)["”]|(\S+))/g)];
  const having = (hasMinus: boolean): string[] => {
    const words = found
      .filter(([, minus]) => Boolean(minus) === hasMinus)
      .map(([, , quoted, bare]) => quoted ?? bare ?? '');
    return [...new Set(words)].slice(0, MOST_WORDS);
  };
  return { wanted: having(false), unwanted: having(true) };
}

const storedTextOf = oncePer((entry: EntryFields): string =>
  textsOf(entry)
    .map(([, text]) => text)
    .join('\n')
    .toLowerCase(),
);

/** The message as shown may hold what no stored field spells out, such as a filled template. */
const shownTextOf = oncePer((entry: EntryFields): string => readingOf(entry).message.toLowerCase());

export function hasWord(entry: EntryFields, word: string): boolean {
  return storedTextOf(entry).includes(word) || shownTextOf(entry).includes(word);
}

export function passesWords(entry: EntryFields, { wanted, unwanted }: Words): boolean {
  const has = (word: string): boolean => hasWord(entry, word);
  return (wanted.length === 0 || wanted.some(has)) && !unwanted.some(has);
}
