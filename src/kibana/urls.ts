// Addresses inside Kibana: those we make, and those we read an entry from.

import lzString from 'lz-string';
import rison from 'rison-node';
import type { Entry, EntryRef } from '../entries/entry';
import { dig, isObject, type Json, type JsonObject, stringOf, tryParse } from '../entries/json';
import { decodePart } from './protocols/parts';
import { contextViewIn, documentIn, type Route, SHARED_PARAMETER } from './routes';

export interface EntryInUrl extends EntryRef {
  viewId?: string;
  /** The whole of a data view that is not saved. */
  spec?: JsonObject;
}

function readRedirect(url: URL): EntryInUrl | undefined {
  if (!/^DISCOVER_(?:SINGLE_DOC|CONTEXT_APP)_LOCATOR$/.test(url.searchParams.get('l') ?? '')) return undefined;
  const packed = url.searchParams.get('lz')?.replaceAll(' ', '+');
  const params = tryParse((packed ? lzString.decompressFromBase64(packed) : url.searchParams.get('p')) ?? '');
  const id = stringOf(dig(params, 'rowId'));
  const view = dig(params, 'index');
  return id === undefined
    ? undefined
    : {
        id,
        index: stringOf(dig(params, 'rowIndex')),
        viewId: stringOf(view) ?? stringOf(dig(view, 'id')),
        spec: isObject(view) ? view : undefined,
      };
}

/** The entry behind a "single document" or "surrounding documents" link. Only the first names the index. */
export function entryInUrl(href: string, isTyped: boolean): EntryInUrl | undefined {
  try {
    const url = new URL(href);
    const viewId = contextViewIn(url.hash);
    if (!viewId) return documentIn(url.hash) ?? readRedirect(url);
    const afterView = url.hash.replace(/\?.*$/s, '').replace(/^.*?context\/[^/]+\//, '');
    return { viewId, id: decodePart(isTyped ? afterView.slice(afterView.indexOf('/') + 1) : afterView) };
  } catch {
    return undefined;
  }
}

/** Where links lead: the Kibana, space and data view in use. */
export interface UrlBase {
  origin: string;
  route: Pick<Route, 'basePath' | 'app'>;
  viewId: string;
  /** Before 7.5 an entry's address holds its mapping type. */
  isTyped: boolean;
  /** A data view that is not saved has no address, so a link carries it whole. */
  spec?: JsonObject;
  /** OpenSearch Dashboards 2.10 and later. They lose part of a link to the old Discover. */
  hasDataExplorer?: boolean;
  /** With query enhancements on, Data Explorer goes by this and not by the view's id. */
  dataset?: { title: string; timeFieldName: string };
  /** Without it, a link opens in the reader's last tenant. */
  tenant?: string;
}

/** Brackets and quotes are encoded too, so that the link survives in Markdown and in chat. */
function encode(text: string): string {
  return encodeURIComponent(text.toWellFormed()).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

function appUrl({ origin, route, tenant }: UrlBase, app: string): string {
  return `${origin}${route.basePath}/app/${app}${tenant ? `?security_tenant=${encode(tenant)}` : ''}`;
}

/** Kibana wants a version here only to migrate older links. These are the parameters of 8.12. */
function redirectUrl(base: UrlBase, locator: string, params: JsonObject): string {
  return `${appUrl(base, 'r')}?l=${locator}&v=8.12.0&lz=${encode(lzString.compressToBase64(JSON.stringify(params)))}`;
}

export function entryUrl(base: UrlBase, entry: Pick<Entry, 'index' | 'id' | 'type'>, shared?: string): string {
  const { route, viewId, isTyped, spec } = base;
  const choices = shared === undefined ? '' : `&${SHARED_PARAMETER}=${encode(shared)}`;
  if (spec)
    return (
      redirectUrl(base, 'DISCOVER_SINGLE_DOC_LOCATOR', { index: spec, rowIndex: entry.index, rowId: entry.id }) +
      choices
    );
  const type = isTyped ? `/${encode(entry.type ?? '_doc')}` : '';
  const path = `${encode(viewId)}/${encode(entry.index)}${type}`;
  return `${appUrl(base, route.app === 'kibana' ? 'kibana' : 'discover')}#/doc/${path}?id=${encode(entry.id)}${choices}`;
}

/** Discover, over a time range, on the entries that match a query. As a filter it needs no escaping. */
export function discoverUrl(base: UrlBase, query: JsonObject, label: string, [fromMs, toMs]: [number, number]): string {
  const { route, viewId, spec, hasDataExplorer, dataset } = base;
  const meta = { alias: label, disabled: false, index: viewId, negate: false, type: 'custom', key: 'query' };
  const search = { filters: [{ meta, query }], query: { language: 'lucene', query: '' } };
  const time = { from: new Date(fromMs).toISOString(), to: new Date(toMs).toISOString(), mode: 'absolute' };
  const state = (name: string, value: Json): string => `${name}=${encode(rison.encode(value))}`;
  const global = state('_g', { filters: [], time });
  if (spec) return redirectUrl(base, 'DISCOVER_APP_LOCATOR', { dataViewSpec: spec, ...search, timeRange: time });
  if (hasDataExplorer || route.app === 'data-explorer') {
    const app = state('_a', { metadata: { indexPattern: viewId, view: 'discover' } });
    const typed = { ...search.query, dataset: { ...dataset, id: viewId, type: 'INDEX_PATTERN' } };
    return `${appUrl(base, 'data-explorer/discover')}#?${global}&${app}&${state('_q', { ...search, query: typed })}`;
  }
  const path = route.app === 'kibana' ? `${appUrl(base, 'kibana')}#/discover` : `${appUrl(base, 'discover')}#/`;
  return `${path}?${global}&${state('_a', { index: viewId, ...search })}`;
}
