// What request this was: its opening and closing lines, its size, and what joins it.

import type { JSX } from 'preact';
import { isSameEntry } from '../../entries/entry';
import { doubtText, joinsText, sizeText } from '../text/request';
import { LineLink, type LinePlace } from './LineLink';

export function RequestSummary(place: LinePlace): JSX.Element | null {
  const { request: related } = place.table;
  const { ends } = related;
  const doubt = doubtText(related);
  if (!ends) return doubt ? <p class="quiet story clipped">{doubt}</p> : null;
  const facts = `${sizeText(related)}, ${joinsText(related)}`;
  return (
    <>
      <p class="story">
        <strong>Request</strong>
        <LineLink {...place} entry={ends.first} />
        {ends.last && !isSameEntry(ends.last, ends.first) && (
          <>
            <span class="quiet" role="img" aria-label="to">
              →
            </span>
            <LineLink {...place} entry={ends.last} />
          </>
        )}
      </p>
      <span class="quiet lead clipped" title={facts}>
        {facts}
      </span>
    </>
  );
}
