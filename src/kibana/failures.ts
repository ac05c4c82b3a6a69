// Turns what went wrong into a cause and a next step.

import { dig, isObject, type Json, type JsonObject, listOf, numberOf, stringOf, tryParse } from '../entries/json';
import { type Failure, NO_ANSWER, OVERLOADED, TIMED_OUT, TOO_LARGE } from '../search/search';
import { type HttpReply, REFUSED_ADDRESS } from './http';

const REASON_LENGTH = 600;
const NESTED = ['attributes', 'error', 'err', 'root_cause', 'rootCause', 'failed_shards', 'reason', 'caused_by'];

function reasonsIn(node: Json | undefined, depth: number): string[] {
  if (depth > 8) return [];
  if (Array.isArray(node)) return node.slice(0, 3).flatMap((item) => reasonsIn(item, depth + 1));
  if (!isObject(node)) return [];
  const own = stringOf(node.reason) && `${stringOf(node.type) ?? 'error'}: ${node.reason}`;
  const deeper = NESTED.flatMap((name) => reasonsIn(dig(node, name), depth + 1));
  return [...deeper, ...(own ? [own] : [])];
}

/** The engine's words, deepest cause first. Hosts nest them in many ways. */
export function reasonOf(error: Json | undefined): string {
  const reasons = [...new Set(reasonsIn(error, 0))];
  const telling = reasons.filter((reason) => !reason.endsWith('all shards failed'));
  const plain = stringOf(error) ?? stringOf(dig(error, 'message')) ?? stringOf(dig(error, 'error'));
  return (telling.join('; ') || [plain, ...reasons].filter(Boolean).join('; ')).slice(0, REASON_LENGTH);
}

function isHtml({ text }: HttpReply): boolean {
  return /^\s*</.test(text);
}

/** The reply may only mean that the request lacked the tab's login or its trust in a certificate. */
export function mayNeedTheTab(reply: HttpReply): boolean {
  return (
    ([0, 401, 403, 407].includes(reply.status) && !reply.givenUp) ||
    Boolean(reply.redirected) ||
    (reply.status < 500 && reply.status !== 413 && isHtml(reply))
  );
}

export function noIndexMatches(index: string): Failure {
  return { message: `No index matches ${index}. It may have been deleted; check the data view.` };
}

const SIGN_IN = 'Your login has expired. Reload the page to sign in again.';

export function failureFor(status: number, reason: string, index: string): Failure {
  if (status === 401) return { message: SIGN_IN, reason, needsReload: true };
  if (status === 403 || reason.includes('security_exception')) {
    return { message: `You are not allowed to search ${index}. Ask an administrator for read access to it.`, reason };
  }
  if (reason.includes('index_not_found')) return { ...noIndexMatches(index), reason };
  if (status === 413)
    return { message: 'The search is too large for Kibana or a proxy (413). Remove a filter or a scope.', reason };
  if (status === 429 || OVERLOADED.test(reason)) {
    return { message: 'The cluster is too busy (429). Wait a moment, then retry.', reason, isOverloaded: true };
  }
  if (status === 504 || status === 408) {
    return {
      message: `The search took too long for Kibana or a proxy (${status}). Retry, or ask for fewer entries.`,
      reason,
      isOverloaded: true,
    };
  }
  if (status === 502 || status === 503) {
    return {
      message: `Kibana or the cluster is unavailable (${status}). Wait a moment, then retry.`,
      reason,
      isOverloaded: true,
    };
  }
  return {
    message: `The search failed${status >= 400 ? ` (${status})` : ''}. Retry, or change what you asked for.`,
    reason,
  };
}

/** For a reply that is an error, or that could not be read. */
export function failureOfReply(reply: HttpReply, index: string): Failure {
  const { status, text, networkError } = reply;
  if (reply.redirected || (status < 400 && isHtml(reply))) return { message: SIGN_IN, needsReload: true };
  if (networkError === REFUSED_ADDRESS)
    return { message: `Vicinity will not search ${index} on this page.`, reason: networkError };
  if (reply.givenUp) return reply.givenUp === 'silent' ? NO_ANSWER : TOO_LARGE;
  if (status === 0) {
    return {
      message: 'Kibana could not be reached, or the connection was cut. Check your network, then retry.',
      reason: networkError,
    };
  }
  if (status < 400) return { message: 'The reply was cut short or is not JSON. A proxy may be in the way; retry.' };
  return failureFor(status, isHtml(reply) ? '' : reasonOf(tryParse(text) ?? text), index);
}

/** Why a search that answered may still have left entries out. */
export function gapsIn(response: JsonObject, partial: boolean): string[] {
  const count = (...path: string[]): number => numberOf(dig(response, ...path)) ?? 0;
  const [total, failed] = [count('_shards', 'total'), count('_shards', 'failed')];
  const unanswered = Math.max(failed, total - count('_shards', 'successful') - count('_shards', 'skipped'));
  const why = reasonOf(listOf(dig(response, '_shards', 'failures')));
  const clusters = count('_clusters', 'skipped') + count('_clusters', 'failed') + count('_clusters', 'partial');
  const gaps = [
    unanswered > 0 && `${unanswered} of ${total} shards failed${why ? `: ${why}` : ''}.`,
    response.timed_out === true && TIMED_OUT,
    // OpenSearch 3 says so of an aggregation that asked for no hits, though that saw every entry.
    response.terminated_early === true && !response.aggregations && 'The search was terminated early.',
    clusters > 0 && `${clusters} remote ${clusters === 1 ? 'cluster was' : 'clusters were'} skipped or failed.`,
  ].filter((gap) => gap !== false);
  return gaps.length === 0 && partial ? ['The engine marked its reply as partial.'] : gaps;
}
