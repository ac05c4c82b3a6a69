import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useContext, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { Alert } from './Alert';
import { FieldSuggestions } from './answer/FieldSuggestions';
import { type Drawer, DrawerButton } from './controls/DrawerButton';
import { ExportDrawer } from './controls/ExportDrawer';
import { MainField } from './controls/FieldBox';
import { SameAs, SameAsChip } from './controls/SameAs';
import { exportOfEveryHit } from './export/hits-export';
import { FullWindowButton, useFullWindow } from './FullWindow';
import { HitCounts } from './HitCounts';
import { HitRow } from './HitRow';
import { useIsNarrow, useTopMeasured } from './hooks';
import type { PageServices } from './host';
import { bestSuggestions } from './state/best-suggestions';
import { type EveryHitStore, MOST_HITS } from './state/every-hit-store';
import type { HitColumn } from './state/hit-summary';
import { isSettled } from './state/hit-summary';
import { NoticeContext } from './state/notice';
import { fieldLabel } from './text/field-label';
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
    notice.text.value,
  ];
  return (
    <div class="control quiet">
      {isBusy && <progress aria-label="Progress" max={lines.length} value={settled} />}
      <span role="status">{parts.filter(Boolean).join(' · ')}</span>
      {store.coverage.value && <span>· {store.coverage.value}</span>}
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
          Look up {rest} more
        </button>
      )}
    </div>
  );
}

/** Discover's hits, each with its request or the chosen field's value, and their counts. */
export function EveryHit({
  store,
  services,
  address,
}: {
  store: EveryHitStore;
  services: PageServices;
  address: () => string | undefined;
}): JSX.Element {
  const root = useRef<HTMLElement>(null);
  const isNarrow = useIsNarrow(root, 'page');
  const { showsStored } = services.layout();
  const drawer = useSignal<Drawer>(undefined);
  const [lines, { field, scope }, groups] = [store.shownLines.value, store.choices.value, store.groups.value];
  const ranks = useMemo(
    () =>
      new Map(
        groups.flatMap(({ kind, lines: own }, rank) =>
          kind === 'fact' ? own.map((line) => [line, rank] as const) : [],
        ),
      ),
    [groups],
  );
  const hasRequests = store.hasRequests.value;
  const isReadingHistory = store.groupHistory.value?.state.runningSince !== undefined;
  const fullWindow = useFullWindow(root);
  useTopMeasured(root);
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
      aria-busy={store.isBusy.value || store.namesPending.value > 0 || isReadingHistory}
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
      {drawer.value && <ExportDrawer exportTable={() => exportOfEveryHit(store, showsStored, address())} hasValues />}
      {store.failure.value && <Alert failure={store.failure.value} />}
      {store.problem.value && <Alert failure={{ message: store.problem.value }} />}
      {groups.length > 0 && <HitCounts store={store} />}
      {!field && bestSuggestions(store.suggestions).length > 0 && (
        <FieldSuggestions store={store} suggestions={store.suggestions} isForMany />
      )}
      <div class="hits">
        <table aria-label="Hits" data-has-field={field ? '' : undefined}>
          <thead>
            <tr>
              <Heading store={store} column="time" name="Time" />
              <Heading store={store} column="message" name="Hit" />
              <Heading
                store={store}
                column="value"
                name={field ? visibleLine(fieldLabel(field)) : hasRequests ? 'Opening line' : 'Line before'}
              />
              {(field || !hasRequests) && (
                <Heading store={store} column="evidence" name={field ? 'Evidence' : 'Distance'} />
              )}
              {hasRequests && <Heading store={store} column="duration" name="Duration" />}
            </tr>
          </thead>
          <tbody>
            {lines.map((line) => (
              <HitRow
                key={`${line.hit.index} ${line.hit.id}`}
                store={store}
                line={line}
                rank={ranks.get(line)}
                hasRequests={hasRequests}
                grouping={store.grouping.value}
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
        <SameAs store={store} isForMany />
        {scope.map((name) => (
          <SameAsChip key={name} store={store} field={name} isForMany />
        ))}
      </div>
    </section>
  );
}
