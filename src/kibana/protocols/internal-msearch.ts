// Kibana 7 and OpenSearch Dashboards batch by this route when `courier:batchSearches` is on. It is there when that is off.
import { dig, listOf, stringifyExact, tryParse } from '../../entries/json';
import { replyItem, sentSearch } from './parts';
import { BATCH_SIZE, type Protocol } from './protocol';

export const internalMsearch: Protocol = {
  name: 'internal-msearch',
  path: /^(.*)\/internal\/_msearch$/,
  readRequest: (text, [basePath = '']) =>
    listOf(dig(tryParse(text), 'searches')).map((item) =>
      sentSearch({ basePath, protocol: 'internal-msearch' }, dig(item, 'header'), dig(item, 'body')),
    ),
  readReply: (text) => listOf(dig(tryParse(text), 'body', 'responses')).map(replyItem),
  replayRoute: /^\/internal\/_msearch$/,
  replay: ({ index, options }, bodies) => ({
    route: '/internal/_msearch',
    body: stringifyExact({ searches: bodies.map((body) => ({ header: { ...options, index }, body })) }),
  }),
  batchSize: BATCH_SIZE,
  rounds: () => true,
};
