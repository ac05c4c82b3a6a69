// Builds an earlier commit, for the benchmark to run beside this one.

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { run } from '../commands/run';
import { CACHE } from '../engine/distribution';

const UNPACK_AND_BUILD =
  'git archive "$1" | tar -x -C "$2" && cd "$2" && npm ci --include=dev --ignore-scripts && npm run --silent build';

export function commitNamed(name: string): string {
  const args = ['rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{commit}`];
  const commit = spawnSync('git', args, { encoding: 'utf8' }).stdout?.trim();
  if (!commit) throw new Error(`--against needs a commit of this repository, and git knows no "${name}".`);
  return commit;
}

/** The folder of a commit's Chromium build, made with that commit's own packages. It is kept for the next run. */
export async function buildOf(commit: string): Promise<string> {
  const dist = join(CACHE, `build-${commit}`);
  if (existsSync(dist)) return dist;
  await mkdir(CACHE, { recursive: true });
  const tree = await mkdtemp(join(CACHE, 'checkout-'));
  try {
    if (!(await run('sh', ['-c', UNPACK_AND_BUILD, 'sh', commit, tree])))
      throw new Error(`${commit} could not be built, for the reason above.`);
    await rename(join(tree, 'dist', 'chromium'), dist);
    return dist;
  } finally {
    await rm(tree, { recursive: true, force: true });
  }
}
