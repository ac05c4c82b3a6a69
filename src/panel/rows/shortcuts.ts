import { type Entry, entryKey, isSameEntry } from '../../entries/entry';
import { readingOf } from '../../entries/reading';
import type { Notice } from '../state/notice';
import type { PanelStore } from '../state/panel-store';
import type { RowSelection } from '../state/selection';
import type { Columns } from './columns';
import { copyValue } from './copy-value';
import { steppedTo } from './pointer';
import { rowText } from './row-text';
import { takePointed } from './take-pointed';

interface ShortcutContext {
  store: PanelStore;
  selection: RowSelection;
  notice: Notice;
  /** The active row's entry. */
  entry?: Entry;
  key: string;
  columns: Columns;
}

interface RowShortcut {
  keys: string[];
  shown: string;
  does: string;
  /** Unset where the panel around the rows answers. */
  act?: (scene: ShortcutContext) => void;
}

const LONGEST_POINTED = 3000;
const STEPS: Record<string, number> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -10,
  PageDown: 10,
  Home: -Infinity,
  End: Infinity,
};

export function toggleOpened({ opened }: RowSelection, entry: Entry | undefined): void {
  opened.value = isSameEntry(opened.value, entry) ? undefined : entry;
}

export const ROW_SHORTCUTS: RowShortcut[] = [
  {
    keys: Object.keys(STEPS),
    shown: '↑ ↓',
    does: 'Move through the rows; also Page Up, Page Down, Home and End',
    act: ({ selection, key }) => selection.moveTo(selection.position.value + (STEPS[key] ?? 0)),
  },
  {
    keys: ['Enter', ' '],
    shown: 'Enter',
    does: 'Open or close the row',
    act: ({ store, selection, entry }) =>
      selection.pointed.value?.isByKey && selection.pointed.value.entry === entry
        ? takePointed(store)
        : toggleOpened(selection, entry),
  },
  {
    keys: ['v', 'V'],
    shown: 'v V',
    does: 'Point at the row’s next or previous word; Enter finds that value',
    act: ({ selection, entry, key, columns }) => {
      const [line = ''] = entry ? rowText(entry, columns.varying).text.slice(0, LONGEST_POINTED).split('\n') : [];
      selection.point(entry, steppedTo(line, selection.pointed.value, key === 'v' ? 1 : -1), true);
    },
  },
  {
    keys: ['ArrowRight', 'ArrowLeft'],
    shown: '→ ←',
    does: 'Unfold or fold the row’s further lines',
    act: ({ selection, entry, key }) =>
      entry &&
      selection.unfolded.value.has(entryKey(entry)) === (key === 'ArrowLeft') &&
      selection.toggleFolded(entryKey(entry)),
  },
  { keys: ['o'], shown: 'o', does: 'Load more older entries', act: ({ store }) => store.loadMore('older') },
  { keys: ['n'], shown: 'n', does: 'Load more newer entries', act: ({ store }) => store.loadMore('newer') },
  {
    keys: ['c'],
    shown: 'c',
    does: 'Copy the row’s value',
    act: ({ store, notice, entry }) => {
      const { field } = store.choices.value;
      if (entry) copyValue(notice, entry, field, field ? undefined : readingOf(entry).message);
    },
  },
  {
    keys: ['a'],
    shown: 'a',
    does: 'Centre on the row',
    act: ({ store, entry }) => entry && entry !== store.anchor && store.anchorOn(entry),
  },
  { keys: ['b'], shown: 'b', does: 'Go back', act: ({ store }) => store.back() },
  {
    keys: ['.'],
    shown: '.',
    does: 'Move to this entry',
    act: ({ store, selection }) => selection.moveTo(store.table.value?.centreAt ?? 0),
  },
  {
    keys: ['w'],
    shown: 'w',
    does: 'Show the whole request, or the neighbours again',
    act: ({ store }) => store.anchor && store.choose({ onlyRelated: !store.choices.value.onlyRelated }),
  },
  { keys: ['r'], shown: 'r', does: 'Refresh', act: ({ store }) => store.refresh() },
  { keys: ['f'], shown: 'f', does: 'Fill the window; Escape returns' },
  { keys: ['/'], shown: '/', does: 'Find in the rows' },
  { keys: ['?'], shown: '?', does: 'Show or hide this list' },
];
