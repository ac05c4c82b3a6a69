// Forms that were read from upstream source, and that no front end at hand sends.

import { describe, expect, test } from 'vitest';
import { readBoot } from './boot';
import { CaptureStore } from './capture-store';
import { gapsIn } from './failures';
import { fetchTenant, fetchView } from './metadata';
import { indicesOf, isAggregation, rewrites } from './piped-queries';
import { readSearches, replayProtocols } from './protocols/all';
import { readCapture } from './read-capture';
import { resultTableIn, rowShown, timeIn, withEarlier } from './result-rows';
import { readRoute } from './routes';
import { mainSearch, patternOf, searchHolding } from './row-search';
import { discoverUrl, entryInUrl, entryUrl } from './urls';

const ORIGIN = 'https://kibana.test';
const read = (path, body) => readSearches(new URL(ORIGIN + path), JSON.stringify(body));

describe('the search behind a row', () => {
  const routeOf = (view, tab) =>
    readRoute(`${ORIGIN}/app/discover#/?_a=(dataSource:(dataViewId:${view}))&_tab=(tabId:${tab})`);
  function pageThatSent(...searches) {
    const captures = new CaptureStore();
    searches.forEach(([route, index, ids, context], serial) => {
      const body = { size: 500, version: true, query: { bool: {} } };
      captures.noteRequest(
        serial,
        new URL(`${ORIGIN}/internal/search/ese`),
        JSON.stringify({ params: { index, body } }),
        route,
        context,
      );
      if (ids)
        captures.noteReply(
          serial,
          JSON.stringify({ response: { hits: { hits: ids.map((_id) => ({ _id, _index: 'a-1' })) } } }),
        );
    });
    return captures;
  }
  const [one, two] = [routeOf('v1', 't1'), routeOf('v2', 't2')];

  test('is its own tab’s, though another tab searched later and holds it too', () => {
    const captures = pageThatSent([one, 'a-*', ['x']], [two, '*', ['x']]);
    expect([one, two].map((route) => patternOf(searchHolding(captures, route, { id: 'x' })))).toEqual(['a-*', '*']);
  });

  test.each(['search', 'discover_session'])(
    'is not that of a %s table in the flyout, unless only that holds it',
    (type) => {
      const context = encodeURIComponent(JSON.stringify({ type: 'application', child: { type } }));
      const captures = pageThatSent([one, 'a-*', ['x']], [one, '*', ['x', 'y'], context]);
      expect(patternOf(mainSearch(captures, one))).toBe('a-*');
      expect(['x', 'y'].map((id) => patternOf(searchHolding(captures, one, { id })))).toEqual(['a-*', '*']);
    },
  );

  test('is untold where two unmarked searches hold it', () => {
    const captures = pageThatSent([one, 'a-*', ['x']], [one, '*', ['x']]);
    expect([mainSearch(captures, one), searchHolding(captures, one, { id: 'x' })]).toEqual([undefined, undefined]);
  });

  test.each([
    [['app-*', 'db-*'], 'app-1', 'app-*'],
    [['logs-app-*', 'db-*'], '.ds-logs-app-prod-2024.03.05-000001', 'logs-app-*'],
    [['app-*', 'a*'], 'app-1', undefined],
    [['app-*', 'alias'], 'app-1', undefined],
  ])('on a dashboard of %j, for %s, is %s', (patterns, index, pattern) => {
    const route = readRoute(`${ORIGIN}/app/dashboards#/view/1`);
    const found = searchHolding(pageThatSent(...patterns.map((each) => [route, each])), route, { id: 'x', index });
    expect(found && patternOf(found)).toBe(pattern);
  });
});

describe('a table’s reply', () => {
  const route = readRoute(`${ORIGIN}/app/discover#/?_a=(query:(esql:'FROM a'))`);
  function page() {
    const captures = new CaptureStore();
    let serial = 0;
    const send = (path, request, reply) => {
      captures.noteRequest(++serial, new URL(`${ORIGIN}/internal/search/${path}`), JSON.stringify(request), route);
      captures.noteReply(serial, reply ? JSON.stringify(reply) : '');
    };
    const rowsOf = (text) =>
      captures.results(captures.tables.find(({ pages }) => pages[0].capture.piped.text === text))?.rows;
    return { captures, send, rowsOf };
  }
  const table = (m) => ({ columns: [{ name: 'm' }], values: [[m]] });

  test('outlasts the other queries of its page, of which one is kept', () => {
    const { captures, send, rowsOf } = page();
    for (const query of ['FROM a', 'FROM b', 'FROM c', 'FROM a | limit 0'])
      send('esql_async', { params: { query } }, table(query));
    expect(rowsOf('FROM a')).toEqual([{ m: 'FROM a' }]);
    expect(captures.tables.map(({ pages }) => pages[0].capture.piped.text)).toEqual(['FROM c', 'FROM a']);
  });

  test('outlasts any number of other polls, unread', () => {
    const { send, rowsOf } = page();
    send('esql_async', { params: { query: 'FROM a' } }, { id: 'slow', is_running: true });
    send('esql_async/slow', {}, table('late'));
    for (let other = 0; other < 40; other++) send(`ese/${other}`, {}, {});
    expect(rowsOf('FROM a')).toEqual([{ m: 'late' }]);
  });

  test('is not waited for once its poll has failed', () => {
    const { send, rowsOf } = page();
    send('esql_async', { params: { query: 'FROM a' } }, { id: 'slow', is_running: true });
    expect(rowsOf('FROM a')).toBeUndefined();
    send('esql_async/slow', {});
    expect(rowsOf('FROM a')).toEqual([]);
  });
});

test('a SET names the projects that the neighbours are read from', () => {
  const query = 'SET project_routing = "a"; SET time_zone = "Z", project_routing = "_alias:*"; FROM a';
  expect(read('/internal/search/esql_async', { params: { query } })[0].options).toEqual({
    project_routing: '_alias:*',
  });
});

test('a single-document search may have no body', () => {
  const query = { bool: { filter: [{ ids: { values: ['x'] } }, { term: { _index: 'a-1' } }] } };
  const [search] = read('/internal/search/ese', {
    params: { index: 'a-*', query, fields: [{ field: 'ts', format: 'x' }] },
    stream: true,
  });
  expect(readCapture(search, false)).toMatchObject({
    purpose: 'document',
    entryId: 'x',
    index: 'a-*',
    timeField: 'ts',
  });
});

test('project routing travels beside the parameters, and is replayed among them', () => {
  const [search] = read('/internal/search/ese', {
    params: { index: 'a', body: {} },
    projectRouting: '_alias:*',
    stream: true,
  });
  expect(JSON.parse(replayProtocols(search)[0].replay(search, [{}]).body).params.project_routing).toBe('_alias:*');
});

test('an id that the context page left encoded is taken from the address', () => {
  const route = readRoute(`${ORIGIN}/app/discover#/context/v/a%2Bb%3Ac`);
  const body = { size: 1, sort: [{ ts: {} }, { _doc: {} }], query: { ids: { values: ['a%2Bb%3Ac'] } } };
  const captures = new CaptureStore();
  captures.noteRequest(
    1,
    new URL(`${ORIGIN}/internal/search/opensearch`),
    JSON.stringify({ params: { index: 'a', body } }),
    route,
  );
  captures.noteReply(1, '{"rawResponse":{"hits":{"hits":[]}}}');
  expect(captures.entryOf(captures.entrySearch(route))).toEqual({ id: 'a+b:c' });
});

test.each(['/app/dashboards#/view/1', '/app/kibana#/dashboard/1', '/app/observability-logs-explorer/?pageState=()'])(
  '%s embeds Discover’s table',
  (address) => {
    expect(readRoute(ORIGIN + address).page).toBe('embedding');
  },
);

test.each([
  [true, '/api/data_views/data_view/v'],
  [false, '/api/saved_objects/index-pattern/v'],
])('with modern %s, a host is first asked for a data view at %s', async (modern, route) => {
  const asked = [];
  await fetchView(async (call) => asked.push(call.route) && { status: 200, text: '{}' }, { basePath: '', modern }, 'v');
  expect(asked).toEqual([route]);
});

describe('links', () => {
  const base = { origin: ORIGIN, route: { basePath: '', app: 'discover' }, viewId: 'v', isTyped: false };
  const entry = { index: 'a-1', id: 'x' };

  test('carry a data view that is not saved', () => {
    const spec = { id: 'v', title: 'a-*' };
    expect(entryInUrl(entryUrl({ ...base, spec }, entry), false)).toEqual({ ...entry, viewId: 'v', spec });
  });

  test('go straight to the data explorer where there is one, and name the tenant', async () => {
    const plugins = [{ id: 'securityDashboards', config: { multitenancy: { enabled: true } } }];
    const { settings } = readBoot({
      localName: 'osd-injected-metadata',
      getAttribute: () => JSON.stringify({ version: '2.10.0', uiPlugins: plugins }),
    });
    const tenant = await fetchTenant(async () => ({ status: 200, text: '__user__' }), '');
    expect(settings.hasTenants).toBe(true);
    expect(discoverUrl({ ...base, ...settings, tenant }, {}, 'l', [0, 1])).toMatch(
      /app\/data-explorer\/discover\?security_tenant=private#\?_g=.*_q=/,
    );
    expect(entryUrl({ ...base, tenant: 'a b' }, entry)).toBe(
      `${ORIGIN}/app/discover?security_tenant=a%20b#/doc/v/a-1?id=x`,
    );
  });
});

describe('piped queries', () => {
  test.each([
    ['FROM logs-*', 'logs-*'],
    ['from a , eu:b-*,-c METADATA _id | limit 5', 'a,eu:b-*,-c'],
    ['from a [metadata _id]', 'a'],
    ['// from x\nFROM "a" /* | stats */ | WHERE m == "| stats"', 'a'],
    ['SET x = 1', undefined],
    ['SET time_zone = "+05:00"; set b = ";" ;\nFROM a | LIMIT 1', 'a'],
    ['source = `a-*` | where b = 1', 'a-*'],
    ['search source=a,b status=500', 'a,b'],
    ['FROM $.logs.otel', 'logs.otel,logs.otel.*'],
    ['FROM a, (FROM b, c | WHERE m == ")" | KEEP m, n), (FROM $.d) METADATA _id | LIMIT 1', 'a,b,c,d,d.*'],
    ['FROM (FROM a), (FROM b | STATS n = COUNT(*))', 'a'],
    ['FROM a | WHERE id IN (FROM b | STATS BY id)', 'a'],
    ['FROM a | INLINE STATS n = COUNT(*) BY b', 'a'],
    ['FROM (FROM a/b)', undefined],
    ['FROM $.', undefined],
    ['ROW a = 1', undefined],
    ['FROM a/_delete_by_query', undefined],
    ['FROM "a%2Fb"', undefined],
    ['FROM ..', undefined],
  ])('%j reads %s', (text, index) => {
    expect([indicesOf(text).index, isAggregation(text)]).toEqual([index, false]);
  });

  test.each([
    'FROM a | STATS c = COUNT(*) BY b',
    'source = a | top 3 b',
    'source=a|timechart count()',
    'FROM (FROM a | STATS c = COUNT(*)) | LIMIT 1',
  ])('%s aggregates', (text) => {
    expect(isAggregation(text)).toBe(true);
  });

  test.each([
    ['FROM a | EVAL @timestamp = DATE_TRUNC(1 hour, @timestamp)', true],
    ['FROM a | RENAME ingested AS @timestamp', true],
    ['FROM a, (FROM b | RENAME ingested AS @timestamp)', true],
    ['FROM a | EVAL h = DATE_TRUNC(1 hour, @timestamp) | WHERE @timestamp == NOW()', false],
  ])('%s rewrites the time: %s', (text, does) => {
    expect(rewrites(text, '@timestamp')).toBe(does);
  });

  test('PPL gives its data set, and its rows column by column', () => {
    const dataset = { id: 'v', title: 'a-*', type: 'INDEX_PATTERN', timeFieldName: 'ts', dataSource: { id: 'far' } };
    const [search] = read('/w/ops/api/enhancements/search/ppl', { query: { query: 'source = a-*', dataset } });
    expect(readCapture(search, false)).toMatchObject({
      purpose: 'results',
      timeField: 'ts',
      channel: { basePath: '/w/ops', dataSourceId: 'far' },
    });
    const { rows, dateColumns } = resultTableIn({
      body: {
        fields: [
          { name: 'ts', type: 'date', values: ['2024-03-05 10:00:00.042'] },
          { name: 'm', values: ['x'] },
        ],
      },
    });
    expect([rows[0].m, dateColumns, timeIn(rows[0].ts).ms]).toEqual(['x', ['ts'], 1_709_632_800_042]);
  });

  const rows = [
    ['01.000', 'a'],
    ['02.000', 'a'],
    ['02.000', 'b'],
  ].map(([seconds, m]) => ({ ts: `1970-01-01T00:00:${seconds}Z`, m }));
  test.each([
    ['its time and text, wherever the table has sorted it', { m: 'a' }, 2000, 0, 1],
    ['its text, in a time format that cannot be read', { m: 'b' }, undefined, 0, 2],
    ['nothing, where two times fit', { m: 'a' }, undefined, 0, -1],
    ['nothing, where no row has its time', { m: 'b' }, 5000, 2, -1],
    ['its place, among those of its time', {}, 2000, 2, 2],
  ])('an opened row is told by %s', (_, texts, ms, position, expected) => {
    expect(rows.indexOf(rowShown({ rows }, 'ts', { texts: new Map(Object.entries(texts)), ms, position }))).toBe(
      expected,
    );
  });

  test('a row that two may be keeps only what they share', () => {
    expect(rowShown({ rows }, 'ts', { texts: new Map(), ms: 2000, position: 0 })).toEqual({ ts: rows[1].ts });
  });

  test.each([
    ['is kept for the same row', 3, { b: '2' }, { a: '1', b: '2' }],
    ['is dropped at another place', 4, { b: '2' }, { b: '2' }],
    ['is dropped where the row now says otherwise', 3, { a: '0' }, { a: '0' }],
  ])('what a row showed before %s', (_, position, now, expected) => {
    const shown = (texts, at) => ({ texts: new Map(Object.entries(texts)), position: at });
    expect(withEarlier(shown(now, position), shown({ a: '1' }, 3))).toEqual(shown(expected, position));
  });
});

test('OpenSearch 3 calls a whole aggregation terminated early, which is no gap', () => {
  const reply = { terminated_early: true, _shards: { total: 3, successful: 3 }, hits: { hits: [] } };
  expect(gapsIn({ ...reply, aggregations: { steps: { buckets: [] } } }, false)).toEqual([]);
  expect(gapsIn(reply, false)).toEqual(['The search was terminated early.']);
});

test('a link to Data Explorer names its dataset, which query enhancements go by', () => {
  const base = {
    origin: 'https://osd.test',
    route: { basePath: '', app: 'data-explorer' },
    viewId: 'v',
    isTyped: false,
  };
  const link = discoverUrl({ ...base, dataset: { title: 'logs', timeFieldName: 'ts' } }, {}, 'l', [0, 1]);
  expect(decodeURIComponent(link)).toContain('dataset:(id:v,timeFieldName:ts,title:logs,type:INDEX_PATTERN)');
});
