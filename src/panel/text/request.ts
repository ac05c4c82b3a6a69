// What is said of the anchor's request.

import type { Entry } from '../../entries/entry';
import { longIdIn } from '../../entries/id-spellings';
import { readingOf } from '../../entries/reading';
import { firstLine } from '../../entries/text';
import type { Related, RequestOutline } from '../../evidence/related';
import { hiddenCauseOf } from '../rows/row-text';
import { counted, duration, entries } from './format';
import { shortThread } from './short-names';
import { idLabel, shortId } from './verdicts';
import { visibleLine } from './visible';

/** What a line says, in few words: its root cause, or its text after any bracket of ids at its start. */
export function lineText(entry: Entry): string {
  const line = firstLine(readingOf(entry).message);
  const words = line.replace(/^\[[^\]]*\] (?=\S)/, (bracket) => (longIdIn(bracket) ? '' : bracket));
  return visibleLine(hiddenCauseOf(entry) ?? words);
}

/** `isPartial` says that the request goes on past the entries that were seen. */
export function sizeText({ count, nanos, services }: RequestOutline, isPartial: boolean): string {
  const parts = [
    entries(count),
    nanos > 0 && duration(nanos),
    services.length > 1 && counted(services.length, 'service'),
  ];
  return `${isPartial ? 'at least ' : ''}${parts.filter(Boolean).join(' · ')}`;
}

export function joinsText({ ids, streams, missesLongerWords }: Related): string {
  const joins = [
    ...streams.map(({ name, ids: [id] }) =>
      id ? `${name} ${visibleLine(shortThread(id.text))}` : 'the order of its lines',
    ),
    ...ids.map((id) => `${idLabel(id)}${shortId(id)}`),
  ];
  const exception = missesLongerWords ? ', which this index cannot find inside a path or a longer word' : '';
  return `matched by ${[...new Set(joins)].join(', ')}${exception}`;
}

/** Why an entry has no request. */
export function noRequestText({ doubt }: Related): string {
  if (!doubt) return 'No request found: this entry shares no id with others.';
  const stream = doubt.stream === 'source' ? 'log' : doubt.stream;
  return {
    between: `Not part of a request: its ${stream} logged it between two.`,
    overlap: `No request found: its ${stream} had several running, and nothing says which one logged it.`,
    unbounded: `No request found: its ${stream} does not show where one starts or ends.`,
  }[doubt.kind];
}
