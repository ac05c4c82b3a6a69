// What the address bar says.

import rison from 'rison-node';
import type { Sides } from '../entries/entry';
import { dig, isObject, type Json, type JsonObject, listOf, numberOf, stringOf, tryParse } from '../entries/json';
import { decodePart } from './protocols/parts';
import { EMBEDDING_APP, LOG_APP } from './watched-paths';

export interface Route {
  /** `embedding` is a dashboard, or another app that holds Discover's table. */
  page: 'discover' | 'context' | 'document' | 'embedding';
  basePath: string;
  /** `kibana`, `discover`, `data-explorer` and so on. */
  app: string;
  /** The hash without its state. It changes when another entry or page is opened. */
  path: string;
  viewId?: string;
  /** On the single-document page. */
  entry?: { index: string; id: string };
  /** The panel's choices, in a link that a colleague copied. */
  shared?: string;
  /** Discover's own tab, from Kibana 9.2. */
  tab?: string;
  /** A query whose rows are results, and not hits. */
  piped?: { language: string; text: string };
  /** The enabled filters, or undefined where the state cannot be read. */
  filters?: JsonObject[];
  /** How many entries the context page has been told to load. */
  counts?: Partial<Sides<number>>;
}

/** Kibana can keep state in `sessionStorage`, under a key that stands in the address. */
export type ReadStored = (key: string) => string | null;

/** Kibana ignores a parameter that it does not know. */
export const SHARED_PARAMETER = 'vicinity';

function parameter(query: string, name: string): string | undefined {
  const found = query.split('&').find((pair) => pair.startsWith(`${name}=`));
  return found === undefined ? undefined : decodePart(found.slice(name.length + 1));
}

function stateOf(query: string, name: string, readStored: ReadStored): Json | undefined {
  const text = parameter(query, name);
  if (!text) return {};
  if (text.startsWith('h@')) return tryParse(readStored(text) ?? '');
  try {
    return tryParse(JSON.stringify(rison.decode(text)));
  } catch {
    return undefined;
  }
}

function pipedIn(app: Json | undefined, shared: Json | undefined): Route['piped'] {
  const [esql, sql] = ['esql', 'sql'].map((name) => stringOf(dig(app, 'query', name)));
  if (esql || dig(app, 'dataSource', 'type') === 'esql') return { language: 'ES|QL', text: esql ?? '' };
  if (sql) return { language: 'SQL', text: sql };
  // Discover keeps its query under `query`, and Explore at the top.
  const query = isObject(dig(shared, 'query')) ? dig(shared, 'query') : shared;
  const language = stringOf(dig(query, 'language'))?.toUpperCase();
  return language === 'PPL' || language === 'SQL' ? { language, text: stringOf(dig(query, 'query')) ?? '' } : undefined;
}

/** A predecessor stands above the anchor, which is newer unless the table is sorted the other way. */
function countsIn(state: Json | undefined): Route['counts'] {
  const [above, below] = ['predecessorCount', 'successorCount'].map((name) => numberOf(dig(state, name)));
  const isAscending = listOf(dig(state, 'sort')).flat()[1] === 'asc';
  return isAscending ? { older: above, newer: below } : { older: below, newer: above };
}

/** The entry that a `#/doc/` address names. Kibana 6 puts the mapping type after the index. */
export function documentIn(hash: string): { viewId: string; index: string; id: string } | undefined {
  const [, view, index, query] = /^#\/(?:p\/[^/]+\/|discover\/)?doc\/([^/?]+)\/([^/?]+)[^?]*\?(.*)$/s.exec(hash) ?? [];
  const id = parameter(query ?? '', 'id');
  return view && index && id !== undefined ? { viewId: decodePart(view), index: decodePart(index), id } : undefined;
}

export function contextViewIn(hash: string): string | undefined {
  const view = /^#\/(?:p\/[^/]+\/|discover\/)?context\/([^/?]+)\//.exec(hash)?.[1];
  return view && decodePart(view);
}

export function readRoute(href: string, readStored: ReadStored = () => null): Route | undefined {
  if (!URL.canParse(href)) return undefined;
  const { pathname, hash } = new URL(href);
  const [, basePath = '', app] = /^(.*)\/app\/([^/]+)/.exec(pathname) ?? [];
  const [path = '', ...rest] = hash.split('?');
  if (app && EMBEDDING_APP.test(`/app/${app}${hash}`)) return { page: 'embedding', basePath, app, path };
  if (!app || !LOG_APP.test(`/app/${app}${hash}`)) return undefined;
  const [state, pinned, shared] = ['_a', '_g', '_q'].map((name) => stateOf(rest.join('?'), name, readStored));
  const filters = [pinned, state].flatMap((part) => listOf(dig(part, 'filters'))).filter(isObject);
  const base = {
    basePath,
    app,
    path,
    filters: state && pinned ? filters.filter((filter) => !dig(filter, 'meta', 'disabled')) : undefined,
  };
  const contextView = contextViewIn(hash);
  if (contextView) return { ...base, page: 'context', viewId: contextView, counts: countsIn(state) };
  const single = documentIn(hash);
  if (single)
    return {
      ...base,
      page: 'document',
      viewId: single.viewId,
      entry: { index: single.index, id: single.id },
      shared: parameter(rest.join('?'), SHARED_PARAMETER),
    };
  const viewId =
    dig(state, 'index') ??
    dig(state, 'dataSource', 'dataViewId') ??
    dig(shared, 'query', 'dataset', 'id') ??
    dig(state, 'metadata', 'indexPattern');
  const tab = stringOf(dig(stateOf(rest.join('?'), '_tab', readStored), 'tabId'));
  return { ...base, page: 'discover', viewId: stringOf(viewId), tab, piped: pipedIn(state, shared) };
}

/** A filter from the address as a query. The page's own search is a better source, where it sends one. */
export function queryOfFilter(filter: JsonObject): JsonObject {
  const { meta, $state: _state, query, ...bare } = filter;
  const parts =
    dig(meta, 'type') === 'combined' ? listOf(dig(meta, 'params')).filter(isObject).map(queryOfFilter) : undefined;
  let clause = isObject(query) ? query : bare;
  if (parts)
    clause = { bool: dig(meta, 'relation') === 'OR' ? { should: parts, minimum_should_match: 1 } : { filter: parts } };
  // Kibana 6 stores a phrase in a form that the engine no longer takes.
  const [field, options] = Object.entries(isObject(clause.match) ? clause.match : {})[0] ?? [];
  if (field && dig(options, 'type') === 'phrase') clause = { match_phrase: { [field]: dig(options, 'query') ?? '' } };
  return dig(meta, 'negate') ? { bool: { must_not: [clause] } } : clause;
}
