import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { type Entry, isRounded } from '../entries/entry';
import { PREFIX_LEVEL, readingOf } from '../entries/reading';
import { VerdictText } from './answer/VerdictText';
import { Controls } from './controls/Controls';
import { Footer } from './Footer';
import type { PageServices } from './host';
import { Neighbours } from './Neighbours';
import { firstHeight } from './Panel';
import { rowText } from './rows/row-text';
import { Swatch, Value } from './rows/Value';
import { descriptionOf } from './state/description';
import type { EveryHitStore } from './state/every-hit-store';
import type { Grouping } from './state/hit-groups';
import type { HitSummary } from './state/hit-summary';
import { bestValue, hiddenCauseOfHit, lineBeside, requestOfHit, rowBefore } from './state/hit-summary';
import { PanelStore } from './state/panel-store';
import { duration, entries, wallClock } from './text/format';
import { visibleLine } from './text/visible';

interface Props {
  store: EveryHitStore;
  line: HitSummary;
  /** The place of its group among the counts, for its colour. */
  rank?: number;
  isNarrow: boolean;
  services: PageServices;
  asStored: boolean;
  varying: string[];
  hasRequests: boolean;
  grouping: Grouping;
}

function OwnRows({ store: everyHit, line: { hit }, isNarrow, services }: Props): JSX.Element {
  const choices = everyHit.choices.value;
  const store = useMemo(() => new PanelStore(services), [choices]);
  useLayoutEffect(() => {
    store.open({ dataView: everyHit.dataView, centre: { entry: hit }, hits: everyHit.hits }, choices);
    return () => store.close();
  }, [store]);
  return (
    <>
      <Neighbours store={store} isNarrow={isNarrow} height={firstHeight(isNarrow, 'page')} />
      <Controls store={store} />
      <Footer store={store} />
    </>
  );
}

function About({ line, field }: { line: HitSummary; field: string }): JSX.Element | null {
  const { table, failure, incomplete } = line;
  const [best, before] = [bestValue(line), rowBefore(line)];
  const problem = failure ? `${failure.message} ${failure.reason ?? ''}` : incomplete && `Incomplete: ${incomplete}`;
  if (problem)
    return (
      <span class="problem" title={visibleLine(problem)}>
        {visibleLine(problem)}
      </span>
    );
  const verdict = table && descriptionOf(table).verdict;
  if (best)
    return (
      <span title={verdict}>
        <VerdictText value={best} />
      </span>
    );
  const apart = before && `${duration(before.distance)} older${before.isTied ? ', tied' : ''}`;
  return <span class="quiet">{field ? verdict : apart}</span>;
}

function Hit(props: Props): JSX.Element {
  const { store, line, rank, varying, asStored, hasRequests, grouping } = props;
  const isOpen = useSignal(false);
  const { field } = store.choices.value;
  const { timeZone } = store.dataView;
  const [anchor, best] = [line.table?.result.anchor, bestValue(line)];
  const ms = anchor?.ms ?? line.hit.ms;
  const time = ms === undefined ? undefined : wallClock(ms, timeZone);
  const textFor = (entry: Entry): string => rowText(entry, varying, asStored).text;
  const message = anchor ? visibleLine(textFor(anchor)) : '';
  const { level, severity } = anchor ? readingOf(anchor) : {};
  const [beside, request] = [lineBeside(line, hasRequests), requestOfHit(line)];
  const cause = asStored ? undefined : hiddenCauseOfHit(line);
  const hasProblem = line.failure !== undefined || line.incomplete !== undefined;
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
          data-level={level?.field === PREFIX_LEVEL ? visibleLine(level.name, 20) : undefined}
        >
          {grouping === 'cause' && <Swatch rank={rank} />}
          {cause && <span class="cause">{visibleLine(cause)} </span>}
          <span class={cause && 'quiet'}>{message}</span>
        </td>
        <td class="clipped">
          {grouping === (field ? 'value' : 'opening') && <Swatch rank={rank} />}
          {line.table && !field && !beside && !hasProblem && hasRequests && <span class="quiet">No known request</span>}
          {line.table && (field || beside) && (
            <Value
              value={field ? best?.value : beside && textFor(beside)}
              isRounded={best && isRounded(best.entry, field)}
            />
          )}
        </td>
        {(field || !hasRequests) && (
          <td class="clipped">
            <About line={line} field={field} />
          </td>
        )}
        {hasRequests && (
          <td class="clipped quiet" title={request && `${request.size} · ${request.joins}`}>
            {!field && hasProblem ? (
              <About line={line} field={field} />
            ) : (
              request && `${request.isPartial ? 'over ' : ''}${duration(request.nanos)} · ${entries(request.count)}`
            )}
          </td>
        )}
      </tr>
      {isOpen.value && (
        <tr>
          <td colSpan={field && hasRequests ? 5 : 4} class="own-rows">
            <OwnRows {...props} />
          </td>
        </tr>
      )}
    </>
  );
}

/** Each result that comes in changes one line, and the others are not drawn again. */
export function HitRow(props: Props): JSX.Element {
  const { store, line, rank, isNarrow, asStored, varying, hasRequests, grouping } = props;
  return useMemo(
    () => <Hit {...props} />,
    [store, line, rank, isNarrow, asStored, hasRequests, grouping, varying.join()],
  );
}
