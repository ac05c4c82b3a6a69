import { expect, test } from 'vitest';
import { changesFrom, readTeamFile, writeTeamFile } from './team-file';

const view = (settings, address = 'https://kibana.test/s/ops') => ({ address, id: 'logs', settings });
const TEAM = { sites: ['https://kibana.test'], views: [view({ title: 'Grüße', field: 'user.id', older: 0 })] };
// Every later release must open this. Never edit it; add a version.
const VERSION_1 = `{
  "format": "vicinity-settings",
  "version": 1,
  "sites": ["https://kibana.test"],
  "views": [
    { "address": "https://kibana.test/s/ops", "id": "logs", "settings": { "title": "Grüße", "field": "user.id", "older": 0 } }
  ]
}`;
const read = (text) => readTeamFile(Buffer.from(text));

test.each([
  ['as it was written', Buffer.from(VERSION_1)],
  ['as it is written now', Buffer.from(writeTeamFile(TEAM).text)],
  ['with a byte order mark and CRLF', Buffer.from(`\uFEFF${VERSION_1.replaceAll('\n', '\r\n')}`)],
  ['in UTF-16', Buffer.from(`\uFEFF${VERSION_1}`, 'utf16le')],
  ['in big-endian UTF-16', Buffer.from(`\uFEFF${VERSION_1}`, 'utf16le').swap16()],
  [
    'with addresses as people paste them',
    Buffer.from(VERSION_1.replace('test"]', 'test/app/discover", "kibana.test:443"]').replace('ops"', 'ops/"')),
  ],
  ['with a setting of a later release', Buffer.from(VERSION_1.replace('"older"', '"colour": "red", "older"'))],
])('a file opens %s', (_, bytes) => {
  expect(readTeamFile(bytes)).toEqual(TEAM);
});

test.each([
  ['', 'It is empty.'],
  [VERSION_1.slice(0, -9), 'It is not valid JSON: '],
  [Buffer.from(VERSION_1, 'latin1'), 'It is not text in UTF-8 or UTF-16.'],
  ['{"attributes":{"title":"logs-*"}}', 'It is not a Vicinity settings file'],
  ['null', 'It is not a Vicinity settings file'],
  [VERSION_1.padEnd(2 ** 20 + 1), 'It is over 1 MB'],
  [VERSION_1.replace('"version": 1', '"version": 2'), 'It is from a newer Vicinity, with format version 2.'],
  [VERSION_1.replace('"version": 1', '"version": "1"'), 'its "version" must be 1'],
  [VERSION_1.replace('"older": 0', '"older": -1'), 'It is damaged at views.0.settings.older: '],
  [
    VERSION_1.replace('["https://', '["https://*.'),
    'It is damaged at sites.0: “https://*.kibana.test” is not a web address.',
  ],
  [VERSION_1.replace('"address": "https', '"address": "file'), 'It is damaged at views.0.address: '],
])('bad file %# is refused with its cause', (text, cause) => {
  expect(read(text)).toEqual({ problem: expect.stringContaining(cause) });
});

test('patterns are left out, since they quote the log', () => {
  const views = [
    view({ field: 'cart of <value> failed', columns: ['host', 'paid <value>'], scope: ['by <value>'], newer: 9 }),
  ];
  const { text, patterns } = writeTeamFile({ sites: [], views });
  expect([read(text).views, patterns]).toEqual([[view({ columns: ['host'], newer: 9 })], 3]);
});

test('an import changes only what differs, and empties nothing', () => {
  const saved = () => ({ title: 'Mine', field: 'user.id', columns: ['host'], older: 5 });
  const changesOf = (settings) =>
    changesFrom({ sites: [], views: [view(settings)] }, saved).map((each) => each.settings);
  expect(changesOf({ title: 'Ours', field: 'user.id', columns: [], older: 20 })).toEqual([
    { title: 'Ours', older: 20 },
  ]);
  expect(changesOf({ title: 'Ours', field: '' })).toEqual([]);
});
