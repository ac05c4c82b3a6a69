// Made-up requests that overlap in time, with known answers, for judging the evidence without real logs.
import { createRandom, type Random } from './random';

export const ID_SHAPES = {
  uuid: (random: Random): string => random.uuid(),
  hex: (random: Random): string => random.uuid().replaceAll('-', '').slice(0, 12),
  prefixed: (random: Random): string => `req_${random.uuid().slice(0, 8)}`,
  counter: (_: Random, serial: number): string => String(4000 + serial),
};

export interface Traffic {
  seed: number;
  requests: number;
  /** How many are in flight at once. Each has a thread to itself while it lasts. */
  concurrency: number;
  /** With none, no line carries the request's id. */
  id?: { shape: keyof typeof ID_SHAPES; in: 'text' | 'field' };
  logsThread?: boolean;
  /** Of every ten requests, how many log their order. The others have no answer. */
  ordersInTen?: number;
  /** Each request also logs a closing line, and has its order there or in its first. */
  orderIn?: 'first' | 'last';
  /** A `waiting` pool rests between requests, and a `saturated` one never does. An `event loop` is a single thread. */
  pool?: 'waiting' | 'saturated' | 'event loop';
  /** The threads are spread over this many pods, which all name them alike. */
  pods?: number;
}

export interface Line {
  source: Record<string, string | number | undefined>;
  request: number;
}

export const ORDER_FIELD = 'order';
const START_MS = Date.UTC(2024, 2, 5, 10);
const REST_MS = { waiting: 2000, saturated: 0, 'event loop': 30 };
const STEPS = ['cart loaded', 'stock checked', 'price quoted', 'card charged', 'mail queued'];

/** Every line also has decoys: a placeholder, a constant id, a size, and now and then one of a few accounts. */
export function generateTraffic(traffic: Traffic): Line[] {
  const { seed, requests, concurrency, id, logsThread, ordersInTen = 7, orderIn, pool, pods } = traffic;
  const random = createRandom(seed);
  const [node, accounts] = [random.uuid(), Array.from({ length: 6 }, () => random.uuid())];
  const freeAt = Array.from({ length: concurrency }, () => random.below(50));
  const lines = Array.from({ length: requests }, (_, request) => {
    const thread = freeAt.indexOf(Math.min(...freeAt));
    const [key, account] = [id && ID_SHAPES[id.shape](random, request), random.pick(accounts)];
    const order = random.below(10) < ordersInTen ? { [ORDER_FIELD]: `o-${request}` } : {};
    let at = (freeAt[thread] ?? 0) + 1 + random.below(1 + (pool ? REST_MS[pool] : 29));
    const steps = ['request started', ...STEPS.slice(0, 2 + random.below(4)), ...(orderIn ? ['request finished'] : [])];
    const threadName = pool === 'event loop' ? 'event-loop-1' : `http-exec-${Math.floor(thread / (pods ?? 1)) + 1}`;
    const own = steps.map((step, turn) => {
      at += pool === 'saturated' && turn === 0 ? 0 : 1 + random.below(40);
      const words = [step, id?.in === 'text' && `request=${key}`, turn % 2 === 0 && `for account ${account}`];
      const source = {
        '@timestamp': new Date(START_MS + at).toISOString(),
        message: words.filter(Boolean).join(' '),
        ...{ parent: '0'.repeat(32), collector: node, weight: random.below(20_000) },
        ...(key && id?.in === 'field' ? { ref: key } : {}),
        ...(logsThread ? { thread: threadName } : {}),
        ...(pods ? { pod: `shop-${thread % pods}` } : {}),
        ...(turn === (orderIn === 'last' ? steps.length - 1 : 0) ? order : {}),
      };
      return { at, source, request };
    });
    freeAt[thread] = at;
    return own;
  });
  return lines
    .flat()
    .sort((a, b) => a.at - b.at)
    .map(({ source, request }) => ({ source, request }));
}
