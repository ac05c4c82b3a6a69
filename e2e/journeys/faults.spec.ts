// A cluster on a bad day. Replies are the real engine's, bent on their way back.

import { gate } from '../../tools/drivers/proxy';
import { ids, series } from '../support/entries';
import { expect, STAND_IN, test } from '../support/journey-fixtures';

const docs = series(60);
const json = (status, body) => ({
  status,
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(body),
});
const html = (status, title) => ({
  status,
  headers: { 'content-type': 'text/html' },
  body: `<html><title>${title}</title></html>`,
});

test('each fault of the connection gets its own message, keeps the rows, and can be retried', async ({
  context,
  relay,
  panel,
  openContext,
}) => {
  const { view } = await openContext({ docs }, 'e50');
  await panel.set({ Newer: 0 });
  const faults = [
    [() => json(401, { message: 'Unauthorized' }), /sign in again/, 2],
    [() => ({ status: 302, headers: { location: '/login' } }), /sign in again/, 2],
    [() => html(200, 'Sign in'), /sign in again/, 2],
    [() => json(403, { message: 'Forbidden' }), `not allowed to search ${view.title}`, 2],
    [() => html(413, 'Too large'), /too large.*413/, 3],
    [() => json(429, { message: 'Slow down' }), /too busy.*Slow down/, 3],
    [() => ({ ...html(502, 'Bad gateway'), headers: { 'retry-after': '60' } }), /unavailable \(502\)/, 1],
    [() => ({ ...html(503, 'Down'), headers: { 'retry-after': '60' } }), /unavailable \(503\)/, 1],
    [() => html(504, 'Timeout'), /took too long.*504/, 1],
    [() => ({ status: 200, body: 'upstream reset' }), /not JSON/, 1],
    [async ({ forward }) => ({ ...(await forward()), isCut: true }), /connection was cut/, 2],
  ];
  await panel.shows(ids(45, 50));
  for (const [position, [fault, message, requests]] of faults.entries()) {
    relay.intercept = (passing) => (passing.isSearch ? fault(passing) : undefined);
    const before = relay.searches.length;
    await (position === 0 ? panel.type('Older', 40) : panel.button('Retry').click());
    await expect.poll(() => relay.searches.length - before, { message: String(message) }).toBe(requests);
    await panel.idle();
    await expect(panel.alert).toContainText(message);
    expect(relay.searches.length - before).toBe(requests);
    await expect(panel.status).toContainText('incomplete');
    await expect(panel.row('e45')).toBeAttached();
  }
  expect(
    relay.seen.filter(({ path }) => path === '/login'),
    'a redirect is not followed',
  ).toEqual([]);

  relay.intercept = undefined;
  await context.setOffline(true);
  await panel.button('Retry').click();
  await expect(panel.alert).toContainText('could not be reached');
  await context.setOffline(false);
  await panel.button('Retry').click();
  await panel.shows(ids(10, 50));
  await expect(panel.alert).toHaveCount(0);
});

test('a passing fault heals by itself', async ({ relay, panel, openContext }) => {
  relay.intercept = ({ isSearch }) => (isSearch && relay.searches.length === 1 ? html(503, 'Restarting') : undefined);
  await openContext({ docs }, 'e30');
  await panel.shows(ids(25, 35));
  expect(relay.searches).toHaveLength(2);
});

test('a slow search shows progress, Cancel closes it, and the anchor is not looked up again', async ({
  relay,
  panel,
  openContext,
}) => {
  await openContext({ docs }, 'e50');
  await panel.set({ Newer: 0 });
  relay.intercept = ({ isSearch }) => (isSearch ? gate().opened : undefined);
  const before = relay.searches.length;
  await panel.type('Older', 40);
  await expect(panel.status).toContainText('Searching…');
  await panel.button('Cancel').click();
  await expect.poll(() => relay.searches.at(-1).wasAbandoned).toBe(true);
  await expect(panel.status).toContainText(/Cancelled.*incomplete/);
  relay.intercept = undefined;
  await panel.button('Retry').click();
  await panel.shows(ids(10, 50));
  expect(relay.searches.slice(before).map(({ body }) => body.includes('"ids"'))).toEqual([false, false]);
});

test('a wait for Kibana turns into a message, and still ends well', STAND_IN, async ({ relay, panel, openContext }) => {
  const held = gate();
  relay.intercept = ({ isOurs, method }) => (!isOurs && method === 'POST' ? held.opened : undefined);
  await openContext({ docs }, 'e30');
  await expect(panel.status).toContainText('Kibana’s own search has not answered yet');
  await panel.idle();
  await expect(panel.button('Reload the page')).toHaveCount(0);
  held.open();
  await panel.shows(ids(25, 35));
});

test('a search outlives the worker', async ({ context, page, relay, panel, openContext }) => {
  relay.intercept = ({ isSearch }) => (isSearch && relay.searches.length === 1 ? gate().opened : undefined);
  await openContext({ docs }, 'e30');
  await expect.poll(() => relay.searches.length).toBe(1);
  const session = await context.newCDPSession(page);
  await session.send('ServiceWorker.enable');
  await session.send('ServiceWorker.stopAllWorkers');
  await panel.shows(ids(25, 35));
  expect(relay.searches[0].wasAbandoned).toBe(true);
});

test('a deleted anchor and a deleted index are named, and the rows stay', async ({ engine, panel, openContext }) => {
  const { index, view } = await openContext({ docs }, 'e30');
  await panel.shows(ids(25, 35));
  await engine.request('DELETE', `/${index}/${engine.major === 6 ? 'doc' : '_doc'}/e30?refresh=true`);
  await panel.button('Refresh').click();
  await expect(panel.alert).toContainText('This entry was not found. It has been deleted');
  await engine.remove(index);
  await panel.button('Refresh').click();
  await expect(panel.alert).toContainText(`No index matches ${view.title}`);
  await panel.shows(ids(25, 35));
});

test('a lowered max_result_window is paged within', async ({ panel, openContext }) => {
  await openContext({ docs, settings: { max_result_window: 12 } }, 'e30');
  await panel.set({ Older: 28, Newer: 28 });
  await panel.shows(ids(2, 58));
  await expect(panel.alert).toHaveCount(0);
});

test.describe('inside a reply', STAND_IN, () => {
  test.use({ flavour: 'kibana-7.4' });

  /** Changes the responses of each `_msearch`. `isOlder` marks the search for older entries. */
  const bending = (bend) => async (passing) => {
    if (!passing.isSearch) return undefined;
    const { responses } = JSON.parse((await passing.forward()).body);
    const bodies = passing.body.split('\n').filter((_, line) => line % 2);
    return json(200, {
      responses: responses.map((response, at) => bend(response, bodies[at].includes('"order":"desc"'), at) ?? response),
    });
  };
  const ERROR = { status: 500, error: { type: 'node_closed_exception', reason: 'node went away' } };

  test('one failed item leaves the other side', async ({ relay, panel, openContext }) => {
    relay.intercept = bending((_, isOlder) => (isOlder ? ERROR : undefined));
    await openContext({ docs }, 'e30');
    await panel.shows(ids(30, 35));
    await expect(panel.alert).toContainText(/older entries could not be loaded.*node went away/);
    relay.intercept = undefined;
    await panel.button('Retry').click();
    await panel.shows(ids(25, 35));

    relay.intercept = bending((_, isOlder, at) => (at === 0 && !isOlder ? ERROR : undefined));
    await panel.button('Refresh').click();
    await expect(panel.alert).toContainText(/incomplete.*One millisecond could not be read/);
    await panel.shows(ids(25, 35));
  });

  test('a partial reply is shown as incomplete, never as an end or as no value', async ({
    relay,
    panel,
    openContext,
  }) => {
    await openContext({ docs }, 'e3');
    await panel.set({ Field: 'user', Newer: 0 });
    await expect(panel.root).toContainText('No such field exists: user');
    const failures = [{ shard: 1, reason: { type: 'io_exception', reason: 'disk on fire' } }];
    for (const [flaw, reason] of [
      [
        { _shards: { total: 3, successful: 2, failed: 1, failures } },
        '1 of 3 shards failed: io_exception: disk on fire',
      ],
      [{ timed_out: true }, 'timed out'],
      [{ terminated_early: true }, 'terminated early'],
      [{ _clusters: { total: 2, successful: 1, skipped: 1 } }, '1 remote cluster was skipped'],
    ]) {
      relay.intercept = bending((response) => ({ ...response, ...flaw }));
      await panel.button('Refresh').click();
      await expect(panel.alert).toContainText(reason);
      await panel.shows(ids(0, 3));
      await expect(panel.status).toContainText('incomplete');
      await expect(panel.root).not.toContainText(/No such field|None within|No older entries|neighbours\./);
    }
    relay.intercept = undefined;
    await panel.button('Retry').click();
    await expect(panel.status).toHaveText(/^\d+ neighbours\.$/);
  });

  test('a search that times out is given longer on Retry', async ({ relay, panel, openContext }) => {
    // This release sets a timeout of its own, which is taken out so that ours applies.
    await using _script = await panel.root.page().addInitScript(() => {
      const { stringify } = JSON;
      JSON.stringify = (value, ...rest) =>
        stringify(value?.timeout ? { ...value, timeout: undefined } : value, ...rest);
    });
    relay.intercept = (passing) =>
      passing.body.includes('"timeout":"10s"')
        ? bending((response) => ({ ...response, timed_out: true }))(passing)
        : undefined;
    await openContext({ docs }, 'e30');
    await expect(panel.status).toContainText('incomplete');
    await panel.button('Retry').click();
    await expect(panel.status).toHaveText(/^\d+ neighbours\.$/);
    expect(relay.searches.at(-1).body).toContain('"timeout":"30s"');
  });

  test('a refused sort on _seq_no falls back to _doc, once', async ({ relay, panel, openContext }) => {
    const refusal = {
      status: 400,
      error: {
        type: 'illegal_argument_exception',
        reason: 'Cannot query field [_seq_no] when [index.disable_sequence_numbers] is [true]',
      },
    };
    relay.intercept = (passing) => (passing.body.includes('_seq_no') ? bending(() => refusal)(passing) : undefined);
    await openContext({ docs }, 'e50');
    await panel.shows(ids(45, 55));
    await panel.set({ Older: 40, Newer: 0 });
    await panel.shows(ids(10, 50));
    expect(relay.searches.filter(({ body }) => body.includes('_seq_no'))).toHaveLength(1);
    expect(relay.searches.at(-1).body).toMatch(/"preference".*"_doc"/s);
  });
});

test(
  'an async reply is polled, and deleted when it is given up',
  STAND_IN,
  async ({ page, standIn, relayTo, logs, panel }) => {
    const relay = await relayTo(await standIn({ flavour: 'kibana-9' }));
    const { view } = await logs.create({ docs });
    const results = new Map();
    let isFinished = true;
    relay.intercept = async ({ isOurs, isTimeline, method, path, forward }) => {
      if (!isOurs || isTimeline || method === 'GET') return undefined;
      const id = decodeURIComponent(path.split('/es/')[1] ?? `id/${relay.searches.length}/${results.size}=`);
      if (!path.includes('/es/')) await results.set(id, forward()).get(id);
      else if (isFinished) return results.get(id);
      return json(200, { id, isRunning: true, isPartial: true, rawResponse: { hits: { hits: [] } } });
    };
    await page.goto(relay.urls.contextUrl(view, 'e30'));
    await panel.shows(ids(25, 35));
    isFinished = false;
    await panel.button('Refresh').click();
    await panel.button('Cancel').click();
    await expect.poll(() => relay.seen.filter(({ isOurs, method }) => isOurs && method === 'DELETE').length).toBe(3);
  },
);

test('diagnostics name versions, protocol, selectors and the last error, and no log content', async ({
  frontEnd,
  relay,
  panel,
  openContext,
}) => {
  const { view } = await openContext({ docs }, 'e30');
  await panel.shows(ids(25, 35));
  relay.intercept = ({ isSearch }) =>
    isSearch ? json(403, { error: { type: 'security_exception', reason: 'ann may not see secret' } }) : undefined;
  await panel.button('Refresh').click();
  await expect(panel.alert).toContainText('secret');
  await panel.openDrawer('View');
  const text = await panel.copied(() => panel.button('Copy diagnostics').click());
  expect(text).toMatch(
    new RegExp(
      `Vicinity: \\d.*${frontEnd.version}.*Protocol: (?:[bm]?search|strategy).*table [1-9].*not allowed.*security_exception`,
      's',
    ),
  );
  expect(text).not.toMatch(new RegExp(`secret|line e|e30|127\\.0|${view.id}`));
});
