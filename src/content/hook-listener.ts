// Receives the copies of requests and replies that the page hook sends.
import * as v from 'valibot';
import { ASK_EVENT, COPY_EVENT, type CopyHeader } from '../page/events';

const ADDRESS_HERE = v.pipe(
  v.string(),
  v.check((address) => URL.canParse(address) && new URL(address).origin === location.origin),
);
const HEADER: v.GenericSchema<string, CopyHeader> = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    serial: v.number(),
    url: v.optional(ADDRESS_HERE),
    page: v.optional(ADDRESS_HERE),
    context: v.optional(v.string()),
    tooLong: v.optional(v.boolean()),
  }),
);

/** Any script in the page can send these events, so each is checked, and nothing in one is trusted further. */
export function listenForCopies(wantsCopies: () => boolean, onCopy: (header: CopyHeader, text: string) => void): void {
  document.addEventListener(ASK_EVENT, (event) => {
    if (wantsCopies()) event.preventDefault();
  });
  document.addEventListener(COPY_EVENT, (event) => {
    const detail: unknown = 'detail' in event ? event.detail : undefined;
    if (typeof detail !== 'string' || event.target !== document || !wantsCopies()) return;
    const headerEnd = detail.indexOf('\n');
    const header = v.safeParse(HEADER, detail.slice(0, Math.max(0, headerEnd)));
    if (header.success) onCopy(header.output, detail.slice(headerEnd + 1));
  });
}
