import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useContext, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { Alert } from './Alert';
import { FieldOffers } from './answer/FieldOffers';
import { MainField, NarrowingControls, WindowControls } from './controls/Controls';
import { type Drawer, DrawerButton, ExportDrawer } from './controls/Drawers';
import { exportOfEveryHit } from './export/export-table';
import { FullWindowButton, useFullWindow } from './FullWindow';
import { HitCounts } from './HitCounts';
import { HitRow } from './HitRow';
import { useIsNarrow } from './hooks';
import type { Display } from './host';
import { type EveryHitState, MOST_A_SIDE, MOST_HITS } from './state/every-hit-state';
import type { HitColumn } from './state/hit-summary';
import { groupOf, isSettled } from './state/hit-summary';
import { NoticeContext } from './state/notice';
import { counted } from './text/format';
import { visibleLine } from './text/visible';

function Heading({ state, column, name }: { state: EveryHitState; column: HitColumn; name: string }): JSX.Element {
  const order = state.order.value?.column === column ? state.order.value : undefined;
  return (
    <th data-column={column} aria-sort={order && (order.isReversed ? 'descending' : 'ascending')}>
      <button type="button" class="title clipped" title="Sort" onClick={() => state.sortBy(column)}>
        {name} <span aria-hidden="true">{order && (order.isReversed ? '▾' : '▴')}</span>
      </button>
    </th>
  );
}

function Progress({ state }: { state: EveryHitState }): JSX.Element {
  const notice = useContext(NoticeContext);
  const [lines, isBusy] = [state.lines.value, state.isBusy.value];
  const settled = lines.filter(isSettled).length;
  const unsound = lines.filter(({ failure, incomplete }) => failure || incomplete).length;
  const rest = Math.min(MOST_HITS, state.hits.length) - lines.length;
  const parts = [
    `${settled} of ${counted(lines.length, 'hit')} looked up`,
    !isBusy && settled < lines.length && 'cancelled',
    unsound > 0 && `${unsound} failed or incomplete`,
    rest === 0 &&
      state.hits.length > lines.length &&
      `Discover has ${counted(state.hits.length - lines.length, 'more hit')}`,
    notice.text.value,
  ];
  return (
    <div class="control quiet">
      {isBusy && <progress aria-label="Progress" max={lines.length} value={settled} />}
      <span role="status">{parts.filter(Boolean).join(' · ')}</span>
      {isBusy && (
        <button type="button" class="link" onClick={() => state.cancel()}>
          Cancel
        </button>
      )}
      {!isBusy && (unsound > 0 || settled < lines.length) && (
        <button type="button" class="link" onClick={() => state.retry()}>
          Retry
        </button>
      )}
      {!isBusy && rest > 0 && (
        <button type="button" class="link" onClick={() => state.takeTheRest()}>
          Look up the other {rest}
        </button>
      )}
    </div>
  );
}

/** Discover's hits, each with the chosen field from its neighbours, like `grep -C`. */
export function EveryHit({ state, display }: { state: EveryHitState; display: Display }): JSX.Element {
  const root = useRef<HTMLElement>(null);
  const isNarrow = useIsNarrow(root, 'page');
  const drawer = useSignal<Drawer>(undefined);
  const [lines, { field }, groups] = [state.shownLines.value, state.choices.value, state.groups.value];
  const ranks = useMemo(() => new Map(groups.map(({ id }, rank) => [id, rank])), [groups]);
  const offers = field ? [] : state.commonOffers.value;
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
    state.readMissing();
    return () => state.cancel();
  }, [state]);

  return (
    <section
      ref={root}
      class={isNarrow ? 'panel every-hit narrow' : 'panel every-hit'}
      aria-label="Every hit"
      aria-busy={state.isBusy.value}
      tabIndex={-1}
      onKeyDown={onKeyDown}
    >
      <div class="toolbar">
        <MainField state={state} />
        <Progress state={state} />
        <span class="tools">
          <DrawerButton open={drawer} name="export">
            Export
          </DrawerButton>
          <FullWindowButton fullWindow={fullWindow} />
        </span>
      </div>
      {drawer.value && <ExportDrawer exportTable={() => exportOfEveryHit(state, display.showsStored)} hasField />}
      {state.problem.value && <Alert failure={{ message: state.problem.value }} />}
      {(field || groups.length > 0) && <HitCounts state={state} />}
      {offers.length > 0 && (
        <div class="bar offers">
          <span class="quiet">Find</span>
          <FieldOffers state={state} offers={offers} shownAtFirst={isNarrow ? 2 : 4} />
        </div>
      )}
      <div class="hits">
        <table aria-label="Hits" data-has-field={field ? '' : undefined}>
          <thead>
            <tr>
              <Heading state={state} column="time" name="Time" />
              <Heading state={state} column="message" name="Hit" />
              <Heading state={state} column="value" name={field ? visibleLine(field) : valueName} />
              <Heading state={state} column="evidence" name={field ? 'Evidence' : aboutName} />
            </tr>
          </thead>
          <tbody>
            {lines.map((line) => (
              <HitRow
                key={`${line.hit.index} ${line.hit.id}`}
                state={state}
                line={line}
                rank={ranks.get(groupOf(line) ?? '')}
                isNarrow={isNarrow}
                display={display}
                varying={state.varying.value}
              />
            ))}
          </tbody>
        </table>
      </div>
      <div class="knobs">
        <WindowControls state={state} mostASide={MOST_A_SIDE} />
        <NarrowingControls state={state} />
      </div>
    </section>
  );
}
