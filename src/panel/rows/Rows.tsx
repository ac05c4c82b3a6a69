// biome-ignore-all lint/a11y/useSemanticElements: a virtualised grid cannot be a table element
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid holds the focus

import type { JSX } from 'preact';
import { useContext, useEffect, useId, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { chosenValue } from '../../entries/chosen-field';
import { DIRECTIONS } from '../../entries/entry';
import { valueIdOf } from '../../evidence/with-field';
import { descriptionOf } from '../state/description';
import { NoticeContext } from '../state/notice';
import type { PanelStore } from '../state/panel-store';
import type { Row, Table } from '../state/table';
import { wallClock } from '../text/format';
import { visibleLine } from '../text/visible';
import { columnsOf, shortSourcesIn } from './columns';
import { EntryRow, type RowStyle } from './EntryRow';
import { useEndlessScroll } from './endless';
import { pointedBy } from './pointer';
import { useReusedKeys } from './reused-keys';
import { ROW_SHORTCUTS, toggleOpened } from './shortcuts';
import { takePointed } from './take-pointed';
import { useKeptPlace, useVirtualList } from './virtual-list';
import { WindowEnd } from './WindowEnd';

interface Props {
  store: PanelStore;
  table: Table;
  /** Unset where the rows take all the room there is. */
  height?: number;
}

/** Of a row with one line. The styles take it from here. */
export const ROW_HEIGHT = 22;
const GAP_HEIGHT = 18;
const heightOf = (row?: Row): number => ROW_HEIGHT + (row?.gap ? GAP_HEIGHT : 0) + (row?.missing ? ROW_HEIGHT : 0);
const ALL_DRAWN = 60;
/** While a window is growing past that, only this many are promised. */
const ALWAYS_DRAWN = 25;

function gridTemplate({ columns, showsDate, showsDeltas }: RowStyle, sourceWidth: number, hasTags: boolean): string {
  const widths = [
    hasTags ? 19 : 13,
    showsDate ? 23 : 12,
    showsDeltas && 10,
    ...columns.fields.map(([, width]) => width + 5),
    columns.levelWidth,
    columns.sourceRole && sourceWidth,
    columns.threadWidth,
  ];
  return [...widths.filter(Boolean).map((width) => `${width}ch`), 'minmax(20ch, 1fr)'].join(' ');
}

/** The names are shown only where the user has added columns. The others explain themselves. */
function Headings({ style: { columns, showsDeltas }, isShown }: { style: RowStyle; isShown: boolean }): JSX.Element {
  const names = [
    'Distance',
    'Time',
    showsDeltas && 'Since previous',
    ...columns.fields.map(([field]) => visibleLine(field)),
    columns.levelWidth > 0 && 'Level',
    columns.sourceRole && 'Source',
    columns.threadWidth > 0 && 'Thread',
    'Message',
  ];
  return (
    <div role="row" class={isShown ? 'row head' : 'row head unseen'} aria-rowindex={1}>
      {names.filter(Boolean).map((name, column) => (
        <div key={column} role="columnheader" class={column === 0 ? 'distance' : 'clipped'}>
          {name}
        </div>
      ))}
    </div>
  );
}

export function Rows({ store, table, height, isNarrow }: Props & { isNarrow: boolean }): JSX.Element {
  const id = useId();
  const notice = useContext(NoticeContext);
  const grid = useRef<HTMLDivElement>(null);
  const { selection } = store;
  const { rows, centreAt, question, result, values, timeZone, request: related } = table;
  const [words, matches] = [selection.words.value, selection.matches.value];
  const { wrapsLines: wraps, showsStored: asStored, showsDeltas } = store.layout.value;
  const pointed = selection.pointed.value?.field === undefined ? selection.pointed.value : undefined;

  const showsDate = new Set([rows[0], rows.at(-1)].map((row) => wallClock(row?.time.ms ?? 0, timeZone).date)).size > 1;
  const columns = columnsOf(table);
  const services = columns.sourceRole === 'serviceName' ? descriptionOf(table).request?.services : undefined;
  const style = useMemo((): RowStyle => {
    const onClick = ({ key, entry }: Row, event: MouseEvent): void => {
      selection.point(entry, pointedBy(event));
      if (getSelection()?.toString()) return;
      selection.activeKey.value = key;
      toggleOpened(selection, entry);
    };
    return {
      columns,
      mainField: question.field,
      timeZone,
      showsDate,
      wraps,
      asStored,
      showsDeltas,
      shortSources: shortSourcesIn(columns, isNarrow).names,
      services,
      words,
      related,
      onClick,
      onTake: () => {
        grid.current?.focus({ preventScroll: true });
        takePointed(store);
      },
      onFold: (key) => selection.toggleFolded(key),
    };
  }, [
    selection,
    timeZone,
    question.field,
    JSON.stringify(columns),
    showsDate,
    wraps,
    asStored,
    showsDeltas,
    services?.join(),
    isNarrow,
    words,
    related,
  ]);
  const ranks = useMemo(() => new Map(values.map(({ valueId }, rank) => [valueId, rank])), [values]);
  const rankOf = ({ entry }: Row): number | undefined => {
    const value = entry && question.field ? chosenValue(entry, question.field) : undefined;
    return value === undefined ? undefined : ranks.get(valueIdOf(value));
  };
  const matched = useMemo(() => new Set(matches), [matches]);
  const sourceWidth =
    Math.max(0, ...[...style.shortSources.values()].map(({ length }) => length)) + (services ? 3 : 0.5);
  const rowsHeight = useMemo(() => rows.reduce((sum, row) => sum + heightOf(row), 0), [rows]);
  const hasTags = useMemo(() => rows.some(({ isTied, isExtra }) => isTied || isExtra), [rows]);

  const showsHeadings = question.columns.length > 0 && !isNarrow;
  const headerHeight = showsHeadings ? ROW_HEIGHT : 0;
  const isGrowingLong = DIRECTIONS.some((side) => table.endings[side] === 'open' && question[side] > ALL_DRAWN);
  const drawsAll = rows.length <= (isGrowingLong ? ALWAYS_DRAWN : ALL_DRAWN);
  const viewHeight = height ?? innerHeight;
  // A comparison stands above the rows, and may take some of their room.
  const overflows = rowsHeight + headerHeight > viewHeight || wraps || height === undefined || !!table.comparing;
  const { list, canScroll } = useVirtualList(grid, {
    rows,
    heightOf,
    headerHeight,
    viewHeight,
    drawsAll,
    isMeasured: overflows || isNarrow || selection.unfolded.value.size > 0,
  });
  const drawn = list.getVirtualItems();
  const reused = useReusedKeys(drawn.map(({ key }) => String(key)));

  // The anchor is centred when it is new, when the rows first outgrow the view, when a request is all in, and when they
  // are laid out anew. During a comparison the active row is, since that is where a difference stands.
  const layout = JSON.stringify([
    rows[centreAt]?.key,
    rows[centreAt]?.time.ms,
    isNarrow,
    wraps,
    table.isOldestFirst,
    height === undefined,
    { ...result.narrowing, hidden: undefined },
    rows.length > 1,
    question.onlyRelated && isGrowingLong,
  ]);
  useLayoutEffect(() => {
    if (overflows && canScroll)
      list.scrollToIndex(table.comparing ? selection.position.peek() : centreAt, { align: 'center' });
  }, [layout, overflows, canScroll]);

  // Moving to or from the full window can reset the scroll position, with no event to tell the list.
  useEffect(() => {
    if (canScroll) grid.current?.dispatchEvent(new Event('scroll'));
  }, [height === undefined]);

  useKeptPlace(list, rows, JSON.stringify([question.hidden, question.foldsRepeats]));

  const reveal = selection.reveal.value;
  useLayoutEffect(() => {
    if (!reveal || !canScroll) return;
    const isDrawn = drawn.some(({ index }) => index === reveal.position);
    list.scrollToIndex(reveal.position, { align: reveal.align ?? (isDrawn ? 'auto' : 'center') });
  }, [reveal, canScroll]);

  const endless = useEndlessScroll(store, table);
  const active = selection.position.value;
  const onKeyDown = (event: KeyboardEvent): void => {
    const { key, ctrlKey, metaKey, altKey } = event;
    const isOnButton = event.target instanceof Element && event.target.matches('.find-value button');
    const act =
      ctrlKey || metaKey || altKey || isOnButton
        ? undefined
        : ROW_SHORTCUTS.find(({ keys }) => keys.includes(key))?.act;
    if (!act) return;
    event.preventDefault();
    act({ store, selection, notice, entry: rows[active]?.entry, key, columns });
  };

  const { startIndex = 0, endIndex = rows.length - 1 } = (overflows && canScroll && list.range) || {};
  const [top, bottom] = table.isOldestFirst ? (['older', 'newer'] as const) : (['newer', 'older'] as const);
  return (
    <>
      <WindowEnd store={store} table={table} direction={top} rowsAway={startIndex} />
      <div
        ref={grid}
        role="grid"
        class={`grid${wraps ? ' wraps' : ''}${hasTags ? ' has-tags' : ''}${table.oldSince ? ' stale' : ''}${table.isOldestFirst ? ' oldest-first' : ''}${question.onlyRelated ? ' request' : ''}`}
        aria-label="Entries"
        aria-rowcount={rows.length + 1}
        aria-activedescendant={drawn.some(({ index }) => index === active) ? `${id}-${active}` : undefined}
        tabIndex={0}
        style={{
          maxHeight: height && `${height}px`,
          '--row': `${ROW_HEIGHT}px`,
          '--gap': `${GAP_HEIGHT}px`,
          '--level': `${columns.levelWidth + 1}ch`,
          '--thread': `${columns.threadWidth}ch`,
          '--source': `${sourceWidth}ch`,
          '--columns': gridTemplate(style, sourceWidth, hasTags),
        }}
        onKeyDown={onKeyDown}
        {...(height === undefined && endless)}
      >
        <Headings style={style} isShown={showsHeadings} />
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
                  key={reused.get(row.key)}
                  id={`${id}-${position}`}
                  row={row}
                  position={position}
                  style={style}
                  measure={canScroll ? list.measureElement : undefined}
                  rank={rankOf(row)}
                  isCentre={position === centreAt}
                  isActive={position === active}
                  isMatch={matched.has(position)}
                  pointed={pointed?.entry === row.entry ? pointed : undefined}
                  isUnfolded={selection.unfolded.value.has(row.key)}
                />
              )
            );
          })}
        </div>
      </div>
      <WindowEnd store={store} table={table} direction={bottom} rowsAway={rows.length - 1 - endIndex} />
    </>
  );
}
