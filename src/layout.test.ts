import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('.', import.meta.url));

/** As in docs/architecture.md. */
const MAY_IMPORT = {
  neighbours: [],
  kibana: ['neighbours'],
  page: ['kibana/watched'],
  panel: ['neighbours'],
  settings: ['messages'],
  background: ['kibana', 'neighbours', 'settings', 'messages'],
  content: ['kibana', 'neighbours', 'panel', 'settings', 'messages', 'page/events'],
};

test.each(Object.entries(MAY_IMPORT))('%s imports only %j', (folder, allowed) => {
  const files = readdirSync(join(ROOT, folder), { recursive: true }).filter((file) => /(?<!\.test)\.tsx?$/.test(file));
  const imported = files.flatMap((file) => {
    const paths = [...readFileSync(join(ROOT, folder, file), 'utf8').matchAll(/from '(\.[^'?]*)'/g)];
    return paths.map(([, path]) => join(folder, dirname(file), path));
  });
  expect(imported.length).toBeGreaterThan(0);
  expect(imported.filter((path) => ![folder, ...allowed].some((start) => path.startsWith(start)))).toEqual([]);
});
