import { existsSync, readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { parseAddress } from '../commands/address';
import { installBrowsers } from '../commands/install';
import { build } from '../commands/run';
import { enableSite, launchWithExtension } from '../drivers/browser';
import { connectFrontEnd, type FrontEnd } from '../drivers/front-end';
import { connectEngine, type Engine, TEST_PREFIX } from '../engine/client';
import { startEngine } from '../engine/launch';
import { startStandIn } from '../stand-in/start';
import type { BenchContext } from './bench-context';
import { heap, idleCost, longWindow, traffic } from './costs';
import { pathOf } from './log-files';
import { type LogSet, loadFile, loadGenerated } from './sets';
import { installStopwatch } from './stopwatch';
import { timings } from './timings';

const USAGE =
  'Usage: npm run bench -- [<kibana address> <engine address>] [--logs <file>] [--sizes 300000,3000000] [--runs 5] [--only timings,traffic,longWindow,idleCost,heap]';
const OPTIONS = {
  logs: { type: 'string', default: '../shared/logs/shop.ndjson' },
  sizes: { type: 'string', default: '300000,3000000' },
  only: { type: 'string', default: 'timings,traffic,longWindow,idleCost,heap' },
  runs: { type: 'string', default: '5' },
} as const;

type Part = (bench: BenchContext) => Promise<string[][]>;
const PARTS: Record<string, Part> = { timings, traffic, longWindow, idleCost, heap };

export function partsNamed(typed: string): Part[] {
  return typed.split(',').map((name) => {
    const part = Object.entries(PARTS).find(([known]) => known === name.trim())?.[1];
    if (!part) throw new Error(`--only has no part "${name.trim()}". The parts are ${Object.keys(PARTS).join(', ')}.`);
    return part;
  });
}

async function measure(engine: Engine, frontEnd: FrontEnd, set: LogSet, runs: number, parts: Part[]): Promise<void> {
  const view = `${TEST_PREFIX}bench`;
  const [withUs, without] = [await launchWithExtension(), await launchWithExtension()];
  try {
    await frontEnd.createView({ id: view, title: set.pattern, timeField: '@timestamp' });
    await Promise.all([withUs, without].map(installStopwatch));
    await enableSite(withUs, frontEnd.url);
    const bench: BenchContext = {
      engine,
      frontEnd,
      set,
      view,
      runs,
      ours: await withUs.newPage(),
      plain: await without.newPage(),
    };
    console.log(`\n## ${set.name}\n\n| Work | Panel | Kibana’s own | Bare search |\n|---|---|---|---|`);
    for (const part of parts) {
      for (const cells of await part(bench)) console.log(`| ${cells.join(' | ')} |`);
    }
  } finally {
    await Promise.all([withUs.close(), without.close(), frontEnd.removeView(view), engine.remove(set.pattern)]);
    await frontEnd.restoreSettings();
  }
}

export async function main(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const [kibanaAddress, engineAddress] = positionals.map(parseAddress);
  const [runs, sizes] = [Number(values.runs), values.sizes.split(',').filter(Boolean).map(Number)];
  const parts = partsNamed(values.only);
  if ((kibanaAddress && !engineAddress) || !(runs >= 1) || !sizes.every((size) => size >= 300_000))
    throw new Error(USAGE);
  await installBrowsers('chromium');
  await build();

  const ownEngine = engineAddress ? undefined : await startEngine();
  const engine = await connectEngine(engineAddress ?? ownEngine?.url ?? '');
  const standIn = kibanaAddress ? undefined : await startStandIn({ engineUrl: engine.url, flavour: 'kibana-8.12' });
  try {
    const frontEnd = await connectFrontEnd(kibanaAddress ?? standIn?.url ?? '');
    const gzipped = (path: string): string =>
      `${(gzipSync(readFileSync(`dist/chromium/src/${path}`)).length / 1000).toFixed(1)} KB`;
    console.log(
      `\n# ${frontEnd.isStandIn ? 'The stand-in' : `${frontEnd.product} ${frontEnd.version}`}, median of ${runs} (least to most)`,
    );
    console.log(`\nGzipped: hook ${gzipped('page/hook.js')}, content script ${gzipped('content/main.js')}`);
    const hasLogs = existsSync(pathOf(values.logs));
    if (!hasLogs) console.log(`\nThere is no ${values.logs}, so real logs are left out.`);
    const loaders = [
      ...(hasLogs ? [() => loadFile(engine, values.logs)] : []),
      ...sizes.map((size) => () => loadGenerated(engine, size)),
    ];
    for (const [position, load] of loaders.entries())
      await measure(
        engine,
        frontEnd,
        await load(),
        runs,
        parts.filter((part) => (part !== idleCost && part !== heap) || position === 0),
      );
  } finally {
    await standIn?.stop();
    await ownEngine?.stop();
  }
  return 0;
}
