// biome-ignore-all lint/a11y/useSemanticElements: a virtualised grid cannot be a table element
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid holds the focus

import type { JSX } from 'preact';
import { useContext, useId, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { chosenValue } from '../../entries/chosen-field';
import { DIRECTIONS } from '../../entries/entry';
import { valueKey } from '../../lookup/values';
import type { DataViewClient } from '../host';
import { NoticeContext } from '../state/notice';
import type { PanelState } from '../state/panel-state';
import type { RowSelection } from '../state/selection';
import type { Row, Table } from '../state/table';
import { wallClock } from '../text/format';
import { shownText, visibleLine } from '../text/visible';
import { EntryRow, type RowStyle } from './EntryRow';
import { ROW_SHORTCUTS, toggleOpened } from './shortcuts';
import { useSlots } from './slots';
import { useVirtualList } from './virtual-list';

interface Props {
  state: PanelState;
  selection: RowSelection;
  table: Table;
  dataView: DataViewClient;
  isNarrow: boolean;
  height: number;
}

const ROW_HEIGHT = { wide: 26, narrow: 42 };
const HEADER_HEIGHT = { wide: 26, narrow: 0 };
const ALL_DRAWN = 60;
/** While a window is growing past that, only this many are promised. */
const ALWAYS_DRAWN = 25;
const ROWS_MEASURED = 30;

/** As wide as the values near the centre need, within reason. */
function columnWidth({ rows, centreAt }: Table, field: string): string {
  const near = rows.slice(Math.max(0, centreAt - ROWS_MEASURED), centreAt + ROWS_MEASURED);
  const lengths = near.map(({ entry }) => shownText((entry && chosenValue(entry, field)) ?? 0).length);
  return `minmax(80px, ${Math.min(40, Math.max(8, field.length * 0.8, ...lengths)) * 7.3 + 46}px)`;
}

export function Rows({ state, selection, table, dataView, isNarrow, height }: Props): JSX.Element {
  const id = useId();
  const notice = useContext(NoticeContext);
  const grid = useRef<HTMLDivElement>(null);
  const { rows, centreAt, question } = table;
  const size = isNarrow ? 'narrow' : 'wide';
  const rowHeight = ROW_HEIGHT[size];
  const headerHeight = HEADER_HEIGHT[size];
  const [values, needle, matches] = [state.values.value, selection.needle.value, selection.matches.value];

  const { timeZone, source } = dataView;
  const showsDate = new Set([rows[0], rows.at(-1)].map((row) => wallClock(row?.time.ms ?? 0, timeZone).date)).size > 1;
  const style = useMemo((): RowStyle => {
    const onClick = ({ key, entry }: Row): void => {
      if (getSelection()?.toString()) return;
      selection.activeKey.value = key;
      toggleOpened(selection, entry);
    };
    const fields = [...new Set([question.field, ...question.columns])].filter(Boolean);
    return { fields, mainField: question.field, timeField: source.timeField, timeZone, showsDate, needle, onClick };
  }, [selection, dataView, question.field, question.columns, showsDate, needle]);
  const ranks = useMemo(() => new Map(values.map(({ key }, rank) => [key, rank])), [values]);
  const rankOf = ({ entry }: Row): number | undefined => {
    const value = entry && question.field ? chosenValue(entry, question.field) : undefined;
    return value === undefined ? undefined : ranks.get(valueKey(value));
  };
  const widths = useMemo(() => style.fields.map((field) => columnWidth(table, field)).join(' '), [table]);
  const matched = useMemo(() => new Set(matches), [matches]);

  const isGrowingLong = DIRECTIONS.some((side) => table.endings[side] === 'open' && question.counts[side] > ALL_DRAWN);
  const drawsAll = rows.length <= (isGrowingLong ? ALWAYS_DRAWN : ALL_DRAWN);
  const list = useVirtualList(grid, { rows, rowHeight, headerHeight, viewHeight: height, drawsAll });
  const drawn = list.getVirtualItems();
  const slots = useSlots(drawn.map(({ key }) => String(key)));

  // The anchor is centred when it is new, and when the rows first outgrow the view.
  const overflows = list.getTotalSize() + headerHeight > height;
  const centreKey = `${rows[centreAt]?.key} ${rows[centreAt]?.time.ms} ${size}`;
  useLayoutEffect(() => {
    if (overflows) list.scrollToIndex(centreAt, { align: 'center' });
  }, [centreKey, overflows]);

  const reveal = selection.reveal.value;
  useLayoutEffect(() => {
    if (!reveal) return;
    const isDrawn = drawn.some(({ index }) => index === reveal.position);
    list.scrollToIndex(reveal.position, { align: isDrawn ? 'auto' : 'center' });
  }, [reveal]);

  const active = selection.position.value;

  const onKeyDown = (event: KeyboardEvent): void => {
    const { key, ctrlKey, metaKey, altKey } = event;
    const act = ctrlKey || metaKey || altKey ? undefined : ROW_SHORTCUTS.find(({ keys }) => keys.includes(key))?.act;
    if (!act) return;
    event.preventDefault();
    act({ state, selection, notice, entry: rows[active]?.entry, key });
  };

  return (
    <div
      ref={grid}
      role="grid"
      class="grid"
      aria-label="Entries"
      aria-rowcount={rows.length + 1}
      aria-activedescendant={drawn.some(({ index }) => index === active) ? `${id}-${active}` : undefined}
      tabIndex={0}
      style={{
        maxHeight: `${height}px`,
        '--row': `${rowHeight}px`,
        '--fields': widths || ' ',
        '--time': style.showsDate ? '170px' : '98px',
      }}
      onKeyDown={onKeyDown}
    >
      <div role="row" class="row head" aria-rowindex={1}>
        <div role="columnheader" class="distance">
          Distance
        </div>
        <div role="columnheader">Time</div>
        {style.fields.map((field) => (
          <div key={field} role="columnheader" class="clipped">
            {visibleLine(field)}
          </div>
        ))}
        <div role="columnheader">Level</div>
        <div role="columnheader">Source</div>
        <div role="columnheader">Message</div>
      </div>
      <div
        role="rowgroup"
        style={{
          height: `${list.getTotalSize()}px`,
          paddingTop: `${(drawn[0]?.start ?? headerHeight) - headerHeight}px`,
        }}
      >
        {drawn.map(({ index: position }) => {
          const row = rows[position];
          return (
            row && (
              <EntryRow
                key={slots.get(row.key)}
                id={`${id}-${position}`}
                row={row}
                position={position}
                style={style}
                measure={list.measureElement}
                rank={rankOf(row)}
                isCentre={position === centreAt}
                isActive={position === active}
                isMatch={matched.has(position)}
              />
            )
          );
        })}
      </div>
    </div>
  );
}
