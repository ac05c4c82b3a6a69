import type { JSX } from 'preact';
import type { RowSelection } from '../state/selection';
import { counted } from '../text/format';

export function Find({ selection }: { selection: RowSelection }): JSX.Element {
  const matches = selection.matches.value;
  const at = matches.indexOf(selection.position.value) + 1;
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter' && !event.isComposing) selection.nextMatch(event.shiftKey ? -1 : 1);
    else if (event.key === 'Escape' && selection.sought.value) selection.seek('');
    else return;
    event.preventDefault();
  };
  return (
    <span class="control find">
      <span class="quiet" aria-live="polite">
        {selection.words.value.length > 0 &&
          `${at > 0 && matches.length > 1 ? `${at} of ` : ''}${counted(matches.length, 'match', 'matches')}`}
      </span>
      <input
        type="search"
        aria-label="Find"
        placeholder="Find"
        value={selection.sought.value}
        onInput={(event) => selection.seek(event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
    </span>
  );
}
