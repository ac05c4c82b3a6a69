// With no field chosen: what the request knows and the anchor does not, or failing that, what its neighbours do.

import type { JSX } from 'preact';
import type { FieldOffer } from '../../evidence/offers';
import { Value } from '../rows/Value';
import type { Store } from '../state/store';
import { visibleLine } from '../text/visible';
import { useFirstFew } from './first-few';

interface Props {
  store: Store;
  offers: FieldOffer[];
  /** Nothing before it says what the offers are. */
  hasLead?: boolean;
  shownAtFirst: number;
}

export function FieldOffers({ store, offers, hasLead, shownAtFirst }: Props): JSX.Element | null {
  const fromNeighbours = (): Partial<FieldOffer>[] => store.fields.lacking.value.map((field) => ({ field }));
  const all = offers.length > 0 || !hasLead ? offers : fromNeighbours();
  const [shown, more, layout] = useFirstFew(all, shownAtFirst);
  const lead =
    all.length > 0
      ? 'Pick a field that neighbours have, or click a value'
      : 'Click a value in any row, or name a field above.';
  return (
    <div class={layout}>
      {hasLead && <span class="quiet lead clipped">{lead}</span>}
      {shown.map(({ field = '', value, others = 0 }) => (
        <button
          key={field}
          type="button"
          class="offer"
          title={`Find ${visibleLine(field)}`}
          onClick={() => store.choose({ field })}
        >
          <span class="clipped">{visibleLine(field)}</span>
          {value !== undefined && (
            <>
              {' '}
              <Value value={value} />
              {others > 0 && <span class="quiet"> +{others}</span>}
            </>
          )}
        </button>
      ))}
      {more}
    </div>
  );
}
