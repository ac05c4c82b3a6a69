import type { JSX } from 'preact';
import { isModern } from '../flavours';
import { fetchAnchor, fetchSide } from './context-searches';
import { FilterBar } from './filter-bar';
import { HitList } from './hit-list';
import { flavour, setting, subject } from './host';
import { navigate } from './navigation';
import { type ContextState, urlOf } from './state';
import { useLoaded } from './use-loaded';
import type { PageView } from './view';

const MAX_COUNT = 10_000;

interface CountProps {
  side: 'predecessor' | 'successor';
  state: ContextState;
}

function CountBar({ side, state }: CountProps): JSX.Element {
  const name = flavour.bodies === '6.2' ? side : `${side}s`;
  const count = state[`${side}Count`];
  const setCount = (wanted: number): void =>
    navigate(urlOf({ ...state, [`${side}Count`]: Math.min(Math.max(wanted || 0, 0), MAX_COUNT) }));
  const direction = side === 'predecessor' ? 'newer' : 'older';
  return (
    <div class="si-bar">
      <button
        type="button"
        class="si-link"
        onClick={() => setCount(count + setting<number>('context:step'))}
        {...subject(`${name}LoadMoreButton`)}
      >
        Load
      </button>
      <input
        type="number"
        aria-label={`Number of ${direction} documents`}
        value={count}
        onChange={(event) => setCount(event.currentTarget.valueAsNumber)}
        {...subject(`${name}CountPicker`)}
      />
      {direction} documents
    </div>
  );
}

export function ContextPage({ view, state }: { view: PageView; state: ContextState }): JSX.Element {
  const { id, type, filters, predecessorCount, successorCount } = state;
  // A new filter repeats every search. A new count repeats only the sides.
  const found = useLoaded(filters, () => fetchAnchor(view, id, type));
  const anchor = found.isLoading ? undefined : found.value;
  const rows = useLoaded([Boolean(anchor), predecessorCount, successorCount], async () => {
    if (!anchor) return undefined;
    const [newer, older] = await Promise.all([
      fetchSide(view, anchor, 'asc', predecessorCount, filters),
      fetchSide(view, anchor, 'desc', successorCount, filters),
    ]);
    return [...newer.reverse(), anchor, ...older];
  });

  if (found.error) {
    return (
      <main class="si-page">
        <p class="si-error" {...subject('contextErrorMessageTitle')}>
          {found.error}
        </p>
      </main>
    );
  }
  return (
    <main class="si-page" aria-busy={found.isLoading || rows.isLoading}>
      <FilterBar filters={filters} onChange={(changed) => navigate(urlOf({ ...state, filters: changed }))} />
      <h1 {...subject(isModern(flavour) ? 'contextDocumentSurroundingHeader' : undefined)}>
        Documents surrounding #{id}
      </h1>
      {rows.error && <p class="si-error">{rows.error}</p>}
      <CountBar side="predecessor" state={state} />
      {found.value && (
        <HitList
          view={view}
          hits={rows.value ?? [found.value]}
          anchor={found.value}
          columns={state.columns}
          filters={filters}
        />
      )}
      <CountBar side="successor" state={state} />
    </main>
  );
}
