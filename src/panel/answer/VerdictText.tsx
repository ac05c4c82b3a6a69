import type { JSX } from 'preact';
import type { RankedValue } from '../../lookup/values';
import { distanceText, reasonParts, shortId, VERDICT_NAMES } from '../text/verdicts';
import { visibleLine } from '../text/visible';

/** The verdict and its reason, with the ids marked as they are in the rows. */
export function VerdictText({ value }: { value: RankedValue }): JSX.Element {
  const name = VERDICT_NAMES[value.verdict];
  return (
    <span class="verdict" data-verdict={value.verdict}>
      {name && <strong>{name}: </strong>}
      {reasonParts(value).map((part) =>
        typeof part === 'string' ? (
          part
        ) : (
          <mark key={part.text} class="id" title={visibleLine(part.text)}>
            {shortId(part)}
          </mark>
        ),
      )}
      {name && <span class="quiet"> · {distanceText(value)}</span>}
    </span>
  );
}
