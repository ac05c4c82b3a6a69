// A runtime field runs a script on each entry that a query tries, so a key's search must leave those fields alone.

import { expect, test } from 'vitest';
import { entry, series, UUID } from '../support/entries';
import { around, ask, useEngine } from '../support/test-engine';

const testEngine = useEngine({ needsEs8: true });
const runtime_mappings = { 'app.ref': { type: 'keyword' }, shadow: { type: 'keyword' } };
const others = series(30, (n) => ({ user: `u${n}`, shadow: 'none' }));

/** The kinds of query that the engine ran for all that was sent. */
async function queriesRun(direct) {
  const bodies = direct.batches.flatMap(({ bodies }) => bodies.map((body) => ({ ...JSON.parse(body), profile: true })));
  const replies = await Promise.all(
    bodies.map((body) => testEngine.engine.request('POST', `/${direct.pattern}/_search`, body)),
  );
  return JSON.stringify(replies.map(({ profile }) => profile)).match(/(?<="type":")\w+Query/g);
}

test.each([
  ['a text', { message: `lost ${UUID}` }],
  ['a runtime field too', { message: `lost ${UUID}`, app: { ref: UUID } }],
])('a key in %s is found in any indexed field, and runs no script', async (_, fields) => {
  const docs = [
    ...others,
    entry('holder', 500, { order: { id: UUID }, user: 'right' }),
    entry('beside', 600, { app: { note: `about ${UUID}` } }),
    entry('anchor', 15_500, fields),
  ];
  const direct = await testEngine.create({ docs }, { kept: { runtime_mappings }, fields: ['*'] });
  const { best, evidence } = await ask(direct, 'anchor', 'user');
  expect(best.slice(0, 2)).toEqual(['right', 'linked']);
  expect(evidence.related.entries).toHaveLength(2);
  const related = await direct.lookUp(around('anchor', 5, 5, { onlyRelated: true }));
  expect(related.rows.map((row) => row.entry.id)).toEqual(['anchor', 'beside', 'holder']);
  const queries = await queriesRun(direct);
  expect(queries).toContain('BooleanQuery');
  expect(queries.filter((name) => name.includes('Script'))).toEqual([]);
  const asText = JSON.stringify(direct.batches.flatMap(({ bodies }) => bodies.map((body) => JSON.parse(body).query)));
  expect(asText.match(/"multi_match"/g)).toHaveLength(asText.match(/"fields":\[/g).length);
});
