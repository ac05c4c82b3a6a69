import { type JSX, render } from 'preact';
import { isModern, title } from '../flavours';
import { ContextPage } from './context-page';
import { DashboardPage } from './dashboard-page';
import { DiscoverPage } from './discover-page';
import { DocumentPage } from './document-page';
import { brand, flavour, hasSelectors, setting } from './host';
import { redirectTarget } from './links';
import { useHash } from './navigation';
import type { DashboardState } from './state';
import { readState, type State } from './state';
import { useLoaded } from './use-loaded';
import { ESQL_VIEW, loadView } from './view';

const PAGE_NAMES = {
  dashboard: 'Dashboard',
  discover: 'Discover',
  context: 'Surrounding documents',
  document: 'Single document',
};

const isEsql = (state: State): boolean => state.page === 'discover' && state.isEsql;

function Page({ state }: { state: Exclude<State, DashboardState> }): JSX.Element | null {
  const { value: view, error } = useLoaded(null, async () => (isEsql(state) ? ESQL_VIEW : loadView(state.viewId)));
  if (error) return <p class="si-error">{error}</p>;
  if (!view) return null;
  if (state.page === 'discover') return <DiscoverPage view={view} state={state} />;
  if (state.page === 'context') return <ContextPage key={state.id} view={view} state={state} />;
  return <DocumentPage key={`${state.index}/${state.id}`} view={view} state={state} />;
}

function App(): JSX.Element {
  const state = readState(useHash());
  return (
    <>
      <header class="si-header">
        <strong>{title(flavour)}</strong>
        <span class="si-crumb">{PAGE_NAMES[state.page]}</span>
        <small>A test page. Its searches go to a real engine.</small>
      </header>
      {state.page === 'dashboard' ? (
        <DashboardPage state={state} />
      ) : (
        <Page key={`${state.viewId}/${isEsql(state)}`} state={state} />
      )}
    </>
  );
}

if (location.pathname.endsWith('/app/r')) history.replaceState(null, '', redirectTarget(location.search));

const theme = setting('theme:darkMode') ? 'dark' : 'light';
document.documentElement.classList.add(`si-${theme}`);
const root = document.createElement('div');
root.className = 'si-app';
if (hasSelectors) {
  root.id = flavour.product === 'osd' ? 'opensearch-dashboards-body' : 'kibana-body';
  Object.assign(window, { [`__${brand}ThemeTag__`]: `${isModern(flavour) ? 'v8' : 'v7'}${theme}` });
  if (isModern(flavour)) document.body.classList.add(`kbnVersion-${flavour.version.replaceAll('.', '-')}`);
}
// As in Kibana, starting the app removes the boot element.
document.body.replaceChildren(root);
render(<App />, root);
