// How often Compare's first difference points at the known cause, beside "the first error, or else the longest gap".
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import type { Difference } from '../../src/compare/difference';
import type { Entry } from '../../src/entries/entry';
import { readingOf } from '../../src/entries/reading';
import { serviceOf } from '../../src/entries/service';
import { nanosBetween } from '../../src/entries/time';
import { LONGEST_REQUEST } from '../../src/evidence/leads';
import { plainQuestion } from '../../src/lookup/question';
import { entriesIn } from '../../src/panel/state/description';
import { connectDirect } from '../drivers/direct-client';
import type { Engine } from '../engine/client';
import { readLines, readLogs, resolveTyped, withEngine, withLogs } from './log-files';
import { median, share } from './report';

const USAGE = `Usage: npm run bench:compare -- <folder>
The folder holds incidents.json, or a NAME-failures.json for a log, and each log as NAME.ndjson.`;

const LINES = v.array(v.pipe(v.number(), v.integer(), v.minValue(1)));
const INCIDENTS = v.array(
  v.object({ name: v.string(), service: v.string(), fault: v.string(), affected: LINES, calm: LINES }),
);
const FAILURES = v.array(v.object({ lines: v.pipe(LINES, v.nonEmpty()) }));

async function readKey<T>(path: string, schema: v.GenericSchema<T>): Promise<T> {
  const text = (await readLines(path)).join('\n');
  try {
    return v.parse(schema, JSON.parse(text));
  } catch (error) {
    throw new Error(`${path} is not as expected: ${v.isValiError(error) ? v.summarize(error.issues) : error}`);
  }
}

interface Pressed {
  /** The request, oldest first. */
  entries: Entry[];
  isCompared: boolean;
  first?: Difference;
  /** The baseline's choice. It is unset only where there is no request. */
  suspect?: Entry;
  hasError: boolean;
  roundTrips: number;
}

function afterLongestGap(entries: Entry[]): Entry | undefined {
  const gaps = entries.map((entry, at) => nanosBetween(entries[at - 1] ?? entry, entry));
  return entries[gaps.indexOf(Math.max(...gaps))];
}

/** Opens a line as a user would, and presses Compare. */
async function pressAt(line: number, engine: Engine, index: string): Promise<Pressed> {
  const direct = connectDirect(engine, index);
  const question = plainQuestion({ entry: { id: String(line - 1), index } }, LONGEST_REQUEST, LONGEST_REQUEST);
  const table = await direct.lookUp({ ...question, onlyRelated: true });
  direct.batches.length = 0;
  const { comparison } = await direct.compare(table.result);
  if (comparison?.outcome === 'failed') throw new Error(`Line ${line}: ${Object.values(comparison.failure).join(' ')}`);
  const entries = entriesIn(table).toReversed();
  const error = entries.find((entry) => readingOf(entry).severity === 'error');
  return {
    entries,
    isCompared: comparison?.outcome === 'compared',
    first: comparison?.outcome === 'compared' ? comparison.differences[0] : undefined,
    suspect: error ?? afterLongestGap(entries),
    hasError: error !== undefined,
    roundTrips: direct.batches.length,
  };
}

interface Scored extends Pressed {
  group: string;
  isRight: boolean;
  isBaselineRight: boolean;
}

async function pressAll(lines: number[], path: string, engine: Engine): Promise<Pressed[]> {
  return withLogs(engine, await readLogs(path), async (index) => {
    const all: Pressed[] = [];
    for (const line of lines) all.push(await pressAt(line, engine, index));
    return all;
  });
}

function printRow(label: string, scored: Scored[]): void {
  const cells = (['isRight', 'isBaselineRight', 'isCompared'] as const).map((name) =>
    share(scored.filter((each) => each[name]).length, scored.length),
  );
  console.log(`| ${[label, ...cells, median(scored.map(({ roundTrips }) => roundTrips))].join(' | ')} |`);
}

async function judgeIncidents(folder: string, engine: Engine): Promise<void> {
  const [hit, calm]: [Scored[], Scored[]] = [[], []];
  for (const { name, service, fault, affected, calm: others } of await readKey(
    join(folder, 'incidents.json'),
    INCIDENTS,
  )) {
    for (const [at, each] of (
      await pressAll([...affected, ...others], join(folder, `${name}.ndjson`), engine)
    ).entries()) {
      const { first, suspect, hasError } = each;
      if (at >= affected.length) calm.push({ ...each, group: fault, isRight: !first, isBaselineRight: !hasError });
      else
        hit.push({
          ...each,
          group: fault,
          isRight: first?.service === service,
          isBaselineRight: !!suspect && serviceOf(suspect) === service,
        });
    }
  }
  printRow('Names the service at fault', hit);
  for (const fault of new Set(hit.map(({ group }) => group)))
    printRow(
      `… ${fault}`,
      hit.filter(({ group }) => group === fault),
    );
  printRow('Finds nothing in a calm request', calm);
}

/** A missing step stands between two entries, so it is beside both of them. */
async function judgeFailures(folder: string, name: string, engine: Engine): Promise<void> {
  const failures = await readKey(join(folder, `${name}-failures.json`), FAILURES);
  const pressed = await pressAll(
    failures.flatMap(({ lines }) => lines.slice(0, 1)),
    join(folder, `${name}.ndjson`),
    engine,
  );
  const scored = pressed.map((each, at): Scored => {
    const placeOf = (id?: string): number => each.entries.findIndex((entry) => entry.id === id);
    const isNear = (place: number): boolean =>
      place >= 0 && (failures[at]?.lines ?? []).some((line) => Math.abs(placeOf(String(line - 1)) - place) <= 1);
    const { first, suspect } = each;
    const place = first?.kind === 'missing' ? placeOf(first.after?.id) + 0.5 : placeOf(first?.entry.id);
    return { ...each, group: name, isRight: isNear(place), isBaselineRight: isNear(placeOf(suspect?.id)) };
  });
  printRow(`${name}: at or beside the labelled line`, scored);
}

export async function main([folder, ...rest]: string[]): Promise<number> {
  if (!folder || rest.length > 0) throw new Error(USAGE);
  if (!existsSync(resolveTyped(folder))) throw new Error(`There is no folder ${folder}.\n${USAGE}`);
  const files = readdirSync(resolveTyped(folder)).sort();
  const names = files.flatMap((file) => /^(.+)-failures\.json$/.exec(file)?.[1] ?? []);
  if (!files.includes('incidents.json') && names.length === 0) throw new Error(USAGE);
  await withEngine(async (engine) => {
    console.log(
      `| The first difference | Compare | First error, or longest gap | Had enough to compare | Round trips |\n${'|---'.repeat(5)}|`,
    );
    if (files.includes('incidents.json')) await judgeIncidents(folder, engine);
    for (const name of names) await judgeFailures(folder, name, engine);
  });
  return 0;
}
