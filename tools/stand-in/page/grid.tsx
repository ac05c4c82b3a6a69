// biome-ignore-all lint/a11y/useSemanticElements: The real grid is made of divs with roles.
// biome-ignore-all lint/a11y/useFocusableInteractive: The stand-in has no cell navigation.

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Flyout } from './flyout';
import { cellText, type Hit, keyOf, valuesOf } from './hit';
import { classes, flavour, known, subject } from './host';
import { type ListProps, shownColumns } from './list-props';

const ROW_HEIGHT = 30;
const isOsd = flavour.layout === 'osd-grid';

interface RowProps {
  list: ListProps;
  hit: Hit;
  position: number;
  isOpen: boolean;
  onToggle(): void;
}

function columnClass(column: string, { view }: ListProps): string {
  if (column === view.timeField) return 'si-cell si-time';
  return column === 'message' || column === '_source' ? 'si-cell si-wide' : 'si-cell';
}

function Row({ list, hit, position, isOpen, onToggle }: RowProps): JSX.Element {
  const values = valuesOf(hit, list.view);
  const isAnchor = hit === list.anchor;
  const cell = isOsd ? {} : known({ 'data-test-subj': 'dataGridRowCell', 'data-gridcell-row-index': position });
  const toggleName = isOsd ? `-${position}` : isAnchor ? 'Anchor' : '';
  const isSelectable = !isOsd && !list.anchor && hit._id !== undefined;
  return (
    <div
      role="row"
      data-si-row={position}
      class={isAnchor || isOpen ? 'si-row si-anchor' : 'si-row'}
      style={{ top: `${position * ROW_HEIGHT}px` }}
    >
      <div role="gridcell" class="si-controls" {...cell}>
        <button
          type="button"
          aria-label="Toggle dialog with details"
          onClick={onToggle}
          {...subject(`docTableExpandToggleColumn${toggleName}`)}
        >
          ⤢
        </button>
        {isSelectable && (
          <input type="checkbox" aria-label="Select document" {...subject(`dscGridSelectDoc-${keyOf(hit)}`)} />
        )}
      </div>
      {shownColumns(list).map((column) => (
        <div
          key={column}
          role="gridcell"
          class={classes(columnClass(column, list), isAnchor && !isOsd && 'dscDocsGrid__cell--highlight')}
          {...cell}
        >
          {cellText(values, column, list.view)}
        </div>
      ))}
    </div>
  );
}

/** Like the real grid, it draws only the rows in view. */
export function Grid(list: ListProps): JSX.Element {
  const { hits } = list;
  const [scrollTop, setScrollTop] = useState(0);
  const [opened, setOpened] = useState<Hit>();
  // As in Kibana, the flyout keeps its entry when a new search no longer lists it.
  const openAt = hits.findIndex((hit) => hit === opened || (opened?._id !== undefined && keyOf(hit) === keyOf(opened)));
  const first = Math.min(Math.floor(scrollTop / ROW_HEIGHT), hits.length - 1);
  const inView = hits.slice(first, first + Math.ceil(innerHeight / ROW_HEIGHT));
  return (
    <>
      <div role="grid" class="si-grid" aria-rowcount={hits.length} {...subject(isOsd ? undefined : 'docTable')}>
        <div role="row" class="si-row si-head">
          <div role="columnheader" class="si-controls" />
          {shownColumns(list).map((column) => (
            <div key={column} role="columnheader" class={columnClass(column, list)}>
              {column}
            </div>
          ))}
        </div>
        <div
          class={classes('si-scroll', 'euiDataGrid__virtualized')}
          onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
        >
          <div style={{ height: `${hits.length * ROW_HEIGHT}px` }}>
            {inView.map((hit, offset) => {
              const position = first + offset;
              const isOpen = position === openAt;
              const toggle = (): void => setOpened(isOpen ? undefined : hit);
              return <Row key={position} list={list} hit={hit} position={position} isOpen={isOpen} onToggle={toggle} />;
            })}
          </div>
        </div>
      </div>
      {opened && <Flyout list={list} hit={opened} position={openAt} onShow={setOpened} />}
    </>
  );
}
