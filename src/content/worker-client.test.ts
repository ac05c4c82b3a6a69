// The tab's client and the worker's server, joined by ports.
import { afterEach, expect, test, vi } from 'vitest';
import { ids, series } from '../../e2e/support/entries';
import { portPair, runtime } from '../../e2e/support/ports';
import { newStore, opened, rowsIn, targetIn } from '../../e2e/support/stores';
import { searchIn } from '../../tools/drivers/memory-search';
import { memoryView } from '../../tools/drivers/memory-view';
import { serve } from '../background/serve';
import { taskRunnerFor } from './worker-client';

afterEach(() => vi.unstubAllGlobals());

/** A private tab has a login of its own, so it does the fetching. */
function viewBehindWorker(docs, fetch) {
  const [view, workers] = [memoryView(docs), []];
  vi.stubGlobal('location', { origin: 'https://kibana.test' });
  vi.stubGlobal('fetch', async (_, call) => Response.json(await fetch(call, workers)));
  runtime.connect = () => {
    const { tab, worker } = portPair({ id: 'ours', tab: { id: 1, incognito: true }, url: 'https://kibana.test/app/a' });
    serve(worker, Promise.resolve({ isEnabled: () => true }));
    workers.push(worker);
    return tab;
  };
  const channel = { basePath: '', protocol: 'strategy', streams: true };
  const run = taskRunnerFor(
    { channel, index: 'a', options: {}, urlOptions: {}, source: view.source },
    () => 0,
    vi.fn(),
  );
  return { ...view, runner: () => run };
}

test('a worker that dies in the middle of a window is asked again from the rows that have come', async () => {
  const [docs, sizes] = [series(1000), []];
  const view = viewBehindWorker(docs, ({ body }, workers) => {
    const search = JSON.parse(body).params.body;
    sizes.push(search.size);
    if (search.size > 500) workers[0].disconnect();
    return { rawResponse: { hits: searchIn(docs, search) } };
  });
  expect(rowsIn(await opened(view, 'e990', { older: 900, newer: 0 }))).toEqual(ids(90, 990));
  expect(
    sizes.filter((size) => size === 220),
    'the first step’s two searches are not repeated',
  ).toHaveLength(2);
});

test('a polled search that the tab fetches is deleted when it is cancelled', async () => {
  const [store, methods] = [newStore(), []];
  const view = viewBehindWorker(series(9), ({ method }) => methods.push(method) && { id: 'x', isRunning: true });
  store.open(targetIn(view, 'e4'));
  await expect.poll(() => methods.length).toBeGreaterThan(3);
  store.cancel();
  await expect.poll(() => methods.filter((method) => method === 'DELETE')).toHaveLength(3);
});
