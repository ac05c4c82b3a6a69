// The controls that say what to look for. The panel and the every-hit table share them.
import type { ComponentChildren, JSX } from 'preact';
import { chosenValue, headFieldsOf, isPresent } from '../../entries/chosen-field';
import { DIRECTIONS, type Direction } from '../../entries/entry';
import type { EntryFields } from '../../entries/fields';
import { fieldInRole, type Role } from '../../entries/roles';
import { NANOS_PER_MS } from '../../entries/time';
import { readCount, readDuration } from '../input/amounts';
import type { ChoicesState } from '../state/choices';
import { duration } from '../text/format';
import { shownText } from '../text/visible';
import { Chip } from './Chip';
import { FieldBox } from './FieldBox';
import { TextBox } from './TextBox';

interface Props {
  state: ChoicesState;
  mostASide?: number;
}

const SCOPE_ROLES: Role[] = ['pod', 'container', 'host', 'file', 'service', 'thread', 'trace id'];
const COUNT_LABELS = { older: 'Older', newer: 'Newer' };

export function MainField({ state }: Props): JSX.Element {
  return (
    <FieldBox
      label="Field"
      class="main-field"
      state={state}
      value={state.choices.value.field}
      placeholder="name, key or pattern"
      onCommit={(typed) => state.withField(typed, (chosen) => state.remember({ field: chosen }))}
    />
  );
}

/** `beside` gives what stands on the outer side of each count. */
export function WindowControls({
  state,
  mostASide,
  beside,
}: Props & { beside?: (direction: Direction) => ComponentChildren }): JSX.Element {
  const { counts, withinMs } = state.choices.value;
  const onProblem = (problem: string): void => {
    state.problem.value = problem;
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
            onValue={(count) => state.setCount(direction, count)}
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
        onValue={(value) => state.choose({ withinMs: value })}
        onProblem={onProblem}
      />
    </>
  );
}

function ScopeChip({ state, field }: Props & { field: string }): JSX.Element {
  const { anchor } = state;
  const value = anchor && chosenValue(anchor, field);
  const isForOne = anchor !== undefined && !state.choices.value.oneOfMany;
  const isOff = isForOne && !isPresent(value);
  const text = isOff
    ? `${field} is off: this entry lacks it`
    : isForOne
      ? `${field}: ${shownText(value ?? null)}`
      : field;
  return <Chip text={text} isOff={isOff} onRemove={() => state.removeField('scope', field)} />;
}

export function Checkbox({
  label,
  isChecked = false,
  onChange,
}: {
  label: string;
  isChecked?: boolean;
  onChange: (isChecked: boolean) => void;
}): JSX.Element {
  return (
    <label class="control check">
      <input type="checkbox" checked={isChecked} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}

function usualScopes(anchor: EntryFields): { role: string; name: string }[] {
  const stored = SCOPE_ROLES.flatMap((role) => {
    const name = fieldInRole(anchor, role);
    return name ? { role, name } : [];
  });
  const inHead = headFieldsOf(anchor).map(({ part, field }) => ({ role: part, name: field }));
  return [...stored, ...inHead.filter((part) => !stored.some(({ role }) => role === part.role))];
}

/** `children` go beside the checkbox. */
export function NarrowingControls({ state, children }: Props & { children?: ComponentChildren }): JSX.Element {
  const { field, scope, hidden, onlyWithField } = state.choices.value;
  const { anchor } = state;
  const usual = (anchor ? usualScopes(anchor) : []).filter(({ name }) => !scope.includes(name));
  return (
    <>
      <span class="checks">
        <Checkbox
          label="Only entries with this field"
          isChecked={onlyWithField}
          onChange={(isChecked) => state.choose({ onlyWithField: isChecked })}
        />
        {onlyWithField && !field && <span class="quiet">Choose a field first.</span>}
        {children}
      </span>
      <FieldBox
        label="Same as this entry"
        class="scope"
        state={state}
        first={() => state.seenFields.value.own}
        placeholder="other…"
        onCommit={(typed) => state.addField('scope', typed)}
      >
        {[
          ...scope.map((name) => <ScopeChip key={name} state={state} field={name} />),
          ...usual.map(({ role, name }) => (
            <button key={role} type="button" class="chip" title={name} onClick={() => state.addField('scope', name)}>
              + {role}
            </button>
          )),
        ]}
      </FieldBox>
      {hidden.map((pattern) => (
        <Chip
          key={pattern}
          text={`hidden: ${pattern}`}
          onRemove={() => state.choose({ hidden: hidden.filter((other) => other !== pattern) })}
        />
      ))}
    </>
  );
}
