import type { Entry } from '../../entries/entry';
import { textInRole } from '../../entries/roles';
import type { Notice } from '../state/notice';
import type { Look } from '../state/panel-state';
import type { Cursor } from '../state/selection';
import { copyValue } from './copy-value';

interface Scene {
  look: Look;
  cursor: Cursor;
  notice: Notice;
  /** The active row's entry. */
  entry?: Entry;
  key: string;
}

interface RowKey {
  keys: string[];
  shown: string;
  does: string;
  /** Unset where the panel around the rows answers. */
  act?: (scene: Scene) => void;
}

const STEPS: Record<string, number> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -10,
  PageDown: 10,
  Home: -Infinity,
  End: Infinity,
};

export function toggleOpened({ opened }: Cursor, entry: Entry | undefined): void {
  opened.value = opened.value?.id === entry?.id && opened.value?.index === entry?.index ? undefined : entry;
}

export const ROW_KEYS: RowKey[] = [
  {
    keys: Object.keys(STEPS),
    shown: '↑ ↓',
    does: 'Move through the rows; also Page Up, Page Down, Home and End',
    act: ({ cursor, key }) => cursor.moveTo(cursor.position.value + (STEPS[key] ?? 0)),
  },
  {
    keys: ['Enter', ' '],
    shown: 'Enter',
    does: 'Open or close the row',
    act: ({ cursor, entry }) => toggleOpened(cursor, entry),
  },
  { keys: ['o'], shown: 'o', does: 'Load more older entries', act: ({ look }) => look.loadMore('older') },
  { keys: ['n'], shown: 'n', does: 'Load more newer entries', act: ({ look }) => look.loadMore('newer') },
  {
    keys: ['c'],
    shown: 'c',
    does: 'Copy the row’s value',
    act: ({ look, notice, entry }) => {
      const { field } = look.choices.value;
      if (entry) copyValue(notice, entry, field, field ? undefined : textInRole(entry, 'message'));
    },
  },
  {
    keys: ['a'],
    shown: 'a',
    does: 'Make the row the anchor',
    act: ({ look, entry }) => entry && entry !== look.anchor && look.anchorOn(entry),
  },
  { keys: ['b'], shown: 'b', does: 'Go back to the previous anchor', act: ({ look }) => look.back() },
  {
    keys: ['.'],
    shown: '.',
    does: 'Move to this entry',
    act: ({ look, cursor }) => cursor.moveTo(look.table.value?.centreAt ?? 0),
  },
  { keys: ['r'], shown: 'r', does: 'Refresh', act: ({ look }) => look.refresh() },
  { keys: ['/'], shown: '/', does: 'Find in the rows' },
  { keys: ['?'], shown: '?', does: 'Show or hide this list' },
];
