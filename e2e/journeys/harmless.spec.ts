// We run inside someone's production Kibana, and must change nothing there.
import { disableAllSites, reloadExtension } from '../../tools/drivers/browser';
import { startProxy } from '../../tools/drivers/proxy';
import { ids, RANGE, series } from '../support/entries';
import { expect, STAND_IN, test } from '../support/journey-fixtures';

const docs = series(20);

/** Runs in the page: every way to send a search, and what came of it. */
async function exercise(url) {
  const body = '{"params":{"note":"é \u2028 9007199254740993"}}';
  const post = (more = {}) => ({ method: 'POST', body, headers: { 'x-mine': '1' }, ...more });
  const outcome = (work) =>
    work.then(
      (reply) => reply.text().then((text) => [reply.status, reply.redirected, reply.url, text]),
      (error) => error.name,
    );
  const byXhr = (prepare) =>
    new Promise((resolve) => {
      const [request, events] = [new XMLHttpRequest(), []];
      request.open('POST', url);
      for (const type of ['load', 'abort', 'error']) request.addEventListener(type, () => events.push(type));
      request.onloadend = () => resolve([events, request.status, request.response?.byteLength ?? request.response]);
      prepare(request);
    });
  const [request, unhandled, wrapped] = [new Request(url, post()), [], []];
  const inner = window.fetch;
  window.fetch = (...args) => wrapped.push(args.length) && inner(...args);
  const reported = new Promise((resolve) =>
    addEventListener('unhandledrejection', (event) => resolve(unhandled.push(event.reason.name))),
  );
  void fetch(url, post({ signal: AbortSignal.abort() }));
  await reported;
  const reader = (await fetch(url, post())).body.getReader();
  return [
    await outcome(fetch(url, post())),
    await outcome(fetch(request)),
    request.bodyUsed,
    await outcome(fetch(request)),
    await outcome(fetch(new URL(url), post({ body: new Blob([body]) }))),
    await outcome(fetch(new Request(url, post({ body: new Response(body).body, duplex: 'half' })))),
    await outcome(fetch(url, post({ signal: AbortSignal.abort() }))),
    await outcome(fetch('http://[', post())),
    await outcome(fetch(url, post({ body: '{"params":' }))),
    new TextDecoder().decode((await reader.read()).value),
    await byXhr((xhr) => xhr.send(body)),
    await byXhr((xhr) => Object.assign(xhr, { responseType: 'arraybuffer' }).send(body)),
    await byXhr((xhr) => Object.assign(xhr, { onprogress: () => xhr.abort() }).send(body)),
    [
      inner.name,
      inner.length,
      XMLHttpRequest.prototype.send.length,
      /native code/.test(String(inner)),
      unhandled,
      wrapped,
    ],
  ];
}

test(
  'requests and replies are the same with the hook as without it',
  STAND_IN,
  async ({ context, page, relay, panel, openContext }) => {
    relay.intercept = ({ path, body }) => (path.endsWith('/echo') ? { status: 200, body: `got ${body}` } : undefined);
    const errors = [];
    page.on('pageerror', ({ name }) => errors.push(name));
    const run = async () => {
      relay.seen.length = 0;
      await page.evaluate(() =>
        document.addEventListener('vicinity:copy', () => Object.assign(window, { isHooked: true })),
      );
      const outcomes = await page.evaluate(exercise, `${relay.url}/internal/search/echo`);
      const sent = relay.seen
        .filter(({ path }) => path.endsWith('/echo'))
        .map(({ method, headers, body }) => [method, headers, body]);
      return {
        isHooked: await page.evaluate(() => 'isHooked' in window),
        seen: { outcomes, sent, errors: errors.splice(0) },
      };
    };
    await openContext({ docs }, 'e10');
    await panel.shows(ids(5, 15));
    const withHook = await run();
    await disableAllSites(context);
    await expect(page.locator('[data-vicinity]'), 'disabling a site stops us at once').toHaveCount(0);
    await page.reload();
    // The page's own requests must be over, or they would be counted too.
    await page.getByText('line e15').waitFor();
    const without = await run();
    expect([withHook.isHooked, without.isHooked]).toEqual([true, false]);
    expect(withHook.seen.sent.length).toBeGreaterThan(6);
    expect(withHook.seen).toEqual(without.seen);
  },
);

test('on another port, and on a page that is not Kibana, nothing is drawn or sent', async ({
  page,
  frontEnd,
  relay,
  logs,
}) => {
  const { view } = await logs.create({ docs });
  const otherPort = await startProxy(frontEnd.url);
  await page.goto(frontEnd.discoverUrl(view, RANGE).replace(frontEnd.url, otherPort.url));
  await frontEnd.openRow(page, 0);
  await frontEnd.closeRow(page);
  await expect(page.locator('[data-vicinity]')).toHaveCount(0);
  await otherPort.stop();

  relay.intercept = () => ({
    status: 200,
    headers: { 'content-type': 'text/html' },
    body: '<a href="#/doc/a/b?id=c">A wiki</a><doc-table></doc-table>',
  });
  await page.goto(`${relay.url}/app/discover#/context/a/b`);
  await page.getByRole('link').click();
  await expect(page.locator('[data-vicinity]')).toHaveCount(0);
  expect([...otherPort.seen, ...relay.seen].filter(({ isOurs }) => isOurs)).toEqual([]);
});

test(
  'made-up captures cannot steer the worker, and break nothing',
  STAND_IN,
  async ({ page, frontEnd, relay, panel, openContext }) => {
    const elsewhere = await startProxy(frontEnd.url);
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    await openContext({ docs }, 'e10');
    await panel.shows(ids(5, 15));
    const body = JSON.stringify({ size: 1, sort: [{ t: {} }, { _doc: {} }], query: { ids: { values: ['e10'] } } });
    const forge = (url, text = body) =>
      page.evaluate(
        ([url, text]) => {
          const send = (detail) => document.dispatchEvent(new CustomEvent('vicinity:copy', { detail }));
          for (const junk of [null, 7, {}, '', '\n', '{"serial":"x"}\n', '{"serial":1,"url":"::"}\n']) send(junk);
          send(`${JSON.stringify({ serial: 99, url, page: location.href })}\n${text}`);
          send('{"serial":99}\n{}');
        },
        [url, text],
      );
    relay.seen.length = 0;
    for (const url of [
      elsewhere.url,
      `${new URL(relay.url).origin}//${new URL(elsewhere.url).host}`,
      `${relay.url}/api/console/proxy`,
    ]) {
      await forge(`${url}/elasticsearch/a/_search`);
    }
    await panel.shows(ids(5, 15));
    await forge(`${relay.url}/elasticsearch/a%2F_delete_by_query%3F/_search`);
    await expect(panel.alert).toContainText('Vicinity will not search');
    await elsewhere.stop();
    expect([...elsewhere.seen, ...relay.seen, ...errors]).toEqual([]);
  },
);

test('after an update, an orphaned panel asks for a reload, and the site stays enabled', async ({
  frontEnd,
  logs,
  ownBrowser,
}) => {
  const { view } = await logs.create({ docs });
  const { context, page, panel } = await ownBrowser(frontEnd.url);
  await page.goto(frontEnd.contextUrl(view, 'e10'));
  await panel.shows(ids(5, 15));
  await reloadExtension(context);
  await page.bringToFront();
  await panel.button('Refresh').click();
  await expect(panel.alert).toContainText('Vicinity was updated');
  await Promise.all([page.waitForEvent('load'), panel.button('Reload the page').click()]);
  await panel.shows(ids(5, 15));
});
