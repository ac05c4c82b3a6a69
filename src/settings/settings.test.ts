import { describe, expect, test } from 'vitest';
import { originOf } from './address';
import { Settings } from './store';

function storageArea(stored = {}) {
  const listeners = [];
  const tell = (pairs) => {
    for (const listener of listeners) listener(Object.fromEntries(pairs));
  };
  return {
    stored,
    get: async () => structuredClone(stored),
    async set(items) {
      Object.assign(stored, items);
      tell(Object.entries(items).map(([key, newValue]) => [key, { newValue }]));
    },
    async remove(keys) {
      for (const key of keys) delete stored[key];
      tell(keys.map((key) => [key, {}]));
    },
    onChanged: { addListener: (listener) => listeners.push(listener) },
  };
}

const SITE = 'https://kibana.test';
const key = (name) => JSON.stringify(['view', SITE, 'logs', name]);

describe('stored settings', () => {
  // Every later release must open these. Never edit them; add a version.
  test('version 1 opens whole', async () => {
    const settings = await Settings.open(
      storageArea({
        '["site","https://kibana.test","enabled"]': { version: 1, value: true },
        '["view","https://kibana.test/s/ops","logs","title"]': { version: 1, value: 'logs-*' },
        '["view","https://kibana.test/s/ops","logs","field"]': { version: 1, value: 'message:user' },
        '["view","https://kibana.test/s/ops","logs","columns"]': { version: 1, value: ['a'] },
        '["view","https://kibana.test/s/ops","logs","older"]': { version: 1, value: 0 },
        '["view","https://kibana.test/s/ops","logs","newer"]': { version: 1, value: 50 },
        '["view","https://kibana.test/s/ops","logs","scope"]': { version: 1, value: ['host.name'] },
        '["view","https://kibana.test/s/ops","logs","tiebreak"]': { version: 1, value: 'seq' },
        '["layout","https://kibana.test","pageCollapsed"]': { version: 1, value: false },
        '["layout","https://kibana.test","rowCollapsed"]': { version: 1, value: true },
        '["layout","https://kibana.test","pageHeight"]': { version: 1, value: 400 },
        '["layout","https://kibana.test","rowHeight"]': { version: 1, value: 200 },
      }),
    );
    const saved = {
      title: 'logs-*',
      field: 'message:user',
      columns: ['a'],
      older: 0,
      newer: 50,
      scope: ['host.name'],
      tiebreak: 'seq',
    };
    expect(settings.sites).toEqual([SITE]);
    expect(settings.views).toEqual([{ address: `${SITE}/s/ops`, id: 'logs', settings: saved }]);
    expect(settings.layout(SITE)).toEqual({
      pageCollapsed: false,
      rowCollapsed: true,
      pageHeight: 400,
      rowHeight: 200,
    });
  });

  test('what 0.2.0 added to version 1 opens whole', async () => {
    const settings = await Settings.open(
      storageArea({
        '["view","https://kibana.test","logs","messageField"]': { version: 1, value: 'log' },
        '["layout","https://kibana.test","oldestFirst"]': { version: 1, value: true },
        '["layout","https://kibana.test","wrapsLines"]': { version: 1, value: true },
      }),
    );
    expect([settings.view(SITE, 'logs'), settings.layout(SITE)]).toEqual([
      { messageField: 'log' },
      { oldestFirst: true, wrapsLines: true },
    ]);
  });

  test.each([
    ['0.3.0', { foldsRepeats: true, onlyRelated: true }, { showsStored: true }],
    ['0.4.0', { onlyWithField: true }, { showsDeltas: true, showsTimeline: true }],
  ])('so does what %s added', async (_, view, layout) => {
    const records = (owner, values) =>
      Object.entries(values).map(([name, value]) => [JSON.stringify([...owner, name]), { version: 1, value }]);
    const stored = [...records(['view', SITE, 'logs'], view), ...records(['layout', SITE], layout)];
    const settings = await Settings.open(storageArea(Object.fromEntries(stored)));
    expect([settings.view(SITE, 'logs'), settings.layout(SITE)]).toEqual([view, layout]);
  });

  test('a damaged value is repaired alone', async () => {
    const area = storageArea({
      [key('field')]: { version: 1, value: 'user' },
      [key('older')]: { version: 1, value: -3 },
      [key('scope')]: 'junk',
    });
    expect((await Settings.open(area)).view(SITE, 'logs')).toEqual({ field: 'user' });
    expect(Object.keys(area.stored)).toEqual([key('field')]);
  });

  test('data from a later version is left untouched', async () => {
    const later = {
      [key('field')]: { version: 2, value: { path: ['user'] } },
      [key('colour')]: { version: 1, value: 'red' },
      other: 1,
    };
    const area = storageArea(structuredClone(later));
    const settings = await Settings.open(area);
    await settings.saveView(SITE, 'logs', { field: 'host', older: 9 });
    expect(settings.view(SITE, 'logs')).toEqual({ older: 9 });
    expect(area.stored).toMatchObject(later);
  });

  test('two tabs do not undo each other’s saves', async () => {
    const area = storageArea();
    const deaf = { ...area, onChanged: { addListener: () => undefined } };
    const [one, two] = await Promise.all([Settings.open(deaf), Settings.open(deaf)]);
    await Promise.all([one.saveView(SITE, 'logs', { field: 'user' }), two.saveView(SITE, 'logs', { older: 9 })]);
    expect((await Settings.open(area)).view(SITE, 'logs')).toEqual({ field: 'user', older: 9 });
  });

  test('forgetting a view spares one whose id starts the same', async () => {
    const settings = await Settings.open(storageArea());
    for (const id of ['logs', 'logs-eu']) await settings.saveView(SITE, id, { field: id });
    await settings.forgetView(SITE, 'logs');
    expect(settings.views.map(({ id }) => id)).toEqual(['logs-eu']);
  });
});

describe('a Kibana address', () => {
  test.each([
    ['kibana.example.com', 'https://kibana.example.com'],
    [' HTTPS://Kibana.Example.com:443/ ', 'https://kibana.example.com'],
    ['kibana.example.com/logs/s/ops/app/discover#/?_g=(time:(from:now-15m))', 'https://kibana.example.com'],
    ['kibana.example.com:443', 'https://kibana.example.com'],
    ['kibana.example.com:8443/', 'https://kibana.example.com:8443'],
    ['kibana.example.com:5601', 'http://kibana.example.com:5601'],
    ['localhost:5601/app/home', 'http://localhost:5601'],
    ['10.0.0.7', 'http://10.0.0.7'],
    ['http://user:secret@[::1]:5601/', 'http://[::1]:5601'],
  ])('%s', (typed, origin) => {
    expect(originOf(typed)).toEqual({ origin });
  });

  test.each([
    [' ', /Type the address/],
    ['ftp://kibana', /not ftp/],
    ['my kibana', /not a web address/],
    ['*.example.com', /not a web address/],
  ])('“%s” gets a message', (typed, message) => {
    expect(originOf(typed).problem).toMatch(message);
  });
});
