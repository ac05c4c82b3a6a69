// Tries a call again when the cluster says that it is busy, without adding to its load.
import { SECOND } from '../entries/time';
import type { Http, HttpCall, HttpReply } from './http';

const DELAYS = [400, 1600];
const LONGEST_DELAY = 10 * SECOND;

export function pause(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    setTimeout(resolve, ms);
    signal?.addEventListener('abort', () => reject(signal.reason), { once: true });
  });
}

/** A 504 is not among these: the first search may still be running. */
function isBusy({ status }: HttpReply): boolean {
  return [429, 502, 503].includes(status);
}

/** `Retry-After` holds either seconds or a date. */
function delayAsked({ retryAfter = '' }: HttpReply): number {
  return (/^[\d.\s]*$/.test(retryAfter) ? Number(retryAfter) * SECOND : Date.parse(retryAfter) - Date.now()) || 0;
}

/** Of calls that are refused together, one is retried. The others are sent again only if that one gets through. */
export function withRetries(http: Http): Http {
  let retried: Promise<HttpReply> | undefined;
  const retry = async (call: HttpCall, refusal: HttpReply, signal?: AbortSignal): Promise<HttpReply> => {
    let reply = refusal;
    for (const delay of DELAYS) {
      const wait = Math.max(delay, delayAsked(reply));
      if (!isBusy(reply) || wait > LONGEST_DELAY) break;
      await pause(wait, signal);
      reply = await http(call, signal);
    }
    return reply;
  };
  return async (call, signal) => {
    const reply = await http(call, signal);
    if (!isBusy(reply)) return reply;
    if (retried) return isBusy(await retried) ? reply : http(call, signal);
    retried = retry(call, reply, signal);
    const last = await retried;
    if (!isBusy(last)) retried = undefined;
    return last;
  };
}
