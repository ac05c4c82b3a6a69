import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useContext, useMemo } from 'preact/hooks';
import { entryKey, isRounded } from '../entries/entry';
import { SOURCE_ROLES, textInRole } from '../entries/roles';
import { MINUTE, NANOS_PER_MS } from '../entries/time';
import { followQuery } from '../evidence/linked-entries';
import type { RankedValue } from '../lookup/values';
import type { DataViewClient } from './host';
import { copyValue } from './rows/copy-value';
import { Swatch, Value } from './rows/Value';
import { NoticeContext } from './state/notice';
import type { PanelState } from './state/panel-state';
import type { RowSelection } from './state/selection';
import type { Table } from './state/table';
import { entries, grouped } from './text/format';
import { shownText, visibleLine } from './text/visible';
import { absenceText, distanceText, evidenceText } from './text/wording';

interface Props {
  state: PanelState;
  selection: RowSelection;
  table: Table;
  dataView: DataViewClient;
}

const VALUES_AT_ONCE = 25;
const FIELDS_OFFERED = 8;
const FOLLOW_MARGIN = 15 * MINUTE;

export function followLink(
  dataView: DataViewClient,
  field: string,
  { value, entry, distance }: RankedValue,
): string | undefined {
  const times = [entry.ms, entry.ms - Math.round(distance / NANOS_PER_MS)];
  const range: [number, number] = [Math.max(0, Math.min(...times) - FOLLOW_MARGIN), Math.max(...times) + FOLLOW_MARGIN];
  return dataView.discoverUrl(followQuery(field, value), `holds ${visibleLine(shownText(value), 60)}`, range);
}

function Item({
  selection,
  table,
  dataView,
  ranked,
  rank,
}: Props & { ranked: RankedValue; rank: number }): JSX.Element {
  const notice = useContext(NoticeContext);
  const { value, entry, count, linked, evidence } = ranked;
  const { field } = table.question;
  const showRow = (): void => {
    const position = table.rows.findIndex(({ key }) => key === entryKey(entry));
    if (position >= 0) selection.moveTo(position);
    selection.opened.value = position < 0 ? entry : undefined;
  };
  const source = textInRole(entry, ...SOURCE_ROLES);
  const facts = [
    evidence.kind !== 'own' && distanceText(ranked),
    count > 0 ? entries(count) : 'outside the window',
    source && visibleLine(source, 60),
  ];
  const link = useMemo(() => followLink(dataView, field, ranked), [dataView, field, entry, ranked.distance]);
  return (
    <li>
      <button type="button" class="pick" onClick={showRow}>
        <Swatch rank={rank} />
        <Value value={value} isRounded={isRounded(entry, field)} />
      </button>
      <div class={linked ? 'linked' : 'quiet'}>
        {linked && <strong>✓ Linked: </strong>}
        {evidenceText(ranked)}
      </div>
      <div class="quiet">
        {facts.filter(Boolean).join(' · ')} ·{' '}
        <button type="button" class="link" onClick={() => copyValue(notice, entry, field)}>
          Copy
        </button>
        {link && (
          <>
            {' '}
            ·{' '}
            <a href={link} target="_blank" rel="noreferrer">
              Follow
            </a>
          </>
        )}
      </div>
    </li>
  );
}

function FieldOffers({ state }: { state: PanelState }): JSX.Element {
  const offers = state.seenFields.value.lacking.slice(0, FIELDS_OFFERED);
  return (
    <>
      <h2>Choose a field</h2>
      <p class="quiet">
        {offers.length > 0
          ? 'Neighbours have these, and this entry does not:'
          : 'Type its name in the Field box, or open a row and pick it.'}
      </p>
      <div class="offers">
        {offers.map((field) => (
          <button key={field} type="button" class="chip" onClick={() => state.remember({ field })}>
            <span class="clipped">{visibleLine(field)}</span>
          </button>
        ))}
      </div>
    </>
  );
}

export function Values(props: Props): JSX.Element {
  const { state, table } = props;
  const limit = useSignal(VALUES_AT_ONCE);
  const values = state.values.value;
  const absence = absenceText(table);
  if (!table.question.field)
    return (
      <div class="values">
        <FieldOffers state={state} />
      </div>
    );
  return (
    <div class="values">
      <h2>Values nearby</h2>
      {absence && (
        <p>
          {absence}{' '}
          <button type="button" class="link" onClick={() => state.choose({ onlyWithField: true })}>
            Find the nearest that do
          </button>
        </p>
      )}
      <ul aria-label="Values">
        {values.slice(0, limit.value).map((ranked, rank) => (
          <Item key={ranked.key} {...props} ranked={ranked} rank={rank} />
        ))}
      </ul>
      {values.length > limit.value && (
        <button
          type="button"
          class="link"
          onClick={() => {
            limit.value += 4 * VALUES_AT_ONCE;
          }}
        >
          Show more of {grouped(values.length)}
        </button>
      )}
      {!absence && values.length === 0 && state.activity.value.kind !== 'busy' && (
        <p class="quiet">None in the entries that were read.</p>
      )}
    </div>
  );
}
