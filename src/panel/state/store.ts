// What the panel's store and Every hit's have in common. The controls work on this.
import { type ReadonlySignal, signal } from '@preact/signals';
import { fieldMeantIn, MAX_FIELD_LENGTH, resolveField } from '../../entries/chosen-field';
import type { Direction, Entry } from '../../entries/entry';
import { VALUE_MARK } from '../../entries/patterns';
import type { Related } from '../../evidence/related';
import type { FieldSuggestion } from '../../evidence/suggestions';
import type { RunTask } from '../../lookup/tasks';
import { type Failure, NO_ANSWER, TIMED_OUT } from '../../search/search';
import { settingsIn } from '../../settings/table';
import type { DataViewClient } from '../host';
import type { Choices } from './choices';
import { FieldList } from './field-list';

/** A larger window is a one-off. Remembered, it would be fetched for every row that is opened. */
const LARGEST_COUNT_SAVED = 500;

function problemWithField(text: string): string | undefined {
  if (text.length > MAX_FIELD_LENGTH) return `A field or pattern can have up to ${MAX_FIELD_LENGTH} characters.`;
  if (text.split(VALUE_MARK).length > 2) return `A pattern can hold ${VALUE_MARK} only once.`;
  return text === VALUE_MARK ? `Put the words that stand before or after ${VALUE_MARK} in the pattern.` : undefined;
}

export abstract class Store {
  abstract readonly choices: ReadonlySignal<Choices>;
  /** What was wrong with the last thing typed. */
  readonly problem = signal<string | undefined>(undefined);
  /** How many typed names are still being matched to a field. The result is not final until they are. */
  readonly namesPending = signal(0);
  readonly fields: FieldList = new FieldList(this);
  /** How often Retry has followed a timeout. Each time gives the searches longer. */
  protected timeouts = 0;

  abstract get dataView(): DataViewClient | undefined;
  abstract get anchor(): Entry | undefined;
  /** Some of the loaded entries, the anchor first. */
  abstract get samples(): Entry[];
  /** The fields that related entries have and the anchor lacks. */
  abstract get suggestions(): FieldSuggestion[];
  abstract get requests(): Related[];
  /** Settles when the entries being loaded are in. */
  abstract get loaded(): Promise<unknown>;
  protected abstract apply(choices: Choices): void;

  get runner(): RunTask | undefined {
    return this.dataView?.runner({ ...this.choices.peek(), timeouts: this.timeouts });
  }

  /** Changes the choices. Those that the table of settings keeps for a data view are saved too. */
  choose(changes: Partial<Choices>, isSaved = true): void {
    const saved = settingsIn(changes, 'view');
    if (isSaved && Object.keys(saved).length > 0) this.dataView?.save(saved);
    this.problem.value = undefined;
    this.apply({ ...this.choices.value, ...changes });
  }

  setCount(direction: Direction, count: number, isSaved = count <= LARGEST_COUNT_SAVED): void {
    this.choose({ [direction]: count }, isSaved);
  }

  protected waitLongerAfter(failures: Failure[]): void {
    if (failures.some(({ message }) => message === TIMED_OUT || message === NO_ANSWER.message)) this.timeouts++;
  }

  /**
   * Calls `use` at once with the best reading of a typed field, and again if the mapping or entries still on
   * their way show that another field was meant.
   */
  async withField(typed: string, use: (field: string, insteadOf?: string) => void): Promise<void> {
    this.problem.value = problemWithField(typed.trim());
    if (this.problem.value) return;
    const first = resolveField(typed, this.fields.all.value);
    use(first.field);
    if (first.known) return;
    const chosen = this.choices.value;
    this.namesPending.value++;
    await Promise.all([this.fields.loadMapping(), this.loaded]);
    const second = resolveField(typed, this.fields.all.value);
    const inRequest = chosen.field === first.field ? this.requests.find(({ fieldMeant }) => fieldMeant) : undefined;
    const field = second.known
      ? second.field
      : (inRequest?.fieldMeant ?? fieldMeantIn(this.samples, second.field) ?? second.field);
    const isStillChosen = (['field', 'columns', 'scope', 'tiebreak', 'messageField'] as const).every(
      (name) => chosen[name] === this.choices.value[name],
    );
    if (field !== first.field && isStillChosen) use(field, first.field);
    this.namesPending.value--;
  }

  addField(list: 'columns' | 'scope', typed: string): Promise<void> {
    return this.withField(typed, (field, insteadOf) => {
      const others = this.choices.value[list].filter((name) => name !== field && name !== insteadOf);
      if (field) this.choose({ [list]: [...others, field] });
    });
  }

  removeField(list: 'columns' | 'scope', field: string): void {
    this.choose({ [list]: this.choices.value[list].filter((name) => name !== field) });
  }
}
