import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { ENGINE_NAMES, ENGINES, type EngineName, type EngineRelease } from './catalogue';
import { fetchZip, unpack } from './distribution';
import { findJava } from './java';

export { ENGINE_NAMES, type EngineName } from './catalogue';
export { JavaTooOldError } from './java';

export interface RunningEngine {
  url: string;
  stop(): Promise<void>;
}

const START_LIMIT_MS = 240_000;
const POLL_MS = 200;

/** Starts a real, empty, single-node engine on loopback. It never outlives this process. */
export async function startEngine(name: EngineName = 'opensearch-2.19'): Promise<RunningEngine> {
  if (!ENGINE_NAMES.includes(name)) throw new Error(`No engine is called ${name}. Try ${ENGINE_NAMES.join(', ')}.`);
  const release: EngineRelease = ENGINES[name];
  const javaHome = findJava(release.java, name);
  const zip = await fetchZip(release);

  const isRoot = process.getuid?.() === 0;
  // Root's own temporary folder may be closed to the user that the engine runs as.
  const home = await mkdtemp(join(isRoot ? '/tmp' : tmpdir(), `vicinity-${name}-`));
  let engine: ChildProcess;
  try {
    await unpack(zip, home);
    await configure(release, home);
    engine = await run(release, home, javaHome, isRoot ? handToNobody(home) : {});
  } catch (error) {
    await rm(home, { recursive: true, force: true });
    throw error;
  }

  const stop = guard(engine, home);
  try {
    const url = await waitUntilReady(engine, home);
    engine.once('exit', stop);
    return { url, stop };
  } catch (error) {
    const output = await readFile(join(home, 'output.log'), 'utf8');
    await stop();
    throw new Error(`${name} did not start: ${(error as Error).message}\n${output.slice(-4000)}`);
  }
}

async function configure({ product, version }: EngineRelease, home: string): Promise<void> {
  const major = Number.parseInt(version, 10);
  const isElastic = product === 'elasticsearch';
  const settings = {
    'cluster.name': 'vicinity',
    'discovery.type': 'single-node',
    'network.host': '127.0.0.1',
    // The system picks the ports and the engine writes them down, so two launches cannot race for one.
    'http.port': 0,
    [isElastic && major === 6 ? 'transport.tcp.port' : 'transport.port']: 0,
    'node.portsfile': true,
    'cluster.routing.allocation.disk.threshold_enabled': false,
    // The serial collector leaves garbage until the heap is full, which this breaker would take for overload.
    ...(!(isElastic && major === 6) && { 'indices.breaker.total.use_real_memory': false }),
    ...(isElastic && major >= 8 && { 'xpack.security.enabled': false }),
  };
  const lines = Object.entries(settings).map(([key, value]) => `${key}: ${value}\n`);
  await writeFile(join(home, 'config', `${product}.yml`), lines.join(''));

  // A small heap on few cores is best served by the plainest collector. Touching all of it only slows the start.
  const unwanted = /^-Xm[sx]|-XX:.*(ConcMarkSweep|CMS|G1|InitiatingHeap|AlwaysPreTouch)|-Xlog:gc/;
  const wanted = ['-Xms512m', '-Xmx512m', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1'];
  const optionsFile = join(home, 'config', 'jvm.options');
  const options = (await readFile(optionsFile, 'utf8')).split(/\r?\n/).filter((line) => !unwanted.test(line));
  await writeFile(optionsFile, [...options, ...wanted, ''].join('\n'));
  for (const folder of ['logs', 'plugins', 'tmp']) await mkdir(join(home, folder), { recursive: true });
}

interface User {
  uid?: number;
  gid?: number;
}

/** Engines refuse to run as root. */
function handToNobody(home: string): User {
  const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' })));
  execFileSync('chown', ['-R', `${uid}:${gid}`, home]);
  return { uid, gid };
}

async function run({ product }: EngineRelease, home: string, javaHome: string, user: User): Promise<ChildProcess> {
  const prefix = product === 'opensearch' ? 'OPENSEARCH' : 'ES';
  const output = openSync(join(home, 'output.log'), 'w');
  const engine = spawn(join(home, 'bin', product), [], {
    ...user,
    cwd: home,
    detached: true,
    stdio: ['ignore', output, output],
    env: {
      PATH: process.env.PATH,
      HOME: home,
      JAVA_HOME: javaHome,
      [`${prefix}_JAVA_HOME`]: javaHome,
      [`${prefix}_TMPDIR`]: join(home, 'tmp'),
    },
  });
  closeSync(output);
  await once(engine, 'spawn');
  engine.unref();
  return engine;
}

/**
 * Returns the way to stop the engine. A watcher ends it and removes its files once a pipe from this process closes,
 * which covers exit and every signal, even SIGKILL, without taking signal handling away from the caller.
 */
function guard(engine: ChildProcess, home: string): () => Promise<void> {
  const script = 'read -r _; kill -s KILL -- "-$1"; rm -rf "$2" || { sleep 1; rm -rf "$2"; }';
  const watcher = spawn('sh', ['-c', script, 'sh', String(engine.pid), home], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const done = once(watcher, 'exit');
  watcher.unref();
  (watcher.stdin as Socket).unref();
  return async () => {
    watcher.ref();
    watcher.stdin.destroy();
    await done;
  };
}

async function waitUntilReady(engine: ChildProcess, home: string): Promise<string> {
  const deadline = Date.now() + START_LIMIT_MS;
  while (Date.now() < deadline) {
    const ended = engine.exitCode ?? engine.signalCode;
    if (ended !== null) throw new Error(`it ended with ${ended}.`);
    const ports = await readFile(join(home, 'logs', 'http.ports'), 'utf8').catch(() => '');
    const address = /127\.0\.0\.1:\d+/.exec(ports)?.[0];
    if (address && (await isHealthy(`http://${address}`))) return `http://${address}`;
    await pause(POLL_MS);
  }
  throw new Error(`no answer within ${START_LIMIT_MS / 1000} s.`);
}

async function isHealthy(url: string): Promise<boolean> {
  const reply = await fetch(`${url}/_cluster/health?wait_for_status=yellow&timeout=5s`).catch(() => undefined);
  await reply?.body?.cancel();
  return reply?.ok ?? false;
}
