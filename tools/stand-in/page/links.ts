import lzString from 'lz-string';
import { isModern } from '../flavours';
import type { Hit } from './hit';
import { flavour, setting } from './host';
import { type Filter, isPinned, urlOf } from './state';

export interface Link {
  /** What the markup shows. */
  href: string;
  /** Where a plain click goes, inside the app. */
  target: string;
}

interface LocatorParams {
  index: string;
  rowId: string;
  rowIndex?: string;
  columns?: string[];
  filters?: Filter[];
}

const CONTEXT_LOCATOR = 'DISCOVER_CONTEXT_APP_LOCATOR';
const DOCUMENT_LOCATOR = 'DISCOVER_SINGLE_DOC_LOCATOR';

function locate(locator: string | null, params: LocatorParams, type?: string): string {
  const { index: viewId, rowId: id, rowIndex: index = '', columns = [], filters = [] } = params;
  if (locator === DOCUMENT_LOCATOR) return urlOf({ page: 'document', viewId, index, id, type });
  const size = setting<number>('context:defaultSize');
  return urlOf({ page: 'context', viewId, id, type, columns, filters, predecessorCount: size, successorCount: size });
}

function link(locator: string, params: LocatorParams, hit: Hit): Link {
  const target = locate(locator, params, hit._type ?? (flavour.bodies === '6.2' ? 'doc' : '_doc'));
  const query = new URLSearchParams({
    l: locator,
    v: flavour.version,
    lz: lzString.compressToBase64(JSON.stringify(params)),
  });
  return { target, href: isModern(flavour) ? `${flavour.prefix}/app/r?${query}` : target };
}

export function documentLink(viewId: string, hit: Hit): Link {
  return link(DOCUMENT_LOCATOR, { index: viewId, rowId: hit._id ?? '', rowIndex: hit._index }, hit);
}

/** Ordinary filters are carried over switched off, and pinned ones as they are. */
export function contextLink(viewId: string, hit: Hit, columns: string[], all: Filter[]): Link {
  const filters = all.map((filter) =>
    isPinned(filter) ? filter : { ...filter, meta: { ...filter.meta, disabled: true } },
  );
  return link(CONTEXT_LOCATOR, { index: viewId, rowId: hit._id ?? '', columns, filters }, hit);
}

/** Where `/app/r` leads. */
export function redirectTarget(search: string): string {
  const query = new URLSearchParams(search);
  const packed = query.get('lz');
  return locate(query.get('l'), JSON.parse(packed ? lzString.decompressFromBase64(packed) : (query.get('p') ?? '{}')));
}
