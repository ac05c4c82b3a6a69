/** The parts that every search of a generation shares. */

import { isModern } from '../flavours';
import { flavour, setting } from './host';
import type { Filter } from './state';
import type { PageSearch } from './transport';
import type { PageView } from './view';

export type Order = 'asc' | 'desc';

const loadedAt = Date.now();
export const preference = flavour.bodies === '9' ? String(loadedAt) : loadedAt;

export const hasNanos = (view: PageView): boolean => view.dateFields.get(view.timeField ?? '') ?? false;

const isoFormat = (isNanos: boolean): string => `strict_date_optional_time${isNanos ? '_nanos' : ''}`;

export function dateFields(view: PageView): unknown[] {
  return [...view.dateFields].map(([field, isNanos]) =>
    flavour.bodies === '6.2' ? field : { field, format: isNanos ? 'strict_date_time' : 'date_time' },
  );
}

export const everyField = { field: '*', include_unmapped: flavour.bodies === '9' ? true : 'true' };

export function computedFields(view: PageView): object {
  return {
    stored_fields: ['*'],
    script_fields: view.scriptFields,
    ...(isModern(flavour) && { runtime_mappings: view.runtimeMappings }),
  };
}

/** What a search asks of each hit. */
export function hitParts(view: PageView): object {
  const dates = [...view.dateFields].map(([field, isNanos]) => ({ field, format: isoFormat(isNanos) }));
  const values = isModern(flavour)
    ? { fields: [everyField, ...dates], _source: false }
    : { docvalue_fields: dateFields(view), _source: { excludes: view.excludes } };
  return { version: true, ...computedFields(view), ...values };
}

export function timeSort(view: PageView, order: Order): object {
  const precision = { format: isoFormat(hasNanos(view)), numeric_type: hasNanos(view) ? 'date_nanos' : undefined };
  return { [view.timeField ?? '']: { order, ...(isModern(flavour) && precision), unmapped_type: 'boolean' } };
}

export function tiebreakSort(view: PageView, order: Order): object {
  const usable = (name: string): boolean => ['_doc', '_seq_no', '_uid'].includes(name) || view.sortable.has(name);
  const field = setting<string[]>('context:tieBreakerFields').find(usable) ?? '_doc';
  const opposite = order === 'asc' ? 'desc' : 'asc';
  return { [field]: { order: flavour.bodies === '6.2' ? opposite : order, unmapped_type: 'boolean' } };
}

/** The outer `bool`, which enabled filters join. */
export function boolQuery(must: object[], filters: Filter[] = [], ranges: object[] = []): object {
  const enabled = filters.filter(({ meta }) => !meta.disabled);
  const clause = ({ meta: _meta, $state: _state, query, ...rest }: Filter): object => query ?? rest;
  const wanted = [...enabled.filter(({ meta }) => !meta.negate).map(clause), ...ranges];
  const isEarly = flavour.bodies === '6.2';
  return {
    bool: {
      must: isEarly ? [...must, ...wanted] : must,
      filter: isEarly ? [] : wanted,
      should: [],
      must_not: enabled.filter(({ meta }) => meta.negate).map(clause),
    },
  };
}

export function options(page: string, id: string, extra: object = {}): PageSearch['options'] {
  if (!isModern(flavour)) return undefined;
  const url = flavour.prefix + flavour.discoverApp;
  return {
    isSearchStored: false,
    executionContext: { type: 'application', name: 'discover', url, page, id, ...extra },
  };
}

export function hitsParams(view: PageView, body: object): PageSearch['params'] {
  const hidden = view.allowsHidden && { expand_wildcards: 'all' };
  return { index: view.title, body, preference, ...hidden, ...(isModern(flavour) && { track_total_hits: false }) };
}
