// Runs one of the commands in this folder. It has no dependencies, because on a fresh clone it must install them.

import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const [command, ...args] = process.argv.slice(2);
process.chdir(fileURLToPath(new URL('../..', import.meta.url)));

/** @param {string} reason */
function fail(reason) {
  console.error(reason);
  if (command === 'test') console.log('0 passed, 1 failed');
  process.exit(1);
}

/** @param {string} path */
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

function isInstalled() {
  const { dependencies, devDependencies } = readJson('package.json');
  const { packages } = readJson('package-lock.json');
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const folder = `node_modules/${name}`;
    return (
      existsSync(`${folder}/package.json`) && readJson(`${folder}/package.json`).version === packages[folder]?.version
    );
  });
}

if (Number.parseInt(process.versions.node, 10) < 20)
  fail(`Node 20 or later is needed, and this is ${process.version}.`);
if (!isInstalled() && spawnSync('npm', ['ci', '--include=dev'], { stdio: 'inherit' }).status !== 0) {
  fail('npm ci failed, for the reason above.');
}

const { register } = await import('tsx/esm/api');
register();
try {
  const { main } = await import(`./${command}.ts`);
  process.exit(await main(args));
} catch (error) {
  fail(error instanceof Error ? error.message : String(error));
}
