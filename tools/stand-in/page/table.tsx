import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { DocViewer } from './doc-viewer';
import { cellText, type Hit, keyOf, valuesOf } from './hit';
import { brand, classes, flavour, subject } from './host';
import { type ListProps, shownColumns } from './list-props';
import { RowLinks } from './row-links';

/** OpenSearch Dashboards 2.12 rewrote the table, and its rows lost their names. */
const isRewritten = flavour.layout === 'osd-table';
const isEarly = flavour.bodies === '6.2';

function Row({ list, hit }: { list: ListProps; hit: Hit }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const values = valuesOf(hit, list.view);
  const columns = shownColumns(list);
  const isAnchor = hit === list.anchor;
  const rowName = isAnchor ? 'docTableRow docTableAnchorRow' : 'docTableRow';
  return (
    <>
      <tr
        class={isAnchor ? classes('si-anchor', !isEarly && `${brand}DocTable__row--highlight`) : undefined}
        {...subject(isRewritten ? undefined : rowName)}
      >
        <td class="si-toggle" {...subject('docTableExpandToggleColumn')}>
          <button
            type="button"
            aria-label="Toggle row details"
            aria-expanded={isOpen}
            onClick={() => setOpen(!isOpen)}
            {...subject(isRewritten ? 'docTableExpandToggleColumn' : undefined)}
          >
            {isOpen ? '⌄' : '›'}
          </button>
        </td>
        {columns.map((column) => (
          <td key={column} class={column === list.view.timeField ? 'si-time' : undefined} {...subject('docTableField')}>
            {cellText(values, column, list.view)}
          </td>
        ))}
      </tr>
      {(isOpen || !isRewritten) && (
        <tr class="si-details" {...subject(isRewritten ? undefined : 'docTableDetailsRow')}>
          {isOpen && (
            <td colSpan={columns.length + 1} {...subject(isRewritten ? 'osdDocTableDetailsParent' : undefined)}>
              <RowLinks list={list} hit={hit} />
              <DocViewer view={list.view} hit={hit} />
            </td>
          )}
        </tr>
      )}
    </>
  );
}

export function HitTable(list: ListProps): JSX.Element {
  return (
    <table class="si-table" {...subject('docTable')}>
      <thead>
        <tr>
          <th />
          {shownColumns(list).map((column) => (
            <th key={column}>{column}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {list.hits.map((hit) => (
          <Row key={keyOf(hit)} list={list} hit={hit} />
        ))}
      </tbody>
    </table>
  );
}
