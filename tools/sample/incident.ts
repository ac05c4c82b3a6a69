/**
 * Made-up logs of a small shop. For a few minutes checkout fails, mostly for one user with a bad coupon.
 * The errors name only the order. The cart service ties that to a session, whose sign-in named the user seconds earlier.
 */

import type { Doc, IndexOptions } from '../engine/client';
import { createRandom, type Random } from './random';

export interface Entry {
  '@timestamp': string;
  log: { level: Level };
  service: { name: string };
  host: { name: string };
  message: string;
  user?: { id: string };
  client?: { ip: string };
  order?: { id: string };
  error?: { type: string };
  url?: { path: string };
  http?: { response: { status_code: number } };
}

export interface Sample {
  /** Oldest first. */
  docs: (Doc & { id: string; source: Entry })[];
  index: IndexOptions;
  timeField: string;
  /** The field that answers "who was it?". */
  field: string;
  /** The error that the demo opens, and the value that it should lead to. */
  anchor: { id: string; userId: string };
  range: { from: string; to: string };
}

type Level = 'debug' | 'info' | 'warn' | 'error';
type Extra = Omit<Entry, '@timestamp' | 'log' | 'service' | 'host' | 'message'>;

interface Line extends Extra {
  /** Microseconds from the start. */
  at: number;
  service: string;
  level: Level;
  message: string;
}

const START_MS = Date.UTC(2024, 2, 5, 10);
const SECOND = 1_000_000;
const DURATION = 900 * SECOND;
const INCIDENT = { from: 360 * SECOND, length: 300 * SECOND };
const CULPRIT = 'u-4821';
const SERVICES = ['gateway', 'cart', 'inventory', 'payment', 'checkout'];
const PRODUCTS = ['kettle', 'lamp', 'rug', 'teapot', 'vase', 'clock'];
const FAILURES = {
  coupon: { type: 'NegativeTotalError', reason: 'total is below zero after discounts' },
  timeout: { type: 'PaymentTimeout', reason: 'payment provider did not answer' },
};

const someUser = (random: Random): string => `u-${1000 + random.below(60) * 137}`;
const request = (path: string, status: number): Extra => ({
  url: { path },
  http: { response: { status_code: status } },
});

/** Lines that follow one another closely, often within a millisecond. */
function burst(random: Random, start: number, steps: [string, Level, string, Extra?][]): Line[] {
  let at = start;
  return steps.map(([service, level, message, extra]) => {
    at += 80 + random.below(900);
    return { at, service, level, message, ...extra };
  });
}

function checkout(random: Random, start: number, userId: string, failure?: keyof typeof FAILURES): Line[] {
  const id = random.uuid();
  const coupon = failure === 'coupon' ? 'SPRING-200' : random.pick(['none', 'none', 'WELCOME-10']);
  const problem = failure && FAILURES[failure];
  const status = problem ? 500 : 201;
  const session = `s-${random.uuid().slice(-10)}`;
  const signIn = burst(random, Math.max(0, start - SECOND - random.below(4 * SECOND)), [
    [
      'gateway',
      'info',
      `Session ${session} signed in`,
      { user: { id: userId }, client: { ip: `192.0.2.${Number(userId.slice(2)) % 250}` } },
    ],
  ]);
  const purchase = burst(random, start, [
    ['cart', 'info', `Order ${id} submitted in session ${session} with coupon=${coupon}`, { order: { id } }],
    ['inventory', 'info', `reserved sku=${random.pick(PRODUCTS)} quantity=${1 + random.below(3)}`],
    ['payment', 'debug', `quote provider=acme currency=EUR attempt=${failure === 'timeout' ? 3 : 1}`],
    problem
      ? ['checkout', 'error', `Checkout failed for order ${id}: ${problem.reason}`, { error: { type: problem.type } }]
      : ['checkout', 'info', `Order ${id} confirmed`],
    ['gateway', problem ? 'warn' : 'info', `POST /checkout ${status}`, request('/checkout', status)],
  ]);
  return [...signIn, ...purchase];
}

function browse(random: Random, start: number): Line[] {
  const product = random.pick(PRODUCTS);
  const path = `/products/${product}`;
  return burst(random, start, [
    ['inventory', 'debug', `lookup sku=${product} cache=${random.pick(['hit', 'hit', 'miss'])}`],
    ['gateway', 'info', `GET ${path} 200`, { user: { id: someUser(random) }, ...request(path, 200) }],
  ]);
}

function healthChecks(random: Random, start: number): Line[] {
  return SERVICES.map((service) => ({
    at: start + random.below(2 * SECOND),
    service,
    level: 'debug',
    message: 'GET /healthz 200',
    ...request('/healthz', 200),
  }));
}

function timestamp(at: number): string {
  const micros = String(at % 1000).padStart(3, '0');
  return new Date(START_MS + Math.floor(at / 1000)).toISOString().replace('Z', `${micros}Z`);
}

export function generateSample(seed = 1): Sample {
  const random = createRandom(seed);
  const repeat = (count: number, make: (turn: number) => Line[]): Line[] =>
    Array.from({ length: count }, (_, turn) => make(turn)).flat();
  const duringIncident = (): number => INCIDENT.from + random.below(INCIDENT.length);

  const culprits = repeat(27, () => checkout(random, duringIncident(), CULPRIT, 'coupon'));
  const lines = [
    ...culprits,
    ...repeat(3, () => checkout(random, duringIncident(), someUser(random), 'timeout')),
    ...repeat(140, () => checkout(random, random.below(DURATION), someUser(random))),
    ...repeat(350, () => browse(random, random.below(DURATION))),
    ...repeat(90, (turn) => healthChecks(random, turn * 10 * SECOND)),
  ].sort((a, b) => a.at - b.at);

  const idAt = (position: number): string => `line-${String(position).padStart(4, '0')}`;
  const docs = lines.map(({ at, service, level, message, ...extra }, position) => ({
    id: idAt(position),
    source: {
      // Two lines never share a microsecond, so the sample has one true order.
      '@timestamp': timestamp(at + position),
      log: { level },
      service: { name: service },
      host: { name: `${service}-${1 + random.below(2)}` },
      message,
      ...extra,
    },
  }));

  const keywords = ['log.level', 'service.name', 'host.name', 'user.id', 'order.id', 'error.type', 'url.path'];
  const properties = {
    '@timestamp': { type: 'date' },
    message: { type: 'text' },
    ...Object.fromEntries(keywords.map((name) => [name, { type: 'keyword' }])),
  };
  return {
    docs,
    index: { shards: 3, properties },
    timeField: '@timestamp',
    field: 'user.id',
    anchor: {
      id: idAt(lines.findLastIndex((line) => line.level === 'error' && culprits.includes(line))),
      userId: CULPRIT,
    },
    range: { from: timestamp(0).replace('000Z', 'Z'), to: timestamp(DURATION + SECOND).replace('000Z', 'Z') },
  };
}
