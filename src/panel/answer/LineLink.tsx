// An entry's own words, as a way to that entry, which may lie outside the rows.

import type { JSX } from 'preact';
import { type Entry, entryKey } from '../../entries/entry';
import { readingOf } from '../../entries/reading';
import { firstLine } from '../../entries/text';
import type { PanelStore } from '../state/panel-store';
import type { Table } from '../state/table';
import { visibleLine } from '../text/visible';

export interface LinePlace {
  store: PanelStore;
  table: Table;
}

export function showEntry({ store: { selection }, table }: LinePlace, entry: Entry): void {
  const position = table.rows.findIndex(({ key }) => key === entryKey(entry));
  if (position >= 0) selection.moveTo(position);
  selection.opened.value = position < 0 ? entry : undefined;
}

export function LineLink({ entry, ...place }: LinePlace & { entry: Entry }): JSX.Element {
  const { message, severity } = readingOf(entry);
  const words = visibleLine(firstLine(message), 300);
  return (
    <button
      type="button"
      class="line clipped"
      title={words}
      data-severity={severity}
      onClick={() => showEntry(place, entry)}
    >
      {words}
    </button>
  );
}
