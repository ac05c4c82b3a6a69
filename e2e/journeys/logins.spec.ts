// Where the worker's fetch differs from the tab's, the tab's login must win.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { optionsUrl, reloadExtension } from '../../tools/drivers/browser';
import { cookieLogin } from '../../tools/drivers/proxy';
import { ids, series } from '../support/entries';
import { expect, STAND_IN, test } from '../support/journey-fixtures';

const docs = series(20);
const DENIED = { status: 401, body: '{}' };

test('the worker replays with the tab’s HttpOnly cookie', async ({ page, relay, logs, panel }) => {
  const { view } = await logs.create({ docs });
  relay.intercept = cookieLogin('ann', 'SameSite=Strict');
  await page.goto(relay.urls.contextUrl(view, 'e10'));
  await panel.shows(ids(5, 15));
  expect(relay.searches.map(({ headers }) => [headers.cookie, headers.origin.split(':')[0]])).toEqual([
    ['user=ann', 'chrome-extension'],
  ]);
});

test('a partitioned cookie works through the tab, which is then asked first', async ({ page, relay, logs, panel }) => {
  const { view } = await logs.create({ docs });
  const login = cookieLogin('ann', 'SameSite=None; Secure; Partitioned');
  relay.intercept = (passing) => (passing.isOurs && !passing.headers.cookie ? DENIED : login(passing));
  await page.goto(relay.urls.contextUrl(view, 'e10'));
  await panel.shows(ids(5, 15));
  await panel.button('Refresh').click();
  await panel.idle();
  expect(relay.searches.filter(({ reply }) => reply.status === 401)).toHaveLength(1);
});

test('Basic auth works', async ({ page, relay, logs, panel }) => {
  const { view } = await logs.create({ docs });
  const challenge = { ...DENIED, headers: { 'www-authenticate': 'Basic realm="logs"' } };
  relay.intercept = ({ headers }) => (headers.authorization === `Basic ${btoa('ann:secret')}` ? undefined : challenge);
  await page.goto(`${relay.url.replace('//', '//ann:secret@')}/api/status`);
  await page.goto(relay.urls.contextUrl(view, 'e10'));
  await panel.shows(ids(5, 15));
});

test('a self-signed certificate that the tab accepts works through the tab', async ({
  page,
  frontEnd,
  relayTo,
  logs,
  panel,
}, info) => {
  const [store, passphrase] = [info.outputPath('certificate.p12'), 'throw-away'];
  // Java is at hand for the engine, and its keytool with it.
  execFileSync(
    'keytool',
    ['-genkeypair', '-keyalg', 'RSA', '-dname', 'CN=kibana.test', '-keystore', store, '-storepass', passphrase],
    { stdio: 'ignore' },
  );
  const relay = await relayTo(frontEnd, { host: 'kibana.test', tls: { pfx: readFileSync(store), passphrase } });
  const { view } = await logs.create({ docs });
  await page.goto(relay.url).catch(() => undefined);
  await page.locator('#details-button').click();
  await Promise.all([page.waitForURL(/^https/), page.locator('#proceed-link').click()]);
  await page.goto(relay.urls.contextUrl(view, 'e10'));
  await panel.shows(ids(5, 15));
  expect(relay.searches.map(({ headers }) => headers.origin)).toEqual([new URL(relay.url).origin]);
});

test('a private window never uses the normal profile’s cookies', async ({ relay, logs, ownBrowser }) => {
  const { view } = await logs.create({ docs });
  const { context, page, panel } = await ownBrowser(relay.url);
  const address = relay.urls.contextUrl(view, 'e10');
  await reloadExtension(context, { incognitoAccess: true });
  const options = await context.newPage();
  await options.goto(optionsUrl(context));

  relay.intercept = cookieLogin('normal');
  await page.goto(address);
  await panel.shows(ids(5, 15));
  relay.intercept = cookieLogin('private');
  await options.evaluate((url) => chrome.windows.create({ incognito: true, url }), address);
  await expect.poll(() => relay.searches.map(({ headers }) => headers.cookie)).toEqual(['user=normal', 'user=private']);
});

test.describe('with OpenSearch’s security plugin, as read from source', STAND_IN, () => {
  test.use({ flavour: 'osd-2.8' });

  test('a role that may not use _msearch searches singly', async ({ relay, panel, openContext }) => {
    const refusal = { status: 403, body: '{"message":"no permissions for [indices:data/read/msearch]"}' };
    relay.intercept = ({ path }) => (path.endsWith('/_msearch') ? refusal : undefined);
    await openContext({ docs }, 'e10');
    await panel.shows(ids(5, 15));
    await expect(panel.alert).toHaveCount(0);
  });

  test('a link names the tenant without its HTML entities', async ({ relay, panel, openContext }) => {
    const plugins = JSON.stringify([{ id: 'securityDashboards', config: { multitenancy: { enabled: true } } }]);
    relay.intercept = async ({ path, forward }) => {
      if (path.endsWith('/multitenancy/tenant')) return { status: 200, body: 'R&amp;D &eacute;quipe' };
      if (!path.includes('/app/')) return undefined;
      const reply = await forward();
      const boot = `"uiPlugins":${plugins},`.replaceAll('"', '&quot;');
      return { ...reply, body: String(reply.body).replace('data="{', `data="{${boot}`) };
    };
    await openContext({ docs }, 'e10');
    await panel.shows(ids(5, 15));
    await panel.openDrawer('Export');
    const link = await panel.copied(() => panel.button('Copy link').click());
    expect(new URL(link).searchParams.get('security_tenant')).toBe('R&D équipe');
  });
});
