// With no field chosen: a few that are worth choosing.

import type { JSX } from 'preact';
import { Value } from '../rows/Value';
import { bestSuggestions } from '../state/best-suggestions';
import type { Store } from '../state/store';
import { visibleLine } from '../text/visible';

interface Props {
  store: Store;
  /** Each hit has a value of its own, so none is shown. */
  isForMany?: boolean;
  suggestions: Parameters<typeof bestSuggestions>[0];
}

export function FieldSuggestions({ store, suggestions, isForMany }: Props): JSX.Element {
  const best = bestSuggestions(suggestions);
  return (
    <p class="suggestions">
      <span class="quiet">
        {best.length > 0 ? 'Look up' : 'To look up a value, click it in any row or type its field above.'}
      </span>
      {best.map(({ field, label, value, others = 0 }) => (
        <button
          key={field}
          type="button"
          class="suggestion"
          title={`Look up ${visibleLine(field)}`}
          onClick={() => store.choose({ field })}
        >
          <span class="clipped">{visibleLine(label)}</span>
          {value !== undefined && !isForMany && (
            <>
              {' '}
              <Value value={value} />
              {others > 0 && <span class="quiet"> +{others}</span>}
            </>
          )}
        </button>
      ))}
    </p>
  );
}
