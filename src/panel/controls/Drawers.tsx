// The strips that open under the toolbar. A pop-up menu would be clipped by Kibana's scrolling boxes.

import { type Signal, useSignal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { useContext, useEffect, useId } from 'preact/hooks';
import { storedValue } from '../../entries/fields';
import { readingOf } from '../../entries/reading';
import { failureOf } from '../../search/search';
import { tiebreakOf } from '../../search/source';
import { download } from '../export/copy-and-download';
import type { ExportTable } from '../export/export-table';
import { asCsv, asMarkdown, asNdjson, asValues } from '../export/formats';
import type { DataViewClient } from '../host';
import { ROW_SHORTCUTS } from '../rows/shortcuts';
import { NoticeContext } from '../state/notice';
import type { PanelStore } from '../state/panel-store';
import { visibleLine } from '../text/visible';
import { Chip } from './Chip';
import { Checkbox } from './Controls';
import { FieldBox } from './FieldBox';

export type Drawer = 'view' | 'export' | 'more' | 'shortcuts' | undefined;

const USUAL_TIEBREAKS = ['event.sequence', 'sequence', 'seq'];

interface DrawerProps {
  open: Signal<Drawer>;
}

export function DrawerButton({ open, name, children }: DrawerProps & { name: Drawer; children: string }): JSX.Element {
  const toggle = (): void => {
    open.value = open.value === name ? undefined : name;
  };
  return (
    <button type="button" class="link" aria-expanded={open.value === name} onClick={toggle}>
      {children} <span aria-hidden="true">{open.value === name ? '▴' : '▾'}</span>
    </button>
  );
}

export function ExportDrawer({
  exportTable,
  hasField,
  children,
}: {
  exportTable: () => ExportTable;
  hasField: boolean;
  children?: ComponentChildren;
}): JSX.Element {
  const notice = useContext(NoticeContext);
  return (
    <div class="drawer">
      <button type="button" disabled={!hasField} onClick={() => notice.copy(asValues(exportTable()), 'the values')}>
        Copy values
      </button>
      <button type="button" onClick={() => notice.copy(asMarkdown(exportTable()), 'as Markdown')}>
        Copy as Markdown
      </button>
      {children}
      <button type="button" onClick={() => download('vicinity.csv', 'text/csv', asCsv(exportTable()))}>
        Download CSV
      </button>
      <button
        type="button"
        onClick={() => download('vicinity.ndjson', 'application/x-ndjson', asNdjson(exportTable()))}
      >
        Download NDJSON
      </button>
    </div>
  );
}

const VIEW_OPTIONS = [
  ['oldestFirst', 'Oldest first'],
  ['wrapsLines', 'Wrap lines'],
  ['showsStored', 'Lines as stored'],
] as const;

export function ViewDrawer({ store }: { store: PanelStore }): JSX.Element {
  const { anchor } = store;
  return (
    <div class="drawer">
      {VIEW_OPTIONS.map(([name, label]) => (
        <Checkbox
          key={name}
          label={label}
          isChecked={store.layout.value[name]}
          onChange={(isChecked) => store.setLayout({ [name]: isChecked })}
        />
      ))}
      <Checkbox
        label="Fold repeats"
        isChecked={store.choices.value.foldsRepeats}
        onChange={(isChecked) => store.choose({ foldsRepeats: isChecked })}
      />
      <FieldBox
        label="Message field"
        store={store}
        value={store.choices.value.messageField}
        first={() => store.fields.own.value}
        placeholder={(anchor && readingOf(anchor).messageField) ?? 'name…'}
        onCommit={(typed) => store.withField(typed, (field) => store.choose({ messageField: field }))}
      />
    </div>
  );
}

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

export function MoreDrawer({ store, open }: DrawerProps & { store: PanelStore }): JSX.Element {
  const { dataView, services } = store;
  const notice = useContext(NoticeContext);
  const { columns, tiebreak } = store.choices.value;
  return (
    <div class="drawer">
      <FieldBox
        label="Add a column"
        store={store}
        placeholder="name…"
        onCommit={(typed) => store.addField('columns', typed)}
      >
        {columns.map((name) => (
          <Chip key={name} text={name} onRemove={() => store.removeField('columns', name)} />
        ))}
      </FieldBox>
      <FieldBox
        label="Break ties by"
        store={store}
        value={tiebreak}
        first={() => suggestedTiebreaks(store)}
        placeholder={dataView ? tiebreakOf(dataView.source) : ''}
        onCommit={(typed) => store.withField(typed, (field) => store.choose({ tiebreak: field }))}
      />
      {dataView && <DataViewPicker store={store} dataView={dataView} />}
      <span class="control">
        <DrawerButton open={open} name="shortcuts">
          Shortcuts
        </DrawerButton>
        <button type="button" class="link" onClick={() => notice.copy(services.diagnostics(), 'diagnostics')}>
          Copy diagnostics
        </button>
      </span>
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
