// What is said of the anchor's request.

import type { Related } from '../../evidence/related';
import { duration, entries } from './format';
import { shortThread } from './short-names';
import { idLabel, shortId } from './verdicts';
import { visibleLine } from './visible';

/** With the anchor. */
export function sizeText({ entries: others, hasMore, ends }: Related): string {
  if (hasMore) return `${others.length + 1}+ entries`;
  return `${entries(others.length + 1)}${ends?.nanos ? ` in ${duration(ends.nanos)}` : ''}`;
}

export function joinsText({ ids, streams }: Related): string {
  const joins = [
    ...streams.map(({ name, ids: [id] }) =>
      id ? `${name} ${visibleLine(shortThread(id.text))}` : 'order in its source',
    ),
    ...ids.map((id) => `${idLabel(id)}${shortId(id)}`),
  ];
  return `joined by ${[...new Set(joins)].join(', ')}`;
}

export function doubtText({ entries: others, doubt }: Related): string | undefined {
  if (!doubt || others.length > 0) return undefined;
  return doubt.kind === 'between'
    ? `This entry stands between two requests of its ${doubt.stream}.`
    : `No bounds of a request were found in this entry’s ${doubt.stream}.`;
}
