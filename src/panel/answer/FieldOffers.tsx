// With no field chosen: what related entries know and the anchor does not, or failing that, what its neighbours do.

import type { JSX } from 'preact';
import { NOTHING_RELATED } from '../../evidence/related';
import { Value } from '../rows/Value';
import type { PanelState } from '../state/panel-state';
import type { Table } from '../state/table';
import { relatedCount } from '../text/verdicts';
import { visibleLine } from '../text/visible';
import { useFirstFew } from './first-few';

export function FieldOffers({
  state,
  table,
  shownAtFirst,
}: {
  state: PanelState;
  table: Table;
  shownAtFirst: number;
}): JSX.Element {
  const { offers, entries: related, hasMore } = table.answer.evidence?.related ?? NOTHING_RELATED;
  const fields = offers.length > 0 ? offers.map(({ field }) => field) : state.seenFields.value.lacking;
  const [shown, more, layout] = useFirstFew(fields, shownAtFirst);
  if (fields.length === 0) return <p class="quiet">Click a value in any row, or name a field above.</p>;
  return (
    <div class={layout}>
      {offers.length > 0 ? (
        <strong class="linked lead clipped">From {relatedCount(related.length, hasMore)}</strong>
      ) : (
        <span class="quiet lead clipped">Pick a field that neighbours have, or click a value</span>
      )}
      {shown.map((field) => {
        const others = offers.find((offer) => offer.field === field)?.others ?? 0;
        return (
          <button
            key={field}
            type="button"
            class="offer"
            title={`Find ${visibleLine(field)} for this entry`}
            onClick={() => state.remember({ field })}
          >
            <span class="clipped">{visibleLine(field)}</span>
            {offers.length > 0 && (
              <>
                {' '}
                <Value value={state.exampleOf(field)} />
                {others > 0 && <span class="quiet"> +{others}</span>}
              </>
            )}
          </button>
        );
      })}
      {more}
    </div>
  );
}
