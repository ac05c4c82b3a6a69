// The logs that the speed benchmark runs on.

import { DAY, HOUR, MINUTE } from '../../src/entries/time';
import type { Doc, Engine } from '../engine/client';
import { TEST_PREFIX } from '../engine/client';
import { DENSE_INDEX, type DenseIds, denseSeconds } from '../sample/dense';
import { loadLogs, readLogs } from './log-files';

export interface LogSet {
  name: string;
  pattern: string;
  field: string;
  /** Discover's time range. It ends amid the logs, so that every hit has neighbours on both sides. */
  range: { from: string; to: string };
  /** Gives 50 hits or more in that range. */
  query: string;
}

const DAYS = 30;
const START = Date.UTC(2024, 2, 1);
const SERVICES = ['cart', 'checkout', 'frontend', 'payment', 'search'];
const KEYWORD = { type: 'keyword' };

function rangeUpTo(ms: number, length: number): LogSet['range'] {
  return { from: new Date(ms - length).toISOString(), to: new Date(ms).toISOString() };
}

export async function loadFile(engine: Engine, path: string, asked: Pick<LogSet, 'field' | 'query'>): Promise<LogSet> {
  const logs = await readLogs(path);
  const pattern = `${TEST_PREFIX}bench-file`;
  await engine.remove(pattern);
  await loadLogs(engine, pattern, logs);
  const middle = Date.parse(String(logs[Math.floor(logs.length / 2)]?.source['@timestamp']));
  const name = `${logs.length.toLocaleString('en')} real lines`;
  return { name, pattern, range: rangeUpTo(middle, HOUR), field: asked.field, query: asked.query };
}

/** Each request logs four lines. Only its first names the user, and one request in five fails. */
function generatedLine(n: number, perDay: number): Doc {
  const request = Math.floor(n / 4);
  const order = `ord-${(request * 2_654_435_761).toString(16).padStart(14, '0')}`;
  const isError = n % 20 === 3;
  return {
    source: {
      '@timestamp': new Date(START + Math.floor((n * DAY) / perDay)).toISOString(),
      message: isError ? `payment for ${order} failed` : `step ${n % 4} of ${order} done`,
      level: isError ? 'error' : 'info',
      service: SERVICES[n % SERVICES.length],
      host: `node-${n % 7}`,
      ...(n % 4 === 0 && { user: `user-${request % 997}` }),
    },
  };
}

export async function loadGenerated(engine: Engine, total: number): Promise<LogSet> {
  const name = `${TEST_PREFIX}bench-${total}`;
  const perDay = Math.floor(total / DAYS);
  const properties = {
    '@timestamp': { type: 'date' },
    message: { type: 'text' },
    level: KEYWORD,
    service: KEYWORD,
    host: KEYWORD,
    user: KEYWORD,
  };
  await engine.remove(`${name}-*`);
  for (let day = 0; day < DAYS; day++) {
    const index = `${name}-${String(day).padStart(2, '0')}`;
    await engine.createIndex(index, { properties });
    await engine.load(
      index,
      Array.from({ length: perDay }, (_, n) => generatedLine(day * perDay + n, perDay)),
    );
  }
  const range = rangeUpTo(START + 15.5 * DAY, 6 * HOUR);
  return {
    name: `${total.toLocaleString('en')} entries in ${DAYS} daily indices`,
    pattern: `${name}-*`,
    field: 'user',
    range,
    query: 'level:error',
  };
}

const DENSE_MINUTES = 30;

export async function loadDense(engine: Engine, ids: DenseIds): Promise<LogSet> {
  const pattern = `${TEST_PREFIX}bench-dense-${ids.toLowerCase()}`;
  await engine.remove(pattern);
  await engine.createIndex(pattern, DENSE_INDEX);
  let [batch, total]: [Doc[], number] = [[], 0];
  const flush = async (): Promise<void> => {
    await engine.load(pattern, batch);
    [batch, total] = [[], total + batch.length];
  };
  for (const docs of denseSeconds(START, DENSE_MINUTES * 60, ids)) {
    batch.push(...docs);
    if (batch.length >= 50_000) await flush();
  }
  await flush();
  return {
    name: `${total.toLocaleString('en')} entries in ${DENSE_MINUTES} minutes, with ${ids === 'bare' ? 'bare ids' : ids}`,
    pattern,
    field: 'user.id',
    range: rangeUpTo(START + 20 * MINUTE, 15 * MINUTE),
    query: 'message:ERROR',
  };
}
