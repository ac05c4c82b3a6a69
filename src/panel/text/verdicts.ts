// What is said of a value: its verdict, and the reason in a short phrase.
import type { Key } from '../../entries/keys';
import type { Candidate, Verdict } from '../../evidence/value';
import { counted, duration } from './format';
import { visibleLine } from './visible';

const KEY_SHOWN = 14;
const NO_NAME = /^(?:an?|a[st]|by|for|from|i[ns]|o[fn]|the|to|with)?$/i;

export const VERDICT_NAMES: Record<Verdict, string> = {
  own: '',
  linked: '✓ Linked',
  likely: 'Likely',
  nearest: 'Nearest only',
};

export function distanceText({ distance, side }: Pick<Candidate, 'distance' | 'side'>): string {
  return distance === 0 ? 'at the same time' : `${duration(distance)} ${side}`;
}

export function shortKey({ text }: Key): string {
  return visibleLine(text, text.length > KEY_SHOWN ? 8 : KEY_SHOWN);
}

/** What the log calls a key, with a space after it, or nothing. */
export function keyLabel({ label, text }: Key): string {
  return NO_NAME.test(label) || (label.length > 1 && text.toLowerCase().startsWith(label.toLowerCase()))
    ? ''
    : `${visibleLine(label, 30)} `;
}

/** The phrase in parts, so that its keys can be marked. */
export function reasonParts({ reason, side, tossUp }: Candidate): (string | Key)[] {
  const doubt = tossUp ? `; a toss-up among ${tossUp}` : '';
  switch (reason.kind) {
    case 'own':
      return ['this entry’s own value'];
    case 'key': {
      const { key, via, others } = reason;
      const rivals = others > 0 ? `, as ${others === 1 ? 'does' : 'do'} ${counted(others, 'other value')}` : '';
      const path = via
        ? [`through ${keyLabel(via)}`, via, `, then ${keyLabel(key)}`, key]
        : [`shares ${keyLabel(key)}`, key, ' with this entry'];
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
    .map((part) => (typeof part === 'string' ? part : shortKey(part)))
    .join('');
}

export function relatedCount(count: number, hasMore: boolean): string {
  return hasMore ? `${count}+ related entries` : counted(count, 'related entry', 'related entries');
}
