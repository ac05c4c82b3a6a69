// Kibana 7.5 and 7.6 pass the engine's own `_search` through, with the index in the path.
import { stringifyExact, tryParse } from '../../entries/json';
import { decodePart, readSingleReply, sentSearch, withQuery } from './parts';
import type { Protocol } from './protocol';

export const search: Protocol = {
  name: 'search',
  path: /^(.*)\/elasticsearch\/(?:([^/]+)\/)?_search$/,
  readRequest: (text, [basePath = '', index], url) => [
    sentSearch({ basePath, protocol: 'search' }, { index: decodePart(index) }, tryParse(text), url),
  ],
  readReply: readSingleReply,
  replayRoute: /^\/elasticsearch\/[^/]+\/_search$/,
  replay: ({ index, urlOptions }, [body = {}]) => ({
    route: withQuery(`/elasticsearch/${encodeURIComponent(index)}/_search`, urlOptions),
    body: stringifyExact(body),
  }),
  batchSize: 1,
  rounds: () => false,
};
