// The controls that say what to look for. The panel and the every-hit table share them.
import type { ComponentChildren, JSX } from 'preact';
import { chosenValue, isPresent, prefixFieldsOf } from '../../entries/chosen-field';
import { DIRECTIONS, type Direction } from '../../entries/entry';
import type { EntryFields } from '../../entries/fields';
import { fieldInRole, type Role } from '../../entries/roles';
import { NANOS_PER_MS } from '../../entries/time';
import { readCount, readDuration } from '../input/amounts';
import { countsOf } from '../state/choices';
import type { Store } from '../state/store';
import { duration } from '../text/format';
import { shownText } from '../text/visible';
import { Chip } from './Chip';
import { FieldBox } from './FieldBox';
import { TextBox } from './TextBox';

interface Props {
  store: Store;
  mostASide?: number;
  /** The choices apply to many entries, each with its own values. */
  isForMany?: boolean;
}

const SCOPE_ROLES: Role[] = ['pod', 'container', 'host', 'file', 'service', 'thread', 'trace id'];
const COUNT_LABELS = { older: 'Older', newer: 'Newer' };

export function MainField({ store }: Props): JSX.Element {
  return (
    <FieldBox
      label="Field"
      class="main-field"
      store={store}
      value={store.choices.value.field}
      placeholder="name, key or pattern"
      onCommit={(typed) => store.withField(typed, (chosen) => store.choose({ field: chosen }))}
    />
  );
}

/** `beside` gives what stands on the outer side of each count. */
export function WindowControls({
  store,
  mostASide,
  beside,
}: Props & { beside?: (direction: Direction) => ComponentChildren }): JSX.Element {
  const [counts, { withinMs }] = [countsOf(store.choices.value), store.choices.value];
  const onProblem = (problem: string): void => {
    store.problem.value = problem;
  };
  return (
    <>
      {DIRECTIONS.map((direction) => (
        <span key={direction} class="side">
          {direction === 'older' && beside?.(direction)}
          <TextBox
            label={COUNT_LABELS[direction]}
            class="count"
            value={String(counts[direction])}
            read={(typed) => readCount(typed, mostASide)}
            onValue={(count) => store.setCount(direction, count)}
            onProblem={onProblem}
          />
          {direction === 'newer' && beside?.(direction)}
        </span>
      ))}
      <TextBox
        label="Within"
        class="within"
        placeholder="any time"
        value={withinMs === undefined ? '' : duration(withinMs * NANOS_PER_MS)}
        read={readDuration}
        onValue={(value) => store.choose({ withinMs: value })}
        onProblem={onProblem}
      />
    </>
  );
}

function ScopeChip({ store, field, isForMany }: Props & { field: string }): JSX.Element {
  const { anchor } = store;
  const value = anchor && chosenValue(anchor, field);
  const isForOne = anchor !== undefined && !isForMany;
  const isOff = isForOne && !isPresent(value);
  const text = isOff
    ? `${field} is off: this entry lacks it`
    : isForOne
      ? `${field}: ${shownText(value ?? null)}`
      : field;
  return <Chip text={text} isOff={isOff} onRemove={() => store.removeField('scope', field)} />;
}

export function Checkbox({
  label,
  isChecked,
  isDisabled,
  onChange,
}: {
  label: string;
  isChecked: boolean;
  isDisabled?: boolean;
  onChange: (isChecked: boolean) => void;
}): JSX.Element {
  return (
    <label class="control check">
      <input
        type="checkbox"
        checked={isChecked}
        disabled={isDisabled}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      {label}
    </label>
  );
}

function usualScopes(anchor: EntryFields): { role: string; name: string }[] {
  const stored = SCOPE_ROLES.flatMap((role) => {
    const name = fieldInRole(anchor, role);
    return name ? { role, name } : [];
  });
  const inPrefix = prefixFieldsOf(anchor).map(({ part, field }) => ({ role: part, name: field }));
  return [...stored, ...inPrefix.filter((part) => !stored.some(({ role }) => role === part.role))];
}

/** `children` go beside the checkbox. */
export function NarrowingControls({
  store,
  isForMany,
  children,
}: Props & { children?: ComponentChildren }): JSX.Element {
  const { field, scope, hidden, onlyWithField } = store.choices.value;
  const { anchor } = store;
  const usual = (anchor ? usualScopes(anchor) : []).filter(({ name }) => !scope.includes(name));
  return (
    <>
      <span class="checks">
        <Checkbox
          label="Only entries with this field"
          isChecked={onlyWithField}
          onChange={(isChecked) => store.choose({ onlyWithField: isChecked })}
        />
        {onlyWithField && !field && <span class="quiet">Choose a field first.</span>}
        {children}
      </span>
      <FieldBox
        label="Same as this entry"
        class="scope"
        store={store}
        first={() => store.fields.own.value}
        placeholder="other…"
        onCommit={(typed) => store.addField('scope', typed)}
      >
        {[
          ...scope.map((name) => <ScopeChip key={name} store={store} field={name} isForMany={isForMany} />),
          ...usual.map(({ role, name }) => (
            <button key={role} type="button" class="chip" title={name} onClick={() => store.addField('scope', name)}>
              + {role}
            </button>
          )),
        ]}
      </FieldBox>
      {hidden.map((pattern) => (
        <Chip
          key={pattern}
          text={`hidden: ${pattern}`}
          onRemove={() => store.choose({ hidden: hidden.filter((other) => other !== pattern) })}
        />
      ))}
    </>
  );
}
