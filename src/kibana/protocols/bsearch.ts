// Kibana 7.11 to about 8.15 send a batch of strategy requests. The reply has a line for each, in any order.
import { strToU8, Unzlib } from 'fflate';
import { dig, listOf, stringifyExact, stringOf, tryParse } from '../../entries/json';
import { LARGEST_REPLY, TOO_LARGE } from '../../search/search';
import { replyItem } from './parts';
import { BATCH_SIZE, type Protocol, type ReplyItem } from './protocol';
import { readStrategyRequest, strategy, strategyRequest } from './strategy';

/** Deflate shrinks a text at most a thousand times, so one chunk overshoots a limit by little. */
const CHUNK = 16_384;

/** A line may be compressed and in base64. Unpacking stops once it is longer than `room`. */
function unpacked(line: string, room: number): string {
  if (line.startsWith('{')) return line;
  let text = '';
  const decoder = new TextDecoder();
  const inflater = new Unzlib((bytes) => {
    text += decoder.decode(bytes, { stream: true });
  });
  try {
    const packed = strToU8(atob(line), true);
    for (let at = 0; at < packed.length && text.length <= room; at += CHUNK)
      inflater.push(packed.subarray(at, at + CHUNK), at + CHUNK >= packed.length);
    return text;
  } catch {
    return '';
  }
}

export const bsearch: Protocol = {
  name: 'bsearch',
  path: /^(.*)\/internal\/bsearch$/,
  readRequest: (text, [basePath = '']) =>
    listOf(dig(tryParse(text), 'batch')).map((item) => ({
      ...readStrategyRequest(
        { basePath, protocol: 'bsearch', strategy: stringOf(dig(item, 'options', 'strategy')), modern: true },
        dig(item, 'request'),
      ),
      context: JSON.stringify(dig(item, 'options', 'executionContext')),
    })),
  readReply(text) {
    const items: ReplyItem[] = [];
    let room = LARGEST_REPLY;
    for (const line of text.split('\n')) {
      const plain = unpacked(line.trim(), room);
      room -= plain.length;
      if (room < 0) return Array.from({ length: BATCH_SIZE }, () => ({ failure: TOO_LARGE }));
      const json = tryParse(plain);
      const position = dig(json, 'id');
      if (typeof position === 'number' && position < 1000) items[position] = replyItem(dig(json, 'result') ?? json);
    }
    return items;
  },
  replayRoute: /^\/internal\/bsearch$/,
  replay: (target, bodies) => ({
    route: '/internal/bsearch?compress=true',
    body: stringifyExact({
      batch: bodies.map((body) => ({ request: strategyRequest(target, body), options: { strategy: 'es' } })),
    }),
  }),
  replayedBy: strategy.replayedBy,
  batchSize: BATCH_SIZE,
  rounds: () => true,
};
