// Addresses inside Kibana: those we make, and those we read an entry from.

import lzString from 'lz-string';
import rison from 'rison-node';
import type { Entry, EntryRef } from '../entries/entry';
import { dig, type Json, type JsonObject, stringOf, tryParse } from '../entries/json';
import { decodePart } from './envelopes';
import { contextViewIn, documentIn, type Route, SHARED_PARAMETER } from './routes';

export interface EntryInUrl extends EntryRef {
  viewId?: string;
}

function readRedirect(url: URL): EntryInUrl | undefined {
  if (!/^DISCOVER_(?:SINGLE_DOC|CONTEXT_APP)_LOCATOR$/.test(url.searchParams.get('l') ?? '')) return undefined;
  const packed = url.searchParams.get('lz')?.replaceAll(' ', '+');
  const params = tryParse((packed ? lzString.decompressFromBase64(packed) : url.searchParams.get('p')) ?? '');
  const id = stringOf(dig(params, 'rowId'));
  const view = dig(params, 'index');
  return id === undefined
    ? undefined
    : { id, index: stringOf(dig(params, 'rowIndex')), viewId: stringOf(view) ?? stringOf(dig(view, 'id')) };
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
  route: Pick<Route, 'prefix' | 'app'>;
  viewId: string;
  /** Before 7.5 an entry's address holds its mapping type. */
  isTyped: boolean;
}

/** Brackets and quotes are encoded too, so that the link survives in Markdown and in chat. */
function encode(text: string): string {
  return encodeURIComponent(text.toWellFormed()).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

export function entryUrl(
  { origin, route, viewId, isTyped }: UrlBase,
  entry: Pick<Entry, 'index' | 'id' | 'type'>,
  shared?: string,
): string {
  const app = route.app === 'kibana' ? 'kibana' : 'discover';
  const choices = shared === undefined ? '' : `&${SHARED_PARAMETER}=${encode(shared)}`;
  const type = isTyped ? `/${encode(entry.type ?? '_doc')}` : '';
  return `${origin}${route.prefix}/app/${app}#/doc/${encode(viewId)}/${encode(entry.index)}${type}?id=${encode(entry.id)}${choices}`;
}

/** Discover, over a time range, on the entries that match a query. As a filter it needs no escaping. */
export function discoverUrl(base: UrlBase, query: JsonObject, label: string, [fromMs, toMs]: [number, number]): string {
  const { origin, route, viewId } = base;
  const meta = { alias: label, disabled: false, index: viewId, negate: false, type: 'custom', key: 'query' };
  const search = { filters: [{ meta, query }], query: { language: 'lucene', query: '' } };
  const time = { from: new Date(fromMs).toISOString(), to: new Date(toMs).toISOString(), mode: 'absolute' };
  const state = (name: string, value: Json): string => `${name}=${encode(rison.encode(value))}`;
  const global = state('_g', { filters: [], time });
  if (route.app === 'data-explorer') {
    const app = state('_a', { metadata: { indexPattern: viewId, view: 'discover' } });
    return `${origin}${route.prefix}/app/data-explorer/discover#?${global}&${app}&${state('_q', search)}`;
  }
  const path = route.app === 'kibana' ? 'kibana#/discover' : 'discover#/';
  return `${origin}${route.prefix}/app/${path}?${global}&${state('_a', { index: viewId, ...search })}`;
}
