import { existsSync, readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import type { BrowserContext, Page } from '@playwright/test';
import { parseAddress } from '../commands/address';
import { installBrowsers } from '../commands/install';
import { build } from '../commands/run';
import { enableSite, launchWithExtension } from '../drivers/browser';
import { connectFrontEnd, type FrontEnd } from '../drivers/front-end';
import { startProxy } from '../drivers/proxy';
import { connectEngine, type Engine, TEST_PREFIX } from '../engine/client';
import { startEngine } from '../engine/launch';
import { DENSE_IDS } from '../sample/dense';
import { startStandIn } from '../stand-in/start';
import type { BenchContext } from './bench-context';
import { buildOf, commitNamed } from './builds';
import { heap, idleCost, longWindow, traffic } from './costs';
import { resolveTyped } from './log-files';
import { opening, usualOpening } from './opening';
import { heading, printed, type ReportRow } from './report';
import { type LogSet, loadDense, loadFile, loadGenerated } from './sets';
import { installStopwatch } from './stopwatch';
import { comparing, everyHit, timings } from './timings';

const USAGE = `Usage: npm run bench -- [<kibana address> <engine address>] [--against <commit>,…] [--delay <ms>] [--runs 5]
  [--logs <file> [--field <name>] [--query <text>]] [--sizes 300000,3000000] [--dense]
  [--only timings,traffic,longWindow,idleCost,heap,opening,usualOpening,everyHit,comparing]`;
const OPTIONS = {
  logs: { type: 'string' },
  field: { type: 'string', default: 'payload.fields.request_id' },
  query: { type: 'string', default: 'message:cart' },
  sizes: { type: 'string' },
  dense: { type: 'boolean', default: false },
  only: { type: 'string', default: 'timings,traffic,longWindow,idleCost,heap' },
  runs: { type: 'string', default: '5' },
  against: { type: 'string', default: '' },
  delay: { type: 'string', default: '0' },
} as const;
const USUAL_SETS = { logs: '../shared/logs/shop.ndjson', sizes: '300000,3000000' };
/** Each run opens rows of its own, and a table draws 50 at first. */
const MOST_RUNS = 23;

type Part = (bench: BenchContext) => Promise<ReportRow[]>;
const PARTS: Record<string, Part> = {
  timings,
  traffic,
  longWindow,
  idleCost,
  heap,
  opening,
  usualOpening,
  everyHit,
  comparing,
};

export interface Plan {
  runs: number;
  parts: Part[];
  /** The other builds' folders, by the name that each was asked for. */
  against: Map<string, string>;
}

export function partsNamed(typed: string): Part[] {
  return typed.split(',').map((name) => {
    const part = Object.entries(PARTS).find(([known]) => known === name.trim())?.[1];
    if (!part) throw new Error(`--only has no part "${name.trim()}". The parts are ${Object.keys(PARTS).join(', ')}.`);
    return part;
  });
}

export async function measure(engine: Engine, frontEnd: FrontEnd, set: LogSet, plan: Plan): Promise<void> {
  const view = `${TEST_PREFIX}bench`;
  const browsers: BrowserContext[] = [];
  const launch = async (isEnabled: boolean, dist?: string): Promise<Page> => {
    const browser = await launchWithExtension({ dist });
    browsers.push(browser);
    await installStopwatch(browser);
    if (isEnabled) await enableSite(browser, frontEnd.url);
    return browser.newPage();
  };
  try {
    await frontEnd.createView({ id: view, title: set.pattern, timeField: '@timestamp' });
    const [plain, ours] = [await launch(false), await launch(true)];
    const builds = [ours];
    for (const dist of plan.against.values()) builds.push(await launch(true, dist));
    const bench: BenchContext = { engine, frontEnd, set, view, runs: plan.runs, ours, builds, plain };
    const names = [...plan.against.keys()];
    console.log(`\n## ${set.name}\n\n${heading(names)}`);
    for (const part of plan.parts) for (const row of await part(bench)) console.log(printed(row, names));
  } finally {
    await Promise.all([...browsers.map((browser) => browser.close()), frontEnd.removeView(view)]);
    await frontEnd.restoreSettings();
  }
}

function listIn(typed = ''): string[] {
  return typed.split(',').flatMap((item) => item.trim() || []);
}

function gzipped(path: string): string {
  return `${(gzipSync(readFileSync(`dist/chromium/src/${path}`)).length / 1000).toFixed(1)} KB`;
}

export async function main(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const [kibanaAddress, engineAddress] = positionals.map(parseAddress);
  // The dense sets take minutes to load, so with them only the sets that are named are run.
  const { logs, sizes: typedSizes } = { ...(values.dense ? {} : USUAL_SETS), ...values };
  const [runs, delayMs, sizes] = [Number(values.runs), Number(values.delay), listIn(typedSizes).map(Number)];
  const parts = partsNamed(values.only);
  if (!(delayMs >= 0)) throw new Error(`--delay takes a number of milliseconds, not "${values.delay}".`);
  if (runs > MOST_RUNS) throw new Error(`--runs can be at most ${MOST_RUNS}, since each run opens rows of its own.`);
  if ((kibanaAddress && !engineAddress) || !(runs >= 1) || !sizes.every((size) => size >= 300_000))
    throw new Error(USAGE);
  const commits = listIn(values.against).map((name) => [name, commitNamed(name)] as const);
  await installBrowsers('chromium');
  await build();
  const against = new Map<string, string>();
  for (const [name, commit] of commits) against.set(name, await buildOf(commit));

  const ownEngine = engineAddress ? undefined : await startEngine();
  const engine = await connectEngine(engineAddress ?? ownEngine?.url ?? '');
  const standIn = kibanaAddress ? undefined : await startStandIn({ engineUrl: engine.url, flavour: 'kibana-8.12' });
  const address = kibanaAddress ?? standIn?.url ?? '';
  const distance = delayMs > 0 ? await startProxy(address, { delayMs }) : undefined;
  try {
    const frontEnd = await connectFrontEnd(distance?.url ?? address);
    const name = frontEnd.isStandIn ? 'The stand-in' : `${frontEnd.product} ${frontEnd.version}`;
    console.log(`\n# ${name}${distance ? `, ${delayMs} ms away` : ''}, median of ${runs} (least to most)`);
    console.log(`\nA ratio after a time is to Kibana’s own.`);
    console.log(`Gzipped: hook ${gzipped('page/hook.js')}, content script ${gzipped('content/main.js')}`);
    const hasLogs = logs !== undefined && existsSync(resolveTyped(logs));
    if (logs !== undefined && !hasLogs) console.log(`\nThere is no ${logs}, so real logs are left out.`);
    const loaders = [
      ...(hasLogs ? [() => loadFile(engine, logs, values)] : []),
      ...sizes.map((size) => () => loadGenerated(engine, size)),
      ...(values.dense ? DENSE_IDS.map((ids) => () => loadDense(engine, ids)) : []),
    ];
    for (const [position, load] of loaders.entries()) {
      const set = await load();
      const wanted = parts.filter((part) => (part !== idleCost && part !== heap) || position === 0);
      await measure(engine, frontEnd, set, { runs, against, parts: wanted }).finally(() => engine.remove(set.pattern));
    }
  } finally {
    await distance?.stop();
    await standIn?.stop();
    await ownEngine?.stop();
  }
  return 0;
}
