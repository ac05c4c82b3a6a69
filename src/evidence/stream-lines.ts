// The lines of one thread or source, with what tells where its requests begin and end.

import type { Entry } from '../entries/entry';
import { longIdIn, plainId } from '../entries/id-spellings';
import { type Edge, linePatternOf } from '../entries/line-pattern';
import { readingOf } from '../entries/reading';
import { runsOf } from '../entries/runs';
import { NANOS_PER_MS, nanosBetween } from '../entries/time';
import { traceIdOf } from './id-kinds';
import { blocksOf, mainLineOf } from './traces';

export interface StreamLine {
  entry: Entry;
  /** With the lines of its stack trace. */
  entries: Entry[];
  /** Lines of one kind have the same name. */
  name: string;
  edge?: Edge;
  /** Milliseconds since the line before. The first has none. */
  pause?: number;
  traceId?: string;
  /** The first long id in a line that opens or closes. */
  id?: string;
}

export const msBetween = (from: Entry, to: Entry): number => nanosBetween(from, to) / NANOS_PER_MS;

export const openingWordsOf = ({ entry }: Pick<StreamLine, 'entry'>): string => readingOf(entry).message.slice(0, 300);

export const traceIdsIn = (lines: StreamLine[]): number => new Set(lines.flatMap(({ traceId }) => traceId ?? [])).size;

/** Lines are named by how their patterns `start`, or by their whole `text`. */
export function linesOf(entries: Entry[], namedBy: 'start' | 'text' = 'start'): StreamLine[] {
  return blocksOf(entries).map((block, at, blocks) => {
    const [entry, previous] = [mainLineOf(block), blocks[at - 1]?.at(-1)];
    const [{ [namedBy]: name, edge }, traceId] = [linePatternOf(entry), traceIdOf(entry)];
    return {
      entry,
      entries: block,
      name,
      edge,
      pause: previous && msBetween(previous, block[0]),
      traceId: traceId && plainId(traceId.text),
      id: edge && longIdIn(openingWordsOf({ entry }))?.text,
    };
  });
}

/** Cuts the lines before each one that passes `isFirst`. */
export function splitBefore(
  lines: StreamLine[],
  isFirst: (line: StreamLine, previous?: StreamLine) => boolean,
): StreamLine[][] {
  return runsOf(lines, (line, run) => !isFirst(line, run.at(-1)));
}
