import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useContext, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { Alert } from './Alert';
import { FieldSuggestions } from './answer/FieldSuggestions';
import { MainField, NarrowingControls, WindowControls } from './controls/Controls';
import { type Drawer, DrawerButton, ExportDrawer } from './controls/Drawers';
import { exportOfEveryHit } from './export/export-table';
import { FullWindowButton, useFullWindow } from './FullWindow';
import { HitCounts } from './HitCounts';
import { HitRow } from './HitRow';
import { useIsNarrow } from './hooks';
import type { PageServices } from './host';
import { type EveryHitStore, MOST_A_SIDE, MOST_HITS } from './state/every-hit-store';
import type { HitColumn } from './state/hit-summary';
import { groupOf, isSettled } from './state/hit-summary';
import { NoticeContext } from './state/notice';
import { counted } from './text/format';
import { visibleLine } from './text/visible';

function Heading({ store, column, name }: { store: EveryHitStore; column: HitColumn; name: string }): JSX.Element {
  const order = store.order.value?.column === column ? store.order.value : undefined;
  return (
    <th data-column={column} aria-sort={order && (order.isReversed ? 'descending' : 'ascending')}>
      <button type="button" class="title clipped" title="Sort" onClick={() => store.sortBy(column)}>
        {name} <span aria-hidden="true">{order && (order.isReversed ? '▾' : '▴')}</span>
      </button>
    </th>
  );
}

function Progress({ store }: { store: EveryHitStore }): JSX.Element {
  const notice = useContext(NoticeContext);
  const [lines, isBusy] = [store.lines.value, store.isBusy.value];
  const settled = lines.filter(isSettled).length;
  const unsound = lines.filter(({ failure, incomplete }) => failure || incomplete).length;
  const rest = Math.min(MOST_HITS, store.hits.length) - lines.length;
  const parts = [
    `${settled} of ${counted(lines.length, 'hit')} looked up`,
    !isBusy && settled < lines.length && (store.failure.value ? 'stopped' : 'cancelled'),
    unsound > 0 && `${unsound} failed or incomplete`,
    rest === 0 &&
      store.hits.length > lines.length &&
      `Discover has ${counted(store.hits.length - lines.length, 'more hit')}`,
    notice.text.value,
  ];
  return (
    <div class="control quiet">
      {isBusy && <progress aria-label="Progress" max={lines.length} value={settled} />}
      <span role="status">{parts.filter(Boolean).join(' · ')}</span>
      {isBusy && (
        <button type="button" class="link" onClick={() => store.cancel()}>
          Cancel
        </button>
      )}
      {!isBusy && (unsound > 0 || settled < lines.length) && (
        <button type="button" class="link" onClick={() => store.retry()}>
          Retry
        </button>
      )}
      {!isBusy && rest > 0 && (
        <button type="button" class="link" onClick={() => store.takeTheRest()}>
          Look up the other {rest}
        </button>
      )}
    </div>
  );
}

/** Discover's hits, each with the chosen field from its neighbours, like `grep -C`. */
export function EveryHit({ store, services }: { store: EveryHitStore; services: PageServices }): JSX.Element {
  const root = useRef<HTMLElement>(null);
  const isNarrow = useIsNarrow(root, 'page');
  const { showsStored } = services.layout();
  const drawer = useSignal<Drawer>(undefined);
  const [lines, { field }, groups] = [store.shownLines.value, store.choices.value, store.groups.value];
  const ranks = useMemo(() => new Map(groups.map(({ id }, rank) => [id, rank])), [groups]);
  const suggestions = field ? [] : store.commonSuggestions.value;
  const [valueName, aboutName] = groups.length > 0 ? ['Opening line', 'Request'] : ['Line before', 'Distance'];
  const fullWindow = useFullWindow(root);
  // Above a table that scrolls with the page, the room is what is left of the window. Measuring lays the page out, so
  // it waits until the searches have left.
  useLayoutEffect(() => {
    requestAnimationFrame(() =>
      root.current?.style.setProperty('--top', `${Math.max(0, root.current.getBoundingClientRect().top)}px`),
    );
  }, []);
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape' || event.defaultPrevented || !fullWindow.isOn) return;
    event.preventDefault();
    fullWindow.set(false);
  };
  useLayoutEffect(() => {
    store.readMissing();
    return () => store.cancel();
  }, [store]);

  return (
    <section
      ref={root}
      class={isNarrow ? 'panel every-hit narrow' : 'panel every-hit'}
      aria-label="Every hit"
      aria-busy={store.isBusy.value}
      tabIndex={-1}
      onKeyDown={onKeyDown}
    >
      <div class="toolbar">
        <MainField store={store} />
        <Progress store={store} />
        <span class="tools">
          <DrawerButton open={drawer} name="export">
            Export
          </DrawerButton>
          <FullWindowButton fullWindow={fullWindow} />
        </span>
      </div>
      {drawer.value && <ExportDrawer exportTable={() => exportOfEveryHit(store, showsStored)} hasField />}
      {store.failure.value && <Alert failure={store.failure.value} />}
      {store.problem.value && <Alert failure={{ message: store.problem.value }} />}
      {(field || groups.length > 0) && <HitCounts store={store} />}
      {suggestions.length > 0 && (
        <div class="bar suggestions">
          <span class="quiet">Find</span>
          <FieldSuggestions store={store} suggestions={suggestions} shownAtFirst={isNarrow ? 2 : 4} />
        </div>
      )}
      <div class="hits">
        <table aria-label="Hits" data-has-field={field ? '' : undefined}>
          <thead>
            <tr>
              <Heading store={store} column="time" name="Time" />
              <Heading store={store} column="message" name="Hit" />
              <Heading store={store} column="value" name={field ? visibleLine(field) : valueName} />
              <Heading store={store} column="evidence" name={field ? 'Evidence' : aboutName} />
            </tr>
          </thead>
          <tbody>
            {lines.map((line) => (
              <HitRow
                key={`${line.hit.index} ${line.hit.id}`}
                store={store}
                line={line}
                rank={ranks.get(groupOf(line) ?? '')}
                isNarrow={isNarrow}
                services={services}
                asStored={showsStored}
                varying={store.varying.value}
              />
            ))}
          </tbody>
        </table>
      </div>
      <div class="knobs">
        <WindowControls store={store} mostASide={MOST_A_SIDE} />
        <NarrowingControls store={store} isForMany />
      </div>
    </section>
  );
}
