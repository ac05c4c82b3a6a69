import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useContext, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { Alert, ReloadButton } from './Alert';
import { Checkbox, MainField, NarrowingControls, WindowControls } from './controls/Controls';
import { type Drawer, DrawerButton, ExportDrawer, MoreDrawer, ShortcutsDrawer, ViewDrawer } from './controls/Drawers';
import { Find } from './controls/Find';
import { asCurl } from './export/curl';
import { exportOfWindow } from './export/export-table';
import { Footer } from './Footer';
import { FullWindowButton, useFullWindow } from './FullWindow';
import { useBoundedWait, useIsNarrow, useShortcut } from './hooks';
import type { DataViewClient, PageServices, Placement, TargetOrPending } from './host';
import { Neighbours } from './Neighbours';
import { Resizer } from './Resizer';
import { ROW_HEIGHT } from './rows/Rows';
import { LoadMore } from './rows/WindowEnd';
import { Notice, NoticeContext } from './state/notice';
import { PanelState } from './state/panel-state';
import { RowSelection } from './state/selection';
import { writeShared } from './state/shared-choices';
import type { Table } from './state/table';
import { visibleLine } from './text/visible';

interface Props {
  services: PageServices;
  placement: Placement;
  target: TargetOrPending;
  /** The user has just asked for this panel, so it opens whatever was saved. */
  isAskedFor?: boolean;
  /** Given where the page needs to know the choices made in this panel. */
  state?: PanelState;
}

/** What stands above and below the rows, in pixels. */
const AROUND_ROWS = { wide: 232, narrow: 223 };

/** Eleven rows, or as few as five where the panel would take over half the window. An odd number centres the anchor. */
export function firstHeight(isNarrow: boolean, placement: Placement): number {
  const room =
    (placement === 'row' && isNarrow ? innerHeight / 2 : innerHeight * 0.6) - AROUND_ROWS[isNarrow ? 'narrow' : 'wide'];
  return ROW_HEIGHT * ([11, 9, 7].find((rows) => rows * ROW_HEIGHT <= room) ?? 5);
}

function BackBar({ state }: { state: PanelState }): JSX.Element | null {
  const visits = state.visits.value;
  const [home, here] = [visits[0], visits.at(-1)];
  const isUnmatched = here?.row && 'time' in (state.shown.value?.question.centre ?? {});
  if (isUnmatched)
    return <div class="bar banner">No single entry matches this row, so these are the entries around its time.</div>;
  if (!here || visits.length < 2) return null;
  return (
    <div class="bar banner">
      <button type="button" class="link" onClick={() => state.back()}>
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

function CopyLink({
  state,
  table,
  dataView,
}: {
  state: PanelState;
  table: Table;
  dataView: DataViewClient;
}): JSX.Element {
  const notice = useContext(NoticeContext);
  const { anchor } = table.answer;
  const link =
    anchor && 'entry' in table.question.centre
      ? dataView.entryUrl(anchor, writeShared(state.choices.value, state.display.value))
      : undefined;
  return (
    <button
      type="button"
      disabled={!link}
      title={link ? undefined : 'Only an entry of a saved data view has an address'}
      onClick={() => link && notice.copy(link, 'the link')}
    >
      Copy link
    </button>
  );
}

export function Panel({ services, placement, target: found, isAskedFor, state: given }: Props): JSX.Element {
  const target = useBoundedWait(found);
  const state = useMemo(() => {
    const made = given ?? new PanelState();
    const { oldestFirst, wrapsLines, showsStored } = services.layout();
    made.display.value = { oldestFirst, wrapsLines, showsStored };
    return made;
  }, []);
  const selection = useMemo(() => new RowSelection(state.table), []);
  const notice = useMemo(() => new Notice(), []);
  const root = useRef<HTMLElement>(null);
  const isNarrow = useIsNarrow(root, placement);
  const isCollapsed = useSignal(!isAskedFor && (services.layout()[`${placement}Collapsed`] ?? false));
  const chosenHeight = useSignal(services.layout()[`${placement}Height`]);
  const fullWindow = useFullWindow(root);
  const height = chosenHeight.value ?? firstHeight(isNarrow, placement);
  const drawer = useSignal<Drawer>(undefined);
  const wantsFocus = useSignal(false);
  const isFocusWanted = wantsFocus.value;
  const isOpen = !isCollapsed.value;
  const isLooking = isOpen && 'dataView' in target;
  const [table, { dataView }] = [state.table.value, state];

  useLayoutEffect(() => (isLooking ? state.start(target) : state.stop()), [isLooking, target]);
  useLayoutEffect(() => () => state.stop(), []);

  const setCollapsed = (collapsed: boolean): void => {
    isCollapsed.value = collapsed;
    fullWindow.set(false);
    if (!isAskedFor) services.saveLayout({ [`${placement}Collapsed`]: collapsed });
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
  const moves = state.moves.value;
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

  const isBusy = isOpen && ('waiting' in target || state.activity.value.kind === 'busy');
  return (
    <NoticeContext.Provider value={notice}>
      <section
        ref={root}
        class={isNarrow ? 'panel narrow' : 'panel'}
        aria-label="Vicinity"
        aria-busy={isBusy}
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
          </button>
          {isLooking && (
            <>
              <MainField state={state} />
              <span class="tools">
                <Find state={state} selection={selection} />
                <DrawerButton open={drawer} name="view">
                  View
                </DrawerButton>
                <DrawerButton open={drawer} name="export">
                  Export
                </DrawerButton>
                <DrawerButton open={drawer} name="more">
                  More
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
            {drawer.value === 'view' && <ViewDrawer state={state} services={services} />}
            {drawer.value === 'export' && table && (
              <ExportDrawer
                exportTable={() => exportOfWindow(table, dataView, state.display.value.showsStored)}
                hasField={table.question.field !== ''}
              >
                <button
                  type="button"
                  onClick={() => notice.copy(asCurl(table, dataView.index, dataView.source), 'the command')}
                >
                  Copy as curl
                </button>
                <CopyLink state={state} table={table} dataView={dataView} />
              </ExportDrawer>
            )}
            {drawer.value === 'more' && (
              <MoreDrawer state={state} dataView={dataView} services={services} open={drawer} />
            )}
            {drawer.value === 'shortcuts' && <ShortcutsDrawer />}
            {state.problem.value && <Alert failure={{ message: state.problem.value }} />}
            <BackBar state={state} />
            <Neighbours
              state={state}
              selection={selection}
              isNarrow={isNarrow}
              height={fullWindow.isOn ? undefined : height}
              hasTimeline={!isNarrow}
            />
            <div class="knobs">
              <WindowControls
                state={state}
                beside={(direction) =>
                  isNarrow &&
                  table && <LoadMore state={state} selection={selection} table={table} direction={direction} isShort />
                }
              />
              <NarrowingControls state={state}>
                <Checkbox
                  label="Only related entries"
                  isChecked={state.choices.value.onlyRelated}
                  onChange={(isChecked) => state.showOnlyRelated(isChecked)}
                />
              </NarrowingControls>
            </div>
            <Footer state={state} />
            {!fullWindow.isOn && (
              <Resizer
                height={height}
                onResize={(wanted) => {
                  chosenHeight.value = wanted;
                }}
                onDone={() => services.saveLayout({ [`${placement}Height`]: chosenHeight.value })}
              />
            )}
          </>
        )}
      </section>
    </NoticeContext.Provider>
  );
}
