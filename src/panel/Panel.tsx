import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { Alert, ReloadButton } from './Alert';
import { NarrowingControls, WindowControls } from './controls/Controls';
import { type Drawer, DrawerButton, ExportDrawer, KeysDrawer, MoreDrawer } from './controls/Drawers';
import { Find } from './controls/Find';
import { asCurl } from './export/curl';
import { sheetOfTable } from './export/export-table';
import { useIsNarrow, useShortcut } from './hooks';
import type { Placement, Shell, Subject } from './host';
import { Neighbours } from './Neighbours';
import { Resizer } from './Resizer';
import { Notice, NoticeContext } from './state/notice';
import { Look } from './state/panel-state';
import { Cursor } from './state/selection';
import { visibleLine } from './text/visible';

interface Props {
  shell: Shell;
  placement: Placement;
  subject: Subject;
  /** The user has just asked for this panel, so it opens whatever was saved. */
  isAskedFor?: boolean;
  /** Given where the page needs to know the choices made in this panel. */
  look?: Look;
}

/** A header and eleven rows; in a flyout, five rows of two lines. */
export const FIRST_HEIGHT = { wide: 312, narrow: 210 };

function Trail({ look }: { look: Look }): JSX.Element | null {
  const visits = look.visits.value;
  const [home, here] = [visits[0], visits.at(-1)];
  if (!here || visits.length < 2) return null;
  return (
    <div class="bar trail">
      <button type="button" class="link" onClick={() => look.back()}>
        <span aria-hidden="true">←</span> Back
      </button>
      <span>
        {here.dataset.id === home?.dataset.id
          ? 'Around another entry than Kibana’s'
          : `Entries of ${visibleLine(here.dataset.name)}`}
      </span>
    </div>
  );
}

export function Panel({ shell, placement, subject, isAskedFor, look: given }: Props): JSX.Element {
  const look = useMemo(() => given ?? new Look(), []);
  const cursor = useMemo(() => new Cursor(look.table), []);
  const notice = useMemo(() => new Notice(), []);
  const root = useRef<HTMLElement>(null);
  const isNarrow = useIsNarrow(root, placement);
  const isCollapsed = useSignal(!isAskedFor && (shell.layout()[`${placement}Collapsed`] ?? false));
  const chosenHeight = useSignal(shell.layout()[`${placement}Height`]);
  const height = chosenHeight.value ?? FIRST_HEIGHT[isNarrow ? 'narrow' : 'wide'];
  const drawer = useSignal<Drawer>(undefined);
  const wantsFocus = useSignal(false);
  const isFocusWanted = wantsFocus.value;
  const isOpen = !isCollapsed.value;
  const isLooking = isOpen && 'dataset' in subject;
  const [table, { dataset }] = [look.table.value, look];

  useLayoutEffect(() => (isLooking ? look.start(subject) : look.stop()), [isLooking, subject]);
  useLayoutEffect(() => () => look.stop(), []);

  const setCollapsed = (collapsed: boolean): void => {
    isCollapsed.value = collapsed;
    if (!isAskedFor) shell.saveLayout({ [`${placement}Collapsed`]: collapsed });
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
  const moves = look.moves.value;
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
    if (event.key === 'Escape' && (drawer.value || cursor.opened.value)) {
      if (drawer.value) drawer.value = undefined;
      else cursor.opened.value = undefined;
      focus('[role=grid]');
    } else if (event.key === '?' && !isTyping) drawer.value = drawer.value === 'keys' ? undefined : 'keys';
    else if (event.key === '/' && !isTyping) focus('.find input');
    else return;
    event.preventDefault();
  };

  const isBusy = isOpen && ('waiting' in subject || look.activity.value.kind === 'busy');
  return (
    <NoticeContext.Provider value={notice}>
      <section
        ref={root}
        class={isNarrow ? 'panel narrow' : 'panel'}
        aria-label="Vicinity"
        aria-busy={isBusy}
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
              <WindowControls chooser={look} />
              <span class="tools">
                <Find cursor={cursor} />
                <DrawerButton open={drawer} name="export">
                  Export
                </DrawerButton>
                <DrawerButton open={drawer} name="more">
                  More
                </DrawerButton>
              </span>
              <div class="narrowing">
                <NarrowingControls chooser={look} />
              </div>
            </>
          )}
          {isOpen && 'waiting' in subject && (
            <span role="status" class="quiet">
              {subject.waiting}
            </span>
          )}
          {isOpen && 'note' in subject && (
            <>
              <span role="status" class="note">
                {visibleLine(subject.note.message)}
              </span>
              {subject.note.needsReload && <ReloadButton />}
              <button type="button" class="link last" onClick={() => notice.copy(shell.diagnostics(), 'diagnostics')}>
                {notice.text.value || 'Copy diagnostics'}
              </button>
            </>
          )}
        </div>
        {isLooking && dataset && (
          <>
            {drawer.value === 'export' && table && (
              <ExportDrawer sheet={() => sheetOfTable(table, dataset)} hasField={table.question.field !== ''}>
                <button
                  type="button"
                  onClick={() => notice.copy(asCurl(table, dataset.index, dataset.source), 'the command')}
                >
                  Copy as curl
                </button>
              </ExportDrawer>
            )}
            {drawer.value === 'more' && <MoreDrawer look={look} dataset={dataset} shell={shell} open={drawer} />}
            {drawer.value === 'keys' && <KeysDrawer />}
            {look.problem.value && <Alert failure={{ message: look.problem.value }} />}
            <Trail look={look} />
            <Neighbours look={look} cursor={cursor} isNarrow={isNarrow} height={height} />
            <Resizer
              height={height}
              onResize={(wanted) => {
                chosenHeight.value = wanted;
              }}
              onDone={() => shell.saveLayout({ [`${placement}Height`]: chosenHeight.value })}
            />
          </>
        )}
      </section>
    </NoticeContext.Provider>
  );
}
