// What kind of line an entry is, whatever its numbers and ids. As in the Drain log parser, words that hold a digit are
// blanked, and lines are also grouped more coarsely by how they start. Unlike there, no other line plays a part, so a
// pattern means the same in every window.

import type { EntryFields } from './fields';
import { oncePer } from './memo';
import { METHODS } from './patterns';
import { readingOf } from './reading';
import { textInRole } from './roles';
import { firstLine } from './text';

export type Edge = 'opens' | 'closes';

export interface LinePattern {
  /** Its level and template, such as `INFO GET /orders/* took *`. Empty where it has no message. */
  text: string;
  /** The same without its level. */
  template: string;
  /** Its logger and first word, with all HTTP methods as one. The same step of any request has the same start. */
  start: string;
  /** Whether its words say that a request opens or closes. */
  edge?: Edge;
}

const TEXT_READ = 2000;
export const TEMPLATE_LENGTH = 200;
const OPENING = /(?<![\w.=-])(?:start(?:ed|ing)?|begin(?:ning)?|began|received|accepted|incoming)(?![\w=])/i;
const CLOSING = /(?<![\w.=-])(?:end(?:ed)?|finish(?:ed)?|completed?|succeeded|done|raised)(?![\w=])/i;

/** The start of a text, with every word that holds a digit blanked. It is cut last, since those words differ in length. */
export function templateIn(text: string): string {
  const line = firstLine(text.slice(0, TEXT_READ));
  return line.replace(/[\w.-]+/g, (word) => (/\d/.test(word) ? '*' : word)).slice(0, TEMPLATE_LENGTH);
}

export function loggerOf(entry: EntryFields): string | undefined {
  return readingOf(entry).prefix.logger ?? textInRole(entry, 'logger');
}

/** Its logger, where that has a line number, as `Orders#35` and `pay.go:88` do. */
export function codeLineOf(entry: EntryFields): string | undefined {
  return /^.*[#:]\d+$/.exec(loggerOf(entry) ?? '')?.[0];
}

export const linePatternOf = oncePer((entry: EntryFields): LinePattern => {
  const { message, level } = readingOf(entry);
  const template = templateIn(message);
  const [word = ''] = /[\p{L}_]{1,30}|\*/u.exec(template) ?? [];
  const isMethod = METHODS.includes(word);
  const edge = isMethod ? 'opens' : CLOSING.test(template) ? 'closes' : OPENING.test(template) ? 'opens' : undefined;
  return {
    text: template && `${level?.name ?? ''} ${template}`.trim(),
    template,
    // "Request starting" and "Request finished" are two steps.
    start: `${loggerOf(entry)} ${isMethod ? 'GET' : word} ${edge}`,
    edge,
  };
});
