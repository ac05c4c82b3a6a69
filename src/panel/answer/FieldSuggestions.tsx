// With no field chosen: what the request knows and the anchor does not, or failing that, what its neighbours do.

import type { JSX } from 'preact';
import type { FieldSuggestion } from '../../evidence/suggestions';
import { Value } from '../rows/Value';
import type { Store } from '../state/store';
import { visibleLine } from '../text/visible';
import { useFirstFew } from './first-few';

interface Props {
  store: Store;
  suggestions: FieldSuggestion[];
  /** Nothing before it says what the suggestions are. */
  hasLead?: boolean;
  shownAtFirst: number;
}

export function FieldSuggestions({ store, suggestions, hasLead, shownAtFirst }: Props): JSX.Element | null {
  const fromNeighbours = (): Partial<FieldSuggestion>[] => store.fields.lacking.value.map((field) => ({ field }));
  const all = suggestions.length > 0 || !hasLead ? suggestions : fromNeighbours();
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
          class="suggestion"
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
