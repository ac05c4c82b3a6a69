// Entries over time around the anchor. A click, or the arrow keys and Enter, go to a time.

import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { NANOS_PER_MS } from '../entries/time';
import type { Timeline, TimelineRequest } from '../search/timeline';
import { BAR_HEIGHT, barsOf } from './bars';
import type { PanelStore } from './state/panel-store';
import type { Table } from './state/table';
import { counted, duration, entries, wallClock } from './text/format';
import { visibleLine } from './text/visible';

interface Props {
  store: PanelStore;
  table: Table;
}

const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowRight: 1,
  ArrowDown: -1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
  Home: -Infinity,
  End: Infinity,
};

function countText({ entries: all, errors }: Timeline['counts'][number]): string {
  return errors > 0 ? `${entries(all)}, ${counted(errors, 'error')}` : entries(all);
}

function Chart({ store, table, timeline }: Props & { timeline: TimelineRequest & Timeline }): JSX.Element {
  const { fromMs, stepMs, steps, counts, gaps } = timeline;
  const { rows, centreAt } = table;
  const centreMs = rows[centreAt]?.time.ms ?? 0;
  const pointed = useSignal<number | undefined>(undefined);
  const clamp = (step: number): number => Math.max(0, Math.min(steps - 1, Math.floor(step)));
  const step = pointed.value ?? clamp((centreMs - fromMs) / stepMs);
  const percentAt = (ms: number): number => Math.max(0, Math.min(100, (100 * (ms - fromMs)) / (steps * stepMs)));
  const most = Math.max(1, ...counts.map((count) => count.entries));
  const total = counts.reduce((sum, count) => ({
    entries: sum.entries + count.entries,
    errors: sum.errors + count.errors,
  }));
  const reach = duration(Math.floor(steps / 2) * stepMs * NANOS_PER_MS);
  const summary = `${countText(total)} within ${reach}${gaps.length > 0 ? ', incomplete' : ''}`;
  const stepText = `${wallClock(fromMs + step * stepMs, table.timeZone).clock}: ${countText(counts[step] ?? total)}`;

  const stepUnder = ({ clientX, currentTarget }: MouseEvent & { currentTarget: Element }): number => {
    const { left, width } = currentTarget.getBoundingClientRect();
    return clamp((steps * (clientX - left)) / width);
  };
  const point = (at: number | undefined): void => {
    pointed.value = at;
  };
  const goTo = (at: number): void => store.goTo(fromMs + at * stepMs);
  const onKeyDown = (event: KeyboardEvent): void => {
    const move = KEY_STEPS[event.key];
    if (move) point(clamp(step + move));
    else if (event.key === 'Enter' || event.key === ' ') goTo(step);
    else return;
    event.preventDefault();
  };

  return (
    <>
      <div
        class="chart"
        role="slider"
        tabIndex={0}
        aria-label={`Timeline: ${summary}. Enter goes to the chosen time`}
        aria-valuemin={0}
        aria-valuemax={steps - 1}
        aria-valuenow={step}
        aria-valuetext={stepText}
        onPointerMove={(event) => point(stepUnder(event))}
        onPointerLeave={() => point(undefined)}
        onBlur={() => point(undefined)}
        onClick={(event) => goTo(stepUnder(event))}
        onKeyDown={onKeyDown}
      >
        <svg viewBox={`0 0 ${steps} ${BAR_HEIGHT}`} preserveAspectRatio="none" aria-hidden="true">
          <path
            class="all"
            d={barsOf(
              counts.map((count) => count.entries),
              most,
            )}
          />
          <path
            class="errors"
            d={barsOf(
              counts.map((count) => count.errors),
              most,
            )}
          />
          {pointed.value !== undefined && <rect class="pointed" x={step} width={1} height={BAR_HEIGHT} />}
        </svg>
        <span class="centre" style={{ left: `${percentAt(centreMs)}%` }} />
      </div>
      <div class="axis" aria-hidden="true">
        <span>{reach} before</span>
        <span>{pointed.value === undefined ? `${summary}. Errors are red. Click to go to a time` : stepText}</span>
        <span>{reach} after</span>
      </div>
    </>
  );
}

export function TimelineStrip({ store, table }: Props): JSX.Element {
  const { timeline: latest } = table.result;
  // After the frame is drawn, so that the timeline delays nothing.
  useEffect(() => store.loadTimeline(), [store.shown.value]);
  // The last chart stays until the next is in, so that it keeps the focus.
  const last = useRef(latest);
  last.current = latest ?? last.current;
  const timeline = last.current;
  return (
    <div class={latest && !table.oldSince ? 'timeline' : 'timeline stale'}>
      {timeline && 'counts' in timeline && <Chart store={store} table={table} timeline={timeline} />}
      {timeline && 'failure' in timeline && (
        <p class="quiet clipped">The timeline could not be loaded. {visibleLine(timeline.failure.message)}</p>
      )}
    </div>
  );
}
