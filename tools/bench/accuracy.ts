// How often the first value is right, and how often a "Linked" mark is wrong, judged by an answer key.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { connectDirect } from '../drivers/direct-client';
import { readKeyedLog } from './answer-key';
import { type Judged, type JudgedRequest, judgeLines, judgeRequests } from './judging';
import { readLines, resolveTyped, withEngine, withLogs } from './log-files';
import { percent, share } from './report';

const USAGE = `Usage: npm run bench:accuracy -- <logs.ndjson> <traces.csv> [field]
   or: npm run bench:accuracy -- <folder> [name=field ...] [--every <n>]`;

const withVerdict = (judged: Judged[], wanted: string): Judged[] => judged.filter(({ verdict }) => verdict === wanted);
const wrongIn = (judged: Judged[]): number => judged.filter(({ rank }) => rank !== 0).length;

function report(label: string, judged: Judged[]): void {
  const within = (places: number): string =>
    share(judged.filter(({ rank }) => rank >= 0 && rank < places).length, judged.length);
  console.log(`${label}: first value right ${within(1)}; among the first three ${within(3)}`);
}

async function judgeFile(logsPath: string, tracesPath: string, field: string, every: number): Promise<void> {
  const lines = await readKeyedLog(logsPath, tracesPath, field);
  await withEngine((engine) =>
    withLogs(engine, lines, async (index) => {
      const direct = connectDirect(engine, index);
      const judged = await judgeLines(direct, index, lines, field, every, { onlyWithField: true });
      console.log(
        `${field} for the ${judged.length} lines that lack it, at 5 older and 5 newer, with "Only entries with this field"`,
      );
      report('All lines', judged);
      report(
        'UUID lines',
        judged.filter(({ hasUuid }) => hasUuid),
      );
      const linked = withVerdict(judged, 'linked');
      console.log(
        `Marked as linked: ${share(linked.length, judged.length)}; wrong marks ${share(wrongIn(linked), linked.length)}`,
      );
      report('Without that box, all lines', await judgeLines(direct, index, lines, field, every));
      const [right, neighbours, suggested] = requestCells(await judgeRequests(direct, index, lines, field, every));
      console.log(
        `With no field: request right ${right}; neighbours as the request ${neighbours}; field suggested ${suggested}`,
      );
    }),
  );
}

function requestCells(requests: JudgedRequest[]): string[] {
  const shares = (['isRight', 'areNeighboursRight', 'isSuggested'] as const).map((name) =>
    requests.flatMap((each) => each[name] ?? []),
  );
  return shares.map((all) => (all.length > 0 ? `${percent(all.filter(Boolean).length, all.length)}%` : ''));
}

function tableRow(name: string, judged: Judged[], requests: JudgedRequest[] = []): string {
  const answerable = judged.filter(({ hasAnswer }) => hasAnswer);
  const part = (test: (each: Judged) => boolean): string =>
    `${percent(answerable.filter(test).length, answerable.length)}%`;
  const [linked, likely] = [withVerdict(judged, 'linked'), withVerdict(answerable, 'likely')];
  const cells = [
    name,
    `${answerable.length} of ${judged.length}`,
    part(({ rank }) => rank === 0),
    part(({ isNearestRight }) => isNearestRight),
    part(({ verdict }) => verdict === 'linked'),
    `${wrongIn(linked)} of ${linked.length}`,
    `${wrongIn(likely)} of ${likely.length}`,
    ...requestCells(requests),
  ];
  return `| ${cells.join(' | ')} |`;
}

/** A log's field is given as `name=field`, or in a row of a README table: the name, then the field as code. */
async function fieldOf(name: string, folder: string, given: string[]): Promise<string> {
  const readmes = [folder, join(folder, '..')]
    .map((each) => join(each, 'README.md'))
    .filter((path) => existsSync(resolveTyped(path)));
  const rows = (await Promise.all(readmes.map(readLines))).flat().filter((row) => row.split('|')[1]?.trim() === name);
  const field =
    given.find((pair) => pair.startsWith(`${name}=`))?.slice(name.length + 1) ?? /`([^`]+)`/.exec(rows.join())?.[1];
  if (!field) throw new Error(`Nothing says which field to find in ${name}. Add the argument ${name}=<field>.`);
  return field;
}

async function judgeFolder(folder: string, given: string[], every: number): Promise<void> {
  const names = readdirSync(resolveTyped(folder))
    .flatMap((file) => /^(.+)\.ndjson$/.exec(file)?.[1] ?? [])
    .sort();
  if (names.length === 0) throw new Error(`${folder} holds no NAME.ndjson with its NAME-traces.csv.`);
  const logs = await Promise.all(
    names.map(async (name) => {
      const field = await fieldOf(name, folder, given);
      return {
        name,
        field,
        lines: await readKeyedLog(join(folder, `${name}.ndjson`), join(folder, `${name}-traces.csv`), field),
      };
    }),
  );
  await withEngine(async (engine) => {
    console.log(
      '| Log | Lines with an answer | First value right | Nearest entry right | Linked | Linked, wrong | Likely, wrong | Request right | Neighbours as the request | Field suggested |',
    );
    console.log(`${'|---'.repeat(10)}|`);
    for (const { name, field, lines } of logs) {
      const [judged, requests] = await withLogs(engine, lines, async (index) => {
        const direct = connectDirect(engine, index);
        const values = await judgeLines(direct, index, lines, field, every);
        return [values, await judgeRequests(direct, index, lines, field, every)] as const;
      });
      const withUuid = judged.filter(({ hasUuid }) => hasUuid);
      console.log(tableRow(name, judged, requests));
      if (withUuid.length > 0) console.log(tableRow('… lines with a UUID', withUuid));
    }
  });
}

export async function main(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({
    args,
    options: { every: { type: 'string', default: '1' } },
    allowPositionals: true,
  });
  const [path, ...rest] = positionals;
  const every = Number(values.every);
  if (!path || !Number.isInteger(every) || every < 1) throw new Error(USAGE);
  if (statSync(resolveTyped(path), { throwIfNoEntry: false })?.isDirectory()) await judgeFolder(path, rest, every);
  else if (rest[0]) await judgeFile(path, rest[0], rest[1] ?? 'payload.fields.request_id', every);
  else throw new Error(USAGE);
  return 0;
}
