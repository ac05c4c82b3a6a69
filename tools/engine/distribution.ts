// Fetches an engine's zip from Maven Central and unpacks it.
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { unzipSync } from 'fflate';
import type { EngineRelease } from './catalogue';

export const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'vicinity');

/** The path of the release's zip, fetched through Maven the first time so that the user's mirrors apply. */
export async function fetchZip({ group, product, version }: EngineRelease): Promise<string> {
  const name = `${product}-${version}.zip`;
  const zip = join(CACHE, name);
  if (existsSync(zip)) return zip;

  console.error(`Fetching ${name} through Maven into ${CACHE}`);
  await mkdir(CACHE, { recursive: true });
  // Renamed into place only when whole, so an interrupted download is never taken for a cached one.
  const staging = await mkdtemp(join(CACHE, 'download-'));
  const artifact = `${group}:${product}:${version}:zip`;
  try {
    const goal = ['-B', '-q', 'dependency:copy', `-Dartifact=${artifact}`, `-DoutputDirectory=${staging}`];
    await promisify(execFile)('mvn', goal, { cwd: staging });
    await rename(join(staging, name), zip);
    return zip;
  } catch (error) {
    const { code, stdout, message } = error as NodeJS.ErrnoException & { stdout?: string };
    throw new Error(
      code === 'ENOENT'
        ? `Maven is needed to fetch ${name}. Install it (apt-get install maven, or brew install maven).`
        : `Maven could not fetch ${artifact}:\n${stdout || message}`,
    );
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

/** Unpacks the zip's single top folder as `home`. */
export async function unpack(zip: string, home: string): Promise<void> {
  for (const [entry, content] of Object.entries(unzipSync(await readFile(zip)))) {
    const path = join(home, entry.slice(entry.indexOf('/') + 1));
    const isFolder = entry.endsWith('/');
    await mkdir(isFolder ? path : dirname(path), { recursive: true });
    if (!isFolder) await writeFile(path, content, { mode: entry.includes('/bin/') ? 0o755 : 0o644 });
  }
}
