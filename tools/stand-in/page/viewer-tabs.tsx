// The tabs of Kibana 9.2's viewer, as read from its source. Only the chosen tab is drawn.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type FieldsProps, FieldTable } from './field-table';
import { subject } from './host';

const FIELDS_A_PAGE = 25;
const BOTTOM_MARGIN = 16;

function LogOverview({ fields }: FieldsProps): JSX.Element {
  const [box, setBox] = useState<HTMLElement | null>(null);
  const values = new Map(fields);
  const [time, message] = [values.get('@timestamp'), values.get('message')];
  // It takes what is left of the window, however little that is.
  const height = box ? `${innerHeight - box.getBoundingClientRect().top - BOTTOM_MARGIN}px` : undefined;
  return (
    <div ref={setBox} class="si-overview" style={{ height, overflow: 'auto' }}>
      <div {...subject('unifiedDocViewLogsOverviewMessage')}>
        {time && <span {...subject('unifiedDocViewLogsOverviewTimestamp')}>{time}</span>}
        <pre>
          {message && <code>{message.startsWith('{') ? JSON.stringify(JSON.parse(message), null, 2) : message}</code>}
        </pre>
      </div>
    </div>
  );
}

function PagedTable({ fields }: FieldsProps): JSX.Element {
  const [[sought, page], setPlace] = useState<[string, number]>(['', 0]);
  const matching = fields.filter(([name]) => name.includes(sought));
  const end = (page + 1) * FIELDS_A_PAGE;
  return (
    <div>
      <input aria-label="Search field names" onInput={(event) => setPlace([event.currentTarget.value, 0])} />
      <button type="button" disabled={end >= matching.length} onClick={() => setPlace([sought, page + 1])}>
        Next fields
      </button>
      <FieldTable fields={matching.slice(page * FIELDS_A_PAGE, end)} />
    </div>
  );
}

const TABS = {
  'Log overview': LogOverview,
  Table: PagedTable,
  JSON: ({ fields }: FieldsProps): JSX.Element => <pre>{JSON.stringify(Object.fromEntries(fields), null, 2)}</pre>,
};

export function ViewerTabs({ fields }: FieldsProps): JSX.Element {
  const [chosen, choose] = useState<keyof typeof TABS>('Log overview');
  const Tab = TABS[chosen];
  return (
    <>
      <div role="tablist" class="si-bar">
        {(Object.keys(TABS) as (keyof typeof TABS)[]).map((name) => (
          <button key={name} type="button" role="tab" aria-selected={name === chosen} onClick={() => choose(name)}>
            {name}
          </button>
        ))}
      </div>
      <div role="tabpanel">
        <Tab fields={fields} />
      </div>
    </>
  );
}
