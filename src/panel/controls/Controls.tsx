// The line under the rows, which says what they are, and the filters that are in force.
import type { JSX } from 'preact';
import { DIRECTIONS } from '../../entries/entry';
import { NANOS_PER_MS } from '../../entries/time';
import { readCount } from '../input/amounts';
import type { PanelStore } from '../state/panel-store';
import { duration } from '../text/format';
import { Checkbox } from './Checkbox';
import { Chip } from './Chip';
import { SameAs, SameAsChip } from './SameAs';
import { TextBox } from './TextBox';

const COUNT_LABELS = { older: 'Older', newer: 'Newer' };

function FiltersInForce({ store }: { store: PanelStore }): JSX.Element {
  const { field, onlyWithField, scope, hidden, withinMs } = store.choices.value;
  return (
    <div class="in-force">
      {onlyWithField && !field && <span class="quiet">Choose a field first.</span>}
      {scope.map((name) => (
        <SameAsChip key={name} store={store} field={name} />
      ))}
      {withinMs !== undefined && (
        <Chip
          text={`within ${duration(withinMs * NANOS_PER_MS)}`}
          onRemove={() => store.choose({ withinMs: undefined })}
        />
      )}
      {hidden.map((pattern) => (
        <Chip
          key={pattern}
          text={`hidden: ${pattern}`}
          onRemove={() => store.choose({ hidden: hidden.filter((other) => other !== pattern) })}
        />
      ))}
    </div>
  );
}

export function Controls({ store }: { store: PanelStore }): JSX.Element {
  const [choices, table] = [store.choices.value, store.table.value];
  return (
    <>
      <div class="knobs">
        <span
          class={choices.onlyRelated ? 'counts-a-side idle' : 'counts-a-side'}
          title={choices.onlyRelated ? 'A request is shown whole, whatever these counts' : undefined}
        >
          {DIRECTIONS.map((direction) => (
            <TextBox
              key={direction}
              label={COUNT_LABELS[direction]}
              class="count"
              value={String(choices[direction])}
              read={readCount}
              onValue={(count) => store.setCount(direction, count)}
              onProblem={(problem) => {
                store.problem.value = problem;
              }}
            />
          ))}
        </span>
        <span class="checks">
          <span class="quiet" aria-hidden="true">
            Only
          </span>
          <Checkbox
            label="Only related entries"
            title="Show this entry’s whole request, and nothing else"
            isChecked={choices.onlyRelated}
            isDisabled={table !== undefined && !table.result.anchor}
            onChange={(isChecked) => store.choose({ onlyRelated: isChecked })}
          >
            related <span aria-hidden="true">(whole request)</span>
          </Checkbox>
          <Checkbox
            label="Only entries with this field"
            isChecked={choices.onlyWithField}
            onChange={(isChecked) => store.choose({ onlyWithField: isChecked })}
          >
            with this field
          </Checkbox>
        </span>
        <SameAs store={store} />
      </div>
      <FiltersInForce store={store} />
    </>
  );
}
