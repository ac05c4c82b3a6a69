// Joins a stack trace that was shipped line by line to the entry that it belongs to.

import type { Entry } from '../entries/entry';
import { oncePer } from '../entries/memo';
import { readingOf } from '../entries/reading';
import { type Run, runsOf } from '../entries/runs';
import { SECOND } from '../entries/time';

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

/** The status of a failed request, as an access log or a closing line writes it. */
const SERVER_ERROR =
  /(?:HTTP\/[\d.]+"|\b(?:status|code|completed|GET|POST|PUT|PATCH|DELETE)\b\W{0,3}(?:\/\S* )?)\s?\[?5\d\d\b/i;

export const isServerError = oncePer((entry: Entry): boolean =>
  SERVER_ERROR.test(readingOf(entry).message.slice(0, 500)),
);

/** Whether a trace may run through this entry, or stand next to it. */
export function mayHaveTrace(entry: Entry): boolean {
  const { severity, message } = readingOf(entry);
  return isTraceLine(entry) || ((severity === 'error' || isServerError(entry)) && !message.includes('\n'));
}

export function isTraceLine(entry: Entry): boolean {
  return partOf(entry) !== undefined;
}

function continues(entry: Entry, previous: Entry): boolean {
  if (partOf(entry) !== 'exception') return partOf(entry) === 'frame';
  return mayHaveTrace(previous) || readingOf(previous).severity === 'warning';
}

/** A line, with those of its stack trace. */
type Block = Run<Entry>;

/** The line that a block's stack trace belongs to. */
export const mainLineOf = (block: Block): Entry => block.find(isServerError) ?? block[0];

/** A server logs a failed request's status and its trace together, in either order. */
function areOneFailure(earlier: Block, later: Block): boolean {
  const [status, trace] = earlier.some(isServerError) ? [earlier, later] : [later, earlier];
  const isClose = later[0].ms - (earlier.at(-1)?.ms ?? 0) < SECOND;
  return isClose && status.length === 1 && isServerError(status[0]) && trace.length > 1 && !trace.some(isServerError);
}

/** The entries of one source in order, each with the lines of its stack trace. */
export function blocksOf(entries: Entry[]): Block[] {
  const traces = runsOf(entries, (entry, run) => continues(entry, run.at(-1) ?? entry));
  const joined = ([first, ...rest]: Run<Block>): Block => [...first, ...rest.flat()];
  const failures = runsOf(
    traces,
    (block, [first, ...rest]) => !!first && areOneFailure(joined([first, ...rest]), block),
  );
  return failures.map(joined);
}
