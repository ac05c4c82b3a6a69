// How the hook hands copies to the content script. DOM events stay inside the document and wake no page listener.

/** The content script cancels this while it wants copies. */
export const ASK_EVENT = 'vicinity:ask';
/** Its detail is one line of JSON, a `CopyHeader`, then a newline and the text. */
export const COPY_EVENT = 'vicinity:copy';

/** Kibana's server takes 1 MiB by default. */
export const MAX_REQUEST_LENGTH = 16_000_000;
export const MAX_REPLY_LENGTH = 128_000_000;

export interface CopyHeader {
  serial: number;
  /** Set on a request. A reply has only the serial of its request. */
  url?: string;
  /** The page's address when it sent the request. */
  page?: string;
  /** Kibana's note of which part of the page sent it. */
  context?: string;
  tooLong?: boolean;
}
