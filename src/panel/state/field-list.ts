// The fields that there are to choose from, each with an example value.
import { computed, signal } from '@preact/signals';
import { choosableIn, chosenValue, isPresent, prefixPartOf, resolveField, splitKey } from '../../entries/chosen-field';
import type { Json } from '../../entries/json';
import type { DataViewClient } from '../host';
import type { Store } from './store';

const EXAMPLES_ASKED = 50;

export class FieldList {
  private readonly mapped = signal<{ dataView: DataViewClient; names: string[] } | undefined>(undefined);
  private readonly examples = signal(new Map<string, Json | undefined>());

  /** The anchor's fields. */
  readonly own = computed((): string[] => (this.store.anchor ? choosableIn(this.store.anchor) : []));

  /** Those that the anchor lacks: its request's first, then its neighbours', the commonest first. */
  readonly lacking = computed((): string[] => {
    const [counts, own] = [new Map<string, number>(), new Set(this.own.value)];
    for (const name of this.store.samples.flatMap(choosableIn)) counts.set(name, (counts.get(name) ?? 0) + 1);
    const lacking = [...counts].filter(([name]) => !own.has(name) && !prefixPartOf(name)).sort(([, a], [, b]) => b - a);
    return [...new Set([...this.store.suggestions.map(({ field }) => field), ...lacking.map(([name]) => name)])];
  });

  readonly all = computed(
    (): Set<string> =>
      new Set([...this.lacking.value, ...this.store.samples.flatMap(choosableIn), ...(this.mappedNames ?? [])]),
  );

  constructor(private readonly store: Store) {}

  private get mappedNames(): string[] | undefined {
    return this.mapped.value?.dataView === this.store.dataView ? this.mapped.value?.names : undefined;
  }

  /** The mapping is a costly question for a cluster, so it is asked only when someone looks for a field. */
  async loadMapping(): Promise<void> {
    const { dataView } = this.store;
    if (!dataView || this.mappedNames) return;
    const fields = await dataView.fields().catch((error: unknown) => {
      if (this.store.dataView !== dataView) return;
      const reason = error instanceof Error ? error.message : String(error);
      this.store.problem.value = `The list of fields could not be read, so only those of the loaded entries are offered. ${reason}`;
    });
    const names = fields?.map(({ name }) => name).filter((name) => !name.startsWith('_') && !name.endsWith('.keyword'));
    if (names) this.mapped.value = { dataView, names };
  }

  /** Whether the mapping is known, and neither it nor any loaded entry has this field. */
  isUnknown(field: string): boolean {
    const stored = prefixPartOf(field) ? field : (splitKey(field)?.[0] ?? field);
    return this.mappedNames !== undefined && !resolveField(stored, this.all.value).known;
  }

  /** A value that this field has near the anchor. */
  exampleOf(field: string): Json | undefined {
    const { suggestions, samples } = this.store;
    const loaded = samples.find((entry) => isPresent(chosenValue(entry, field)));
    return (
      suggestions.find((each) => each.field === field)?.value ??
      (loaded ? chosenValue(loaded, field) : this.examples.value.get(field))
    );
  }

  /** One search, for the listed fields that no loaded entry has. If it fails, they are listed without a value. */
  async loadExamples(names: string[], cancelled: AbortSignal): Promise<void> {
    const { runner, anchor } = this.store;
    const fields = names
      .filter((name) => !this.examples.value.has(name) && this.exampleOf(name) === undefined)
      .slice(0, EXAMPLES_ASKED);
    if (!runner || !anchor || fields.length === 0) return;
    const found = await runner('examples', () => ({ fields, ms: anchor.ms }), cancelled).catch(() => undefined);
    const asked = fields.map((name) => [name, undefined] as const);
    if (found) this.examples.value = new Map([...this.examples.value, ...asked, ...found]);
  }
}
