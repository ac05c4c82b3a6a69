// biome-ignore-all lint/a11y/useSemanticElements: a virtualised grid cannot be a table element
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid holds the focus
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useContext, useId, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { chosenValue } from '../../entries/chosen-field';
import { DIRECTIONS } from '../../entries/entry';
import { valueKey } from '../../lookup/values';
import type { Dataset } from '../host';
import { NoticeContext } from '../state/notice';
import type { Look } from '../state/panel-state';
import type { Cursor } from '../state/selection';
import type { Row, Table } from '../state/table';
import { wallClock } from '../text/format';
import { shownText, visibleLine } from '../text/visible';
import { EntryRow, type RowStyle } from './EntryRow';
import { ROW_KEYS, toggleOpened } from './shortcuts';
import { useSlots } from './slots';

interface Props {
  look: Look;
  cursor: Cursor;
  table: Table;
  dataset: Dataset;
  isNarrow: boolean;
  height: number;
}

/** Every row has one height, so which rows are in view is plain arithmetic. */
const ROW_HEIGHT = { wide: 26, narrow: 42 };
const HEADER_HEIGHT = { wide: 26, narrow: 0 };
const ALL_DRAWN = 60;
/** While a window is growing past that, only this many are promised. */
const ALWAYS_DRAWN = 25;
const SPARE_ROWS = 8;
const ROWS_MEASURED = 30;

/** As wide as the values near the centre need, within reason. */
function columnWidth({ rows, centreAt }: Table, field: string): string {
  const near = rows.slice(Math.max(0, centreAt - ROWS_MEASURED), centreAt + ROWS_MEASURED);
  const lengths = near.map(({ entry }) => shownText((entry && chosenValue(entry, field)) ?? 0).length);
  return `minmax(80px, ${Math.min(40, Math.max(8, field.length * 0.8, ...lengths)) * 7.3 + 46}px)`;
}

export function Rows({ look, cursor, table, dataset, isNarrow, height }: Props): JSX.Element {
  const id = useId();
  const notice = useContext(NoticeContext);
  const grid = useRef<HTMLDivElement>(null);
  const scrolled = useSignal(0);
  const { rows, centreAt, question } = table;
  const size = isNarrow ? 'narrow' : 'wide';
  const rowHeight = ROW_HEIGHT[size];
  const viewHeight = height - HEADER_HEIGHT[size];
  const [values, needle, matches] = [look.values.value, cursor.needle.value, cursor.matches.value];

  const { timeZone, source } = dataset;
  const showsDate = new Set([rows[0], rows.at(-1)].map((row) => wallClock(row?.time.ms ?? 0, timeZone).date)).size > 1;
  const style = useMemo((): RowStyle => {
    const onClick = ({ key, entry }: Row): void => {
      if (getSelection()?.toString()) return;
      cursor.activeKey.value = key;
      toggleOpened(cursor, entry);
    };
    const fields = [...new Set([question.field, ...question.columns])].filter(Boolean);
    return { fields, mainField: question.field, timeField: source.timeField, timeZone, showsDate, needle, onClick };
  }, [cursor, dataset, question.field, question.columns, showsDate, needle]);
  const ranks = useMemo(() => new Map(values.map(({ key }, rank) => [key, rank])), [values]);
  const rankOf = ({ entry }: Row): number | undefined => {
    const value = entry && question.field ? chosenValue(entry, question.field) : undefined;
    return value === undefined ? undefined : ranks.get(valueKey(value));
  };
  const widths = useMemo(() => style.fields.map((field) => columnWidth(table, field)).join(' '), [table]);
  const matched = useMemo(() => new Set(matches), [matches]);

  const scrollTo = (top: number): void => {
    const wantedTop = Math.max(0, Math.min(top, rows.length * rowHeight - viewHeight));
    scrolled.value = wantedTop;
    // Setting it makes the browser lay out the page, so that waits for the frame, which must do so anyway.
    requestAnimationFrame(() => grid.current?.scrollTo(grid.current.scrollLeft, wantedTop));
  };
  const centredOn = (position: number): number => (position + 0.5) * rowHeight - viewHeight / 2;

  // A new anchor is centred. Rows added above it leave the view where it was.
  const before = useRef({ key: '', centreAt, length: 0 });
  const centreKey = `${rows[centreAt]?.key} ${rows[centreAt]?.time.ms} ${size}`;
  useLayoutEffect(() => {
    const was = before.current;
    const isNew = was.key !== centreKey || was.length * rowHeight <= viewHeight;
    if (rows.length * rowHeight > viewHeight)
      scrollTo(isNew ? centredOn(centreAt) : scrolled.peek() + (centreAt - was.centreAt) * rowHeight);
    else scrolled.value = 0;
    before.current = { key: centreKey, centreAt, length: rows.length };
  }, [centreKey, centreAt, rows.length]);

  const reveal = cursor.reveal.value;
  useLayoutEffect(() => {
    if (!reveal) return;
    const [top, now] = [reveal.position * rowHeight, scrolled.peek()];
    const isFar = top < now - viewHeight || top > now + 2 * viewHeight;
    scrollTo(isFar ? centredOn(reveal.position) : Math.min(top, Math.max(now, top + rowHeight - viewHeight)));
  }, [reveal]);

  const isGrowingLong = DIRECTIONS.some((side) => table.endings[side] === 'open' && question.counts[side] > ALL_DRAWN);
  const isVirtual = rows.length > (isGrowingLong ? ALWAYS_DRAWN : ALL_DRAWN);
  const first = isVirtual
    ? Math.max(0, Math.min(rows.length - 1, Math.floor(scrolled.value / rowHeight)) - SPARE_ROWS)
    : 0;
  const end = Math.max(first + 1, Math.ceil((scrolled.value + viewHeight) / rowHeight)) + SPARE_ROWS;
  const drawn = rows.slice(first, isVirtual ? end : undefined);
  const slots = useSlots(drawn.map(({ key }) => key));
  const active = cursor.position.value;

  const onKeyDown = (event: KeyboardEvent): void => {
    const { key, ctrlKey, metaKey, altKey } = event;
    const act = ctrlKey || metaKey || altKey ? undefined : ROW_KEYS.find(({ keys }) => keys.includes(key))?.act;
    if (!act) return;
    event.preventDefault();
    act({ look, cursor, notice, entry: rows[active]?.entry, key });
  };

  return (
    <div
      ref={grid}
      role="grid"
      class="grid"
      aria-label="Entries"
      aria-rowcount={rows.length + 1}
      aria-activedescendant={active >= first && active < first + drawn.length ? `${id}-${active}` : undefined}
      tabIndex={0}
      style={{
        maxHeight: `${height}px`,
        '--row': `${rowHeight}px`,
        '--fields': widths || ' ',
        '--time': style.showsDate ? '170px' : '98px',
      }}
      onScroll={(event) => {
        scrolled.value = event.currentTarget.scrollTop;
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
      <div role="rowgroup" style={{ height: `${rows.length * rowHeight}px`, paddingTop: `${first * rowHeight}px` }}>
        {drawn.map((row, offset) => {
          const position = first + offset;
          return (
            <EntryRow
              key={slots.get(row.key)}
              id={`${id}-${position}`}
              row={row}
              position={position}
              style={style}
              rank={rankOf(row)}
              isCentre={position === centreAt}
              isActive={position === active}
              isMatch={matched.has(position)}
            />
          );
        })}
      </div>
    </div>
  );
}
