import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { PanelStore } from '../state/panel-store';
import { counted } from '../text/format';

/** Words are marked at once. Reading more for them waits until the typing has paused this many ms. */
const PAUSE = 400;

export function Find({ store }: { store: PanelStore }): JSX.Element {
  const { selection } = store;
  const [matches, sought, { onlyMatching }] = [selection.matches.value, selection.sought.value, store.choices.value];
  const at = matches.indexOf(selection.position.value) + 1;
  const commit = (wantsOnly = store.choices.value.onlyMatching): void => {
    const [find, before] = [selection.sought.value, store.choices.value];
    const only = wantsOnly && find !== '';
    if (find !== before.find || only !== before.onlyMatching) store.choose({ find, onlyMatching: only });
  };
  useEffect(() => {
    const timer = setTimeout(() => commit(), sought === '' ? 0 : PAUSE);
    return () => clearTimeout(timer);
  }, [sought]);
  const hasWords = selection.words.value.length > 0;
  // A long window holds only the shown fields until Find has had it read again.
  const isPartial = hasWords && store.table.value?.rows.some(({ entry }) => entry?.whole === false);
  useEffect(() => {
    if (isPartial) return () => selection.seek(selection.sought.value);
  }, [isPartial]);
  const count = `${at > 0 && matches.length > 1 ? `${at} of ` : ''}${counted(matches.length, 'match', 'matches')}`;
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter' && !event.isComposing) {
      commit();
      selection.nextMatch(event.shiftKey ? -1 : 1);
    } else if (event.key === 'Escape' && sought) selection.seek('');
    else return;
    event.preventDefault();
  };
  return (
    <span class="control find">
      <span class="quiet" aria-live="polite">
        {hasWords && (isPartial ? `${count} so far` : count)}
      </span>
      <input
        type="search"
        aria-label="Find"
        placeholder="Find in rows"
        title="Words to mark. -word leaves out the entries that have it"
        value={sought}
        onInput={(event) => selection.seek(event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      {hasWords && (
        <button
          type="button"
          class={onlyMatching ? 'chip on' : 'chip'}
          aria-label="Only matching entries"
          aria-pressed={onlyMatching}
          title="Keep only the matching entries, and read on for more"
          onClick={() => commit(!onlyMatching)}
        >
          Only matching
        </button>
      )}
    </span>
  );
}
