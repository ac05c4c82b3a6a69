// Made-up logs of a trouble that has lasted for an hour, after half an hour of calm.

import { MINUTE, SECOND } from '../../src/entries/time';
import type { Doc } from '../engine/client';
import { createRandom } from './random';

/** What joins a request's lines: a trace id on each, or only the thread of one service. */
export type JoinedBy = 'id' | 'thread';
/** `stock` returns early, logs an error, answers slowly, or tries its query again. */
export type Fault = 'return' | 'error' | 'delay' | 'retry';

export const INCIDENT_START = Date.UTC(2024, 2, 5, 9);
export const REQUESTS_APART = 20 * SECOND;
export const CALM_REQUESTS = (30 * MINUTE) / REQUESTS_APART;
const ALL_REQUESTS = (90 * MINUTE) / REQUESTS_APART;
const NAMES = ['ann', 'bob', 'cyd', 'dee', 'eli', 'fay', 'gus'];

interface Options {
  joinedBy?: JoinedBy;
  fault?: Fault;
  /** Which requests the fault hits. By default, all after the calm. */
  hits?: (request: number) => boolean;
  count?: number;
  startMs?: number;
}

type Logged = [name: string, service: string, words: string, level?: string];

function stepsOf(request: number, fault?: Fault): Logged[] {
  const items = Array.from(
    { length: 1 + (request % 3) },
    (_, item): Logged => [`item${item}`, 'cart', `Pricing item ${item}`],
  );
  const query: Logged = ['query', 'stock', `Querying shelf ${request}`];
  const inStock: Record<Fault | 'none', Logged[]> = {
    none: [query, ['reserved', 'stock', 'Reserved the goods']],
    delay: [query, ['reserved', 'stock', 'Reserved the goods']],
    return: [query],
    error: [query, ['error', 'stock', `Lock ${request} is held`, 'ERROR'], ['reserved', 'stock', 'Reserved the goods']],
    retry: [query, ['again', 'stock', query[2]], ['reserved', 'stock', 'Reserved the goods']],
  };
  return [
    ['start', 'gate', `POST /checkout by ${NAMES[request % NAMES.length]} from the web`],
    ['hello', 'cart', `Welcome back ${NAMES[request % NAMES.length]}`],
    ...items,
    ...inStock[fault ?? 'none'],
    ['end', 'gate', `Completed ${fault ? 500 : 200}`],
  ];
}

/** An entry's id is `r<request>-<step>`, such as `r250-end`. */
export function longIncident(options: Options = {}): Doc[] {
  const { joinedBy = 'id', fault, hits = (request) => request >= CALM_REQUESTS } = options;
  const { count = ALL_REQUESTS, startMs = INCIDENT_START } = options;
  const random = createRandom(1);
  return Array.from({ length: count }, (_, request) => {
    const [own, traceId] = [hits(request) ? fault : undefined, random.uuid().replaceAll('-', '')];
    let ms = startMs + request * REQUESTS_APART;
    return stepsOf(request, own).map(([name, service, words, level = 'INFO']): Doc => {
      ms += 2 + random.below(8) + (own === 'delay' && name === 'reserved' ? 500 : 0);
      const time = new Date(ms).toISOString();
      const pod = `${joinedBy === 'id' ? service : 'shop'}-7c9d5b8f4-${['x2x4z', 'q7w9r'][request % 2]}`;
      const prefix = `${time} ${level} [exec-${request % 3}] com.example.${service}.Api :`;
      const trace = joinedBy === 'id' ? { trace: { id: traceId } } : {};
      return {
        id: `r${request}-${name}`,
        source: { '@timestamp': time, message: `${prefix} ${words}`, kubernetes: { pod: { name: pod } }, ...trace },
      };
    });
  }).flat();
}
