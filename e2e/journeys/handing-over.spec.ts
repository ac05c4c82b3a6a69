// Each export is compared with what the screen shows at that moment.
import { readFile } from 'node:fs/promises';
import Papa from 'papaparse';
import { CAUSE, CHECKOUT } from '../support/checkout';
import { expect, test } from '../support/journey-fixtures';

async function onScreen(panel) {
  const textsOf = (selector) =>
    panel.rows.evaluateAll((rows, part) => rows.map((row) => row.querySelector(part)?.textContent), selector);
  return {
    ids: (await panel.ids()).reverse(),
    messages: await textsOf('.text'),
    levels: await textsOf('.level'),
    value: await panel.values.first().getAttribute('data-value'),
    verdict: await panel.values.first().locator('.verdict').textContent(),
    opening: await panel.root.locator('.request-line .line').first().textContent(),
    size: await panel.root.locator('.size').textContent(),
  };
}

const VIEWS = {
  'the neighbours': { leftOut: 'Only 2 of the request’s 8 entries are here.' },
  'the request': { onlyRelated: true, filter: 'only this request' },
  'the request, narrowed by Find': {
    onlyRelated: true,
    find: '-seat',
    filter: 'no entries that contain “seat”',
    leftOut: 'Only 6 of the request’s 8 entries are here.',
  },
};

for (const [name, { onlyRelated = false, find, filter = '', leftOut = '' }] of Object.entries(VIEWS)) {
  test(`every export of ${name} says what the screen says`, async ({ page, panel, openContext }) => {
    await openContext({ docs: CHECKOUT }, 'r6');
    await panel.set({ Field: 'user' });
    await panel.input('Only related entries').setChecked(onlyRelated);
    if (find) await panel.type('Find', find);
    await panel.idle();
    const screen = await onScreen(panel);
    expect(screen).toMatchObject({ value: 'u-4821', size: '8 entries · 873 ms · 3 services' });
    await panel.openDrawer('Export');
    const copied = (button) => panel.copied(() => panel.button(button).click());
    const downloaded = async (button) => {
      const [download] = await Promise.all([page.waitForEvent('download'), panel.button(button).click()]);
      return readFile(await download.path(), 'utf8');
    };
    const said = [screen.value, screen.verdict, screen.opening, screen.size, filter];

    const finding = (await copied('Copy finding')).split('\n');
    expect(finding.slice(0, 2)).toEqual(['2024-03-05 10:00:01.868 UTC · ts-preserve-service', `ERROR ${CAUSE}`]);
    expect(finding.at(-1)).toMatch(/^http.*id=r6/);
    expect(finding.length).toBeLessThanOrEqual(6);
    for (const text of said) expect(finding.join('\n')).toContain(text);

    for (const button of ['Copy as Markdown', 'Copy as log', 'Copy as curl']) {
      const text = await copied(button);
      for (const each of [...said, leftOut]) expect(text, button).toContain(each);
      if (button === 'Copy as curl') continue;
      const rows = text.split('\n').filter((line) => /^(?:\| [+−▶]|\d{4}-)/.test(line));
      expect(rows, button).toEqual(screen.messages.map((message) => expect.stringContaining(message)));
      expect(rows, button).toEqual(screen.levels.map((level) => expect.stringContaining(level)));
    }

    const values = await copied('Copy values');
    for (const text of [screen.value, leftOut]) expect(values).toContain(text);

    const csv = Papa.parse((await downloaded('Download CSV')).slice(1), { header: true, skipEmptyLines: true }).data;
    const ndjson = (await downloaded('Download NDJSON'))
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
    for (const records of [csv, ndjson]) {
      expect(records.map(({ _id, level }) => [_id, level])).toEqual(screen.ids.map((id, n) => [id, screen.levels[n]]));
      for (const record of records) {
        expect(record).toMatchObject({ best_value: screen.value, opening_line: screen.opening });
        expect(screen.verdict).toContain(`${record.verdict}: ${record.evidence}`);
        expect(screen.size).toContain(`${record.request_entries} entries · ${record.request_ms} ms`);
        expect([record.filters ?? '', record.left_out ?? '']).toEqual(
          [filter, leftOut].map((text) => expect.stringContaining(text)),
        );
      }
    }
  });
}
