// How often the Values list leads to the right value, judged by trace ids that the entries do not hold.

import { textOf, valueIn } from '../../src/entries/fields';
import type { JsonObject } from '../../src/entries/json';
import { plainQuestion } from '../../src/lookup/question';
import { rankValues } from '../../src/lookup/values';
import { connectDirect } from '../drivers/direct-client';
import { inGroups, readLines, readLogs, withLogs } from './log-files';

const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/i;

interface Verdict {
  hasUuid: boolean;
  /** Where the right value stands in the list; -1 if it is absent. */
  rank: number;
  isLinked: boolean;
}

async function readTraces(path: string): Promise<Map<string, string>> {
  const [header = '', ...rows] = (await readLines(path)).map((line) =>
    line.split(/[,;\t]/).map((cell) => cell.trim().replace(/^"|"$/g, '')),
  );
  const [line, trace] = ['line', 'trace'].map((name) => [...header].findIndex((cell) => cell.toLowerCase() === name));
  if (line === undefined || trace === undefined || line < 0 || trace < 0)
    throw new Error(`${path} needs the columns "line" and "trace".`);
  return new Map(rows.map((cells) => [cells[line] ?? '', cells[trace] ?? '']));
}

function share(count: number, total: number): string {
  return `${count} of ${total} (${total === 0 ? 0 : ((100 * count) / total).toFixed(1)}%)`;
}

function report(label: string, verdicts: Verdict[]): void {
  const within = (places: number): string =>
    share(verdicts.filter(({ rank }) => rank >= 0 && rank < places).length, verdicts.length);
  console.log(`${label}: first value right ${within(1)}; among the first three ${within(3)}`);
}

export async function main([logsPath, tracesPath, field = 'payload.fields.request_id']: string[]): Promise<number> {
  if (!logsPath || !tracesPath) throw new Error('Usage: npm run bench:accuracy -- <logs.ndjson> <traces.csv> [field]');
  const traces = await readTraces(tracesPath);
  const lines = (await readLogs(logsPath)).map(({ text, source }, position) => {
    const value = valueIn(source as JsonObject, field);
    return {
      text,
      id: String(position),
      trace: traces.get(String(source.line ?? position + 1)),
      value: value === undefined ? undefined : textOf(value),
    };
  });
  const right = new Set(lines.flatMap(({ trace, value }) => (trace && value !== undefined ? `${trace} ${value}` : [])));
  if (right.size === 0) throw new Error(`No line with a trace in ${tracesPath} has ${field}.`);
  const lacking = lines.filter(({ value }) => value === undefined);

  await withLogs(lines, async (engine, index) => {
    const judge = (onlyWithField: boolean): Promise<Verdict[]> =>
      inGroups(lacking, async ({ id, text, trace }) => {
        const question = { ...plainQuestion({ entry: { id } }, 5, 5), field, onlyWithField };
        const values = rankValues(question, (await direct.lookUp(question)).answer);
        const rank = values.findIndex(({ value }) => right.has(`${trace} ${textOf(value)}`));
        return { hasUuid: UUID.test(text), rank, isLinked: values[0]?.linked ?? false };
      });
    const direct = connectDirect(engine, index);
    console.log(
      `${field} for the ${lacking.length} lines that lack it, at 5 older and 5 newer, with "Only entries with this field"`,
    );
    const verdicts = await judge(true);
    report('All lines', verdicts);
    report(
      'UUID lines',
      verdicts.filter(({ hasUuid }) => hasUuid),
    );
    const linked = verdicts.filter(({ isLinked }) => isLinked);
    console.log(
      `Marked as linked: ${share(linked.length, verdicts.length)}; wrong marks ${share(linked.filter(({ rank }) => rank !== 0).length, linked.length)}`,
    );
    report('Without that box, all lines', await judge(false));
  });
  return 0;
}
