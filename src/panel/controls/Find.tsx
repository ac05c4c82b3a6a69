import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { wordsTyped } from '../../entries/words';
import type { PanelState } from '../state/panel-state';
import type { RowSelection } from '../state/selection';
import { counted } from '../text/format';

/** Narrowing may read thousands of entries, so it waits until the typing has paused this many ms. */
const PAUSE = 400;

export function Find({ state, selection }: { state: PanelState; selection: RowSelection }): JSX.Element {
  const [matches, sought] = [selection.matches.value, selection.sought.value];
  const keepsOnly = useSignal(false);
  const at = matches.indexOf(selection.position.value) + 1;
  const narrow = (): void => {
    const { wanted, unwanted } = wordsTyped(selection.sought.value);
    if (selection.sought.value === '') keepsOnly.value = false;
    const kept = { wanted: keepsOnly.value ? wanted : [], unwanted };
    const words = kept.wanted.length + unwanted.length > 0 ? kept : undefined;
    if (JSON.stringify(words) !== JSON.stringify(state.choices.value.words)) state.choose({ words });
  };
  const inUse = state.choices.value.words;
  useEffect(() => {
    const timer = setTimeout(narrow, sought === '' ? 0 : PAUSE);
    return () => clearTimeout(timer);
  }, [sought, inUse]);
  const toggle = (): void => {
    keepsOnly.value = !keepsOnly.value;
    narrow();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter' && !event.isComposing) {
      narrow();
      selection.nextMatch(event.shiftKey ? -1 : 1);
    } else if (event.key === 'Escape' && sought) selection.seek('');
    else return;
    event.preventDefault();
  };
  const hasWords = selection.words.value.length > 0;
  return (
    <span class="control find">
      <span class="quiet" aria-live="polite">
        {hasWords && `${at > 0 && matches.length > 1 ? `${at} of ` : ''}${counted(matches.length, 'match', 'matches')}`}
      </span>
      <input
        type="search"
        aria-label="Find"
        placeholder="Find"
        title="Words to mark. -word leaves out the entries that have it"
        value={sought}
        onInput={(event) => selection.seek(event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      {hasWords && (
        <button
          type="button"
          class={keepsOnly.value ? 'chip on' : 'chip'}
          aria-label="Only matching entries"
          aria-pressed={keepsOnly.value}
          title="Keep only the matching entries, and read on for more"
          onClick={toggle}
        >
          Only
        </button>
      )}
    </span>
  );
}
