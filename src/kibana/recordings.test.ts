// What five real front ends sent and received.

import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CaptureStore } from './capture-store';
import { replayProtocols } from './protocols/all';
import { searchSourceOf } from './read-capture';
import { readRoute } from './routes';
import { mainSearch } from './row-search';

const FOLDER = new URL('../../e2e/recordings/', import.meta.url);
const ORIGIN = 'https://kibana.test';
const files = readdirSync(FOLDER);

function replay(file) {
  const { page, exchanges } = JSON.parse(readFileSync(new URL(file, FOLDER), 'utf8'));
  const route = readRoute(ORIGIN + page);
  const captures = new CaptureStore();
  exchanges.forEach(({ url, body, response }, serial) => {
    captures.noteRequest(serial, new URL(ORIGIN + url), body, route);
    captures.noteReply(serial, response);
  });
  return { page, route, captures };
}

const basePathOf = (file) => (file.includes('-2.8.0') ? '/logs' : file.includes('space') ? '/s/ops' : '');

test.each(files.filter((file) => file.includes('.context')))(
  '%s gives its index, time field, anchor and filters',
  (file) => {
    const { page, route, captures } = replay(file);
    const seen = captures.entrySearch(route);
    const id = /\/(\w+)\?_a/.exec(page)[1];
    expect(seen.capture).toMatchObject({
      purpose: 'anchor',
      entryId: id,
      timeField: '@timestamp',
      channel: { basePath: basePathOf(file) },
    });
    expect(seen.capture.index).toBe(file.includes('nanos') ? 'fine-*' : 'app-*');
    expect(seen.capture.options.preference).toBeGreaterThan(0);
    const anchor = captures.entryOf(seen);
    expect(anchor).toMatchObject({ id, index: expect.stringMatching(/^(app|fine)-/) });
    expect(new Date(anchor.ms).toISOString()).toMatch(
      id === 'e18' ? '2024-03-05T10:00:00.042Z' : '2024-03-05T10:00:00.0',
    );
    // With the address unread, the filters can only have come from the searches.
    const filters = captures.contextFilters({ ...route, filters: undefined }, seen);
    expect(filters).toEqual(file.includes('filtered') ? [{ match_phrase: { 'host.name': 'web-1' } }] : []);
  },
);

test.each(files.filter((file) => file.includes('.discover')))('%s gives its hits, and none of its query', (file) => {
  const { route, captures } = replay(file);
  const table = mainSearch(captures, route);
  const { capture } = table.pages[0];
  expect([route.page, route.viewId, capture.index, capture.timeField]).toEqual([
    'discover',
    'app',
    'app-*',
    '@timestamp',
  ]);
  expect(searchSourceOf(capture, capture.timeField)).toMatchObject({ filters: [], early: file.includes('6.2') });
  expect(captures.hits(table)).toHaveLength(10);
  expect(captures.hits(table)[0]).toEqual({ id: 'e38', index: 'app-2024.03.05', ms: 1_709_632_800_084 });
});

test.each(files.filter((file) => file.includes('single-document')))('%s gives its entry', (file) => {
  const { route, captures } = replay(file);
  expect(route.entry).toEqual({ id: 'e18', index: 'app-2024.03.05' });
  expect(captures.entryOf(captures.entrySearch(route))).toEqual({ ...route.entry, ms: 1_709_632_800_042 });
});

test.each([
  ['kibana-6.2.3.context.json', 'msearch'],
  ['kibana-7.10.2.context.json', 'internal-msearch,strategy'],
  ['kibana-7.10.2.context-batched.json', 'internal-msearch'],
  ['kibana-8.12.2.context.json', 'bsearch,strategy'],
  ['kibana-8.12.2.context-bfetch-off.json', 'bsearch,strategy'],
  ['opensearch-dashboards-2.8.0.context.json', 'internal-msearch,strategy'],
  ['opensearch-dashboards-3.3.0.context.json', 'internal-msearch,strategy'],
  ['opensearch-dashboards-3.3.0.discover.json', 'internal-msearch,strategy'],
])('%s is replayed by %s', (file, names) => {
  expect(
    replayProtocols(replay(file).captures.latest.capture)
      .map(({ name }) => name)
      .join(),
  ).toBe(names);
});
