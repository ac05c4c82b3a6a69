import type { ComponentChildren, JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { download } from '../../download';
import { asCsv, asFinding, asLog, asMarkdown, asNdjson, asValues, type ExportTable } from '../export/formats';
import { NoticeContext } from '../state/notice';

interface Props {
  exportTable: () => ExportTable;
  hasValues: boolean;
  children?: ComponentChildren;
}

const COPIES = [
  { name: 'Copy finding', what: 'the finding', write: asFinding, title: 'A few lines for a chat' },
  { name: 'Copy as log', what: 'the rows', write: asLog, title: 'The rows as plain lines' },
  { name: 'Copy as Markdown', what: 'as Markdown', write: asMarkdown, title: 'A table for a ticket' },
  { name: 'Copy values', what: 'the values', write: asValues, title: 'The field’s value in each row' },
];

export function ExportDrawer({ exportTable, hasValues, children }: Props): JSX.Element {
  const notice = useContext(NoticeContext);
  return (
    <div class="drawer">
      {COPIES.map(({ name, what, write, title }) => (
        <button
          key={name}
          type="button"
          title={title}
          disabled={write === asValues && !hasValues}
          onClick={() => notice.copy(write(exportTable()), what)}
        >
          {name}
        </button>
      ))}
      {children}
      <button type="button" onClick={() => download('vicinity.csv', 'text/csv', asCsv(exportTable()))}>
        Download CSV
      </button>
      <button
        type="button"
        onClick={() => download('vicinity.ndjson', 'application/x-ndjson', asNdjson(exportTable()))}
      >
        Download NDJSON
      </button>
    </div>
  );
}
