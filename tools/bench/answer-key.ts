// Reads a log with its answer key: which lines belong together, and so which values are right for each line.
import Papa from 'papaparse';
import { chosenValue, isPresent } from '../../src/entries/chosen-field';
import { textOf } from '../../src/entries/fields';
import { dig, isObject, parseExact } from '../../src/entries/json';
import { type Instant, nanosBetween, refineTime } from '../../src/entries/time';
import { readLines, readLogs } from './log-files';

export interface KeyedLine {
  text: string;
  /** Its place in the file, and its id in the engine. */
  position: number;
  time: Instant;
  value?: string;
  trace?: string;
  /** The values that the lines of its trace hold. With none, the line has no answer. */
  right: Set<string>;
}

async function readTraces(path: string): Promise<Map<string, string>> {
  const { data, meta } = Papa.parse<Record<string, string | undefined>>((await readLines(path)).join('\n'), {
    header: true,
    transformHeader: (name) => name.trim().toLowerCase(),
    transform: (cell) => cell.trim(),
  });
  if (!['line', 'trace'].every((name) => meta.fields?.includes(name)))
    throw new Error(`${path} needs the columns "line" and "trace".`);
  return new Map(data.map(({ line = '', trace = '' }) => [line, trace]));
}

export function keyLines(
  texts: string[],
  field: string,
  traceOf: (position: number) => string | undefined,
): KeyedLine[] {
  const byTrace = new Map<string | undefined, Set<string>>();
  return texts.map((text, position) => {
    const source = parseExact(text);
    const found = isObject(source) ? chosenValue({ source, computed: {} }, field) : undefined;
    const [value, trace, stored] = [
      isPresent(found) ? textOf(found) : undefined,
      traceOf(position),
      dig(source, '@timestamp'),
    ];
    const right = (trace ? byTrace.get(trace) : undefined) ?? new Set<string>();
    byTrace.set(trace, right);
    if (value !== undefined) right.add(value);
    return {
      text,
      position,
      value,
      trace: trace || undefined,
      right,
      time: refineTime(typeof stored === 'number' ? stored : Date.parse(String(stored)), stored),
    };
  });
}

export async function readKeyedLog(logsPath: string, tracesPath: string, field: string): Promise<KeyedLine[]> {
  const [logs, traces] = await Promise.all([readLogs(logsPath), readTraces(tracesPath)]);
  const traceOf = (position: number): string | undefined => traces.get(String(position + 1));
  const numbered = (position: number): string | undefined => traces.get(String(logs[position]?.source.line));
  const isNumbered = logs.every(
    ({ source }, position) =>
      typeof source.line === 'number' && source.line > Number(logs[position - 1]?.source.line ?? -1),
  );
  const lines = keyLines(
    logs.map(({ text }) => text),
    field,
    isNumbered ? numbered : traceOf,
  );
  if (!lines.some(({ value, right }) => value === undefined && right.size > 0))
    throw new Error(`No line with a trace in ${tracesPath} has ${field}.`);
  return lines;
}

/** The baseline: the value of the entry with the field that is nearest in time, then in lines, then the older. */
export function nearestValue(line: KeyedLine, lines: KeyedLine[]): string | undefined {
  const withField = [
    lines.findLast(({ value, position }) => value !== undefined && position < line.position),
    lines.find(({ value, position }) => value !== undefined && position > line.position),
  ];
  const apart = (other: KeyedLine): number => Math.abs(nanosBetween(line.time, other.time));
  return withField
    .filter((line) => line !== undefined)
    .sort(
      (a, b) => apart(a) - apart(b) || Math.abs(a.position - line.position) - Math.abs(b.position - line.position),
    )[0]?.value;
}
