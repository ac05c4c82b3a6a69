// No wait on Kibana is without an end.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterEach, expect, test, vi } from 'vitest';
import { NO_ANSWER, TOO_LARGE } from '../search/search';
import { failureOfReply, mayNeedTheTab } from './failures';
import { httpAt } from './http';
import { replayTo } from './replay';
import { withRetries } from './retries';

afterEach(() => vi.useRealTimers());

const CALL = { method: 'POST', basePath: '', route: '/internal/_msearch', body: '{}' };

async function replyFrom(listener, call = CALL) {
  const server = createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const reply = await httpAt(`http://127.0.0.1:${server.address().port}`)(call);
  server.close().closeAllConnections();
  return [failureOfReply(reply, 'a'), mayNeedTheTab(reply)];
}

test.each([
  ['before its reply', () => undefined],
  ['within its reply', (_, response) => response.write('{')],
])('a call that hangs %s is given up, and not sent again from the tab', async (_, listener) => {
  expect(await replyFrom(listener, { ...CALL, longestSilence: 20 })).toEqual([NO_ANSWER, false]);
});

test('a reply with no end is cut off at 64 MB', async () => {
  let sent = 0;
  const pour = (_, response) =>
    response.write(Buffer.alloc(2 ** 20, 'a'), (error) => error || (++sent && pour(_, response)));
  expect(await replyFrom(pour)).toEqual([TOO_LARGE, false]);
  expect(sent).toBeLessThan(90);
});

test.each([
  ['no Retry-After', undefined, [0, 0, 0, 400, 2000]],
  ['seconds', '3', [0, 0, 0, 3000, 6000]],
  ['a date', 'Thu, 01 Jan 1970 00:00:05 GMT', [0, 0, 0, 5000, 6600]],
  ['a distant date', 'Thu, 01 Jan 1970 01:00:00 GMT', [0, 0, 0]],
])('of three calls that get 429 with %s, one alone is retried', async (_, retryAfter, times) => {
  vi.useFakeTimers({ now: 0 });
  const sentAt = [];
  const http = withRetries(async () => sentAt.push(Date.now()) && { status: 429, retryAfter });
  const replies = Promise.all([CALL, CALL, CALL].map((call) => http(call)));
  await vi.runAllTimersAsync();
  expect([(await replies).map(({ status }) => status), sentAt]).toEqual([[429, 429, 429], times]);
});

test('a search that is polled for ever is given up, and deleted', async () => {
  vi.useFakeTimers();
  const methods = [];
  const http = async ({ method }) => methods.push(method) && { status: 200, text: '{"id":"x","isRunning":true}' };
  const target = {
    channel: { basePath: '', protocol: 'strategy', streams: true },
    index: 'a',
    options: {},
    urlOptions: {},
    source: { kept: {} },
  };
  const outcomes = replayTo(http, target, {})([{}], new AbortController().signal);
  await vi.runAllTimersAsync();
  expect([await outcomes, methods.at(-1)]).toEqual([[{ failure: NO_ANSWER }], 'DELETE']);
});
