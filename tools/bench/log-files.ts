// Reads log files and loads them into an engine.
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { connectEngine, type Engine, TEST_PREFIX } from '../engine/client';
import { startEngine } from '../engine/launch';

/** A path as typed, from wherever npm was run. */
export function resolveTyped(typed: string): string {
  return resolve(process.env.INIT_CWD ?? '.', typed);
}

export async function readLines(typed: string): Promise<string[]> {
  const text = await readFile(resolveTyped(typed), 'utf8').catch((error: Error) => {
    throw new Error(`${typed} could not be read: ${error.message}`);
  });
  return text
    .replace(/^\uFEFF/, '')
    .split(/\r?\n/)
    .filter((line) => line.trim() !== '');
}

/** The entries of an NDJSON file, which lists them oldest first. */
export async function readLogs(typed: string): Promise<{ text: string; source: Record<string, unknown> }[]> {
  return (await readLines(typed)).map((text, position) => {
    try {
      return { text, source: JSON.parse(text) };
    } catch {
      throw new Error(`Entry ${position + 1} of ${typed} is not JSON.`);
    }
  });
}

/** Loads entries into three shards with a `date` mapping. Each one's id is its place in the file. */
export async function loadLogs(engine: Engine, index: string, logs: { text: string }[]): Promise<void> {
  await engine.createIndex(index, { shards: 3, properties: { '@timestamp': { type: 'date' } } });
  await engine.load(
    index,
    logs.map(({ text }, position) => ({ id: String(position), source: text })),
  );
}

/** Runs `work` on the engine in VICINITY_ENGINE_URL, or else on our own. */
export async function withEngine<T>(work: (engine: Engine) => Promise<T>): Promise<T> {
  const own = process.env.VICINITY_ENGINE_URL ? undefined : await startEngine();
  try {
    return await work(await connectEngine(own?.url ?? process.env.VICINITY_ENGINE_URL ?? ''));
  } finally {
    await own?.stop();
  }
}

export async function withLogs<T>(
  engine: Engine,
  logs: { text: string }[],
  work: (index: string) => Promise<T>,
): Promise<T> {
  const index = `${TEST_PREFIX}bench-${process.pid}`;
  try {
    await loadLogs(engine, index, logs);
    return await work(index);
  } finally {
    await engine.remove(index);
  }
}

const AT_ONCE = 8;

export async function inGroups<T, R>(items: T[], work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  for (let start = 0; start < items.length; start += AT_ONCE)
    results.push(...(await Promise.all(items.slice(start, start + AT_ONCE).map(work))));
  return results;
}
