// biome-ignore-all lint/a11y/useSemanticElements: a virtualised grid cannot be a table element
// biome-ignore-all lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: the grid holds the focus and the keys

import type { JSX } from 'preact';
import { useContext, useMemo } from 'preact/hooks';
import { chosenValue } from '../../entries/chosen-field';
import type { Entry } from '../../entries/entry';
import { isRounded } from '../../entries/entry';
import { leavesOf, textOf } from '../../entries/fields';
import { SOURCE_ROLES, textInRole } from '../../entries/roles';
import { NoticeContext } from '../state/notice';
import { MARKER_KEY, type Row } from '../state/table';
import { fullTime, signedDuration, wallClock } from '../text/format';
import { visibleLine } from '../text/visible';
import { copyValue } from './copy-value';
import { Marked, Swatch, Value } from './Value';

/** What is the same for every row. */
export interface RowStyle {
  /** The chosen field, if any, then the further columns. */
  fields: string[];
  mainField: string;
  timeField: string;
  timeZone?: string;
  showsDate: boolean;
  needle: string;
  onClick: (row: Row) => void;
}

interface Props {
  id: string;
  row: Row;
  position: number;
  style: RowStyle;
  measure: (element: HTMLElement | null) => void;
  /** The place of its value among the values, for its colour. */
  rank?: number;
  isCentre: boolean;
  isActive: boolean;
  isMatch: boolean;
}

const FIELDS_SUMMARISED = 8;

/** An entry with no known message field is shown by its first fields. */
export function messageOf(entry: Entry, timeField: string): string {
  const summary = (): string => {
    const fields = [...leavesOf(entry)].filter(([name]) => name !== timeField).slice(0, FIELDS_SUMMARISED);
    return fields.map(([name, value]) => `${name}=${textOf(value).slice(0, 100)}`).join(' ');
  };
  return textInRole(entry, 'message') ?? summary();
}

function FieldCell({
  entry,
  field,
  style,
  rank,
}: Pick<Props, 'style' | 'rank'> & { entry?: Entry; field: string }): JSX.Element {
  const notice = useContext(NoticeContext);
  const value = entry && chosenValue(entry, field);
  const copy = (event: MouseEvent): void => {
    event.stopPropagation();
    if (entry) copyValue(notice, entry, field);
  };
  return (
    <div role="gridcell" class="field">
      {field === style.mainField && value !== undefined && <Swatch rank={rank} />}
      {entry && <Value value={value} isRounded={isRounded(entry, field)} needle={style.needle} />}
      {value !== undefined && (
        <button type="button" class="copy" tabIndex={-1} aria-label="Copy value" title="Copy value" onClick={copy} />
      )}
    </div>
  );
}

function drawRow({ id, row, position, style, measure, rank, isCentre, isActive, isMatch }: Props): JSX.Element {
  const { entry, time, distance, isTied } = row;
  const { timeZone, needle } = style;
  const isMarker = row.key === MARKER_KEY;
  const { date, clock } = wallClock(time.ms, timeZone);
  const level = (entry && textInRole(entry, 'level')) ?? '';
  const message = entry ? messageOf(entry, style.timeField) : '';
  const source = (entry && textInRole(entry, ...SOURCE_ROLES)) ?? '';
  return (
    <div
      // A new function each time, since a reused element now stands for another row.
      ref={(element) => measure(element)}
      id={id}
      data-index={position}
      role="row"
      class={`row${isActive ? ' active' : ''}${isMatch ? ' match' : ''}`}
      aria-rowindex={position + 2}
      aria-current={isCentre ? (isMarker ? 'time' : 'true') : undefined}
      data-doc-id={isMarker ? undefined : entry?.id}
      data-doc-index={isMarker ? undefined : entry?.index}
      data-tied={isTied ? '' : undefined}
      onClick={() => style.onClick(row)}
    >
      <div role="gridcell" class="distance">
        {isTied && (
          <span class="tag" title="Logged at the same time as a neighbour; their order is unknown">
            tied
          </span>
        )}
        {isCentre ? `▶ this ${entry ? 'entry' : 'time'}` : signedDuration(distance)}
      </div>
      <div role="gridcell" class="time" title={fullTime(time, timeZone)}>
        {style.showsDate ? `${date} ${clock}` : clock}
      </div>
      {style.fields.map((field) => (
        <FieldCell key={field} entry={entry} field={field} style={style} rank={rank} />
      ))}
      <div role="gridcell" class="level clipped" data-level={level.slice(0, 3).toLowerCase()}>
        {visibleLine(level, 20)}
      </div>
      <div role="gridcell" class="source clipped" title={visibleLine(source)}>
        <Marked text={source} needle={needle} />
      </div>
      <div role="gridcell" class="message clipped" title={visibleLine(message)}>
        <Marked text={message} needle={needle} />
      </div>
    </div>
  );
}

/** Scrolling and growing leave most rows as they were, and those are not drawn again. */
export function EntryRow(props: Props): JSX.Element {
  const { row, ...others } = props;
  return useMemo(() => drawRow(props), [...Object.values(others), ...Object.values(row)]);
}
