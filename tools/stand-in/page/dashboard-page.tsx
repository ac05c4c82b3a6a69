import type { JSX } from 'preact';
import { fetchEsql, fetchHits } from './discover-searches';
import { HitList } from './hit-list';
import type { DashboardState, DiscoverState } from './state';
import { useLoaded } from './use-loaded';
import { ESQL_VIEW, loadView } from './view';

function SavedSearch({ state }: { state: DiscoverState }): JSX.Element | null {
  const { value } = useLoaded(null, async () => {
    // A panel that holds ES|QL has its query in place of a data view.
    if (state.viewId?.startsWith('FROM ')) return { view: ESQL_VIEW, ...(await fetchEsql(state.viewId)) };
    const view = await loadView(state.viewId);
    return { view, ...(await fetchHits(view, state)) };
  });
  return (
    <section class="si-saved-search" data-test-subj="embeddedSavedSearchDocTable">
      {value && <HitList view={value.view} hits={value.hits} columns={state.columns} filters={[]} />}
    </section>
  );
}

export function DashboardPage({ state }: { state: DashboardState }): JSX.Element {
  return (
    <main class="si-page">
      {state.searches.map((search) => (
        <SavedSearch key={search.viewId} state={search} />
      ))}
    </main>
  );
}
