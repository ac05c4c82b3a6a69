// A line's pattern, coarse enough that the same step of every request has the same one.

import type { Entry } from '../entries/entry';
import { oncePer } from '../entries/memo';
import { METHODS } from '../entries/patterns';
import { readingOf } from '../entries/reading';
import { textInRole } from '../entries/roles';
import { firstLine } from '../entries/text';

export type Edge = 'opens' | 'closes';

export interface LinePattern {
  name: string;
  /** What its words suggest. */
  edge?: Edge;
}

const OPENING = /(?<![\w.=-])(?:start(?:ed|ing)?|begin(?:ning)?|began|received|accepted|incoming)(?![\w=])/i;
const CLOSING = /(?<![\w.=-])(?:end(?:ed)?|finish(?:ed)?|completed?|succeeded|done|raised)(?![\w=])/i;

/** Its logger and first word, with all HTTP verbs as one. "Request starting" and "Request finished" are two patterns. */
export const linePatternOf = oncePer((entry: Entry): LinePattern => {
  const { message, prefix } = readingOf(entry);
  const words = firstLine(message.slice(0, 160));
  const [word = ''] = /[\p{L}\p{N}_]{1,30}/u.exec(words) ?? [];
  const isVerb = METHODS.includes(word);
  const edge = CLOSING.test(words) && !isVerb ? 'closes' : isVerb || OPENING.test(words) ? 'opens' : undefined;
  const first = isVerb ? 'GET' : /\d/.test(word) ? '*' : word;
  return { name: `${prefix.logger ?? textInRole(entry, 'logger')} ${first} ${edge}`, edge };
});
