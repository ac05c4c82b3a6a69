import { expect, test } from 'vitest';
import { portPair } from '../../e2e/support/ports';
import { serve } from './serve';

const SENDER = { id: 'ours', tab: { id: 1 }, url: 'https://kibana.test/app/discover' };
const target = {
  channel: { basePath: '', protocol: 'bsearch' },
  index: 'a',
  options: {},
  urlOptions: {},
  source: { timeField: 't' },
};

test.each([
  ['another extension', { id: 'theirs' }, {}, 'not enabled'],
  ['a site that is not enabled', { url: 'https://other.test/app/discover' }, {}, 'not enabled'],
  ['a search under another base path', {}, { channel: { basePath: '/x', protocol: 'bsearch' } }, 'another Kibana'],
  ['an unknown protocol', {}, { channel: { basePath: '', protocol: 'delete' } }, 'does not replay'],
  ['an option that leaves state', {}, { options: { scroll: '1m' } }, 'does not replay'],
])('the worker refuses %s', async (_, sender, changes, cause) => {
  const { tab, worker } = portPair({ ...SENDER, ...sender });
  serve(worker, Promise.resolve({ isEnabled: (origin) => origin === 'https://kibana.test' }));
  tab.postMessage({ type: 'task', kind: 'fields', target: { ...target, ...changes }, memory: {} });
  const { failure } = await new Promise((resolve) => tab.onMessage.addListener(resolve));
  expect(failure.message).toContain(cause);
});
