import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, posix, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const CORE = ['src/entries', 'src/search', 'src/neighbours', 'src/evidence', 'src/compare', 'src/lookup'];

/** As in docs/architecture.md. Each core folder may import those before it. */
const MAY_IMPORT = {
  ...Object.fromEntries(CORE.map((folder, position) => [folder, CORE.slice(0, position)])),
  'src/lookup': [...CORE, 'src/settings/table'],
  'src/kibana': ['src/entries', 'src/search'],
  'src/page': ['src/kibana/watched-paths'],
  'src/panel': [...CORE, 'src/settings/table', 'src/settings/link', 'src/download'],
  'src/settings': ['src/messages', 'src/download', 'src/entries/patterns'],
  'src/background': [...CORE, 'src/kibana', 'src/settings', 'src/messages'],
  'src/content': [...CORE, 'src/kibana', 'src/panel', 'src/settings', 'src/messages', 'src/page/events'],
  tools: ['src'],
};

const filesIn = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true }).map((file) => file.replaceAll(sep, '/'));

test.each(Object.entries(MAY_IMPORT))('%s imports only %j', (folder, allowed) => {
  const files = filesIn(folder).filter((file) => /(?<!\.test)\.tsx?$/.test(file));
  const imported = files.flatMap((file) => {
    const paths = [...readFileSync(join(ROOT, folder, file), 'utf8').matchAll(/from '(\.[^'?]*)'/g)];
    return paths.map(([, path]) => posix.join(folder, dirname(file), path));
  });
  expect(imported.length).toBeGreaterThan(0);
  expect(imported.filter((path) => ![folder, ...allowed].some((start) => `${path}/`.startsWith(`${start}/`)))).toEqual(
    [],
  );
});

test('every folder of src has a rule', () => {
  const folders = readdirSync(join(ROOT, 'src'), { withFileTypes: true }).filter((entry) => entry.isDirectory());
  expect(folders.map(({ name }) => `src/${name}`).filter((folder) => !MAY_IMPORT[folder])).toEqual([]);
});

test('e2e holds tests, their fixtures and recordings, and nothing else', () => {
  const isInPlace = (file) =>
    /\.(?:test|spec)\.ts$|^(?:support|recordings)\/|^(?:playwright\.config\.ts|tsconfig\.json)$/.test(file);
  expect(filesIn('e2e').filter((file) => file.includes('.') && !isInPlace(file))).toEqual([]);
});

test('no two exports share a name', () => {
  const sources = ['src', 'tools'].flatMap((folder) =>
    filesIn(folder).flatMap((file) => (/\.tsx?$/.test(file) ? readFileSync(join(ROOT, folder, file), 'utf8') : [])),
  );
  const exported = sources.join('\n').matchAll(/^export (?:async |abstract )?\w+\*? (\w+)/gm);
  const names = [...exported].map(([, name]) => name);
  // Each command has a `main`.
  expect(new Set(names.filter((name, at) => names.indexOf(name) < at))).toEqual(new Set(['main']));
});
