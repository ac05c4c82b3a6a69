// An id must be found in indices that are set up as shippers and newer engines set them up.
import { expect, test } from 'vitest';
import { descriptionOf } from '../../src/panel/state/description';
import { anywhereQuery } from '../../src/search/anywhere-query';
import { idsOf } from '../../tools/drivers/direct-client';
import { series, UUID } from '../support/entries';
import { ask, useEngine } from '../support/test-engine';

const testEngine = useEngine();
const requestOf = async (direct) => (await ask(direct, 'e10', '', { onlyRelated: true })).table;

/** Filebeat's template lists the fields that a search takes in when it names none. */
const FILEBEAT = { 'query.default_field': ['message', 'host.name'] };
const withIdUnder = (name) =>
  series(30, (n) => ({ 10: { message: `failed ${UUID}` }, 20: { app: { [name]: UUID } } })[n]);

test('an id is found under a field that the default fields leave out', async () => {
  const direct = await testEngine.create({ docs: withIdUnder('txn'), settings: FILEBEAT });
  expect(idsOf(await requestOf(direct))).toEqual(['e10', 'e20']);
});

test('among too many fields to search, it is found under a name for ids', async () => {
  const names = Array.from({ length: 1100 }, (_, n) => [`f${n}`, { type: 'keyword' }]);
  const settings = { ...FILEBEAT, 'mapping.total_fields.limit': 2000 };
  const direct = await testEngine.create({
    docs: withIdUnder('order_id'),
    settings,
    properties: Object.fromEntries(names),
  });
  expect(idsOf(await requestOf(direct))).toEqual(['e10', 'e20']);

  const query = anywhereQuery('ref', UUID);
  const { hits } = await testEngine.engine.request('POST', `/${direct.pattern}/_search`, { query });
  expect(hits.hits.map(({ _id }) => _id).sort(), 'and by Search in Discover').toEqual(['e10', 'e20']);
});

/** Like `pattern_text`, which the engines here lack, this leaves commas, brackets and slashes in a word. */
const KEEPS_PUNCTUATION = { message: { type: 'text', analyzer: 'whitespace' } };
const mentions = { 5: `(${UUID})`, 10: `failed ${UUID}`, 15: `sent ${UUID}, done`, 20: `GET /orders/${UUID}` };
const docs = series(30, (n) => mentions[n] && { message: mentions[n] });

test('where words keep their punctuation, an id is found beside it, and the rest is admitted', async () => {
  const table = await requestOf(await testEngine.create({ docs, properties: KEEPS_PUNCTUATION }));
  expect(idsOf(table)).toEqual(['e5', 'e10', 'e15']);
  expect(descriptionOf(table).request.isPartial).toBe(true);
  expect(descriptionOf(table).request.joins).toContain('cannot find inside a path');
});

test('the standard analyser leaves nothing to admit', async () => {
  const table = await requestOf(await testEngine.create({ docs }));
  expect(idsOf(table)).toEqual(['e5', 'e10', 'e15', 'e20']);
  expect(descriptionOf(table).request).toMatchObject({
    isPartial: false,
    joins: expect.not.stringContaining('cannot'),
  });
});

test('a message field that is not indexed fails no search', async () => {
  const unindexed = { type: 'keyword', index: false };
  for (const properties of [{ message: unindexed }, { ...KEEPS_PUNCTUATION, msg: unindexed }]) {
    const { result } = await requestOf(await testEngine.create({ docs, properties }));
    expect(result.evidence).toMatchObject({ gaps: [] });
    expect(result.evidence.failure).toBeUndefined();
  }
});
