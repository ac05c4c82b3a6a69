import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useContext, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { Alert } from './Alert';
import { NarrowingControls, WindowControls } from './controls/Controls';
import { type Drawer, DrawerButton, ExportDrawer } from './controls/Drawers';
import { exportOfEveryHit } from './export/export-table';
import { HitRow } from './HitRow';
import { useIsNarrow } from './hooks';
import { Swatch, Value } from './rows/Value';
import { type EveryHitState, isSettled, MOST_A_SIDE, MOST_HITS } from './state/every-hit-state';
import { NoticeContext } from './state/notice';
import { counted } from './text/format';
import { visibleLine } from './text/visible';
import { followLink } from './Values';

const VALUES_SHOWN = 5;

function ValueCounts({ state }: { state: EveryHitState }): JSX.Element {
  const { field } = state.choices.value;
  const valueCounts = state.valueCounts.value;
  const total = state.lines.value.length;
  const rest = valueCounts.slice(VALUES_SHOWN).reduce((sum, { hits }) => sum + hits, 0);
  const without = state.lines.value.filter(
    ({ table, incomplete, values }) => table && !incomplete && values.length === 0,
  ).length;
  return (
    <ul class="tallies" aria-label="Hits by value">
      {valueCounts.slice(0, VALUES_SHOWN).map(({ value, hits, linked }, rank) => {
        const link = followLink(state.dataView, field, value);
        return (
          <li key={value.key}>
            <strong>
              {hits} of {counted(total, 'hit')}
            </strong>{' '}
            <Swatch rank={rank} /> <Value value={value.value} />{' '}
            <span class={linked > 0 ? 'linked' : 'quiet'}>{linked > 0 ? `${linked} linked` : 'none linked'}</span>{' '}
            {link && (
              <a href={link} target="_blank" rel="noreferrer">
                Follow
              </a>
            )}
          </li>
        );
      })}
      {rest > 0 && (
        <li class="quiet">
          {counted(rest, 'hit')} with {counted(valueCounts.length - VALUES_SHOWN, 'other value')}
        </li>
      )}
      {without > 0 && <li class="quiet">{counted(without, 'hit')} with no value nearby</li>}
    </ul>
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
    <div class="bar quiet">
      {isBusy && <progress aria-label="Progress" max={lines.length} value={settled} />}
      <span role="status">{parts.filter(Boolean).join(' · ')}</span>
      {isBusy && (
        <button type="button" class="link" onClick={() => state.cancel()}>
          Cancel
        </button>
      )}
      {!isBusy && (unsound > 0 || settled < lines.length) && (
        <button type="button" class="link" onClick={() => state.readMissing()}>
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
export function EveryHit({ state }: { state: EveryHitState }): JSX.Element {
  const root = useRef<HTMLElement>(null);
  const isNarrow = useIsNarrow(root, 'page');
  const drawer = useSignal<Drawer>(undefined);
  const [lines, { field }, valueCounts] = [state.lines.value, state.choices.value, state.valueCounts.value];
  const ranks = useMemo(() => new Map(valueCounts.map(({ value }, rank) => [value.key, rank])), [valueCounts]);
  useLayoutEffect(() => {
    state.readMissing();
    return () => state.cancel();
  }, [state]);

  return (
    <section
      ref={root}
      class={isNarrow ? 'panel narrow' : 'panel'}
      aria-label="Every hit"
      aria-busy={state.isBusy.value}
    >
      <div class="toolbar">
        <WindowControls state={state} mostASide={MOST_A_SIDE} />
        <span class="tools">
          <DrawerButton open={drawer} name="export">
            Export
          </DrawerButton>
        </span>
        <div class="narrowing">
          <NarrowingControls state={state} />
        </div>
      </div>
      {drawer.value && (
        <ExportDrawer exportTable={() => exportOfEveryHit(lines, state.hits.length, field, state.dataView)} hasField />
      )}
      {state.problem.value && <Alert failure={{ message: state.problem.value }} />}
      <Progress state={state} />
      {field && <ValueCounts state={state} />}
      <div class="hits">
        <table aria-label="Hits">
          <thead>
            <tr>
              <th class="when">Time</th>
              <th>Hit</th>
              <th class={field && 'best'}>{field ? visibleLine(field) : 'Line before'}</th>
              <th>{field ? 'Evidence' : 'Distance'}</th>
            </tr>
          </thead>
          <tbody>
            {lines.map((line) => (
              <HitRow
                key={`${line.hit.index} ${line.hit.id}`}
                state={state}
                line={line}
                rank={ranks.get(line.values[0]?.key ?? '')}
                isNarrow={isNarrow}
              />
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}
