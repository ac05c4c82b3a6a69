// Forms with no recording. They are read from the source and documentation of the releases named.

import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { CaptureStore } from './capture-store';
import { PROTOCOLS, readSearches, replayProtocols } from './protocols/all';
import { bsearch } from './protocols/bsearch';
import { readCapture, searchSourceOf } from './read-capture';
import { readRoute } from './routes';
import { mainSearch } from './row-search';
import { SEARCH_PATH } from './watched-paths';

const read = (path, body) =>
  readSearches(new URL(`https://kibana.test${path}`), typeof body === 'string' ? body : JSON.stringify(body));
const sort = [{ ts: { order: 'desc' } }, { seq: { order: 'desc' } }];
const anchorBody = {
  size: 1,
  version: true,
  sort,
  query: { bool: { must: [{ constant_score: { filter: { ids: { values: ['x/y?z#&='] } } } }] } },
};

describe('_msearch', () => {
  const body = '{"size":3}';
  test.each([
    ['an empty header', `{}\n${body}\n`, ['path']],
    ['a blank header', `\n${body}\n`, ['path']],
    ['a header of spaces', `  \n${body}\n`, ['path']],
    ['a newline before the first header', `\n{"index":"a"}\n${body}\n`, ['a']],
    ['a list of indices', `{"index":["a-*","-a-old","eu:b"]}\n${body}\n`, ['a-*,-a-old,eu:b']],
    [
      'CRLF, several pairs and a blank header between',
      `{"index":"a"}\r\n${body}\r\n\r\n${body}\r\n{"index":"c"}\r\n${body}`,
      ['a', 'path', 'c'],
    ],
  ])('reads %s', (_, text, indices) => {
    expect(read('/elasticsearch/path/_msearch', text).map(({ index, body }) => [index, body.size])).toEqual(
      indices.map((index) => [index, 3]),
    );
  });

  test('keeps the options and filters of Kibana 6.4 to 7.4, and drops its range', () => {
    const header = {
      index: 'app-*',
      ignore_unavailable: true,
      preference: 7,
      routing: 'r',
      search_type: 'dfs_query_then_fetch',
      scroll: '1m',
    };
    const range = {
      constant_score: { filter: { range: { ts: { format: 'epoch_millis', gte: 1, lte: 86_400_001 } } } },
    };
    const own = { range: { ts: { gte: 5 } } };
    const query = { bool: { must: [range, own], must_not: [{ term: { a: 1 } }] } };
    const pair = `${JSON.stringify(header)}\n${JSON.stringify({ size: 5, from: 3, terminate_after: 9, search_after: [1, 2], sort, timeout: '30000ms', query })}\n`;
    const searches = read(
      '/base/s/ops/elasticsearch/_msearch?rest_total_hits_as_int=true&ignore_throttled=true',
      pair + pair,
    );
    expect(searches).toHaveLength(2);
    const capture = readCapture(searches[1], true);
    const source = searchSourceOf(capture, capture.timeField);
    expect(source).toMatchObject({
      timeField: 'ts',
      tiebreakField: 'seq',
      filters: [own, { bool: { must_not: [{ term: { a: 1 } }] } }],
    });
    expect(source.kept).toEqual({ timeout: '30000ms' });
    const call = replayProtocols(capture)[0].replay(capture, [{}]);
    expect([capture.channel.basePath, call.route]).toEqual([
      '/base/s/ops',
      '/elasticsearch/_msearch?rest_total_hits_as_int=true&ignore_throttled=true',
    ]);
    expect(JSON.parse(call.body.split('\n')[0])).toEqual({ ...header, index: ['app-*'], scroll: undefined });
  });
});

test('Kibana 7.5 puts the index in the path', () => {
  const [search] = read('/elasticsearch/a-*%2Ceu%3Ab/_search?preference=7', anchorBody);
  expect(readCapture(search, true)).toMatchObject({
    index: 'a-*,eu:b',
    entryId: 'x/y?z#&=',
    urlOptions: { preference: '7' },
  });
});

test('OpenSearch Dashboards 3 keeps its workspace, data source and exact numbers', () => {
  const [search] = read('/w/ops/internal/search/opensearch-with-long-numerals', {
    params: { index: 'a', body: anchorBody },
    dataSourceId: 'eu',
  });
  const [protocol, other] = replayProtocols(search);
  const call = protocol.replay(search, [{ size: 1, track_total_hits: false }]);
  expect([other, protocol.rounds(search.channel), search.channel.basePath + call.route]).toEqual([
    undefined,
    false,
    '/w/ops/internal/search/opensearch-with-long-numerals',
  ]);
  expect(JSON.parse(call.body)).toEqual({
    params: { index: 'a', body: { size: 1 }, track_total_hits: false },
    dataSourceId: 'eu',
  });
});

test('Kibana 9 streams, and its hits come with a later poll', () => {
  const route = readRoute('https://kibana.test/app/discover#/?_a=(dataSource:(dataViewId:v,type:dataView))');
  const captures = new CaptureStore();
  const send = (serial, path, request, reply) => {
    captures.noteRequest(serial, new URL(`https://kibana.test${path}`), JSON.stringify(request), route);
    captures.noteReply(serial, JSON.stringify(reply));
  };
  const body = {
    size: 500,
    version: true,
    sort,
    query: { bool: { filter: [{ range: { ts: { format: 'strict_date_optional_time' } } }] } },
  };
  send(
    1,
    '/internal/search/ese',
    { params: { index: 'a', body }, stream: true },
    { id: 'x=', is_running: true, response: {} },
  );
  const table = mainSearch(captures, route);
  expect([route.viewId, table.pages[0].capture.channel.streams, captures.hits(table)]).toEqual(['v', true, undefined]);
  const hits = [{ _id: '1', _index: 'a', sort: ['2024-03-05T10:00:00.042Z', 1] }];
  send(
    2,
    '/internal/search/ese/x%3D',
    { params: {}, stream: true },
    { id: 'x=', is_running: false, response: { hits: { hits } } },
  );
  expect(captures.hits(table)).toEqual([{ id: '1', index: 'a', ms: 1_709_632_800_042 }]);
});

test('the page hook watches the path of every protocol', () => {
  const paths = [
    '/elasticsearch/_msearch',
    '/elasticsearch/a/_search',
    '/internal/search/es/1',
    '/internal/bsearch',
    '/internal/_msearch',
    '/api/enhancements/search/ppl',
  ];
  expect(paths.map((path) => SEARCH_PATH.test(path) && PROTOCOLS.find((each) => each.path.test(path)))).toEqual(
    PROTOCOLS,
  );
});

test('a small bsearch reply that unpacks to over 64 MB is refused', () => {
  const line = deflateSync(`{"id":0,"result":"${'a'.repeat(100e6)}"}`).toString('base64');
  expect(bsearch.readReply(line)[0].failure.message).toContain('over 64 MB');
});
