// The innermost exception that a message names. Frameworks wrap it in text that is the same for every failure.
import type { EntryFields } from './fields';
import { oncePer } from './memo';
import { readingOf } from './reading';

const TEXT_READ = 100_000;
const LINE_READ = 4000;
/** A class such as `java.io.IOException`, where a message or the end of the text follows it. */
const EXCEPTION =
  /(?<![\w$.])((?:[\w$]{1,80}\.){0,15})([A-Z][\w$]{0,80}(?:Exception|Error|Throwable)|Exception|Error)(?: \([\w ]{1,20}\))?(?=: |\]|$)/g;
const CAUSE_MARK = /^\s*(?:---> |\[cause\]: )|^Caused by: /;
const PYTHON_START = /^([ \t]*)Traceback \(most recent call last\):/m;

/** Cuts a text where it closes a bracket that was opened before it. */
function withinBrackets(text: string): string {
  let depth = 0;
  for (const { 0: bracket, index } of text.matchAll(/[[\]]/g)) {
    depth += bracket === '[' ? 1 : -1;
    if (depth < 0) return text.slice(0, index);
  }
  return text;
}

function exceptionsIn(line: string): { at: number; text: string }[] {
  const start = line.slice(0, LINE_READ).trimEnd();
  return [...start.matchAll(EXCEPTION)].flatMap(({ 0: found, 1: packages, 2: name = '', index }) => {
    // Inside a sentence, a bare "Error:" is a word and not a class.
    if (index > 0 && !packages && /^(?:Exception|Error)$/.test(name)) return [];
    const message = withinBrackets(start.slice(index + found.length));
    return { at: index, text: name + (message === ': null' ? '' : message) };
  });
}

/** Python prints the root cause first, on the line that ends its traceback. */
function pythonCause(text: string): string | undefined {
  const { 1: indent, index = 0 } = PYTHON_START.exec(text) ?? { 1: undefined };
  if (indent === undefined) return undefined;
  const lines = text.slice(index).split(/\r?\n/).slice(1);
  const last = lines.find((line) => line.startsWith(indent) && /^[\w.]+(?::|$)/.test(line.slice(indent.length)));
  return last?.trim().replace(/^(?:\w+\.)+/, '');
}

/** Java, .NET and Node print it last. It is given without its packages, as in `IOException: Broken pipe`. */
export function rootCauseIn(message: string): string | undefined {
  if (!/Exception|Error|Throwable|Traceback/.test(message)) return undefined;
  const text = message.slice(0, TEXT_READ);
  const [first = '', ...rest] = text.split(/\r?\n/);
  const inTrace = rest
    .map((line) => line.replace(CAUSE_MARK, ''))
    .findLast((line) => /^\S/.test(line) && exceptionsIn(line)[0]?.at === 0);
  return pythonCause(text) ?? exceptionsIn(inTrace ?? first).at(-1)?.text;
}

export const rootCauseOf = oncePer((entry: EntryFields): string | undefined => rootCauseIn(readingOf(entry).message));
