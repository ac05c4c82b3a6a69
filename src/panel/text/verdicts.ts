// What is said of a value: its verdict, and the reason in a short phrase.
import type { CorrelationId } from '../../entries/correlation-ids';
import type { Candidate, Verdict } from '../../evidence/value';
import { counted, duration } from './format';
import { visibleLine } from './visible';

const ID_SHOWN = 14;
const NO_NAME = /^(?:an?|a[st]|by|for|from|i[ns]|o[fn]|the|to|with)?$/i;

export const VERDICT_NAMES: Record<Verdict, string> = {
  own: '',
  linked: 'Linked',
  likely: 'Likely',
  nearest: 'Nearest only',
};

export function distanceText({ distance, side }: Pick<Candidate, 'distance' | 'side'>): string {
  return distance === 0 ? 'at the same time' : `${duration(distance)} ${side}`;
}

export function shortId({ text }: CorrelationId): string {
  return visibleLine(text, text.length > ID_SHOWN ? 8 : ID_SHOWN);
}

/** What the log calls an id, with a space after it, or nothing. */
export function idLabel({ label, text }: CorrelationId): string {
  return NO_NAME.test(label) || (label.length > 1 && text.toLowerCase().startsWith(label.toLowerCase()))
    ? ''
    : `${visibleLine(label, 30)} `;
}

/** The phrase in parts, so that its ids can be marked. */
export function reasonParts({ reason, side, tossUp }: Candidate): (string | CorrelationId)[] {
  const doubt = tossUp ? `; a toss-up among ${tossUp}` : '';
  switch (reason.kind) {
    case 'own':
      return ['this entry’s own value'];
    case 'id': {
      const { id, via, others } = reason;
      const rivals = others > 0 ? `, as ${others === 1 ? 'does' : 'do'} ${counted(others, 'other value')}` : '';
      const path = via
        ? [`through ${idLabel(via)}`, via, `, then ${idLabel(id)}`, id]
        : [`shares ${idLabel(id)}`, id, ' with this entry'];
      return [...path, rivals + doubt];
    }
    case 'mentioned':
      return [`named in this entry${doubt}`];
    case 'request':
      return [`logged in this request, ${reason.isOwn ? 'by the same' : 'found through a'} ${reason.stream}${doubt}`];
    case 'stream':
      return [`${side === 'older' ? 'last' : 'next'} logged by the same ${reason.stream}`];
    case 'around':
      return [`logged before and after this entry${doubt}`];
    case 'near':
      return [`close in time only${doubt}`];
  }
}

export function evidenceText(candidate: Candidate): string {
  return reasonParts(candidate)
    .map((part) => (typeof part === 'string' ? part : shortId(part)))
    .join('');
}

/** As in "Likely: logged in this request, by the same thread · 30 ms older". */
export function verdictText(candidate: Candidate): string {
  const { verdict } = candidate;
  return verdict === 'own'
    ? evidenceText(candidate)
    : `${VERDICT_NAMES[verdict]}: ${evidenceText(candidate)} · ${distanceText(candidate)}`;
}

/** Only time speaks for it, or other values have as good a claim. */
export function isGuess({ verdict, tossUp }: Candidate): boolean {
  return verdict === 'nearest' || tossUp !== undefined;
}
