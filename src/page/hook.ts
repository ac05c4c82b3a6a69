// Runs in the page's own world. It copies searches out, and must never alter, delay or break them.
import { EMBEDDING_APP, ESQL_IN_BATCH, ESQL_PATH, LOG_APP, SEARCH_PATH, TABLE_SEARCH } from '../kibana/watched-paths';
import { ASK_EVENT, COPY_EVENT, type CopyHeader, MAX_REPLY_LENGTH, MAX_REQUEST_LENGTH } from './events';

let lastSerial = 0;

function quietly<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function copyOut(header: CopyHeader, text: string): void {
  const tooLong = text.length > (header.url ? MAX_REQUEST_LENGTH : MAX_REPLY_LENGTH);
  const detail = `${JSON.stringify({ ...header, tooLong })}\n${tooLong ? '' : text}`;
  document.dispatchEvent(new CustomEvent(COPY_EVENT, { detail }));
}

/** Starts copying a request if it is a search, and returns what takes its reply. */
function watch(
  address: unknown,
  readBody: () => unknown,
  context?: string | null,
): ((reply: Promise<string> | string) => void) | undefined {
  // Any other object could have a `toString` that counts its calls.
  if (typeof address !== 'string' && !(address instanceof URL)) return undefined;
  const [url, page] = [new URL(address, document.baseURI), location.href];
  const isEmbedding = EMBEDDING_APP.test(page);
  if (url.origin !== location.origin || !SEARCH_PATH.test(url.pathname) || !(isEmbedding || LOG_APP.test(page)))
    return undefined;
  if (document.dispatchEvent(new Event(ASK_EVENT, { cancelable: true }))) return undefined;
  const body = readBody();
  const isBytes = body instanceof Blob || body instanceof ArrayBuffer || body instanceof Uint8Array;
  const text = body instanceof Request ? body.text() : isBytes ? new Response(body as BodyInit).text() : body;
  // A stream can be read only once, and that read is the page's.
  if (typeof text !== 'string' && !(text instanceof Promise)) return undefined;
  const serial = ++lastSerial;
  const wantsAll =
    !isEmbedding || ESQL_PATH.test(url.pathname) || (typeof text === 'string' && ESQL_IN_BATCH.test(text));
  const sent = Promise.resolve(text).then((request) => {
    if (wantsAll || TABLE_SEARCH.test(request))
      copyOut({ serial, url: url.href, page, context: context ?? undefined }, request);
  });
  sent.catch(() => undefined);
  if (!wantsAll) return undefined;
  return (reply) => {
    const replyText = Promise.resolve(reply).catch(() => '');
    sent.then(async () => copyOut({ serial }, await replyText)).catch(() => undefined);
  };
}

// A proxy keeps the function's name, length and native look, for other scripts that wrap it.
window.fetch = new Proxy(window.fetch, {
  apply(original, self, args: Parameters<typeof fetch>): Promise<Response> {
    const [input, init] = args;
    const isRequest = input instanceof Request;
    const onReply = quietly(() =>
      watch(
        isRequest ? input.url : input,
        () => init?.body ?? (isRequest && input.clone()),
        isRequest ? input.headers.get('x-kbn-context') : undefined,
      ),
    );
    const result: Promise<Response> = Reflect.apply(original, self, args);
    if (!onReply) return result;
    // The page gets the derived promise, so a rejection that it ignores is still reported as unhandled.
    return result.then(
      (response) => {
        quietly(() => onReply(response.clone().text()));
        return response;
      },
      (error: unknown) => {
        quietly(() => onReply(''));
        throw error;
      },
    );
  },
});

const addresses = new WeakMap<XMLHttpRequest, unknown>();
const replyTakers = new WeakMap<XMLHttpRequest, (reply: string) => void>();
const xhr = XMLHttpRequest.prototype;

function handOverReply(request: XMLHttpRequest): void {
  const onReply = replyTakers.get(request);
  if (!onReply) return;
  replyTakers.delete(request);
  const reply: unknown = request.response;
  onReply(typeof reply === 'string' ? reply : JSON.stringify(reply));
}

xhr.open = new Proxy(xhr.open, {
  apply(original, self: XMLHttpRequest, args: unknown[]): void {
    quietly(() => addresses.set(self, args[1]));
    Reflect.apply(original, self, args);
  },
});

xhr.send = new Proxy(xhr.send, {
  apply(original, self: XMLHttpRequest, args: unknown[]): void {
    quietly(() => {
      const onReply = watch(addresses.get(self), () => args[0]);
      if (!onReply) return;
      replyTakers.set(self, onReply);
      self.addEventListener('loadend', () => quietly(() => handOverReply(self)), { once: true });
    });
    Reflect.apply(original, self, args);
  },
});

// Kibana aborts a batch as soon as it has read the last line, and an abort erases the reply.
xhr.abort = new Proxy(xhr.abort, {
  apply(original, self: XMLHttpRequest, args: unknown[]): void {
    quietly(() => handOverReply(self));
    Reflect.apply(original, self, args);
  },
});
