import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useContext, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { writeLink } from '../settings/link';
import { Alert, ReloadButton } from './Alert';
import { Controls } from './controls/Controls';
import { type Drawer, DrawerButton } from './controls/DrawerButton';
import { ExportDrawer } from './controls/ExportDrawer';
import { MainField } from './controls/FieldBox';
import { Find } from './controls/Find';
import { ShortcutsDrawer, ViewDrawer } from './controls/ViewDrawer';
import { asCurl } from './export/curl';
import { exportOfWindow } from './export/window-export';
import { Footer } from './Footer';
import { FullWindowButton, useFullWindow } from './FullWindow';
import { useBoundedWait, useIsNarrow, useShortcut, useTopMeasured } from './hooks';
import type { DataViewClient, PageServices, Placement, TargetOrPending } from './host';
import { Neighbours } from './Neighbours';
import { Resizer } from './Resizer';
import { ROW_HEIGHT } from './rows/Rows';
import { Notice, NoticeContext } from './state/notice';
import { PanelStore } from './state/panel-store';
import type { Table } from './state/table';
import { visibleLine } from './text/visible';

interface Props {
  services: PageServices;
  placement: Placement;
  target: TargetOrPending;
  /** The user has just asked for this panel, so it opens whatever was saved. */
  isAskedFor?: boolean;
  /** Given where the page needs to know the choices made in this panel. */
  store?: PanelStore;
}

/** What stands above and below the rows, in pixels. */
const AROUND_ROWS = { wide: 170, narrow: 210 };

/** Eleven rows, or as few as five where the panel would take over half the window. An odd number centres the anchor. */
export function firstHeight(isNarrow: boolean, placement: Placement): number {
  const room =
    (placement === 'row' && isNarrow ? innerHeight / 2 : innerHeight * 0.6) - AROUND_ROWS[isNarrow ? 'narrow' : 'wide'];
  return ROW_HEIGHT * ([11, 9, 7].find((rows) => rows * ROW_HEIGHT <= room) ?? 5);
}

function BackBar({ store }: { store: PanelStore }): JSX.Element | null {
  const visits = store.visits.value;
  const [home, here] = [visits[0], visits.at(-1)];
  const isUnmatched = here && 'row' in here.centre && 'time' in (store.table.value?.question.centre ?? {});
  if (isUnmatched)
    return <div class="bar banner">No single entry matches this row, so these are the entries around its time.</div>;
  if (!here || visits.length < 2) return null;
  return (
    <div class="bar banner">
      <button type="button" class="link" onClick={() => store.back()}>
        <span aria-hidden="true">←</span> Back
      </button>
      <span>
        {here.dataView.id === home?.dataView.id
          ? `Around another ${'time' in here.centre ? 'time' : 'entry'} than Kibana’s`
          : `Entries of ${visibleLine(here.dataView.name)}`}
      </span>
    </div>
  );
}

function PanelExports({
  store,
  table,
  dataView,
}: {
  store: PanelStore;
  table: Table;
  dataView: DataViewClient;
}): JSX.Element {
  const notice = useContext(NoticeContext);
  const [{ anchor }, layout] = [table.result, store.layout.value];
  const settings = writeLink({ ...store.choices.value, ...layout });
  const link = anchor && 'entry' in table.question.centre ? dataView.entryUrl(anchor, settings) : undefined;
  return (
    <ExportDrawer
      exportTable={() => exportOfWindow(table, dataView, layout.showsStored, settings)}
      hasValues={table.question.field !== ''}
    >
      <button
        type="button"
        disabled={!link}
        title={link ? undefined : 'Only an entry of a saved data view has an address'}
        onClick={() => link && notice.copy(link, 'the link')}
      >
        Copy link
      </button>
      <button type="button" onClick={() => notice.copy(asCurl(table, dataView.index), 'the command')}>
        Copy as curl
      </button>
    </ExportDrawer>
  );
}

export function Panel({ services, placement, target: found, isAskedFor, store: given }: Props): JSX.Element {
  const target = useBoundedWait(found);
  const store = useMemo(() => given ?? new PanelStore(services), []);
  const { selection } = store;
  const notice = useMemo(() => new Notice(), []);
  const root = useRef<HTMLElement>(null);
  const isNarrow = useIsNarrow(root, placement);
  const isCollapsed = useSignal(!isAskedFor && store.layout.peek()[`${placement}Collapsed`]);
  const fullWindow = useFullWindow(root);
  const savedHeight = store.layout.value[`${placement}Height`];
  const height = savedHeight ?? firstHeight(isNarrow, placement);
  const drawer = useSignal<Drawer>(undefined);
  const wantsFocus = useSignal(false);
  const isFocusWanted = wantsFocus.value;
  const isOpen = !isCollapsed.value;
  const isLooking = isOpen && 'dataView' in target;
  const [{ table, isBusy }, { dataView }] = [store.shown.value, store];

  // On Surrounding documents the panel stands where Kibana's own table was.
  const isAboveTable = 'dataView' in target && target.pageCounts !== undefined;
  useTopMeasured(root, isAboveTable);

  useLayoutEffect(() => (isLooking ? store.open(target) : store.close()), [isLooking, target]);
  useLayoutEffect(() => () => store.close(), []);

  const setCollapsed = (collapsed: boolean): void => {
    isCollapsed.value = collapsed;
    fullWindow.set(false);
    store.setLayout({ [`${placement}Collapsed`]: collapsed }, !isAskedFor);
  };
  const focus = (selector: string): void => root.current?.querySelector<HTMLElement>(selector)?.focus();
  // The title holds the focus until there are rows to take it.
  const focusRows = (): void => {
    focus('.title');
    wantsFocus.value = true;
  };
  useShortcut(root, () => {
    if (isCollapsed.value) setCollapsed(false);
    focusRows();
  });
  const moves = store.moves.value;
  useLayoutEffect(() => {
    if (moves > 0) focusRows();
  }, [moves]);
  useLayoutEffect(() => {
    if (!isFocusWanted || !table || !isLooking) return;
    wantsFocus.value = false;
    if (root.current?.matches(':focus-within')) focus('[role=grid]');
  });

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey) return;
    const isTyping = event.target instanceof Element && event.target.matches('input:not([type=checkbox]), select');
    if (event.key === 'Escape' && selection.pointed.value && !selection.opened.value)
      selection.pointed.value = undefined;
    else if (event.key === 'Escape' && (drawer.value || selection.opened.value)) {
      if (drawer.value) drawer.value = undefined;
      else [selection.opened.value, selection.pointed.value] = [undefined, undefined];
      focus('[role=grid]');
    } else if (event.key === 'Escape' && fullWindow.isOn) fullWindow.set(false);
    else if (event.key === 'f' && !isTyping && isLooking) fullWindow.set(!fullWindow.isOn);
    else if (event.key === '?' && !isTyping) drawer.value = drawer.value === 'shortcuts' ? undefined : 'shortcuts';
    else if (event.key === '/' && !isTyping) focus('.find input');
    else return;
    event.preventDefault();
  };

  return (
    <NoticeContext.Provider value={notice}>
      <section
        ref={root}
        class={['panel', isNarrow && 'narrow', isAboveTable && 'above-table', savedHeight && 'resized']
          .filter(Boolean)
          .join(' ')}
        aria-label="Vicinity"
        aria-busy={isOpen && ('waiting' in target || isBusy)}
        data-collapsed={isOpen ? undefined : ''}
        tabIndex={-1}
        onKeyDown={onKeyDown}
      >
        <div class="toolbar">
          <button
            type="button"
            class="title"
            aria-expanded={isOpen}
            title={isOpen ? 'Collapse' : 'Expand'}
            onClick={() => setCollapsed(isOpen)}
          >
            <span aria-hidden="true">{isOpen ? '▾' : '▸'}</span> Vicinity
            {isOpen && isAboveTable && <span class="link"> Show Kibana’s table</span>}
          </button>
          {isLooking && (
            <>
              <MainField store={store} />
              <span class="tools">
                <Find store={store} />
                <DrawerButton open={drawer} name="view">
                  View
                </DrawerButton>
                <DrawerButton open={drawer} name="export">
                  Export
                </DrawerButton>
                <FullWindowButton fullWindow={fullWindow} />
              </span>
            </>
          )}
          {isOpen && 'waiting' in target && (
            <span role="status" class="quiet">
              {target.waiting}
            </span>
          )}
          {isOpen && 'note' in target && (
            <>
              <span role="status" class="note">
                {visibleLine(target.note.message)}
              </span>
              {target.note.needsReload && <ReloadButton />}
              <button
                type="button"
                class="link last"
                onClick={() => notice.copy(services.diagnostics(), 'diagnostics')}
              >
                {notice.text.value || 'Copy diagnostics'}
              </button>
            </>
          )}
        </div>
        {isLooking && dataView && (
          <>
            {drawer.value === 'view' && <ViewDrawer store={store} open={drawer} />}
            {drawer.value === 'export' && table && <PanelExports store={store} table={table} dataView={dataView} />}
            {drawer.value === 'shortcuts' && <ShortcutsDrawer />}
            {store.problem.value && <Alert failure={{ message: store.problem.value }} />}
            <BackBar store={store} />
            <Neighbours store={store} isNarrow={isNarrow} height={fullWindow.isOn ? undefined : height} />
            <Controls store={store} />
            <Footer store={store} />
            {!fullWindow.isOn && (
              <Resizer
                height={height}
                onResize={(wanted) => store.setLayout({ [`${placement}Height`]: wanted }, false)}
                onDone={() => store.setLayout({ [`${placement}Height`]: store.layout.value[`${placement}Height`] })}
              />
            )}
          </>
        )}
      </section>
    </NoticeContext.Provider>
  );
}
