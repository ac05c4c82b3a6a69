import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { zipSync } from 'fflate';
import { build } from './run';

/** A zip holds local times, so this is the same in every time zone. */
const FIXED_TIME = new Date(2000, 0, 1);

/** Listed, so that no key or note that lies in the checkout can be sent to a store. */
const SOURCE = [
  ...['src', 'public', 'tools', 'docs', 'LICENSE', 'README.md', '.npmrc'],
  ...['manifest.json', 'package.json', 'package-lock.json', 'tsconfig.json', 'vite.config.ts'],
];

function filesAt(folder: string, name: string): string[] {
  if (statSync(join(folder, name)).isFile()) return [name];
  return readdirSync(join(folder, name)).flatMap((inner) => filesAt(folder, join(name, inner)));
}

/** The same bytes for the same files, whenever and in whatever order they were written. */
export function zipFolder(folder: string, only = readdirSync(folder)): Uint8Array {
  const names = only.flatMap((name) => filesAt(folder, name));
  const files = names.sort().map((name) => [name.replaceAll(sep, '/'), readFileSync(join(folder, name))]);
  return zipSync(Object.fromEntries(files), { mtime: FIXED_TIME, level: 9 });
}

export async function main(): Promise<number> {
  await build();
  const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'));
  mkdirSync('release', { recursive: true });
  const zips = {
    chromium: zipFolder('dist/chromium'),
    firefox: zipFolder('dist/firefox'),
    source: zipFolder('.', SOURCE),
  };
  for (const [kind, bytes] of Object.entries(zips)) {
    const path = `release/${name}-${version}-${kind}.zip`;
    writeFileSync(path, bytes);
    console.log(path);
  }
  return 0;
}
