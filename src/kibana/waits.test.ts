// No wait on Kibana is without an end.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterEach, expect, test, vi } from 'vitest';
import { failureOfReply, mayNeedTheTab, NO_ANSWER } from './failures';
import { httpAt } from './http';
import { replayTo } from './replay';

afterEach(() => vi.useRealTimers());

test('a call that hangs is given up, and not sent again from the tab', async () => {
  const server = createServer(() => undefined);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const http = httpAt(`http://127.0.0.1:${server.address().port}`, 20);
  const reply = await http({ method: 'POST', prefix: '', route: '/internal/_msearch', body: '{}' });
  server.close().closeAllConnections();
  expect([failureOfReply(reply, 'a'), mayNeedTheTab(reply)]).toEqual([NO_ANSWER, false]);
});

test('a search that is polled for ever is given up, and deleted', async () => {
  vi.useFakeTimers();
  const methods = [];
  const http = async ({ method }) => methods.push(method) && { status: 200, text: '{"id":"x","isRunning":true}' };
  const target = {
    channel: { prefix: '', envelope: 'E' },
    index: 'a',
    options: {},
    urlOptions: {},
    source: { kept: {} },
  };
  const outcomes = replayTo(http, target, {})([{}], new AbortController().signal);
  await vi.runAllTimersAsync();
  expect([await outcomes, methods.at(-1)]).toEqual([[{ failure: NO_ANSWER }], 'DELETE']);
});
