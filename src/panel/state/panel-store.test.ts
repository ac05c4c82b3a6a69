import { afterEach, expect, test, vi } from 'vitest';
import { entry, ids, series, T0 } from '../../../e2e/support/entries';
import { newStore, opened, rowsIn, settled, targetIn } from '../../../e2e/support/stores';
import { memoryView } from '../../../tools/drivers/memory-view';
import { gate } from '../../../tools/drivers/proxy';
import { NO_ANSWER, SearchError } from '../../search/search';

afterEach(() => vi.useRealTimers());

const logs = (count = 40) => memoryView(series(count, (n) => ({ user: `u${n}` })));
const LATE = entry('late', 20_500);
const timelineTotal = (store) =>
  store.table.value.result.timeline.counts.reduce((sum, { entries }) => sum + entries, 0);

test.each([
  ['a count is changed before the reply', (store) => store.setCount('older', 4)],
  ['it is cancelled and retried', (store) => [store.cancel(), store.retry()]],
  ['it is cancelled and the row is opened again', (store, view) => [store.close(), store.open(targetIn(view, 'e20'))]],
])('Refresh shows a new entry though %s', async (_, step) => {
  const view = logs();
  const store = await opened(view, 'e20');
  view.docs.push(LATE);
  store.refresh();
  step(store, view);
  expect(rowsIn(await settled(store))).toContain('late');
});

test.each([
  ['a minute', T0 + 86_400_000, 61_000],
  ['two seconds, if it was just logged', T0 + 40_000, 2100],
])('an entry is reopened from the cache for %s', async (_, now, later) => {
  vi.useFakeTimers({ now, toFake: ['Date'] });
  const view = logs(80);
  const total = timelineTotal(await opened(view, 'e20'));
  view.docs.push(LATE);
  view.requests.length = 0;
  await opened(view, 'e20');
  expect(view.requests).toEqual([]);
  vi.setSystemTime(now + later);
  const store = await opened(view, 'e20');
  expect([rowsIn(store).includes('late'), timelineTotal(store)]).toEqual([true, total + 1]);
});

test('while Refresh waits, and once it has failed, the rows are said to be old', async () => {
  const [view, held] = [logs(), gate()];
  const store = await opened(view, 'e20');
  view.beforeReply = () => held.opened.then(() => Promise.reject(new SearchError(NO_ANSWER)));
  store.refresh();
  expect(store.shown.value).toMatchObject({ isBusy: true, status: expect.stringMatching(/^Waiting.*rows are old/) });
  held.open();
  expect(rowsIn(await settled(store))).toEqual(ids(15, 25));
  expect(store.shown.value).toMatchObject({ trouble: NO_ANSWER, status: expect.stringMatching(/^These rows are old/) });
});

test('a bare time shows its entries whatever was ticked, and Back restores the choices', async () => {
  const view = logs();
  const store = await opened(view, 'e20');
  store.choose({ onlyRelated: true, find: 'line' });
  store.goTo(T0 + 30_000);
  store.choose({ field: 'user', find: '' });
  expect(rowsIn(await settled(store))).toEqual([...ids(25, 29), '|', ...ids(30, 34)]);
  store.back();
  expect([store.choices.value, store.selection.sought.value]).toMatchObject([{ onlyRelated: true, field: '' }, 'line']);
  store.open({ dataView: view, centre: { time: { ms: T0 + 10_000, nanos: 0 } } });
  expect(rowsIn(await settled(store))).toHaveLength(11);
});

test('the page’s next entry keeps the settings, and drops what quotes the log', async () => {
  const view = logs();
  const store = await opened(view, 'e20');
  store.choose({ withinMs: 2000, hidden: ['line *'], find: 'e21', onlyMatching: true });
  store.open(targetIn(view, 'e19'));
  expect([rowsIn(await settled(store)), store.selection.sought.value]).toEqual([ids(17, 21), '']);
});

test('only settings are saved, and no one-off count', async () => {
  const view = logs();
  const store = await opened(view, 'e20');
  store.choose({ onlyWithField: true, withinMs: 1, hidden: ['a'], find: 'b' });
  store.setCount('older', 501);
  await store.loadMore('newer');
  expect(view.saved()).toEqual({ onlyWithField: true });
});

test('Find reads a long window again with all its fields, and the rows stay meanwhile', async () => {
  const store = await opened(logs(400), 'e390', { older: 300 });
  store.selection.seek('u100');
  expect(store.selection.matches.value).toEqual([]);
  store.choose({ find: 'u100' });
  expect(rowsIn(store)).toHaveLength(306);
  await settled(store);
  expect(store.selection.matches.value.map((at) => store.table.value.rows[at].entry.id)).toEqual(['e100']);
});

test('a lookup that a press started is taken over, and not sent again', async () => {
  const [view, store] = [logs(), newStore()];
  newStore().startAhead(targetIn(view, 'e20'));
  store.open(targetIn(view, 'e20'));
  await store.loaded;
  expect([rowsIn(store), view.requests.length]).toEqual([ids(15, 25), 1]);
});
