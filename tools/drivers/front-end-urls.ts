import { encodeState } from '../stand-in/rison';

export interface Release {
  /** With any base path, space or workspace, and no trailing slash. */
  url: string;
  product: 'kibana' | 'osd';
  version: string;
}

/** A phrase filter on `field`, or any `query` in the engine's own language. */
export type UrlFilter = ({ field: string; value: string | number | boolean } | { query: object }) & {
  negate?: boolean;
  disabled?: boolean;
};

export interface ContextOptions {
  filters?: UrlFilter[];
  columns?: string[];
}

export interface DiscoverOptions extends ContextOptions {
  /** ISO times, or `now-15m` and the like. */
  from: string;
  to: string;
  /** In Lucene syntax, such as `level:error`. */
  query?: string;
}

/** A data view, or its id. */
export type ViewRef = string | { id: string };

export interface Urls {
  contextUrl(view: ViewRef, id: string, options?: ContextOptions): string;
  discoverUrl(view: ViewRef, options: DiscoverOptions): string;
  documentUrl(view: ViewRef, index: string, id: string): string;
  dashboardUrl(id: string, range: Pick<DiscoverOptions, 'from' | 'to'>): string;
  /** Discover in the ES|QL mode of Kibana 9. */
  esqlUrl(query: string): string;
}

export const idOf = (view: ViewRef): string => (typeof view === 'string' ? view : view.id);

export function isAtLeast({ version }: Release, major: number, minor = 0): boolean {
  const [ownMajor = 0, ownMinor = 0] = version.split('.').map(Number);
  return ownMajor > major || (ownMajor === major && ownMinor >= minor);
}

function filterState(filter: UrlFilter, view: ViewRef): object {
  const meta = { disabled: filter.disabled ?? false, negate: filter.negate ?? false, index: idOf(view) };
  if ('query' in filter) return { meta: { ...meta, type: 'custom' }, query: filter.query };
  return {
    meta: { ...meta, key: filter.field, type: 'phrase', params: { query: filter.value } },
    query: { match_phrase: { [filter.field]: filter.value } },
  };
}

export function urlsFor(release: Release): Urls {
  const isBefore = (major: number, minor: number): boolean =>
    release.product === 'kibana' && !isAtLeast(release, major, minor);
  const app = `${release.url}/app/${isBefore(7, 9) ? 'kibana' : 'discover'}`;
  const type = isBefore(7, 0) ? 'doc' : '_doc';

  return {
    contextUrl(view, id, { filters = [], columns = ['message'] } = {}) {
      const route = isBefore(7, 9) && !isBefore(7, 6) ? 'discover/context' : 'context';
      const path = [idOf(view), ...(isBefore(7, 5) ? [type] : []), id].map(encodeURIComponent).join('/');
      const state = encodeState({ columns, filters: filters.map((filter) => filterState(filter, view)) });
      return `${app}#/${route}/${path}?_a=${state}`;
    },

    discoverUrl(view, { from, to, query = '', filters = [], columns = ['message'] }) {
      const global = encodeState({ time: { from, to, mode: from.startsWith('now') ? 'quick' : 'absolute' } });
      const search = {
        filters: filters.map((filter) => filterState(filter, view)),
        query: { language: 'lucene', query },
      };
      if (release.product === 'osd' && isAtLeast(release, 2, 10)) {
        const state = encodeState({
          discover: { columns, sort: [] },
          metadata: { indexPattern: idOf(view), view: 'discover' },
        });
        // With query enhancements on, only this says which view to show.
        const query = { ...search.query, dataset: { id: idOf(view), type: 'INDEX_PATTERN' } };
        return `${release.url}/app/data-explorer/discover#/?_g=${global}&_a=${state}&_q=${encodeState({ ...search, query })}`;
      }
      const hasDataSource = release.product === 'kibana' && isAtLeast(release, 8, 15);
      const source = hasDataSource
        ? { dataSource: { type: 'dataView', dataViewId: idOf(view) } }
        : { index: idOf(view) };
      return `${app}#/${isBefore(7, 9) ? 'discover' : ''}?_g=${global}&_a=${encodeState({ ...source, columns, ...search })}`;
    },

    documentUrl(view, index, id) {
      const path = `${encodeURIComponent(idOf(view))}/${encodeURIComponent(index)}${isBefore(7, 0) ? `/${type}/` : ''}`;
      return `${app}#/doc/${path}?id=${encodeURIComponent(id)}`;
    },

    dashboardUrl(id, time) {
      const page = isBefore(7, 9) ? 'kibana#/dashboard' : 'dashboards#/view';
      return `${release.url}/app/${page}/${id}?_g=${encodeState({ time: { ...time, mode: 'absolute' } })}`;
    },

    esqlUrl: (esql) => `${app}#/?_a=${encodeState({ dataSource: { type: 'esql' }, query: { esql } })}`,
  };
}
