// A request on its own time axis, with one lane for each service, as a trace's waterfall has one for each span.
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { readingOf } from '../entries/reading';
import { serviceOf } from '../entries/service';
import { type Instant, nanosBetween } from '../entries/time';
import { columnsOf, shortSourcesIn } from './rows/columns';
import { serviceColour } from './rows/Value';
import { descriptionOf, entriesIn } from './state/description';
import type { PanelStore } from './state/panel-store';
import type { Table } from './state/table';
import { duration, entries as entriesText } from './text/format';
import { visibleLine } from './text/visible';

interface Props {
  store: PanelStore;
  table: Table;
}

interface Lane {
  service: string;
  /** Each entry's nanoseconds from the request's start. */
  times: number[];
  errors: number[];
}

function lanesOf(table: Table, services: string[], start: Instant): Lane[] {
  const lanes = new Map(services.map((service): [string, Lane] => [service, { service, times: [], errors: [] }]));
  for (const entry of entriesIn(table)) {
    const service = serviceOf(entry) ?? '';
    const lane = lanes.get(service) ?? { service, times: [], errors: [] };
    lanes.set(service, lane);
    lane.times.push(nanosBetween(start, entry));
    if (readingOf(entry).severity === 'error') lane.errors.push(nanosBetween(start, entry));
  }
  return [...lanes.values()];
}

/** The rows give the same by keyboard, so a click here is only a short cut to one. */
export function Lanes({ store: { selection }, table }: Props): JSX.Element | null {
  const { request } = descriptionOf(table);
  const lanes = useMemo(() => request && lanesOf(table, request.services, request.first), [table]);
  if (!request || !lanes || request.nanos === 0) return null;
  const { rows, centreAt } = table;
  const { names } = shortSourcesIn(columnsOf(table));
  const percent = (nanos: number): number => Math.min(100, (100 * nanos) / request.nanos);
  const timeOf = (position: number): number => nanosBetween(request.first, rows[position]?.time ?? request.first);
  const span = (from: number, to: number): { left: string; width: string } => ({
    left: `${percent(from)}%`,
    width: `${percent(to) - percent(from)}%`,
  });
  const ticks = (times: number[]): string => times.map((nanos) => `M${percent(nanos)} 0v1`).join('');
  const moveTo = (service: string, { clientX, currentTarget }: MouseEvent & { currentTarget: Element }): void => {
    const { left, width } = currentTarget.getBoundingClientRect();
    const away = (position: number): number => Math.abs(timeOf(position) - (request.nanos * (clientX - left)) / width);
    const own = rows.flatMap(({ entry }, position) => (entry && (serviceOf(entry) ?? '') === service ? position : []));
    selection.moveTo(own.sort((a, b) => away(a) - away(b))[0] ?? centreAt);
  };
  return (
    <figure class="lanes" aria-label="Where the time went">
      <div class="lane-axis" aria-hidden="true">
        <span>0</span>
        <span>{duration(request.nanos)}</span>
        {rows.map(
          ({ key, gap }, position) =>
            gap && (
              <span key={key} class="lane-gap" style={span(timeOf(position) - gap, timeOf(position))}>
                {duration(gap)}
              </span>
            ),
        )}
        <span class="lane-mark" style={{ left: `${percent(timeOf(selection.position.value))}%` }} />
      </div>
      <ul>
        {lanes.map(({ service, times, errors }, position) => {
          const [from, to] = [Math.min(...times), Math.max(...times)];
          const about =
            times.length > 0 && `${entriesText(times.length)}${to > from ? ` in ${duration(to - from)}` : ''}`;
          return (
            about && (
              <li key={service} style={serviceColour(position)}>
                <span class="clipped" title={visibleLine(service)}>
                  {visibleLine(names.get(service) ?? service) || 'all entries'}
                </span>
                <span class="lane" aria-hidden="true" onClick={(event) => moveTo(service, event)}>
                  <span style={span(from, to)} />
                  <svg viewBox="0 0 100 1" preserveAspectRatio="none" aria-hidden="true">
                    <path d={ticks(times)} />
                    <path class="errors" d={ticks(errors)} />
                  </svg>
                </span>
                <span class="quiet clipped">{about}</span>
              </li>
            )
          );
        })}
      </ul>
    </figure>
  );
}
