/** Routes and their state, to and from the URL. */

import rison from 'rison-node';
import { encodeState } from '../rison';
import { flavour, setting } from './host';

export interface Filter {
  meta: { disabled?: boolean; negate?: boolean; key?: string; params?: { query?: unknown } };
  $state?: { store: string };
  query?: object;
}

interface Shared {
  viewId: string | undefined;
  columns: string[];
  filters: Filter[];
}

export interface DiscoverState extends Shared {
  page: 'discover';
  from: string;
  to: string;
  query: string;
  isEsql: boolean;
  tab?: string;
}

/** A saved search for each data view that the address lists. */
export interface DashboardState {
  page: 'dashboard';
  viewId?: undefined;
  searches: DiscoverState[];
}

export interface ContextState extends Shared {
  page: 'context';
  id: string;
  type?: string;
  predecessorCount: number;
  successorCount: number;
}

export interface DocumentState {
  page: 'document';
  viewId: string | undefined;
  index: string;
  id: string;
  type?: string;
}

export type State = DashboardState | DiscoverState | ContextState | DocumentState;

/** The members of `_g`, `_a` and `_q` that the stand-in reads. */
interface UrlState {
  time?: { from: string; to: string };
  tabId?: string;
  index?: string;
  dataSource?: { type: string; dataViewId?: string };
  metadata?: { indexPattern?: string };
  discover?: { columns?: string[] };
  columns?: string[];
  filters?: Filter[];
  query?: { query?: string; esql?: string };
  predecessorCount?: number;
  successorCount?: number;
}

const PINNED = 'globalState';
const contextHasType = flavour.transport === 'msearch';
const documentHasType = flavour.bodies === '6.2';
const isDataExplorer = flavour.discoverApp === '/app/data-explorer/discover';
const detailApp = flavour.prefix + (isDataExplorer ? '/app/discover' : flavour.discoverApp);

export function readState(hash: string): State {
  const [path = '', ...search] = hash.replace(/^#\/?/, '').split('?');
  const parameters = new URLSearchParams(search.join('?'));
  const [route, viewId, ...rest] = path.split('/').map(decodeURIComponent);
  const part = (name: string): UrlState => rison.decode(parameters.get(name) ?? '()') as UrlState;
  const [global, app] = [part('_g'), { ...part('_a'), ...part('_q') }];
  const pinned = (global.filters ?? []).map((filter) => ({ ...filter, $state: { store: PINNED } }));
  const shared = { columns: app.discover?.columns ?? app.columns ?? [], filters: [...pinned, ...(app.filters ?? [])] };

  if (route === 'doc') {
    const type = documentHasType ? rest[1] : undefined;
    return { page: 'document', viewId, index: rest[0] ?? '', type, id: parameters.get('id') ?? '' };
  }
  if (route === 'context') {
    const type = contextHasType ? rest.shift() : undefined;
    const size = setting<number>('context:defaultSize');
    const { predecessorCount = size, successorCount = size } = app;
    return { page: 'context', ...shared, viewId, type, id: rest.join('/'), predecessorCount, successorCount };
  }
  const discover: DiscoverState = {
    page: 'discover',
    ...shared,
    viewId: app.dataSource?.dataViewId ?? app.metadata?.indexPattern ?? app.index,
    from: global.time?.from ?? 'now-15m',
    to: global.time?.to ?? 'now',
    query: app.query?.esql ?? app.query?.query ?? '',
    isEsql: flavour.bodies === '9' && app.dataSource?.type === 'esql',
    tab: part('_tab').tabId,
  };
  if (route !== 'view' && route !== 'dashboard') return discover;
  return {
    page: 'dashboard',
    searches: (viewId ?? '').split('~').map((id) => ({ ...discover, viewId: id, columns: ['message'] })),
  };
}

const pathOf = (...parts: (string | undefined)[]): string =>
  parts.flatMap((part) => (part === undefined ? [] : encodeURIComponent(part))).join('/');

export const isPinned = (filter: Filter): boolean => filter.$state?.store === PINNED;

export function urlOf(state: Exclude<State, DashboardState>): string {
  if (state.page === 'document') {
    const type = documentHasType ? `/${state.type}/` : '';
    return `${detailApp}#/doc/${pathOf(state.viewId, state.index)}${type}?id=${encodeURIComponent(state.id)}`;
  }
  const { columns, viewId } = state;
  const pinned = state.filters.filter(isPinned);
  const filters = state.filters.filter((filter) => !isPinned(filter));
  if (state.page === 'context') {
    const { predecessorCount, successorCount } = state;
    const path = pathOf(viewId, contextHasType ? state.type : undefined, state.id);
    const app = encodeState({ columns, filters, predecessorCount, successorCount });
    return `${detailApp}#/context/${path}?_g=${encodeState({ filters: pinned })}&_a=${app}`;
  }

  const route = flavour.discoverApp === '/app/kibana' ? 'discover' : '';
  const global = encodeState({ filters: pinned, time: { from: state.from, to: state.to } });
  const start = `${flavour.prefix}${flavour.discoverApp}#/${route}?_g=${global}`;
  const query = state.isEsql ? { esql: state.query } : { language: 'lucene', query: state.query };
  if (isDataExplorer) {
    const app = encodeState({ discover: { columns }, metadata: { indexPattern: viewId, view: 'discover' } });
    return `${start}&_a=${app}&_q=${encodeState({ filters, query })}`;
  }
  const dataSource = state.isEsql ? { type: 'esql' } : { type: 'dataView', dataViewId: viewId };
  const source = flavour.bodies === '9' ? { dataSource } : { index: viewId };
  return `${start}&_a=${encodeState({ columns, filters, ...source, query })}`;
}
