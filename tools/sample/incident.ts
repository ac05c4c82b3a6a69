/**
 * Made-up logs of a small shop on 24 pods, with no line parsed. For a few minutes checkout fails, mostly for one user
 * with a bad coupon, whose discount is never capped. The checkout service logs only its threads, and its errors name
 * neither the order nor the user.
 */

import type { Doc, IndexOptions } from '../engine/client';
import { createRandom, type Random } from './random';

export interface SampleEntry {
  '@timestamp': string;
  message: string;
  kubernetes: { pod: { name: string }; container: { name: Service } };
}

export interface SampleLogs {
  /** Oldest first. */
  docs: (Doc & { id: string; source: SampleEntry })[];
  index: IndexOptions;
  timeField: string;
  /** The field that answers "who was it?". */
  field: string;
  /** Finds the errors in Discover. */
  query: string;
  /** The error that the demo opens, and the value that it should lead to. */
  anchor: { id: string; userId: string };
  range: { from: string; to: string };
}

const SERVICES = ['gateway', 'checkout', 'stock', 'payment'] as const;
type Service = (typeof SERVICES)[number];
type Level = 'DEBUG' | 'INFO' | 'ERROR';
type Step = [Service, Level, words: string, logger?: string];

interface Line {
  /** Microseconds from the start. */
  at: number;
  service: Service;
  pod: number;
  write: (time: string) => string;
}

const START_MS = Date.UTC(2024, 2, 5, 10);
const SECOND = 1_000_000;
const DURATION = 120 * SECOND;
const INCIDENT = { from: 40 * SECOND, length: 50 * SECOND };
const PODS_A_SERVICE = 6;
const THREADS = 4;
const CULPRIT = 'u-4821';
const PRODUCTS = ['kettle', 'lamp', 'rug', 'teapot', 'vase', 'clock'];
const FAILURES = { coupon: 'Total is below zero after discounts', timeout: 'The payment provider did not answer' };

const PREFIXES: Record<Service, (time: string, step: Step, thread: number) => string> = {
  gateway: (time, [, level, words]) => `${time}\t${level}\tproxy/handler.go:88\t${words}`,
  checkout: (time, [, level, words, logger], thread) =>
    `${time} ${level.padStart(5)} 1 --- [http-nio-8080-exec-${thread}] com.example.shop.${logger} : ${words}`,
  stock: (time, [, level, words]) => `${time} - stock.views - ${level} - ${words}`,
  payment: (time, [, level, words]) => `time=${time} level=${level.toLowerCase()} msg="${words}"`,
};

const someUser = (random: Random): string => `u-${1000 + random.below(60) * 137}`;

function purchase(random: Random, userId: string, failure?: keyof typeof FAILURES): Step[] {
  const order = random.uuid();
  const coupon = failure === 'coupon' ? 'SPRING-200' : random.pick(['none', 'none', 'WELCOME-10']);
  const status = failure ? 500 : 201;
  const path = failure === 'coupon' || coupon !== 'none' ? '/api/checkout/coupon' : '/api/checkout';
  const capping: Step[] =
    coupon === 'WELCOME-10' ? [['checkout', 'INFO', 'Capped the discount at the price', 'Coupons']] : [];
  return [
    ['gateway', 'INFO', `POST ${path} user=${userId} order=${order}`],
    ['checkout', 'DEBUG', 'POST "/orders"', 'Dispatcher'],
    ['checkout', 'INFO', `Pricing order ${order} with coupon=${coupon}`, 'Pricing'],
    ...capping,
    ['stock', 'INFO', `Reserved a ${random.pick(PRODUCTS)} for order ${order}`],
    ['payment', 'DEBUG', `Quoted order ${order} in EUR`],
    failure ? ['checkout', 'ERROR', FAILURES[failure], 'Orders'] : ['checkout', 'INFO', 'Saved the order', 'Orders'],
    ['checkout', 'DEBUG', `Completed ${status}`, 'Dispatcher'],
    ['gateway', 'INFO', `Completed ${status} order=${order}`],
  ];
}

function browse(random: Random): Step[] {
  const product = random.pick(PRODUCTS);
  return [
    ['gateway', 'INFO', `GET /api/products/${product} user=${someUser(random)}`],
    ['checkout', 'DEBUG', 'GET "/prices"', 'Dispatcher'],
    ['stock', 'DEBUG', `Counted ${random.below(40)} of ${product}`],
    ['checkout', 'DEBUG', 'Completed 200', 'Dispatcher'],
  ];
}

/** Requests take the pods and threads in turn, so that no thread has two at once. */
function linesOf(steps: Step[], start: number, turn: number, random: Random): Line[] {
  const thread = 1 + (Math.floor(turn / PODS_A_SERVICE) % THREADS);
  let at = start;
  return steps.map((step) => {
    at += 200 + random.below(12_000);
    const [service] = step;
    return {
      at,
      service,
      pod: SERVICES.indexOf(service) * PODS_A_SERVICE + (turn % PODS_A_SERVICE),
      write: (time) => PREFIXES[service](time, step, thread),
    };
  });
}

function timestamp(at: number): string {
  const micros = String(at % 1000).padStart(3, '0');
  return new Date(START_MS + Math.floor(at / 1000)).toISOString().replace('Z', `${micros}Z`);
}

export function generateSample(seed = 1): SampleLogs {
  const random = createRandom(seed);
  const repeat = (
    count: number,
    { from, length }: typeof INCIDENT,
    make: () => Step[],
  ): { start: number; steps: Step[] }[] =>
    Array.from({ length: count }, () => ({ start: from + random.below(length), steps: make() }));
  const always = { from: 0, length: DURATION };
  const lines = [
    ...repeat(27, INCIDENT, () => purchase(random, CULPRIT, 'coupon')),
    ...repeat(3, INCIDENT, () => purchase(random, someUser(random), 'timeout')),
    ...repeat(600, always, () => purchase(random, someUser(random))),
    ...repeat(2400, always, () => browse(random)),
  ]
    .sort((a, b) => a.start - b.start)
    .flatMap(({ start, steps }, turn) => linesOf(steps, start, turn, random))
    .sort((a, b) => a.at - b.at);

  const podEnds = Array.from({ length: SERVICES.length * PODS_A_SERVICE }, () => random.uuid().slice(0, 5));
  const docs = lines.map(({ at, service, pod, write }, position) => {
    // Two lines never share a microsecond, so the sample has one true order.
    const time = timestamp(at + position);
    const kubernetes = { pod: { name: `${service}-7c9d5b8f4-${podEnds[pod]}` }, container: { name: service } };
    return {
      id: `line-${String(position).padStart(5, '0')}`,
      source: { '@timestamp': time, message: write(time), kubernetes },
    };
  });
  const properties = {
    '@timestamp': { type: 'date' },
    message: { type: 'text' },
    'kubernetes.pod.name': { type: 'keyword' },
    'kubernetes.container.name': { type: 'keyword' },
  };
  return {
    docs,
    index: { shards: 3, properties },
    timeField: '@timestamp',
    field: 'message:user',
    query: 'message:ERROR',
    anchor: { id: docs.findLast(({ source }) => source.message.endsWith(FAILURES.coupon))?.id ?? '', userId: CULPRIT },
    range: { from: timestamp(0).replace('000Z', 'Z'), to: timestamp(DURATION + SECOND).replace('000Z', 'Z') },
  };
}
