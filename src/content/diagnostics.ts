import type { Boot } from '../kibana/boot';
import type { Capture } from '../kibana/read-capture';
import type { Route } from '../kibana/routes';
import { matchCounts } from '../kibana/selectors';
import type { Failure } from '../search/search';

export interface DiagnosticFacts {
  version: string;
  boot?: Boot;
  route?: Route;
  capture?: Capture;
  failure?: Failure;
}

/** The engine's words can quote a value from a log, so only the names of its exceptions are kept. */
function describeFailure({ message, reason = '' }: Failure, index: string | undefined): string {
  const exceptions = new Set(reason.match(/\b[a-z_]+_exception(?=:)/g));
  return [index ? message.replaceAll(index, '<index>') : message, ...exceptions].join(' ');
}

/** For a bug report. It holds no address, id, log content or credential. */
export function diagnostics({ version, boot, route, capture, failure }: DiagnosticFacts): string {
  const channel = capture?.channel;
  const selectors = Object.entries(matchCounts(document)).map(([name, count]) => `${name} ${count}`);
  return [
    `Vicinity: ${version}`,
    `Browser: ${navigator.userAgent}`,
    `Front end: ${boot ? `${boot.product} ${boot.version}` : 'unknown'}`,
    `Page: ${route?.page ?? 'unknown'}${route?.basePath ? ', under a basePath' : ''}`,
    `Protocol: ${channel ? [channel.protocol, channel.strategy, `for ${capture.purpose}`].filter(Boolean).join(', ') : 'none seen'}`,
    `Selectors matched: ${selectors.join(', ')}`,
    `Last error: ${failure ? describeFailure(failure, capture?.index) : 'none'}`,
  ].join('\n');
}
