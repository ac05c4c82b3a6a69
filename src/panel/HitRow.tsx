import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { isRounded } from '../entries/entry';
import { lineBefore } from './export/export-table';
import { Neighbours } from './Neighbours';
import { FIRST_HEIGHT } from './Panel';
import { messageOf } from './rows/EntryRow';
import { Swatch, Value } from './rows/Value';
import type { EveryHitState, HitSummary } from './state/every-hit-state';
import { PanelState } from './state/panel-state';
import { RowSelection } from './state/selection';
import { counted, duration, wallClock } from './text/format';
import { visibleLine } from './text/visible';
import { distanceText, evidenceText } from './text/wording';

interface Props {
  state: EveryHitState;
  line: HitSummary;
  /** The place of its best value among the tallies, for its colour. */
  rank?: number;
  isNarrow: boolean;
}

function OwnRows({ state: everyHit, line, isNarrow }: Props): JSX.Element {
  const state = useMemo(() => new PanelState(), [line]);
  const selection = useMemo(() => new RowSelection(state.table), [state]);
  useLayoutEffect(() => {
    state.start(
      { dataView: everyHit.dataView, centre: { entry: line.hit } },
      everyHit.choices.value,
      line.table?.answer,
    );
    return () => state.stop();
  }, [state]);
  return <Neighbours state={state} selection={selection} isNarrow={isNarrow} height={FIRST_HEIGHT.wide} />;
}

function About({ line, field }: { line: HitSummary; field: string }): JSX.Element {
  const { table, values, failure, incomplete } = line;
  const [best] = values;
  const before = table?.rows[table.centreAt + 1];
  const problem = failure ? `${failure.message} ${failure.reason ?? ''}` : incomplete && `Incomplete: ${incomplete}`;
  if (problem)
    return (
      <span class="problem" title={visibleLine(problem)}>
        {visibleLine(problem)}
      </span>
    );
  if (!field)
    return <span class="quiet">{before && `${duration(before.distance)} older${before.isTied ? ', tied' : ''}`}</span>;
  if (!best) return <span class="quiet">{table && 'no value nearby'}</span>;
  const text = `${distanceText(best)} · ${counted(values.length - 1, 'rival')} · ${evidenceText(best)}`;
  return (
    <span class={best.linked ? 'linked' : 'quiet'} title={text}>
      {best.linked && <strong>✓ Linked · </strong>}
      {text}
    </span>
  );
}

export function HitRow(props: Props): JSX.Element {
  const { state, line, rank } = props;
  const isOpen = useSignal(false);
  const { field } = state.choices.value;
  const { timeZone, source } = state.dataView;
  const [anchor, [best]] = [line.table?.answer.anchor, line.values];
  const ms = anchor?.ms ?? line.hit.ms;
  const time = ms === undefined ? undefined : wallClock(ms, timeZone);
  const message = anchor ? visibleLine(messageOf(anchor, source.timeField)) : '';
  return (
    <>
      <tr data-hit-id={line.hit.id}>
        <td>
          <button
            type="button"
            class="link time"
            aria-expanded={isOpen.value}
            onClick={() => {
              isOpen.value = !isOpen.value;
            }}
          >
            <span aria-hidden="true">{isOpen.value ? '▾' : '▸'}</span> {time ? `${time.date} ${time.clock}` : 'Open'}
          </button>
        </td>
        <td class="clipped" title={message}>
          {message}
        </td>
        <td class="clipped">
          <Swatch rank={rank} />
          {line.table && (
            <Value value={field ? best?.value : lineBefore(line)} isRounded={best && isRounded(best.entry, field)} />
          )}
        </td>
        <td class="clipped">
          <About line={line} field={field} />
        </td>
      </tr>
      {isOpen.value && (
        <tr>
          <td colSpan={4} class="own-rows">
            <OwnRows {...props} />
          </td>
        </tr>
      )}
    </>
  );
}
