// How many hits have each value, opening line or root cause. Pressing a count narrows the table to its hits.

import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { discoverUrlFor } from './answer/discover-url';
import { GroupHistory } from './compare/GroupHistory';
import { useFirstFew } from './first-few';
import { Swatch } from './rows/Value';
import type { EveryHitStore } from './state/every-hit-store';
import { certaintyText, groupingName, type HitGroup, shareText } from './state/hit-groups';
import { bestValue } from './state/hit-summary';
import { visibleLine } from './text/visible';

const SHOWN_OF_A_KIND = 5;

function Count({ store, group }: { store: EveryHitStore; group: HitGroup }): JSX.Element {
  const isOnly = store.onlyGroup.value === group.id;
  const best = store.grouping.value === 'value' ? bestValue(group.lines[0]) : undefined;
  const link = best && isOnly ? discoverUrlFor(store.dataView, store.choices.value.field, best) : undefined;
  const narrow = (): void => {
    store.onlyGroup.value = isOnly ? undefined : group.id;
  };
  return (
    <li data-kind={group.kind}>
      <button
        type="button"
        class={isOnly ? 'chip on' : 'chip'}
        aria-pressed={isOnly}
        title={visibleLine(group.text)}
        onClick={narrow}
      >
        <strong>{shareText(group, store.lines.value.length)}:</strong>{' '}
        <Swatch rank={group.kind === 'fact' ? store.groups.value.indexOf(group) : undefined} />
        <span class={group.kind === 'none' ? 'quiet' : 'value clipped'}>{visibleLine(group.text)}</span>{' '}
        {best && <span class="certainty">{certaintyText(group)}</span>}
      </button>
      {link && (
        <a href={link} target="_blank" rel="noreferrer">
          Search in Discover
        </a>
      )}
    </li>
  );
}

/** Each kind has its own few places, so that many values cannot push the guesses out of sight. */
function Counts({ store, kind }: { store: EveryHitStore; kind: HitGroup['kind'] }): JSX.Element {
  const groups = store.groups.value.filter((group) => group.kind === kind);
  const [shown, more] = useFirstFew(groups, SHOWN_OF_A_KIND);
  return (
    <>
      {shown.map((group) => (
        <Count key={group.id} store={store} group={group} />
      ))}
      {more && <li>{more}</li>}
    </>
  );
}

export function HitCounts({ store }: { store: EveryHitStore }): JSX.Element {
  const name = useId();
  const [{ field }, grouping, groupings] = [store.choices.value, store.grouping.value, store.groupings.value];
  return (
    <div class="counts">
      {groupings.length === 1 ? (
        <p class="quiet">Counted by {groupingName(grouping, field)}</p>
      ) : (
        <div class="options" role="radiogroup" aria-label="Count by">
          <span class="quiet">Count by</span>
          {groupings.map((each) => (
            <label key={each} class="control">
              <input type="radio" name={name} checked={each === grouping} onChange={() => store.groupBy(each)} />
              {visibleLine(groupingName(each, field))}
            </label>
          ))}
        </div>
      )}
      <ul key={grouping} aria-label={`Hits by ${grouping === 'value' ? 'value' : groupingName(grouping, field)}`}>
        <Counts store={store} kind="fact" />
        <Counts store={store} kind="guess" />
        <Counts store={store} kind="none" />
      </ul>
      {store.pressedGroup.value && <GroupHistory store={store} />}
    </div>
  );
}
