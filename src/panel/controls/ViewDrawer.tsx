// Every choice that is seldom changed.

import { type Signal, useSignal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { useContext, useEffect, useId } from 'preact/hooks';
import { storedValue } from '../../entries/fields';
import { readingOf } from '../../entries/reading';
import { NANOS_PER_MS } from '../../entries/time';
import { failureOf } from '../../search/search';
import { tiebreakOf } from '../../search/source';
import type { DataViewClient } from '../host';
import { readDuration } from '../input/amounts';
import { ROW_SHORTCUTS } from '../rows/shortcuts';
import { NoticeContext } from '../state/notice';
import type { PanelStore } from '../state/panel-store';
import { duration } from '../text/format';
import { visibleLine } from '../text/visible';
import { Checkbox } from './Checkbox';
import { Chip } from './Chip';
import { type Drawer, DrawerButton } from './DrawerButton';
import { FieldBox } from './FieldBox';
import { RequestIds } from './RequestIds';
import { TextBox } from './TextBox';

const USUAL_TIEBREAKS = ['sequence', 'seq'];
const LAYOUT_OPTIONS = [
  ['oldestFirst', 'Oldest first'],
  ['wrapsLines', 'Wrap lines'],
  ['showsStored', 'Lines as stored'],
  ['showsDeltas', 'Time since previous row'],
  ['showsTimeline', 'Timeline'],
] as const;

function DataViewPicker({ store, dataView }: { store: PanelStore; dataView: DataViewClient }): JSX.Element {
  const id = useId();
  const views = useSignal<{ id: string; name: string }[]>([]);
  const failure = useSignal('');
  useEffect(() => {
    dataView.viewNames().then(
      (names) => {
        views.value = names;
      },
      (error: unknown) => {
        failure.value = failureOf(error).message;
      },
    );
  }, [dataView]);
  return (
    <span class="control">
      <label for={id}>Look in another data view</label>
      <select
        id={id}
        value=""
        onChange={(event) => event.currentTarget.value && store.lookIn(event.currentTarget.value)}
      >
        <option value="">choose…</option>
        {views.value
          .filter((view) => view.id !== dataView.id)
          .map((view) => (
            <option key={view.id} value={view.id}>
              {visibleLine(view.name)}
            </option>
          ))}
      </select>
      {failure.value && <span role="alert">{failure.value}</span>}
    </span>
  );
}

/** The usual sequence fields that the anchor has. */
export function suggestedTiebreaks({ anchor }: PanelStore): string[] {
  return USUAL_TIEBREAKS.filter((name) => anchor && storedValue(anchor, name) !== undefined);
}

function Group({ name, children }: { name: string; children: ComponentChildren }): JSX.Element {
  return (
    <>
      <strong>{name}</strong>
      <div class="options">{children}</div>
    </>
  );
}

export function ViewDrawer({ store, open }: { store: PanelStore; open: Signal<Drawer> }): JSX.Element {
  const notice = useContext(NoticeContext);
  const { anchor, dataView, services } = store;
  const [{ columns, tiebreak, messageField, foldsRepeats, withinMs }, table] = [store.choices.value, store.table.value];
  return (
    <div class="drawer groups">
      <Group name="Rows">
        {LAYOUT_OPTIONS.map(([name, label]) => (
          <Checkbox
            key={name}
            label={label}
            isChecked={store.layout.value[name]}
            onChange={(isChecked) => store.setLayout({ [name]: isChecked })}
          />
        ))}
        <Checkbox
          label="Fold repeats"
          isChecked={foldsRepeats}
          onChange={(isChecked) => store.choose({ foldsRepeats: isChecked })}
        />
        <FieldBox
          label="Add a column"
          store={store}
          placeholder="field name"
          onCommit={(typed) => store.addField('columns', typed)}
        >
          {columns.map((name) => (
            <Chip key={name} text={name} onRemove={() => store.removeField('columns', name)} />
          ))}
        </FieldBox>
        <FieldBox
          label="Message field"
          store={store}
          value={messageField}
          first={() => store.fields.own.value}
          placeholder={(anchor && readingOf(anchor).messageField) ?? 'field name'}
          onCommit={(typed) => store.withField(typed, (field) => store.choose({ messageField: field }))}
        />
        <FieldBox
          label="Break ties by"
          title="The field that orders entries with the same time"
          store={store}
          value={tiebreak}
          first={() => suggestedTiebreaks(store)}
          placeholder={dataView ? tiebreakOf(dataView.source) : ''}
          onCommit={(typed) => store.withField(typed, (field) => store.choose({ tiebreak: field }))}
        />
      </Group>
      <Group name="Search">
        <TextBox
          label="Within"
          class="within"
          placeholder="any time"
          value={withinMs === undefined ? '' : duration(withinMs * NANOS_PER_MS)}
          read={readDuration}
          onValue={(value) => store.choose({ withinMs: value })}
          onProblem={(problem) => {
            store.problem.value = problem;
          }}
        />
        {dataView && <DataViewPicker store={store} dataView={dataView} />}
      </Group>
      {table && anchor && (
        <Group name="Request">
          <RequestIds store={store} table={table} anchor={anchor} />
        </Group>
      )}
      <Group name="Help">
        <DrawerButton open={open} name="shortcuts">
          Shortcuts
        </DrawerButton>
        <button type="button" class="link" onClick={() => notice.copy(services.diagnostics(), 'diagnostics')}>
          Copy diagnostics
        </button>
      </Group>
    </div>
  );
}

export function ShortcutsDrawer(): JSX.Element {
  const keys = [{ shown: 'Alt+Shift+V', does: 'Open and focus the panel' }, ...ROW_SHORTCUTS];
  return (
    <dl class="drawer shortcuts" aria-label="Shortcuts">
      {keys.map(({ shown, does }) => (
        <div key={shown}>
          <dt>
            <kbd>{shown}</kbd>
          </dt>
          <dd>{does}</dd>
        </div>
      ))}
    </dl>
  );
}
