import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { startProxy } from '../../tools/drivers/proxy';
import { entry, ids, series } from '../support/entries';
import { expect, test } from '../support/journey-fixtures';

test('values, Markdown, CSV and NDJSON follow the screen', async ({ page, relay, panel, openContext }) => {
  const values = ['=cmd()', 'a,b\nc', undefined, 'Zoë'];
  const { index } = await openContext({ docs: values.map((user, n) => entry(`e${n}`, n * 1000, { user })) }, 'e2');
  await panel.set({ Field: 'user' });
  await panel.openDrawer('Export');
  const downloaded = async (name) => {
    const [download] = await Promise.all([page.waitForEvent('download'), panel.button(name).click()]);
    return readFile(await download.path(), 'utf8');
  };
  expect(await panel.copied(() => panel.button('Copy values').click())).toBe('Zoë\n"a,b\\nc"\n=cmd()');

  const markdown = await panel.copied(() => panel.button('Copy as Markdown').click());
  expect(markdown).toContain(`[open in Kibana](${relay.url}/app/`);
  expect(markdown).toContain('| +1 s | `Zoë` |  | `line e3` |\n| ▶ this entry |  |  | `line e2` |');

  // Programs rely on these columns and their places. Later ones follow them.
  const csv = (await downloaded('Download CSV')).split('\r\n');
  const released = [
    '\uFEFF"user","time","distance_ms","anchor","tied","level","source","message","_index","_id","rounded","incomplete"',
    `"Zoë","2024-03-05T10:00:03.000Z",1000,false,false,,,"line e3","${index}","e3",,`,
    `,"2024-03-05T10:00:02.000Z",0,true,false,,,"line e2","${index}","e2",,`,
    `"a,b\nc","2024-03-05T10:00:01.000Z",-1000,false,false,,,"line e1","${index}","e1",,`,
    `"'=cmd()","2024-03-05T10:00:00.000Z",-2000,false,false,,,"line e0","${index}","e0",,`,
  ];
  expect(released.map((line, n) => csv[n].slice(0, line.length + 1))).toEqual(released.map((line) => `${line},`));
  const lines = (await downloaded('Download NDJSON'))
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines.map(({ _id, fields, _source }) => [_id, fields.user, _source.user])).toEqual(
    values.map((user, n) => [`e${n}`, user, user]).reverse(),
  );
});

test('the curl command runs in bash against the engine, and can be reused', async ({
  engine,
  panel,
  openContext,
}, info) => {
  const nasty = `it's "$HOME" \`touch ran\` $(touch ran) \\ !!\nline\u001B[2J two`;
  const field = `who's $x.id`;
  const docs = series(30, (n) => ({
    host: n % 2 ? 'other' : nasty,
    "who's $x": { id: n === 12 ? nasty : `u${n}` },
    message: `cart="c ${n}" saved`,
  }));
  await openContext({ docs }, 'e14');
  await panel.set({ Field: field, Older: 2, Newer: 1, 'Same as this entry': 'host' });
  await panel.shows(ids(10, 16, 2));
  await panel.openDrawer('Export');
  const cwd = info.outputPath();
  await mkdir(cwd, { recursive: true });
  const front = await startProxy(engine.url);
  const run = async (script) => {
    const env = { PATH: process.env.PATH, ES_URL: front.url, ES_AUTH: 'ApiKey secret' };
    const { stdout } = await promisify(execFile)('bash', ['-o', 'pipefail', '-c', script], { cwd, env });
    return stdout
      .trimEnd()
      .split('\n')
      .map((line) => line.split('\t')[1]);
  };
  const copy = () => panel.copied(() => panel.button('Copy as curl').click());

  const script = await copy();
  expect(script).toContain('--max-time');
  expect(await run(script)).toEqual(['u16', 'u14', JSON.stringify(nasty), 'u10']);
  const reused = script
    .replace(/^TIME=.*/m, 'TIME=2024-03-05T10:00:04Z')
    .replace(/^OLDER=.*/m, 'OLDER=1')
    .replace(/^FIELD=.*/m, 'FIELD=message');
  expect(await run(reused)).toEqual(['cart="c 6" saved', 'cart="c 4" saved', 'cart="c 2" saved']);
  await panel.set({ Field: 'cart' });
  expect(await run(await copy())).toEqual(['c 16', 'c 14', 'c 12', 'c 10']);
  await panel.type('Find', '-saved');
  await panel.shows(['e14']);
  expect(await copy()).toContain('This script cannot apply: Find');
  await front.stop();
  expect(front.seen[0].headers.authorization).toBe('ApiKey secret');
  expect(existsSync(`${cwd}/ran`)).toBe(false);
});

for (const [name, fieldsOf] of Object.entries({
  'log.offset': (n) => ({ '@timestamp': `2024-03-05T10:00:0${Math.floor(n / 40)}Z`, log: { offset: n * 50 } }),
  microseconds: (n) => ({ '@timestamp': `2024-03-05T10:00:00.042${100 + n}Z` }),
})) {
  test(`the curl command prints the rows on screen, where ${name} gives their order`, async ({
    engine,
    panel,
    openContext,
  }) => {
    await openContext({ docs: series(100, fieldsOf).reverse(), shards: 3 }, 'e77');
    await panel.shows(ids(72, 82));
    await panel.openDrawer('Export');
    const script = await panel.copied(() => panel.button('Copy as curl').click());
    const { stdout } = await promisify(execFile)('bash', ['-c', script], {
      env: { PATH: process.env.PATH, ES_URL: engine.url },
    });
    expect(stdout.match(/e\d+$/gm)).toEqual(ids(72, 82).reverse());
  });
}
