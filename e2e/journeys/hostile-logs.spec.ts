import { gunzipSync } from 'node:zlib';
import { bsearch } from '../../src/kibana/protocols/bsearch';
import { LARGE_ENTRIES } from '../../tools/sample/large-entries';
import { entry, ids, series, timeAt } from '../support/entries';
import { expect, test } from '../support/journey-fixtures';

test('log text stays text, and what is invisible is shown', async ({ page, panel, openContext }) => {
  const markup = '<img src=x onerror="window.ran=1"><script>window.ran=1</script>';
  const name = '<b onmouseover=x>';
  const docs = [
    entry('a', -1, { raw: { [name]: markup } }),
    entry('b', 0, { raw: { [name]: 'admin\u202Egpj.exe\u0007\n' } }),
    { id: `"><i>`, source: `{"@timestamp":"${timeAt(1)}","raw":{"__proto__":{"polluted":"yes"}}}` },
  ];
  await openContext({ docs, properties: { raw: { type: 'object', enabled: false } } }, 'b');
  await panel.set({ Field: `raw.${name}` });
  await panel.shows(['a', 'b', '"><i>']);
  await expect(panel.rows.locator('.field')).toHaveText(['—', '"admin⟨U+202E⟩gpj.exe⟨U+0007⟩↵"', markup]);
  await panel.row('a').click();
  await expect(panel.details).toContainText(markup);
  await expect(panel.root.locator('img, script, b, i')).toHaveCount(0);
  expect(await page.evaluate(() => 'ran' in window || 'polluted' in {})).toBe(false);
});

test('__proto__ is an ordinary key', async ({ frontEnd, panel, openContext }) => {
  const source = `{"@timestamp":"${timeAt(1)}","raw":{"__proto__":{"polluted":"yes"}}}`;
  await openContext(
    { docs: [entry('a', 0), { id: 'b', source }], properties: { raw: { type: 'object', enabled: false } } },
    'a',
  );
  await panel.set({ Field: 'raw.__proto__.polluted' });
  // These servers refuse a reply that holds the key, so the entry is fetched without it.
  const isWithheld = !frontEnd.isStandIn && /^(7\.10|2\.8|3\.3)\./.test(frontEnd.version);
  await panel.shows(['a', 'b']);
  if (isWithheld) await expect(panel.root).toContainText('No such field exists: raw.__proto__.polluted');
  else await expect(panel.rows.locator('.field')).toHaveText(['yes', '—']);
});

test('long integers are exact, or marked as rounded', async ({ frontEnd, panel, openContext }) => {
  const docs = ['9007199254740993', '9007199254740992', '9007199254740993'].map((digits, n) => ({
    id: `e${n}`,
    source: `{"@timestamp":"${timeAt(n)}","order":${digits},"raw":{"id":${digits}}}`,
  }));
  await openContext({ docs, properties: { order: { type: 'long' }, raw: { type: 'object', enabled: false } } }, 'e2');
  await panel.set({ Field: 'order' });
  await expect(panel.rows.locator('.field')).toHaveText(['9007199254740993', '9007199254740992', '9007199254740993']);
  expect(await panel.copied(() => panel.grid.press('c'))).toBe('9007199254740993');
  await panel.set({ 'Same as this entry': 'order', Field: 'raw.id' });
  await panel.shows(['e0', 'e2']);
  // Only Kibana 6 passes the engine's bytes on.
  await expect(panel.anchor.locator('.field')).toHaveText(
    frontEnd.version.startsWith('6.') ? '9007199254740993' : '9007199254740992rounded',
  );
});

test('a 5 MB message and a 5,000-field entry put little in the page, and copy whole', async ({
  panel,
  openContext,
}) => {
  const message = `start ${'k=v "x '.repeat(750_000)}end`;
  const wide = Object.fromEntries(Array.from({ length: 5000 }, (_, n) => [`f${n}`, `v${n}`]));
  // Both lie past the five a side that Kibana itself draws.
  const docs = series(10, (n) => ({ 0: { message }, 1: { wide } })[n]);
  await openContext(
    { docs, properties: { message: { type: 'text', index: false }, wide: { type: 'object', enabled: false } } },
    'e9',
  );
  await panel.set({ Older: 9 });
  await panel.shows(ids(0, 9));
  await panel.row('e0').click();
  await expect(panel.details).toContainText('cut from 5,250,009 characters');
  expect((await panel.copied(() => panel.button('Copy message').click())).length).toBe(message.length);
  await panel.row('e1').click();
  await expect(panel.button('Show more of 5,004 fields')).toBeAttached();
  expect((await panel.root.innerHTML()).length).toBeLessThan(100_000);
  await panel.input('Filter by name').fill('f4999');
  await expect(panel.details).toContainText('v4999');
});

test('huge and deeply nested neighbours get their rows, and one that cannot be read whole says so', async ({
  panel,
  openContext,
}) => {
  const odd = [
    LARGE_ENTRIES['a list of small objects'](1.2e6),
    LARGE_ENTRIES['that list as JSON in the text'](1.2e6),
    LARGE_ENTRIES['deeply nested lists in the text'](12_000),
    LARGE_ENTRIES['values of one repeated letter'](400_000),
    { items: JSON.parse(`${'{"a":'.repeat(200)}1${'}'.repeat(200)}`) },
  ];
  const properties = { items: { type: 'object', enabled: false }, message: { type: 'text', index: false } };
  // Kibana's own table lists the entry's nearest five too, and is slow with these.
  await openContext({ docs: series(30, (n) => odd[n - 5] ?? {}), properties }, 'e20');
  await panel.set({ Older: 15, Newer: 0 });
  await panel.shows(ids(5, 20));
  await expect(panel.row('e9')).toContainText(/nested too deeply to be read.*line e9/);
  await expect(panel.row('e5')).toContainText('Loaded the basket');
});

test.describe('on a page that sends the field filter itself', () => {
  test.use({ flavour: 'kibana-7.10' });

  for (const others of [0, 300])
    test(`a field that the data view hides among ${others} others is not fetched`, async ({
      relay,
      panel,
      openContext,
    }) => {
      const rest = Object.fromEntries(ids(1, others).map((name) => [`z${name}`, 1]));
      const docs = series(20, () => ({ ...rest, db_password_hash: 'hunter2', user: 'ann' }));
      await openContext({ docs, hiddenFields: ['*password*'] }, 'e10');
      await panel.set({ Field: 'db_password_hash', Older: 100 });
      await panel.row('e9').click();
      const copied = JSON.parse(await panel.copied(() => panel.button('Copy JSON').click()));
      expect([copied.user, copied.db_password_hash]).toEqual(['ann', undefined]);
      await expect(panel.root).not.toContainText('hunter2');
      const texts = relay.searches.flatMap(({ reply, path }) => {
        const text = (reply.headers['content-encoding'] === 'gzip' ? gunzipSync(reply.body) : reply.body).toString();
        return path.includes('bsearch') ? JSON.stringify(bsearch.readReply(text)) : text;
      });
      expect([texts.join().includes('ann'), texts.join().includes('hunter2')]).toEqual([true, false]);
    });
});
