// Browsers read policies from /etc. A private mount shows them to one browser, and to no other process.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/**
 * Returns an executable that runs `program` with `policy` at `/etc/<path>`, or nothing where the system allows no
 * private mount.
 */
export function underPolicy(folder: string, program: string, path: string, policy: object): string | undefined {
  const home = mkdtempSync(join(folder, 'policy-'));
  const file = join(home, 'etc', path);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, JSON.stringify(policy));
  const mount = `mount --no-mtab -t overlay overlay -o ${quote(`lowerdir=${home}/etc:/etc`)} /etc && exec "$@"`;
  const asRoot = process.getuid?.() === 0 ? '' : '--map-root-user';
  const enter = `unshare ${asRoot} --mount --propagation private sh -c ${quote(mount)} sh`;
  if (spawnSync('sh', ['-c', `${enter} true`]).status !== 0) return undefined;
  const executable = join(home, 'browser');
  writeFileSync(executable, `#!/bin/sh\nexec ${enter} ${quote(program)} "$@"\n`, { mode: 0o755 });
  return executable;
}
