import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useContext, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { Alert } from './Alert';
import { followUrl } from './answer/follow-url';
import { MainField, NarrowingControls, WindowControls } from './controls/Controls';
import { type Drawer, DrawerButton, ExportDrawer } from './controls/Drawers';
import { exportOfEveryHit } from './export/export-table';
import { FullWindowButton, useFullWindow } from './FullWindow';
import { HitRow } from './HitRow';
import { useIsNarrow } from './hooks';
import type { Display } from './host';
import { Swatch, Value } from './rows/Value';
import { type EveryHitState, MOST_A_SIDE, MOST_HITS } from './state/every-hit-state';
import type { HitColumn } from './state/hit-summary';
import { isSettled } from './state/hit-summary';
import { NoticeContext } from './state/notice';
import { counted } from './text/format';
import { visibleLine } from './text/visible';

const VALUES_SHOWN = 6;

/** Pressing a count narrows the table to its value. */
function ValueCounts({ state }: { state: EveryHitState }): JSX.Element {
  const showsAll = useSignal(false);
  const { field } = state.choices.value;
  const [counts, lines, only] = [state.valueCounts.value, state.lines.value, state.onlyValue.value];
  const shown = showsAll.value ? counts : counts.slice(0, VALUES_SHOWN);
  const without = lines.filter(({ table, incomplete, values }) => table && !incomplete && values.length === 0).length;
  return (
    <ul class="counts" aria-label="Hits by value">
      {shown.map(({ value, hits, linked }, rank) => {
        const isOnly = only === value.valueId;
        const link = isOnly || rank === 0 ? followUrl(state.dataView, field, value) : undefined;
        const narrow = (): void => {
          state.onlyValue.value = isOnly ? undefined : value.valueId;
        };
        return (
          <li key={value.valueId}>
            <button
              type="button"
              class={isOnly ? 'chip on' : 'chip'}
              aria-pressed={isOnly}
              title={isOnly ? 'Show all hits' : 'Show only these hits'}
              onClick={narrow}
            >
              <strong>
                {hits} of {counted(lines.length, 'hit')}
              </strong>{' '}
              <Swatch rank={rank} />
              <Value value={value.value} /> {linked > 0 && <span class="linked">{linked} linked</span>}
            </button>
            {link && (
              <a href={link} target="_blank" rel="noreferrer">
                Follow
              </a>
            )}
          </li>
        );
      })}
      {counts.length > shown.length && (
        <li>
          <button
            type="button"
            class="link"
            onClick={() => {
              showsAll.value = true;
            }}
          >
            {counted(counts.length - shown.length, 'more value')}
          </button>
        </li>
      )}
      {without > 0 && <li class="quiet">{counted(without, 'hit')} with no value</li>}
    </ul>
  );
}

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
  const [lines, { field }, valueCounts] = [state.shownLines.value, state.choices.value, state.valueCounts.value];
  const ranks = useMemo(() => new Map(valueCounts.map(({ value }, rank) => [value.valueId, rank])), [valueCounts]);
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
      {field && <ValueCounts state={state} />}
      <div class="hits">
        <table aria-label="Hits" data-has-field={field ? '' : undefined}>
          <thead>
            <tr>
              <Heading state={state} column="time" name="Time" />
              <Heading state={state} column="message" name="Hit" />
              <Heading state={state} column="value" name={field ? visibleLine(field) : 'Line before'} />
              <Heading state={state} column="evidence" name={field ? 'Evidence' : 'Distance'} />
            </tr>
          </thead>
          <tbody>
            {lines.map((line) => (
              <HitRow
                key={`${line.hit.index} ${line.hit.id}`}
                state={state}
                line={line}
                rank={ranks.get(line.values[0]?.valueId ?? '')}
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
