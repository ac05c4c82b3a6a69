// What sort of line an entry is, coarsely enough that each request has the same ones.

import type { Entry } from '../entries/entry';
import { oncePer } from '../entries/memo';
import { METHODS } from '../entries/patterns';
import { readingOf } from '../entries/reading';
import { textInRole } from '../entries/roles';
import { firstLine } from '../entries/text';

export type Edge = 'opens' | 'closes';

export interface Kind {
  name: string;
  /** What its words suggest. */
  edge?: Edge;
}

const OPENING = /(?<![\w.=-])(?:start(?:ed|ing)?|begin(?:ning)?|began|received|accepted|incoming)(?![\w=])/i;
const CLOSING = /(?<![\w.=-])(?:end(?:ed)?|finish(?:ed)?|completed?|succeeded|done|raised)(?![\w=])/i;

/** Its logger and first word, with all HTTP verbs as one. "Request starting" and "Request finished" are two kinds. */
export const kindOf = oncePer((entry: Entry): Kind => {
  const { message, head } = readingOf(entry);
  const words = firstLine(message.slice(0, 160));
  const [word = ''] = /[\p{L}\p{N}_]{1,30}/u.exec(words) ?? [];
  const isVerb = METHODS.includes(word);
  const edge = CLOSING.test(words) && !isVerb ? 'closes' : isVerb || OPENING.test(words) ? 'opens' : undefined;
  const first = isVerb ? 'GET' : /\d/.test(word) ? '*' : word;
  return { name: `${head.logger ?? textInRole(entry, 'logger')} ${first} ${edge}`, edge };
});
