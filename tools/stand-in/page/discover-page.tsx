import type { JSX, TargetedSubmitEvent } from 'preact';
import { useState } from 'preact/hooks';
import { Cascade, groupingOf } from './cascade';
import { fetchEsql, fetchHits, type Results } from './discover-searches';
import { FilterBar } from './filter-bar';
import { formatTime } from './hit';
import { HitList } from './hit-list';
import { subject } from './host';
import { navigate } from './navigation';
import { type DiscoverState, urlOf } from './state';
import { useLoaded } from './use-loaded';
import type { PageView } from './view';

function Histogram({ buckets }: Pick<Results, 'buckets'>): JSX.Element {
  const highest = Math.max(...buckets.map((bucket) => bucket.doc_count));
  return (
    <div class="si-chart">
      {buckets.map(({ key, doc_count: count }) => (
        <span key={key} title={`${formatTime(key)}: ${count}`} style={{ height: `${(100 * count) / highest}%` }} />
      ))}
    </div>
  );
}

/** From Kibana 9.2, returning to a tab sends no search. */
const tabResults = new Map<string | undefined, Results>();

export function DiscoverPage({ view, state }: { view: PageView; state: DiscoverState }): JSX.Element {
  const [refreshes, setRefreshes] = useState(0);
  const { value, error, isLoading } = useLoaded([state, refreshes], async () => {
    const tab = state.tab && JSON.stringify([state, refreshes]);
    const results = tabResults.get(tab) ?? (await (state.isEsql ? fetchEsql(state.query) : fetchHits(view, state)));
    if (tab) tabResults.set(tab, results);
    return results;
  });
  const grouping = state.isEsql ? groupingOf(state.query) : undefined;
  const change = (changes: Partial<DiscoverState>): void => navigate(urlOf({ ...state, ...changes }));

  function submit(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    change(Object.fromEntries(new FormData(event.currentTarget)));
    setRefreshes(refreshes + 1);
  }

  return (
    <main class="si-page" aria-busy={isLoading}>
      <form key={urlOf(state)} class="si-bar" onSubmit={submit}>
        <span class="si-view">{view.title}</span>
        <input name="query" class="si-grow" aria-label="Query" defaultValue={state.query} {...subject('queryInput')} />
        <input name="from" aria-label="Range start" defaultValue={state.from} />
        <input name="to" aria-label="Range end" defaultValue={state.to} />
        <button type="submit" class="si-primary" {...subject('querySubmitButton')}>
          Refresh
        </button>
      </form>
      {!state.isEsql && <FilterBar filters={state.filters} onChange={(filters) => change({ filters })} />}
      {error && <p class="si-error">{error}</p>}
      {value && (
        <>
          <p class="si-bar">
            <strong {...subject('discoverQueryHits')}>{value.total.toLocaleString('en-US')}</strong> hits
          </p>
          {value.buckets.length > 0 && <Histogram buckets={value.buckets} />}
          {grouping ? (
            <Cascade key={state.query} {...grouping} groups={value.hits} />
          ) : value.hits.length > 0 ? (
            <HitList view={view} hits={value.hits} columns={state.columns} filters={state.filters} />
          ) : (
            <p {...subject('discoverNoResults')}>No results match your search criteria</p>
          )}
        </>
      )}
    </main>
  );
}
