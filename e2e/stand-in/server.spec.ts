/** What a replay meets on the server of the stand-in. */

import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { FrontEnd } from '../../tools/drivers/front-end';
import { expect, test } from '../support/host-fixtures';

const LONG = '9007199254740993';
const docs = [{ id: 'a', source: `{"@timestamp":"2024-03-05T10:00:00Z","message":"hello","n":${LONG}}` }];
const XSRF = { 'kbn-xsrf': 'x', 'osd-xsrf': 'x' };
const VERSIONED = { ...XSRF, 'elastic-api-version': '1' };
const INTERNAL = { ...VERSIONED, 'x-elastic-internal-origin': 'Kibana' };

function post(
  { url }: FrontEnd,
  path: string,
  body: object,
  headers: object = INTERNAL,
  signal?: AbortSignal,
): Promise<Response> {
  const init = { method: 'POST', headers: { 'content-type': 'application/json', ...headers }, signal };
  return fetch(url + path, { ...init, body: JSON.stringify(body) });
}

test.describe('the stand-in server', { tag: '@stand-in' }, () => {
  test('rounds long integers only where the real one does', async ({ standIn, logs }) => {
    const { index } = await logs.create({ docs });
    const search = { params: { index, body: {} } };
    const [proxy, osd] = [await standIn({ flavour: 'kibana-6.2' }), await standIn({ flavour: 'osd-3' })];
    expect(await (await post(proxy, `/elasticsearch/${index}/_search`, {})).text()).toContain(`"n":${LONG}`);
    expect(await (await post(osd, '/internal/search/opensearch-with-long-numerals', search)).text()).toContain(
      `"n":${LONG}`,
    );
    expect(await (await post(osd, '/internal/search/opensearch', search)).text()).toContain('"n":9007199254740992');
  });

  test('checks headers, size and route', async ({ standIn, logs }) => {
    const { index } = await logs.create({ docs });
    const nine = await standIn({ flavour: 'kibana-9' });
    const status = async (headers: object, path = '/internal/search/es', padding = ''): Promise<number> =>
      (await post(nine, path, { params: { index }, padding }, headers)).status;
    expect(await status(INTERNAL)).toBe(200);
    expect(await status(VERSIONED)).toBe(400);
    expect(await status({ ...XSRF, 'x-elastic-internal-origin': 'Kibana' })).toBe(400);
    expect(await status({ 'elastic-api-version': '1', 'x-elastic-internal-origin': 'Kibana' })).toBe(400);
    expect(await status({ ...INTERNAL, 'kbn-version': '1.0.0' })).toBe(400);
    expect(await status(INTERNAL, '/internal/bsearch')).toBe(404);
    expect(await status(INTERNAL, '/internal/search/es', 'x'.repeat(2 ** 20))).toBe(413);
  });

  test("passes on the engine's refusal, for one search and for one item of a batch", async ({ standIn, logs }) => {
    const { index } = await logs.create({ docs });
    const eight = await standIn({ flavour: 'kibana-8.12' });
    const request = { params: { index, body: { size: 10_001 } } };
    const failure = { statusCode: 400, attributes: { error: { type: 'search_phase_execution_exception' } } };
    expect(await (await post(eight, '/internal/search/es', request)).json()).toMatchObject(failure);
    const batch = await post(eight, '/internal/bsearch', { batch: [{ request, options: { strategy: 'es' } }] });
    expect(batch.status).toBe(200);
    expect(await batch.json()).toMatchObject({ id: 0, error: failure });
  });

  test("closes the engine's connection when the client closes its own", async ({ standIn, engine }) => {
    // Holds searches open on their way to the engine, and redirects the rest to it.
    const gate = createServer((request, response) => {
      if (request.url?.includes('_search')) gate.emit('search', response);
      else response.writeHead(307, { location: engine.url + request.url }).end();
    });
    await once(gate.listen(0, '127.0.0.1'), 'listening');
    const engineUrl = `http://127.0.0.1:${(gate.address() as AddressInfo).port}`;
    const client = new AbortController();
    const frontEnd = await standIn({ flavour: 'kibana-7.10', engineUrl });
    const reply = post(frontEnd, '/internal/search/es', { params: { index: 'any' } }, XSRF, client.signal);
    const [held] = await once(gate, 'search');
    client.abort();
    await expect(reply).rejects.toThrow();
    await expect.poll(() => held.destroyed).toBe(true);
    gate.close();
  });

  test('redirects a link, and gives an ES|QL row none', async ({ page, standIn, logs }) => {
    const { view, index } = await logs.create({ docs });
    const nine = await standIn({ flavour: 'kibana-9' });
    await page.goto(nine.discoverUrl(view, { from: '2024-03-05T00:00:00Z', to: '2024-03-06T00:00:00Z' }));
    const link = (await nine.openRow(page, 0)).getByRole('link', { name: 'View single document' });
    await page.goto(new URL((await link.getAttribute('href')) ?? '', nine.url).href);
    await expect(page).toHaveURL(nine.documentUrl(view, index, 'a'));

    await page.goto(nine.esqlUrl(`FROM ${index}`));
    const flyout = await nine.openRow(page, 0);
    await expect(flyout).toContainText('hello');
    await expect(flyout.locator('a')).toHaveCount(0);
  });
});
