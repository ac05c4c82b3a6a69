// How many hits have each value, or with no field chosen, open alike. Pressing a count narrows the table to its hits.

import type { JSX } from 'preact';
import { readingOf } from '../entries/reading';
import { firstLine } from '../entries/text';
import { useFirstFew } from './answer/first-few';
import { followUrl } from './answer/follow-url';
import { Swatch, Value } from './rows/Value';
import type { EveryHitStore, HitGroup } from './state/every-hit-store';
import { bestValue, groupOf, lineBeside } from './state/hit-summary';
import { counted } from './text/format';

const GROUPS_SHOWN = 6;

/** The line itself where all are the same, and else their template. */
function openingText({ id, lines }: HitGroup): string {
  const [text = id, other] = new Set(
    lines.flatMap((line) => lineBeside(line) ?? []).map((entry) => firstLine(readingOf(entry).message)),
  );
  return other === undefined ? text : id;
}

function Count({ store, group, rank }: { store: EveryHitStore; group: HitGroup; rank: number }): JSX.Element {
  const [best, all] = [bestValue(group.lines[0]), store.lines.value.length];
  const isOnly = store.onlyGroup.value === group.id;
  const linked = group.lines.filter((line) => bestValue(line)?.verdict === 'linked').length;
  const link = best && (isOnly || rank === 0) ? followUrl(store.dataView, store.choices.value.field, best) : undefined;
  const narrow = (): void => {
    store.onlyGroup.value = isOnly ? undefined : group.id;
  };
  return (
    <li>
      <button
        type="button"
        class={isOnly ? 'chip on' : 'chip'}
        aria-pressed={isOnly}
        title={isOnly ? 'Show all hits' : 'Show only these hits'}
        onClick={narrow}
      >
        <strong>
          {group.lines.length} of {best ? counted(all, 'hit') : `${all}:`}
        </strong>{' '}
        <Swatch rank={rank} />
        <Value value={best ? best.value : openingText(group)} />{' '}
        {linked > 0 && <span class="linked">{linked} linked</span>}
      </button>
      {link && (
        <a href={link} target="_blank" rel="noreferrer">
          Follow
        </a>
      )}
    </li>
  );
}

export function HitCounts({ store }: { store: EveryHitStore }): JSX.Element {
  const { field } = store.choices.value;
  const [shown, more] = useFirstFew(store.groups.value, GROUPS_SHOWN);
  const without = store.lines.value.filter(
    (line) => line.table && !line.incomplete && groupOf(line) === undefined,
  ).length;
  return (
    <ul class={field ? 'counts' : 'counts openings'} aria-label={field ? 'Hits by value' : 'Hits by opening line'}>
      {shown.map((group, rank) => (
        <Count key={group.id} store={store} group={group} rank={rank} />
      ))}
      {more && <li>{more}</li>}
      {without > 0 && (
        <li class="quiet">
          {counted(without, 'hit')} with no {field ? 'value' : 'known request'}
        </li>
      )}
    </ul>
  );
}
