import { bsearch } from './bsearch';
import { internalMsearch } from './internal-msearch';
import { msearch } from './msearch';
import { ppl } from './ppl';
import type { Protocol, SearchTarget, SentSearch } from './protocol';
import { search } from './search';
import { strategy } from './strategy';

/** The page hook cannot afford these imports, so `watched-paths.ts` repeats their paths. */
export const PROTOCOLS: readonly Protocol[] = [msearch, search, strategy, bsearch, internalMsearch, ppl];

export function protocolNamed(name: string | undefined): Protocol | undefined {
  return PROTOCOLS.find((protocol) => protocol.name === name);
}

/** The searches in a request of the page's. Anything else gives none. */
export function readSearches(url: URL, text: string): SentSearch[] {
  return PROTOCOLS.flatMap((protocol) => {
    const groups = protocol.path.exec(url.pathname)?.slice(1);
    return groups ? protocol.readRequest(text, groups, url) : [];
  });
}

/** The protocols to replay by, best first. A host answers 404 to one that it lacks, and the next is taken. */
export function replayProtocols(target: SearchTarget): Protocol[] {
  const { protocol } = target.channel;
  return (protocolNamed(protocol)?.replayedBy?.(target) ?? [protocol]).flatMap((name) => protocolNamed(name) ?? []);
}
