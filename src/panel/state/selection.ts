import { computed, type ReadonlySignal, signal } from '@preact/signals';
import type { Entry } from '../../entries/entry';
import type { Pointed } from '../../entries/pointing';
import { hasWord, wordsTyped } from '../../entries/words';
import type { Table } from './table';

/** Which row is active or open, and what is being sought among the rows. */
export class RowSelection {
  readonly activeKey = signal<string | undefined>(undefined);
  /** It may be a linked entry from outside the window. */
  readonly opened = signal<Entry | undefined>(undefined);
  /** The rows whose further lines are shown. */
  readonly unfolded = signal<ReadonlySet<string>>(new Set());
  /** The word that "Find this value" is offered for. */
  readonly pointed = signal<(Pointed & { entry: Entry; isByKey: boolean }) | undefined>(undefined);
  readonly sought = signal('');
  /** A new object each time that a row should be scrolled into view. */
  readonly reveal = signal<{ position: number; align?: 'center' } | undefined>(undefined);

  readonly position = computed(() => {
    const { rows = [], centreAt = 0 } = this.table.value ?? {};
    const found = this.activeKey.value === undefined ? -1 : rows.findIndex(({ key }) => key === this.activeKey.value);
    return found < 0 ? centreAt : found;
  });

  readonly words = computed(() => wordsTyped(this.sought.value).wanted);

  /** Positions of the rows that hold any sought word, in any loaded field. */
  readonly matches = computed(() => {
    const rows = this.words.value.length > 0 ? (this.table.value?.rows ?? []) : [];
    return [...rows.keys()].filter((position) => this.wordsAt(position) > 0);
  });

  constructor(private readonly table: ReadonlySignal<Table | undefined>) {}

  moveTo(wanted: number, align?: 'center'): void {
    const rows = this.table.value?.rows ?? [];
    const position = Math.max(0, Math.min(rows.length - 1, wanted));
    this.activeKey.value = rows[position]?.key;
    this.pointed.value = undefined;
    this.reveal.value = { position, align };
  }

  seek(text: string): void {
    this.sought.value = text;
    const [fullest] = this.matches.value.toSorted((a, b) => this.wordsAt(b) - this.wordsAt(a));
    if (fullest !== undefined) this.moveTo(fullest);
  }

  nextMatch(step: 1 | -1): void {
    const matches = step === 1 ? this.matches.value : this.matches.value.toReversed();
    const next = matches.find((position) => step * (position - this.position.value) > 0) ?? matches[0];
    if (next !== undefined) this.moveTo(next);
  }

  point(entry: Entry | undefined, pointed: Pointed | undefined, isByKey = false): void {
    this.pointed.value = entry && pointed && { ...pointed, entry, isByKey };
  }

  toggleFolded(key: string): void {
    const unfolded = new Set(this.unfolded.value);
    if (!unfolded.delete(key)) unfolded.add(key);
    this.unfolded.value = unfolded;
  }

  private wordsAt(position: number): number {
    const entry = this.table.value?.rows[position]?.entry;
    return entry ? this.words.value.filter((word) => hasWord(entry, word)).length : 0;
  }

  reset(sought: string): void {
    this.sought.value = sought;
    this.reveal.value = undefined;
    this.activeKey.value = undefined;
    this.opened.value = undefined;
    this.pointed.value = undefined;
  }
}
