import * as v from 'valibot';
import { tryParse } from '../neighbours/json';
import { ASK_EVENT, COPY_EVENT, type CopyHead } from '../page/events';

const HEAD = v.object({
  serial: v.number(),
  url: v.optional(v.string()),
  page: v.optional(v.string()),
  tooLong: v.optional(v.boolean()),
});

function isOnThisOrigin(address: string | undefined): boolean {
  return address === undefined || (URL.canParse(address) && new URL(address).origin === location.origin);
}

/** Any script in the page can send these events, so each is checked, and nothing in one is trusted further. */
export function listenForCopies(wantsCopies: () => boolean, onCopy: (head: CopyHead, text: string) => void): void {
  document.addEventListener(ASK_EVENT, (event) => {
    if (wantsCopies()) event.preventDefault();
  });
  document.addEventListener(COPY_EVENT, (event) => {
    const detail: unknown = 'detail' in event ? event.detail : undefined;
    if (typeof detail !== 'string' || event.target !== document || !wantsCopies()) return;
    const headEnd = detail.indexOf('\n');
    const head = tryParse(detail.slice(0, Math.max(0, headEnd)));
    if (v.is(HEAD, head) && isOnThisOrigin(head.url) && isOnThisOrigin(head.page))
      onCopy(head, detail.slice(headEnd + 1));
  });
}
