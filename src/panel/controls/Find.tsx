import type { JSX } from 'preact';
import type { Cursor } from '../state/selection';
import { counted } from '../text/format';

export function Find({ cursor }: { cursor: Cursor }): JSX.Element {
  const matches = cursor.matches.value;
  const at = matches.indexOf(cursor.position.value) + 1;
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter' && !event.isComposing) cursor.nextMatch(event.shiftKey ? -1 : 1);
    else if (event.key === 'Escape' && cursor.sought.value) cursor.seek('');
    else return;
    event.preventDefault();
  };
  return (
    <span class="control find">
      <span class="quiet" aria-live="polite">
        {cursor.needle.value &&
          `${at > 0 && matches.length > 1 ? `${at} of ` : ''}${counted(matches.length, 'match', 'matches')}`}
      </span>
      <input
        type="search"
        aria-label="Find"
        placeholder="Find in rows"
        value={cursor.sought.value}
        onInput={(event) => cursor.seek(event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
    </span>
  );
}
