// What the panel says of a request and a value, with the real store over entries in memory.
import { expect, test } from 'vitest';
import { entry, ids, series, uuid } from '../../../e2e/support/entries';
import { newStore, opened, rowsIn, settled, targetIn } from '../../../e2e/support/stores';
import { memoryView } from '../../../tools/drivers/memory-view';
import { SearchError } from '../../search/search';
import { endingText } from '../text/wording';
import { descriptionOf } from './description';

const STEPS = ['Reading', 'Pricing', 'Charging'];
/** One request, with an entry at each of these milliseconds. */
const requestAt = (times, fieldsOf = () => ({})) =>
  memoryView(
    times.map((ms, n) =>
      entry(`e${n}`, ms, { message: STEPS[n % 3], request_id: uuid(1), service: `s${n % 2}`, ...fieldsOf(n) }),
    ),
  );
const everyMs = (count) => Array.from({ length: count }, (_, n) => n);
const endsOf = (store) => ['older', 'newer'].map((side) => endingText(store.table.value, side));

test('a request is shown whole with its duration, whatever the counts', async () => {
  const store = await opened(requestAt(everyMs(140)), 'e130', { older: 1, newer: 0 });
  expect(descriptionOf(store.table.value).request.size).toMatch(/^at least 101 entries/);
  store.choose({ onlyRelated: true });
  expect(rowsIn(await settled(store))).toEqual(ids(0, 139));
  expect(descriptionOf(store.table.value)).toMatchObject({
    request: { size: '140 entries · 139 ms · 2 services' },
    omissions: [],
  });
  expect([store.shown.value.status, ...endsOf(store)]).toEqual([
    'The whole request.',
    'Start of the request',
    'End of the request',
  ]);
});

test('past 2,000 entries a side it says what is left out', async () => {
  const store = await opened(requestAt(everyMs(2100)), 'e2099', { onlyRelated: true });
  expect(rowsIn(store)).toHaveLength(2001);
  expect(endsOf(store)[0]).toBe('The request goes on: only its nearest 2,000 older entries are shown');
  expect(descriptionOf(store.table.value).omissions).toEqual(['The request may go on past these entries.']);
  expect(store.shown.value.status).toBe('Part of the request.');
});

test.each([
  ['two long waits', [0, 4, 9, 523, 530, 540, 789, 800, 873], { e3: 514e6, e6: 249e6 }],
  ['even steps', [0, 100, 200, 310, 400, 500], {}],
  ['one step', [0, 500], {}],
])('the gaps that stand out among %s', async (_, times, expected) => {
  const { rows } = (await opened(requestAt(times), 'e1', { onlyRelated: true })).table.value;
  expect(Object.fromEntries(rows.filter(({ gap }) => gap).map(({ entry: { id }, gap }) => [id, gap]))).toEqual(
    expected,
  );
});

test('a filter makes no gap, and the request keeps its true size', async () => {
  const store = await opened(requestAt([0, 1, 2, 3, 300, 600, 601, 602]), 'e0', {
    onlyRelated: true,
    find: '-pricing',
  });
  expect(store.table.value.rows.filter(({ gap }) => gap)).toEqual([]);
  expect(descriptionOf(store.table.value).omissions).toEqual([
    'Entries that do not match Find are left out.',
    'Only 5 of the request’s 8 entries are here.',
  ]);
});

test.each([
  ['request_id', { 'payload.fields.request_id': 'r-7' }, 'payload.fields.request_id'],
  ['AccountId', { message: '[Check][AccountId:r-7]' }, 'message:AccountId'],
  ['plan', { message: 'chose PLAN: r-7' }, 'message:PLAN'],
])('%s is found where only a far entry of the request has it', async (typed, fields, meant) => {
  const docs = series(40, (n) => ({ ...(n % 30 === 0 && { trace: uuid(1) }), ...(n === 0 && fields) }));
  const store = await opened(memoryView(docs), 'e30');
  const answers = [];
  store.shown.subscribe(({ table, isBusy }) => table.question.field && !isBusy && answers.push(table.values.length));
  await store.withField(typed, (field) => store.choose({ field }));
  expect(answers, 'it never says in between that there is no value').not.toContain(0);
  expect([(await settled(store)).choices.value.field, store.table.value.values[0].value]).toEqual([meant, 'r-7']);
});

test('a field of the very name wins over one that only ends so', async () => {
  const view = memoryView(series(40, (n) => (n === 0 ? { path: '/far' } : { 'url.path': '/near' })));
  view.fields = async () => [{ name: 'path' }, { name: 'url.path' }];
  const store = await opened(view, 'e30');
  await store.withField('path', (field) => store.choose({ field }));
  expect(store.choices.value.field).toBe('path');
});

test('a request is not called whole if it was narrowed, or its search failed', async () => {
  const view = requestAt(everyMs(8));
  expect((await opened(view, 'e2', { onlyRelated: true, scope: ['service'] })).shown.value.status).toBe(
    'Part of the request.',
  );
  view.beforeReply = () =>
    JSON.stringify(view.requests.at(-1)).includes(uuid(1)) && Promise.reject(new SearchError({ message: 'Down.' }));
  const store = await opened(view, 'e3', { onlyRelated: true });
  expect([store.shown.value.status, ...descriptionOf(store.table.value).omissions]).toEqual([
    'This entry alone.',
    'The search for evidence did not finish, so no value is certain.',
  ]);
});

test('a toss-up stays one when only entries with the field are shown', async () => {
  const store = await opened(memoryView(series(20, (n) => (n % 2 ? { user: `u${n}` } : {}))), 'e10', { field: 'user' });
  const { verdict } = descriptionOf(store.table.value);
  expect(verdict).toContain('a toss-up');
  store.choose({ onlyWithField: true });
  expect(descriptionOf((await settled(store)).table.value).verdict).toBe(verdict);
});

test.each([
  [{ find: 'poll', onlyMatching: true }, [2, 1, 0]],
  [{ hidden: ['Other'] }, [2, 1, 0]],
  [{ field: 'queue', onlyWithField: true }, [0, 0, 0, 0, 0, 0]],
])('with %j, entries that only the filter made adjacent are not folded', async (filter, repeats) => {
  const messages = ['Poll', 'Other', 'Poll', 'Poll', 'Other', 'Poll', 'Poll', 'Poll'];
  const docs = series(8, (n) => ({ message: messages[n], ...(messages[n] === 'Poll' && { queue: 'q' }) }));
  const store = await opened(memoryView(docs), 'e0', { newer: 10, foldsRepeats: true });
  store.choose(filter);
  expect((await settled(store)).table.value.rows.map((row) => row.repeats?.length ?? 0)).toEqual(repeats);
});

test('the counts follow Kibana’s own Load controls, and are not saved', async () => {
  const [view, store] = [memoryView(series(80)), newStore()];
  view.save({ older: 2, newer: 2 });
  const countsAfter = (older, newer) => {
    store.open({ ...targetIn(view, 'e40'), pageCounts: { older, newer } });
    return [store.choices.value.older, store.choices.value.newer];
  };
  expect([countsAfter(5, 10), countsAfter(5, 10), countsAfter(20, 10), countsAfter(20, 1)]).toEqual([
    [2, 10],
    [2, 10],
    [20, 10],
    [20, 1],
  ]);
  expect([rowsIn(await settled(store)), view.saved()]).toEqual([ids(20, 41), { older: 2, newer: 2 }]);
});
