import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { type Entry, isRounded } from '../entries/entry';
import { HEAD_LEVEL, readingOf } from '../entries/reading';
import { DAY } from '../entries/time';
import { VerdictText } from './answer/VerdictText';
import { Footer } from './Footer';
import type { Display } from './host';
import { Neighbours } from './Neighbours';
import { firstHeight } from './Panel';
import { rowText } from './rows/row-text';
import { Swatch, Value } from './rows/Value';
import type { EveryHitState } from './state/every-hit-state';
import type { HitSummary } from './state/hit-summary';
import { lineBeside, requestOfHit, rowBefore } from './state/hit-summary';
import { PanelState } from './state/panel-state';
import { RowSelection } from './state/selection';
import { duration, entries, wallClock } from './text/format';
import { joinsText, sizeText } from './text/request';
import { distanceText, evidenceText } from './text/verdicts';
import { visibleLine } from './text/visible';
import { reachText } from './text/wording';

interface Props {
  state: EveryHitState;
  line: HitSummary;
  /** The place of its best value among the counts, for its colour. */
  rank?: number;
  isNarrow: boolean;
  display: Display;
  varying: string[];
}

function OwnRows({ state: everyHit, line, isNarrow, display }: Props): JSX.Element {
  const state = useMemo(() => new PanelState(), [line]);
  const selection = useMemo(() => new RowSelection(state.table), [state]);
  useLayoutEffect(() => {
    state.display.value = display;
    state.start(
      { dataView: everyHit.dataView, centre: { entry: line.hit } },
      everyHit.choices.value,
      line.table?.answer,
    );
    return () => state.stop();
  }, [state]);
  return (
    <>
      <Neighbours state={state} selection={selection} isNarrow={isNarrow} height={firstHeight(isNarrow, 'page')} />
      <Footer state={state} />
    </>
  );
}

function About({ line, field }: { line: HitSummary; field: string }): JSX.Element {
  const { table, values, failure, incomplete } = line;
  const [best] = values;
  const before = rowBefore(line);
  const problem = failure ? `${failure.message} ${failure.reason ?? ''}` : incomplete && `Incomplete: ${incomplete}`;
  if (problem)
    return (
      <span class="problem" title={visibleLine(problem)}>
        {visibleLine(problem)}
      </span>
    );
  if (!field) {
    const request = requestOfHit(line);
    const apart = before && `line before, ${duration(before.distance)} older${before.isTied ? ', tied' : ''}`;
    const text = request.ends ? sizeText(request) : apart;
    return (
      <span class="quiet" title={request.ends && joinsText(request)}>
        {text}
      </span>
    );
  }
  const { reachMs = DAY, scanned } = table?.answer.evidence ?? {};
  if (!best)
    return (
      <span class="quiet">
        {table && (scanned ? `none in the nearest ${entries(scanned)}` : `none within ${reachText(reachMs)}`)}
      </span>
    );
  return (
    <span title={`${evidenceText(best)} · ${distanceText(best)}`}>
      <VerdictText value={best} />
      {best.verdict !== 'own' && <span class="quiet"> · {distanceText(best)}</span>}
    </span>
  );
}

function Hit(props: Props): JSX.Element {
  const { state, line, rank, varying, display } = props;
  const isOpen = useSignal(false);
  const { field } = state.choices.value;
  const { timeZone } = state.dataView;
  const [anchor, [best]] = [line.table?.answer.anchor, line.values];
  const ms = anchor?.ms ?? line.hit.ms;
  const time = ms === undefined ? undefined : wallClock(ms, timeZone);
  const textFor = (entry: Entry): string => rowText(entry, varying, display.showsStored).text;
  const message = anchor ? visibleLine(textFor(anchor)) : '';
  const { level, severity } = anchor ? readingOf(anchor) : {};
  const beside = lineBeside(line);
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
        <td
          class="clipped value"
          title={message}
          data-severity={severity}
          data-level={level?.field === HEAD_LEVEL ? visibleLine(level.name, 20) : undefined}
        >
          {message}
        </td>
        <td class="clipped">
          <Swatch rank={rank} />
          {line.table && (
            <Value
              value={field ? best?.value : beside && textFor(beside)}
              isRounded={best && isRounded(best.entry, field)}
            />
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

/** Each result that comes in changes one line, and the others are not drawn again. */
export function HitRow(props: Props): JSX.Element {
  const { state, line, rank, isNarrow, display, varying } = props;
  return useMemo(() => <Hit {...props} />, [state, line, rank, isNarrow, JSON.stringify([display, varying])]);
}
