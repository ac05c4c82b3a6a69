// Joins a stack trace that was shipped line by line to the entry that it belongs to.

import type { Entry } from '../entries/entry';
import { oncePer } from '../entries/memo';
import { readingOf } from '../entries/reading';

const FRAME =
  /^(?:\s|$|at \S+ ?\(|(?:Caused by|Suppressed): |\.\.\. \d+ |--- End of |#\d+ |goroutine \d+ \[|[\w./*()-]+\(.*\)$|During handling of |The above exception )/;
/** It may as well be the first thing that a program prints. */
const EXCEPTION = /^(?:[\w.$]*(?:Exception|Error)(?::|$)|Traceback \()/;

const partOf = oncePer((entry: Entry): 'frame' | 'exception' | undefined => {
  const { message, prefix, isGuess } = readingOf(entry);
  if (isGuess || prefix.level || prefix.time) return undefined;
  const start = message.slice(0, 300);
  return FRAME.test(start) ? 'frame' : EXCEPTION.test(start) ? 'exception' : undefined;
});

/** Whether a trace may run through this entry, or follow it. */
export function mayHaveTrace(entry: Entry): boolean {
  const { severity, message } = readingOf(entry);
  return isTraceLine(entry) || (severity === 'error' && !message.includes('\n'));
}

export function isTraceLine(entry: Entry): boolean {
  return partOf(entry) !== undefined;
}

function continues(entry: Entry, previous: Entry): boolean {
  if (partOf(entry) !== 'exception') return partOf(entry) === 'frame';
  return mayHaveTrace(previous) || readingOf(previous).severity === 'warning';
}

/** The entries of one source in order, each with the lines that continue it. */
export function blocksOf(entries: Entry[]): [Entry, ...Entry[]][] {
  const blocks: [Entry, ...Entry[]][] = [];
  for (const entry of entries) {
    const [block, previous] = [blocks.at(-1), blocks.at(-1)?.at(-1)];
    if (block && previous && continues(entry, previous)) block.push(entry);
    else blocks.push([entry]);
  }
  return blocks;
}
