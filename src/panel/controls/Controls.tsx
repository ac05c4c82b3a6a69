// The controls that say what to look for. The panel and the every-hit table share them.
import type { JSX } from 'preact';
import { chosenValue, isPresent } from '../../entries/chosen-field';
import { DIRECTIONS } from '../../entries/entry';
import { fieldInRole, type Role } from '../../entries/roles';
import { NANOS_PER_MS } from '../../entries/time';
import { readCount, readDuration } from '../input/amounts';
import type { Chooser } from '../state/choices';
import { duration } from '../text/format';
import { shownText } from '../text/visible';
import { Chip } from './Chip';
import { FieldBox } from './FieldBox';
import { TextBox } from './TextBox';

interface Props {
  chooser: Chooser;
  mostASide?: number;
}

const SCOPE_ROLES: Role[] = ['pod', 'container', 'host', 'file', 'service', 'thread', 'trace id'];
const COUNT_LABELS = { older: 'Older', newer: 'Newer' };

export function WindowControls({ chooser, mostASide }: Props): JSX.Element {
  const { field, counts, withinMs } = chooser.choices.value;
  const onProblem = (problem: string): void => {
    chooser.problem.value = problem;
  };
  return (
    <>
      <FieldBox
        label="Field"
        class="main-field"
        chooser={chooser}
        value={field}
        placeholder="name, key or pattern"
        onCommit={(typed) => chooser.withField(typed, (chosen) => chooser.remember({ field: chosen }))}
      />
      {DIRECTIONS.map((direction) => (
        <TextBox
          key={direction}
          label={COUNT_LABELS[direction]}
          class="count"
          value={String(counts[direction])}
          read={(typed) => readCount(typed, mostASide)}
          onValue={(count) => chooser.setCount(direction, count)}
          onProblem={onProblem}
        />
      ))}
      <TextBox
        label="Within"
        class="within"
        placeholder="any time"
        value={withinMs === undefined ? '' : duration(withinMs * NANOS_PER_MS)}
        read={readDuration}
        onValue={(value) => chooser.choose({ withinMs: value })}
        onProblem={onProblem}
      />
    </>
  );
}

function ScopeChip({ chooser, field }: Props & { field: string }): JSX.Element {
  const { anchor } = chooser;
  const value = anchor && chosenValue(anchor, field);
  const isForOne = anchor !== undefined && !chooser.choices.value.oneOfMany;
  const isOff = isForOne && !isPresent(value);
  const text = isOff
    ? `${field} is off: this entry lacks it`
    : isForOne
      ? `${field}: ${shownText(value ?? null)}`
      : field;
  return <Chip text={text} isOff={isOff} onRemove={() => chooser.removeField('scope', field)} />;
}

export function NarrowingControls({ chooser }: Props): JSX.Element {
  const { field, scope, hidden, onlyWithField } = chooser.choices.value;
  const { anchor } = chooser;
  const usual = SCOPE_ROLES.flatMap((role) => {
    const name = anchor && fieldInRole(anchor, role);
    return name && !scope.includes(name) ? { role, name } : [];
  });
  return (
    <>
      <FieldBox
        label="Same as this entry"
        class="scope"
        chooser={chooser}
        first={() => chooser.seenFields.value.own}
        placeholder="other field…"
        onCommit={(typed) => chooser.addField('scope', typed)}
      >
        {[
          ...scope.map((name) => <ScopeChip key={name} chooser={chooser} field={name} />),
          ...usual.map(({ role, name }) => (
            <button key={role} type="button" class="chip" title={name} onClick={() => chooser.addField('scope', name)}>
              + {role}
            </button>
          )),
        ]}
      </FieldBox>
      <label class="control check">
        <input
          type="checkbox"
          checked={onlyWithField}
          onChange={(event) => chooser.choose({ onlyWithField: event.currentTarget.checked })}
        />
        Only entries with this field
      </label>
      {onlyWithField && !field && <span class="quiet">Choose a field first.</span>}
      {hidden.map((likeness) => (
        <Chip
          key={likeness}
          text={`hidden: ${likeness}`}
          onRemove={() => chooser.choose({ hidden: hidden.filter((other) => other !== likeness) })}
        />
      ))}
    </>
  );
}
