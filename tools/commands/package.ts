import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { zipSync } from 'fflate';
import { build } from './run';

/** A zip holds local times, so this is the same in every time zone. */
const FIXED_TIME = new Date(2000, 0, 1);

/** The same bytes for the same files, whenever and in whatever order they were written. */
export function zipFolder(folder: string): Uint8Array {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  const files = names.sort().map((name) => [name.replaceAll(sep, '/'), readFileSync(join(folder, name))]);
  return zipSync(Object.fromEntries(files), { mtime: FIXED_TIME, level: 9 });
}

export async function main(): Promise<number> {
  await build();
  const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'));
  mkdirSync('release', { recursive: true });
  for (const browser of ['chromium', 'firefox']) {
    const path = `release/${name}-${version}-${browser}.zip`;
    writeFileSync(path, zipFolder(`dist/${browser}`));
    console.log(path);
  }
  return 0;
}
