// Holds the stand-in's searches to those recorded from real releases, so that it cannot drift toward our code.

import { readdirSync, readFileSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import type { Page, Request } from '@playwright/test';
import { TEST_PREFIX } from '../../tools/engine/client';
import type { FlavourName } from '../../tools/stand-in/start';
import { test as base, expect } from '../support/host-fixtures';

/** Each test has a port of its own, so one tab can serve them all. */
const test = base.extend<object, { sharedPage: Page }>({
  sharedPage: [async ({ browser }, use) => use(await browser.newPage({ timezoneId: 'UTC' })), { scope: 'worker' }],
  async page({ sharedPage }, use) {
    await use(sharedPage);
    sharedPage.removeAllListeners('request');
    await sharedPage.goto('about:blank');
  },
});

interface Exchange {
  sentBy: string;
  method: string;
  url: string;
  headers: Record<string, string>;
  body: string;
}

interface Recording {
  page: string;
  settings?: Record<string, unknown>;
  exchanges: (Exchange & { response: string })[];
}

const FOLDER = new URL('../recordings/', import.meta.url);
const RELEASES: Record<string, FlavourName> = {
  'kibana-6.2.3': 'kibana-6.2',
  'kibana-7.10.2': 'kibana-7.10',
  'kibana-8.12.2': 'kibana-8.12',
  'opensearch-dashboards-2.8.0': 'osd-2.8',
  'opensearch-dashboards-3.3.0': 'osd-3',
};
const HEADERS = /^(content-type|(kbn|osd)-(version|xsrf)|elastic-api-version|x-elastic-internal-origin)$/;
/** Members that differ from run to run. Only their type is compared. */
const VOLATILE = ['preference', 'sessionId', 'time_zone', 'executionContext'];

/** The forty entries behind the recordings: three to a millisecond. */
const docs = Array.from({ length: 40 }, (_, line) => ({
  id: `e${line}`,
  source: {
    '@timestamp': `2024-03-05T10:00:00.${String(Math.floor(line / 3) * 7_000_000 + line * 1111).padStart(9, '0')}Z`,
    line,
    message: line % 4 === 2 ? 'card declined' : 'request served',
    host: { name: line % 2 === 0 ? 'web-1' : 'web-2' },
  },
}));

const withoutPrefix = (url: string): string => url.replace(/^\/([sw]\/ops|logs)/, '');

function comparable({ sentBy, method, url, headers, body }: Exchange): object {
  function settle(key: string, value: unknown): unknown {
    if (VOLATILE.includes(key)) return typeof value;
    // The second value is a position inside a shard.
    return key === 'search_after' && Array.isArray(value) ? [value[0], typeof value[1]] : value;
  }
  return {
    sentBy,
    method,
    url: withoutPrefix(url),
    headers: Object.fromEntries(Object.entries(headers).filter(([name]) => HEADERS.test(name))),
    lines: body.split('\n').map((line) => line && JSON.parse(line, settle)),
  };
}

/** The two sides race, so searches are compared as a set. */
function inFixedOrder(exchanges: Exchange[]): object[] {
  const sortKeys = (_: string, value: unknown): unknown =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;
  const text = (exchange: object): string => JSON.stringify(exchange, sortKeys);
  return exchanges.map(comparable).sort((a, b) => text(a).localeCompare(text(b)));
}

/** Where the hits lie in a reply, and the type of their total. */
function replyShape(text: string): string[] {
  const [line = ''] = text.split('\n');
  const find = (node: unknown, path: string): string[] => {
    if (typeof node !== 'object' || node === null) return [];
    if ('_shards' in node && 'hits' in node) return [`${path}: ${typeof (node.hits as { total?: unknown }).total}`];
    return Object.entries(node).flatMap(([key, child]) => find(child, `${path}/${key}`));
  };
  const isPacked = !line.startsWith('{');
  return find(
    JSON.parse(isPacked ? inflateSync(Buffer.from(line, 'base64')).toString() : line),
    isPacked ? 'packed' : '',
  );
}

/** A slow machine makes a search outlast the server's wait. None did in the recordings. */
const isPoll = (request?: Request): boolean =>
  /\/ese\/|"request":\{"id"/.test(`${request?.url()} ${request?.postData()}`);

for (const file of readdirSync(FOLDER).filter((name) => name.endsWith('.json'))) {
  test(`searches as in ${file}`, { tag: '@stand-in' }, async ({ page, standIn, engine }) => {
    const flavour = RELEASES[file.replace(/\.[a-z-]+\.json$/, '')];
    if (!flavour) throw new Error(`No flavour is held to ${file}.`);
    // Every name in the recording gets the prefix that test indices carry.
    const text = readFileSync(new URL(file, FOLDER), 'utf8').replace(/(app|fine)-(\*|2024)/g, `${TEST_PREFIX}$&`);
    const recording = JSON.parse(text) as Recording;
    const name = file.includes('nanos') ? 'fine' : 'app';
    const index = `${TEST_PREFIX}${name}-2024.03.05`;
    const frontEnd = await standIn({ flavour });

    await engine.remove(index);
    await engine.createIndex(index, {
      shards: 3,
      properties: { '@timestamp': { type: name === 'fine' ? 'date_nanos' : 'date' } },
    });
    try {
      await engine.load(index, docs);
      const id = file.includes('space') ? 'app-ops' : name;
      await frontEnd.createView({ id, title: `${TEST_PREFIX}${name}-*`, timeField: '@timestamp' });
      await frontEnd.setSettings(recording.settings ?? {});

      const requests: Request[] = [];
      page.on('request', (request) => request.method() === 'POST' && requests.push(request));
      await page.goto(frontEnd.url + withoutPrefix(recording.page));
      await expect(page.getByRole('main')).toHaveAttribute('aria-busy', 'false');

      const sent = requests
        .filter((request) => !isPoll(request))
        .map((request) => ({
          sentBy: request.resourceType(),
          method: request.method(),
          url: request.url().replace(/^http:\/\/[^/]+/, ''),
          headers: request.headers(),
          body: request.postData() ?? '',
        }));
      expect(inFixedOrder(sent)).toEqual(inFixedOrder(recording.exchanges));

      // The first search ends with its last poll, if it had any.
      const answered = requests.find((_, position) => !isPoll(requests[position + 1]));
      const reply = await (await answered?.response())?.text();
      expect(replyShape(reply ?? '{}')).toEqual(replyShape(recording.exchanges[0]?.response ?? ''));
    } finally {
      await engine.remove(index);
    }
  });
}
