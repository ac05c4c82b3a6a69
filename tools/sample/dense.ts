// Made-up logs of a busy cluster: 600 unparsed lines a second, from 120 pods of 40 services, in over 400 mapped fields.

import { SECOND } from '../../src/entries/time';
import type { Doc, IndexOptions } from '../engine/client';
import { createRandom, type Random } from './random';

const AREAS = ['cart', 'order', 'price', 'stock', 'search', 'login', 'invoice', 'parcel', 'review', 'coupon'];
const SERVICES = ['api', 'store', 'worker', 'rules'].flatMap((part) => AREAS.map((area) => `${area}-${part}`));
const PODS_A_SERVICE = 3;
const NODES = 12;
const THREADS = 10;
const USERS = 20_000;
/** Each logs six lines: four in the service that it enters by, and two in one that it calls. */
const REQUESTS_A_SECOND = 100;
const ONE_FAILURE_IN = 300;
/** Every service has fields of its own, which is how a shared index comes to have hundreds. */
const OWN_FIELDS = ['region', 'tier', 'cache', 'pool', 'queue', 'flag', 'shard', 'build', 'mode', 'route'];
const SHARED_FIELDS = [
  ...['namespace', 'pod.name', 'pod.uid', 'node.name', 'container.name', 'labels.app'].map(
    (name) => `kubernetes.${name}`,
  ),
  ...['container.id', 'container.image.name', 'host.name', 'log.file.path', 'stream', 'user.id'],
];

const groupOf = (service: string): string => service.replace('-', '_');

export const DENSE_INDEX: IndexOptions = {
  shards: 2,
  properties: {
    '@timestamp': { type: 'date' },
    message: { type: 'text' },
    'log.offset': { type: 'long' },
    ...Object.fromEntries(
      [...SHARED_FIELDS, ...SERVICES.flatMap((service) => OWN_FIELDS.map((name) => `${groupOf(service)}.${name}`))].map(
        (name) => [name, { type: 'keyword' }],
      ),
    ),
  },
};

/** Each line calls its id `requestId`, or has 32 `bare` hex digits in its prefix, which nothing calls a request's. */
export const DENSE_IDS = ['requestId', 'bare'] as const;
export type DenseIds = (typeof DENSE_IDS)[number];

interface Pod {
  service: string;
  metadata: object;
  path: string;
  /** Bytes written to its file so far. */
  offset: number;
  /** Threads take requests in turn, so that none has two at once. */
  served: number;
}

interface Line {
  ms: number;
  pod: Pod;
  text: string;
  fields?: object;
}

function podOf(service: string, random: Random): Pod {
  const [uid, node] = [random.uuid(), `node-${random.below(NODES)}`];
  const name = `${service}-7c9d5b8f4-${uid.slice(0, 5)}`;
  const containerId = `${random.uuid()}${random.uuid()}`.replaceAll('-', '');
  const metadata = {
    kubernetes: {
      namespace: 'shop',
      pod: { name, uid },
      node: { name: node },
      container: { name: service },
      labels: { app: service },
    },
    container: { id: containerId, image: { name: `shop/${service}:1.${random.below(40)}` } },
    host: { name: node },
    stream: 'stdout',
  };
  return {
    service,
    metadata,
    path: `/var/log/containers/${name}_shop_${service}-${containerId}.log`,
    offset: 0,
    served: 0,
  };
}

function requestAt(start: number, pods: Pod[], ids: DenseIds, random: Random): Line[] {
  const id = random.uuid().replaceAll('-', '').slice(0, 12) + random.uuid().slice(0, 4);
  const [front, back] = [random.pick(pods), random.pick(pods)];
  const [frontThread, backThread] = [front, back].map((pod) => `http-nio-8080-exec-${1 + (pod.served++ % THREADS)}`);
  const hasFailed = random.below(ONE_FAILURE_IN) === 0;
  const path = `/api/${front.service.split('-')[0]}/${random.below(5000)}`;
  let ms = start;
  const line = (pod: Pod, level: string, logger: string, words: string, fields?: object): Line => {
    ms += 1 + random.below(30);
    const thread = pod === front ? frontThread : backThread;
    const prefix = `${new Date(ms).toISOString()} ${level.padStart(5)} 1 --- [${thread}] com.example.shop.${logger}`;
    const bare = `${level} [${thread?.replace('http-nio-8080-', '')}] [${id}${id}] c.e.${groupOf(pod.service)}.${logger} : ${words}`;
    return { ms, pod, text: ids === 'bare' ? bare : `${prefix} : ${words} requestId=${id}`, fields };
  };
  const own = { [groupOf(back.service)]: { [random.pick(OWN_FIELDS)]: `v${random.below(8)}` } };
  return [
    line(front, 'INFO', 'AccessFilter', `GET ${path}`, { user: { id: `u-${random.below(USERS)}` } }),
    line(front, 'DEBUG', 'Client', `Calling ${back.service}`),
    line(back, 'INFO', 'Handler', `Handling a call from ${front.service}`, own),
    hasFailed
      ? line(back, 'ERROR', 'Repository', 'Could not get a connection from the pool')
      : line(back, 'DEBUG', 'Repository', `Read ${random.below(200)} rows`),
    line(front, 'DEBUG', 'Client', `${back.service} has answered`),
    line(front, 'INFO', 'AccessFilter', `Completed ${hasFailed ? 500 : 200} in ${ms - start} ms`),
  ];
}

function docOf({ ms, pod, text, fields }: Line): Doc {
  const log = { file: { path: pod.path }, offset: pod.offset };
  pod.offset += text.length + 1;
  return { source: { '@timestamp': new Date(ms).toISOString(), message: text, log, ...pod.metadata, ...fields } };
}

/** The entries of each second in turn, oldest first, since all of them would not fit in memory. */
export function* denseSeconds(startMs: number, seconds: number, ids: DenseIds, seed = 1): Generator<Doc[]> {
  const random = createRandom(seed);
  const pods = SERVICES.flatMap((service) => Array.from({ length: PODS_A_SERVICE }, () => podOf(service, random)));
  let waiting: Line[] = [];
  for (let second = 0; second < seconds; second++) {
    const from = startMs + second * SECOND;
    const started = Array.from({ length: REQUESTS_A_SECOND }, () => from + random.below(SECOND)).sort((a, b) => a - b);
    const lines = [...waiting, ...started.flatMap((ms) => requestAt(ms, pods, ids, random))].sort(
      (a, b) => a.ms - b.ms,
    );
    const isDue = ({ ms }: Line): boolean => ms < from + SECOND || second === seconds - 1;
    waiting = lines.filter((line) => !isDue(line));
    yield lines.filter(isDue).map(docOf);
  }
}
