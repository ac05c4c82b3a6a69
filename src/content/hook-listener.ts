import { dig, numberOf, stringOf, tryParse } from '../entries/json';
import { ASK_EVENT, COPY_EVENT, type CopyHead } from '../page/events';

function isOnThisOrigin(address: string): boolean {
  return URL.canParse(address) && new URL(address).origin === location.origin;
}

function readHead(line: string): CopyHead | undefined {
  const json = tryParse(line);
  const [serial, url, page] = [numberOf(dig(json, 'serial')), stringOf(dig(json, 'url')), stringOf(dig(json, 'page'))];
  const isSound =
    serial !== undefined && [url, page].every((address) => address === undefined || isOnThisOrigin(address));
  return isSound ? { serial, url, page, tooLong: dig(json, 'tooLong') === true } : undefined;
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
    const head = readHead(detail.slice(0, Math.max(0, headEnd)));
    if (head) onCopy(head, detail.slice(headEnd + 1));
  });
}
