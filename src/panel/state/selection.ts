import { computed, type ReadonlySignal, signal } from '@preact/signals';
import type { Entry } from '../../entries/entry';
import { leavesOf, textOf } from '../../entries/fields';
import type { Table } from './table';

const searchTexts = new WeakMap<Entry, string>();

function searchTextOf(entry: Entry): string {
  const text = searchTexts.get(entry) ?? [...leavesOf(entry).values()].map(textOf).join('\n').toLowerCase();
  searchTexts.set(entry, text);
  return text;
}

/** Which row is active or open, and what is being sought among the rows. */
export class RowSelection {
  readonly activeKey = signal<string | undefined>(undefined);
  /** It may be a linked entry from outside the window. */
  readonly opened = signal<Entry | undefined>(undefined);
  readonly sought = signal('');
  /** A new object each time that a row should be scrolled into view. */
  readonly reveal = signal<{ position: number } | undefined>(undefined);

  readonly position = computed(() => {
    const { rows = [], centreAt = 0 } = this.table.value ?? {};
    const found = this.activeKey.value === undefined ? -1 : rows.findIndex(({ key }) => key === this.activeKey.value);
    return found < 0 ? centreAt : found;
  });

  readonly needle = computed(() => this.sought.value.trim().toLowerCase());

  /** Positions of the rows that hold the sought text in any loaded field. */
  readonly matches = computed(() => {
    const needle = this.needle.value;
    const rows = needle ? (this.table.value?.rows ?? []) : [];
    return rows.flatMap(({ entry }, position) => (entry && searchTextOf(entry).includes(needle) ? position : []));
  });

  constructor(private readonly table: ReadonlySignal<Table | undefined>) {}

  moveTo(wanted: number): void {
    const rows = this.table.value?.rows ?? [];
    const position = Math.max(0, Math.min(rows.length - 1, wanted));
    this.activeKey.value = rows[position]?.key;
    this.reveal.value = { position };
  }

  seek(text: string): void {
    this.sought.value = text;
    const [first] = this.matches.value;
    if (first !== undefined) this.moveTo(first);
  }

  nextMatch(step: 1 | -1): void {
    const matches = step === 1 ? this.matches.value : this.matches.value.toReversed();
    const next = matches.find((position) => step * (position - this.position.value) > 0) ?? matches[0];
    if (next !== undefined) this.moveTo(next);
  }

  reset(): void {
    this.activeKey.value = undefined;
    this.opened.value = undefined;
  }
}
