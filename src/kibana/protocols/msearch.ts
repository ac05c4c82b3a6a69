// Kibana 6 to 7.4 pass the engine's own `_msearch` through: a header line and a body line for each search.
import { dig, listOf, stringifyExact, tryParse } from '../../entries/json';
import { decodePart, replyItem, sentSearch, withQuery } from './parts';
import { BATCH_SIZE, type Protocol } from './protocol';

export const msearch: Protocol = {
  name: 'msearch',
  path: /^(.*)\/elasticsearch\/(?:([^/]+)\/)?_msearch$/,
  readRequest(text, [basePath = '', pathIndex], url) {
    const lines = text.trimEnd().split('\n');
    // A header line may be empty. The engine also skips one newline at the very start, which the count gives away.
    if (lines.length % 2 === 1 && lines[0]?.trim() === '') lines.shift();
    return Array.from({ length: Math.floor(lines.length / 2) }, (_, pair) => {
      const [header, body] = lines.slice(2 * pair, 2 * pair + 2).map(tryParse);
      const search = sentSearch({ basePath, protocol: 'msearch' }, header, body, url);
      return { ...search, index: search.index || decodePart(pathIndex) };
    });
  },
  readReply: (text) => listOf(dig(tryParse(text), 'responses')).map(replyItem),
  replayRoute: /^\/elasticsearch\/_msearch$/,
  replay({ index, options, urlOptions }, bodies) {
    const header = stringifyExact({ ...options, index: index.split(',') });
    return {
      route: withQuery('/elasticsearch/_msearch', urlOptions),
      body: bodies.map((body) => `${header}\n${stringifyExact(body)}\n`).join(''),
    };
  },
  batchSize: BATCH_SIZE,
  rounds: () => false,
};
