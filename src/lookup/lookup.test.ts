import { expect, test } from 'vitest';
import { ids, series, T0, uuid } from '../../e2e/support/entries';
import { refIn } from '../../e2e/support/stores';
import { memoryView } from '../../tools/drivers/memory-view';
import { SearchError } from '../search/search';
import { shownEntries } from './endings';
import { plainQuestion } from './question';
import { emptyResult, withPart } from './result';
import { cursorsOf } from './reuse';

const fieldsOf = (n) => ({ request_id: uuid(n >> 2), ...(n % 4 === 0 && { user: `u${n}` }) });

async function partsFrom(view, start, timeline) {
  const parts = [];
  await view.runner({})(
    'lookup',
    () => ({ start: cursorsOf(start), timeline }),
    undefined,
    (part) => parts.push(part),
  );
  return parts;
}

test('a lookup streams its rows, then the request and value, then the timeline', async () => {
  const view = memoryView(series(100, fieldsOf));
  const question = { ...plainQuestion({ entry: refIn(view, 'e50') }, 5, 5), field: 'user' };
  const parts = await partsFrom(view, emptyResult(question), { fromMs: T0, stepMs: 60_000, steps: 2, scope: [] });
  expect(parts).toMatchObject([
    { anchor: { id: 'e50' }, older: { next: 'more' }, newer: { next: 'more' } },
    { evidence: { candidates: [{ value: 'u48', verdict: 'linked' }] } },
    { timeline: { counts: [{ entries: 60 }, { entries: 40 }] } },
  ]);
});

test.each([
  ['plain', {}, (n) => ({ message: `line ${n}` }), ids(800, 2399)],
  ['folded', { foldsRepeats: true, older: 700 }, (n) => ({ message: `line ${Math.floor(n / 3)}` }), ids(302, 2399, 3)],
])('a %s lookup that is cut off after any part goes on from its cursors', async (_, changes, fields, wanted) => {
  const view = memoryView(series(2500, fields));
  const start = emptyResult({ ...plainQuestion({ entry: refIn(view, 'e2400') }, 1600, 0), ...changes });
  const parts = await partsFrom(view, start);
  expect(parts.length).toBeGreaterThan(3);
  for (const count of parts.keys()) {
    const known = parts.slice(0, count).reduce(withPart, start);
    expect(cursorsOf(known).older.entries.length).toBeLessThan(3);
    const rest = await partsFrom(view, known);
    expect(rest).toHaveLength(parts.length - count);
    expect(shownEntries(rest.reduce(withPart, known), 'older').map(({ id }) => id)).toEqual(wanted.toReversed());
  }
});

test('Every hit starts no further round on an overloaded cluster', async () => {
  const view = memoryView(series(100));
  const busy = { message: 'Too busy.', isOverloaded: true };
  view.beforeReply = () => Promise.reject(new SearchError(busy));
  const request = { hits: ids(0, 99).map((id) => refIn(view, id)), question: plainQuestion({}, 5, 5) };
  await expect(view.runner({})('everyHit', () => request)).rejects.toMatchObject({ failure: busy });
  expect(view.requests).toHaveLength(4);
});
