// What request this was: its opening and closing lines, its size, and what its entries were matched by.

import type { JSX } from 'preact';
import { readingOf } from '../../entries/reading';
import type { Description } from '../state/description';

interface Props {
  description: Description;
  /** It has one line, since a value needs the others. */
  isBrief: boolean;
  isLooking: boolean;
}

export function RequestSummary({ description: { request, noRequest }, isBrief, isLooking }: Props): JSX.Element {
  if (!request) return <p class="request-line quiet clipped">{isLooking ? 'Looking for the request…' : noRequest}</p>;
  const { opening, closing, size, joins, last } = request;
  return (
    <>
      <p class="request-line">
        <strong>Request</strong>
        <span class="line clipped" title={opening}>
          {opening}
        </span>
        {closing && (
          <span class="line closing clipped" title={closing} data-severity={readingOf(last).severity}>
            {closing}
          </span>
        )}
        {isBrief && (
          <span class="quiet size" title={joins}>
            {size}
          </span>
        )}
      </p>
      {!isBrief && (
        <p class="quiet size clipped" title={joins}>
          {size} · {joins}
        </p>
      )}
    </>
  );
}
