import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { type Entry, isRounded } from '../entries/entry';
import { PREFIX_LEVEL, readingOf } from '../entries/reading';
import { DAY } from '../entries/time';
import { VerdictText } from './answer/VerdictText';
import { Footer } from './Footer';
import type { PageServices } from './host';
import { Neighbours } from './Neighbours';
import { firstHeight } from './Panel';
import { rowText } from './rows/row-text';
import { Swatch, Value } from './rows/Value';
import type { EveryHitStore } from './state/every-hit-store';
import type { HitSummary } from './state/hit-summary';
import { bestValue, lineBeside, requestOfHit, rowBefore } from './state/hit-summary';
import { PanelStore } from './state/panel-store';
import { duration, entries, wallClock } from './text/format';
import { joinsText, sizeText } from './text/request';
import { distanceText, evidenceText } from './text/verdicts';
import { visibleLine } from './text/visible';
import { reachText } from './text/wording';

interface Props {
  store: EveryHitStore;
  line: HitSummary;
  /** The place of its best value among the counts, for its colour. */
  rank?: number;
  isNarrow: boolean;
  services: PageServices;
  asStored: boolean;
  varying: string[];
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
      <Footer store={store} />
    </>
  );
}

function About({ line, field }: { line: HitSummary; field: string }): JSX.Element {
  const { table, failure, incomplete } = line;
  const best = bestValue(line);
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
  const { reachMs = DAY, scanned } = table?.result.evidence ?? {};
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
  const { store, line, rank, varying, asStored } = props;
  const isOpen = useSignal(false);
  const { field } = store.choices.value;
  const { timeZone } = store.dataView;
  const [anchor, best] = [line.table?.result.anchor, bestValue(line)];
  const ms = anchor?.ms ?? line.hit.ms;
  const time = ms === undefined ? undefined : wallClock(ms, timeZone);
  const textFor = (entry: Entry): string => rowText(entry, varying, asStored).text;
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
          data-level={level?.field === PREFIX_LEVEL ? visibleLine(level.name, 20) : undefined}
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
  const { store, line, rank, isNarrow, asStored, varying } = props;
  return useMemo(() => <Hit {...props} />, [store, line, rank, isNarrow, asStored, varying.join()]);
}
