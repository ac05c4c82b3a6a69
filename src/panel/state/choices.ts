import { computed, signal } from '@preact/signals';
import {
  choosableIn,
  chosenValue,
  headPartOf,
  isPresent,
  MAX_FIELD_LENGTH,
  resolveField,
  splitKey,
} from '../../entries/chosen-field';
import { bothSides, type Direction, type Sides } from '../../entries/entry';
import type { EntryFields } from '../../entries/fields';
import type { Json } from '../../entries/json';
import { VALUE_MARK } from '../../entries/patterns';
import { NO_KEY_CHOICES } from '../../evidence/key-choices';
import type { FieldOffer } from '../../evidence/offers';
import type { Question } from '../../lookup/question';
import { TIMED_OUT } from '../../search/search';
import type { DataViewClient, ReadOptions, SavedChoices } from '../host';

export type Choices = Omit<Question, 'centre' | 'further'> & ReadOptions;

const FIRST_COUNT = 5;
const RELATED_A_SIDE = 50;
/** A larger window is a one-off. Remembered, it would be fetched for every row that is opened. */
const LARGEST_COUNT_SAVED = 500;
const ENTRIES_SAMPLED = 60;
const EXAMPLES_ASKED = 50;

/** A request is rarely as short as a window, so the counts grow while it is shown. */
export function relatedCounts(counts: Sides<number>): Sides<number> {
  return bothSides((side) => Math.max(counts[side], RELATED_A_SIDE));
}

/** Only a panel about one entry has a request to show. */
export function savedChoices(dataView: DataViewClient | undefined, isForEntry = true): Choices {
  const {
    field = '',
    columns = [],
    older = FIRST_COUNT,
    newer = FIRST_COUNT,
    scope = [],
    tiebreak = '',
    messageField = '',
    foldsRepeats = false,
  } = dataView?.saved() ?? {};
  const onlyRelated = isForEntry && dataView?.saved().onlyRelated === true;
  return {
    field,
    columns,
    counts: onlyRelated ? relatedCounts({ older, newer }) : { older, newer },
    scope,
    tiebreak,
    messageField,
    foldsRepeats,
    onlyWithField: false,
    onlyRelated,
    keys: NO_KEY_CHOICES,
    hidden: [],
  };
}

function problemWithField(typed: string): string | undefined {
  const text = typed.trim();
  if (text.length > MAX_FIELD_LENGTH) return `A field or pattern can have up to ${MAX_FIELD_LENGTH} characters.`;
  if (text.split(VALUE_MARK).length > 2) return `A pattern can hold ${VALUE_MARK} only once.`;
  return text === VALUE_MARK ? `Put the words that stand before or after ${VALUE_MARK} in the pattern.` : undefined;
}

/** What the user has chosen, and the fields there are to choose from. The controls work on this. */
export abstract class ChoicesState {
  readonly choices = signal(savedChoices(undefined));
  /** What was wrong with the last thing typed. */
  readonly problem = signal<string | undefined>(undefined);
  private readonly mapped = signal<{ dataView: DataViewClient; names: string[] } | undefined>(undefined);

  private readonly fetchedExamples = signal(new Map<string, Json | undefined>());

  /** Fields in the nearest entries, those that the anchor lacks first. */
  readonly seenFields = computed(() => {
    const counts = new Map<string, number>();
    for (const name of this.samples.slice(0, ENTRIES_SAMPLED).flatMap(choosableIn))
      counts.set(name, (counts.get(name) ?? 0) + 1);
    const own = new Set(this.anchor ? choosableIn(this.anchor) : []);
    const lacking = [...counts].filter(([name]) => !own.has(name) && !headPartOf(name)).sort(([, a], [, b]) => b - a);
    return {
      lacking: [...new Set([...this.offers.map(({ field }) => field), ...lacking.map(([name]) => name)])],
      own: [...own],
    };
  });

  readonly allFields = computed(() => {
    const { lacking, own } = this.seenFields.value;
    const mapped = this.mapped.value?.dataView === this.dataView ? this.mapped.value?.names : undefined;
    const inHeads = this.samples.slice(0, ENTRIES_SAMPLED).flatMap(choosableIn).filter(headPartOf);
    return new Set([...lacking, ...own, ...inHeads, ...(mapped ?? [])]);
  });

  abstract get dataView(): DataViewClient | undefined;
  abstract get anchor(): EntryFields | undefined;
  /** Loaded entries, nearest first. */
  protected abstract get samples(): EntryFields[];
  /** What related entries have and the anchor lacks. */
  protected abstract get offers(): FieldOffer[];
  /** Settles when the entries being loaded are in. */
  protected abstract get loaded(): Promise<unknown>;
  protected abstract onChoice(): void;

  choose(changes: Partial<Choices>, saved?: SavedChoices): void {
    this.choices.value = { ...this.choices.value, ...changes };
    this.problem.value = undefined;
    if (saved) this.dataView?.save(saved);
    this.onChoice();
  }

  remember(changes: Partial<Pick<Choices, keyof SavedChoices & keyof Choices>>): void {
    this.choose(changes, changes);
  }

  setCount(direction: Direction, count: number): void {
    const saved = count <= LARGEST_COUNT_SAVED ? { [direction]: count } : undefined;
    this.choose({ counts: { ...this.choices.value.counts, [direction]: count } }, saved);
  }

  /** The mapping is a costly question for a cluster, so it is asked only when someone looks for a field. */
  async loadMappedFields(): Promise<void> {
    const { dataView } = this;
    if (!dataView || this.mapped.value?.dataView === dataView) return;
    // Without the list, the fields in the loaded entries are still on offer.
    const fields = await dataView.fields().catch(() => undefined);
    const names = fields?.map(({ name }) => name).filter((name) => !name.startsWith('_') && !name.endsWith('.keyword'));
    if (names) this.mapped.value = { dataView, names };
  }

  /** Before a retry: gives the searches longer if these gaps show a timeout. */
  protected allowLongerAfter(gaps: string[]): void {
    const { patience = 0 } = this.choices.value;
    if (gaps.includes(TIMED_OUT)) this.choices.value = { ...this.choices.value, patience: patience + 1 };
  }

  /** A value that this field has near the anchor. */
  exampleOf(field: string): Json | undefined {
    const entries = [...(this.anchor ? [this.anchor] : []), ...this.samples.slice(0, ENTRIES_SAMPLED)];
    const holder = entries.find((entry) => isPresent(chosenValue(entry, field)));
    const offered = this.offers.find((offer) => offer.field === field);
    return offered ? offered.value : holder ? chosenValue(holder, field) : this.fetchedExamples.value.get(field);
  }

  /** One search, for the fields on offer that no loaded entry has. */
  async loadExamples(names: string[], cancelled: AbortSignal): Promise<void> {
    const { dataView, anchor } = this;
    const fields = names
      .filter((name) => !this.fetchedExamples.value.has(name) && this.exampleOf(name) === undefined)
      .slice(0, EXAMPLES_ASKED);
    if (!dataView || anchor?.ms === undefined || fields.length === 0) return;
    // The names are still on offer without them.
    const found = await dataView
      .jobRunner(this.choices.value)('examples', { fields, ms: anchor.ms }, cancelled)
      .catch(() => undefined);
    if (found)
      this.fetchedExamples.value = new Map([
        ...this.fetchedExamples.value,
        ...fields.map((name) => [name, undefined] as const),
        ...found,
      ]);
  }

  /** Whether the mapping is known, and neither it nor any loaded entry has this field. */
  isUnknown(field: string): boolean {
    const stored = headPartOf(field) ? field : (splitKey(field)?.[0] ?? field);
    return this.mapped.value?.dataView === this.dataView && !resolveField(stored, this.allFields.value).known;
  }

  /**
   * Calls `use` at once with the best reading of a typed field, and again if the mapping or entries still on
   * their way show that another field was meant.
   */
  async withField(typed: string, use: (field: string, insteadOf?: string) => void): Promise<void> {
    const problem = problemWithField(typed);
    this.problem.value = problem;
    if (problem) return;
    const first = resolveField(typed, this.allFields.value);
    use(first.field);
    if (first.known) return;
    const chosen = this.choices.value;
    await Promise.all([this.loadMappedFields(), this.loaded]);
    const { field } = resolveField(typed, this.allFields.value);
    const isStillChosen = (['field', 'columns', 'scope', 'tiebreak', 'messageField'] as const).every(
      (name) => chosen[name] === this.choices.value[name],
    );
    if (field !== first.field && isStillChosen) use(field, first.field);
  }

  addField(list: 'columns' | 'scope', typed: string): Promise<void> {
    return this.withField(typed, (field, insteadOf) => {
      const others = this.choices.value[list].filter((name) => name !== field && name !== insteadOf);
      if (field) this.remember({ [list]: [...others, field] });
    });
  }

  removeField(list: 'columns' | 'scope', field: string): void {
    this.remember({ [list]: this.choices.value[list].filter((name) => name !== field) });
  }
}
