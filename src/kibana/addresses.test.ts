import lzString from 'lz-string';
import { describe, expect, test } from 'vitest';
import { addressOf } from './http';
import { queryOfFilter, readRoute } from './routes';
import { discoverUrl, entryInUrl, entryUrl } from './urls';

const ORIGIN = 'https://kibana.test';

describe('routes', () => {
  test.each([
    ['/app/kibana#/context/ops:eu/doc/1', 'context', ''],
    ['/app/kibana#/discover/context/ops%3Aeu/1', 'context', ''],
    ['/kb/s/ops/app/discover#/p/logs/context/ops:eu/x%2Fy?_a=(filters:!())', 'context', '/kb/s/ops'],
    ['/app/discover#/doc/ops:eu/i?id=1', 'document', ''],
    ["/w/1/app/data-explorer/discover#?_a=(metadata:(indexPattern:'ops:eu'))", 'discover', '/w/1'],
    ["/app/discover#/view/saved?_a=(index:'ops:eu')", 'discover', ''],
  ])('%s', (address, page, basePath) => {
    expect(readRoute(ORIGIN + address)).toMatchObject({ page, basePath, viewId: 'ops:eu' });
  });

  test.each(['/app/lens#/edit/1', '/app/kibana#/visualize/1', '/wiki#/context/a/b', '/app/discovery'])(
    '%s is left alone',
    (address) => {
      expect(readRoute(ORIGIN + address)).toBeUndefined();
    },
  );

  test.each([
    ["_a=(query:(esql:'from a'))", 'ES|QL'],
    ['_a=(dataSource:(type:esql))', 'ES|QL'],
    ["_q=(query:(language:PPL,query:'source=a'))", 'PPL'],
    ["_q=(language:PPL,query:'source=a')", 'PPL'],
    ["_q=(query:(language:kuery,query:''))", undefined],
  ])('%s is in %s', (state, language) => {
    expect(readRoute(`${ORIGIN}/app/discover#/?${state}`).piped?.language).toBe(language);
  });

  test('pinned and stored filters count, and disabled ones do not', () => {
    const stored = {
      filters: [
        { meta: { negate: true }, query: { match: { a: { query: 1, type: 'phrase' } } } },
        { meta: { disabled: true } },
      ],
    };
    const route = readRoute(
      `${ORIGIN}/app/discover#/context/v/1?_a=h@1&_g=(filters:!((exists:(field:b),meta:())))`,
      () => JSON.stringify(stored),
    );
    expect(route.filters.map(queryOfFilter)).toEqual([
      { exists: { field: 'b' } },
      { bool: { must_not: [{ match_phrase: { a: 1 } }] } },
    ]);
  });
});

describe('links', () => {
  const base = { origin: ORIGIN, route: { basePath: '/s/ops', app: 'discover' }, viewId: 'ops:eu', isTyped: false };
  const entry = { index: 'eu:logs', id: `x/y?z#&= %41)'"`, type: 'doc' };

  test.each([false, true])('an entry survives its link (typed: %s)', (isTyped) => {
    const link = entryUrl({ ...base, isTyped }, entry);
    expect(link).not.toMatch(/[ )'"]/);
    expect(entryInUrl(link, isTyped)).toEqual({ viewId: 'ops:eu', index: entry.index, id: entry.id });
  });

  test('a redirect link names its entry', () => {
    const lz = lzString.compressToBase64(
      JSON.stringify({ index: { id: 'ad-hoc' }, rowIndex: entry.index, rowId: entry.id }),
    );
    const link = `${ORIGIN}/app/r?${new URLSearchParams({ l: 'DISCOVER_SINGLE_DOC_LOCATOR', lz })}`;
    expect(entryInUrl(link, false)).toEqual({
      viewId: 'ad-hoc',
      spec: { id: 'ad-hoc' },
      index: entry.index,
      id: entry.id,
    });
  });

  test('a value stays text in a link to Discover', () => {
    const query = { match_phrase: { a: `'),index:evil,x:('!&_g=#` } };
    const route = readRoute(discoverUrl(base, query, 'label', [0, 1]));
    expect([route.viewId, route.basePath, route.filters.map(queryOfFilter)]).toEqual(['ops:eu', '/s/ops', [query]]);
  });
});

describe('calls', () => {
  test.each([
    ['POST', '/_plugin/kibana/s/ops', '/internal/search/es'],
    ['POST', '', '/elasticsearch/a-*%2Ceu%3Ab/_search?preference=1'],
    ['DELETE', '', '/internal/search/es/FmR%2Fl%3D'],
    ['GET', '', '/api/saved_objects/index-pattern/ops%3Aeu'],
  ])('%s %s%s is allowed', (method, basePath, route) => {
    expect(addressOf({ method, basePath, route }, ORIGIN)).toBe(ORIGIN + basePath + route);
  });

  test.each([
    ['POST', '//other.test', '/internal/bsearch'],
    ['POST', '@other.test', '/internal/bsearch'],
    ['POST', '.other.test', '/internal/bsearch'],
    ['POST', '/a/..', '/internal/bsearch'],
    ['POST', '/a/%2e%2E', '/internal/bsearch'],
    ['POST', '/a\\b', '/internal/bsearch'],
    ['POST', '/api/console/proxy?path=', '/internal/bsearch'],
    ['POST', '', '/elasticsearch/../_search'],
    ['POST', '', '/elasticsearch/a%2F_delete_by_query%3F/_search'],
    ['POST', '', '/elasticsearch/a/_delete_by_query'],
    ['POST', '', '/api/saved_objects/index-pattern/a'],
    ['DELETE', '', '/api/saved_objects/index-pattern/a'],
    ['DELETE', '', '/internal/search/es/..'],
    ['GET', '', '/api/saved_objects/index-pattern/..'],
    ['GET', '', '/api/security/logout'],
  ])('%s %s%s is refused', (method, basePath, route) => {
    expect(addressOf({ method, basePath, route }, ORIGIN)).toBeUndefined();
  });
});
