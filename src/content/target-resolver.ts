// Works out what each panel is about, from the route, the captures and, where they fall short, the data view.

import type { JsonObject } from '../entries/json';
import type { CaptureStore, StoredCapture, TableSearch } from '../kibana/capture-store';
import type { SearchTarget } from '../kibana/protocols/protocol';
import type { Capture } from '../kibana/read-capture';
import type { Route } from '../kibana/routes';
import { hitSearches, mainSearch, mainSearches, searchHolding } from '../kibana/row-search';
import type { EntryInUrl, UrlBase } from '../kibana/urls';
import type { DataViewClient, Pending, TargetOrPending } from '../panel/host';
import { listsTooMany } from '../search/field-filter';
import { type DataViewClients, noTimeField, searchTargetOf, targetOfView } from './data-views';
import type { HostFacts } from './host-facts';
import { FACTS_AWAITED, SEARCH_AWAITED, UNTOLD } from './pending';

type Found = { dataView: DataViewClient; table?: TableSearch } | Pending;

/** Enough for Kibana to open a link with a data view that it has not saved. */
function specFor({ index, source }: SearchTarget, id = `vicinity-${index}`): JsonObject {
  return { id, title: index, timeFieldName: source.timeField, runtimeFieldMap: source.kept.runtime_mappings ?? {} };
}

export class TargetResolver {
  constructor(
    private readonly captures: CaptureStore,
    private readonly dataViews: DataViewClients,
    private readonly facts: HostFacts,
  ) {}

  /** The context page and the single-document page. */
  ofPage(route: Route, seen: StoredCapture): TargetOrPending {
    const filters = route.page === 'context' ? this.captures.contextFilters(route, seen) : [];
    // The reply gives the entry's index and time, which saves a search.
    if (!filters || !seen.exchange.isAnswered) return SEARCH_AWAITED;
    const found = this.ofCapture({ ...seen.capture, filters }, route, route.viewId);
    if (!('dataView' in found)) return found;
    const entry = { ...this.captures.entryOf(seen, found.dataView.source.timeField), ...route.entry };
    return { dataView: found.dataView, centre: { entry }, shared: route.shared, pageCounts: route.counts };
  }

  ofRow(route: Route, { id, index, viewId, spec }: EntryInUrl): TargetOrPending {
    this.facts.noteSpec(spec);
    const isInMain = route.page === 'discover' && (route.viewId === undefined || route.viewId === viewId);
    const certain =
      viewId === undefined
        ? searchHolding(this.captures, route, { id, index })
        : isInMain
          ? mainSearch(this.captures, route)
          : undefined;
    // The address names the main table's data view, and no other's.
    const ownViewId = viewId ?? (certain?.isEmbedded ? undefined : (certain?.viewId ?? route.viewId));
    const found = certain
      ? this.ofTable(certain, route, ownViewId)
      : this.ofView(route, viewId, hitSearches(this.captures));
    if (!('dataView' in found)) return found;
    const { dataView, table } = found;
    const hits = (table && this.captures.hits(table, dataView.source.timeField)) ?? [];
    return {
      dataView,
      hits,
      centre: { entry: hits.find((hit) => hit.id === id && hit.index === (index ?? hit.index)) ?? { id, index } },
    };
  }

  /** Discover's own table. */
  ofMainTable(route: Route): Found {
    const certain = mainSearch(this.captures, route);
    return certain
      ? this.ofTable(certain, route, route.viewId)
      : this.ofView(route, route.viewId, mainSearches(this.captures, route));
  }

  /** Tells links whether a data view is saved, where no row has. */
  learnIfSaved({ pages: [{ capture }] }: TableSearch, viewId: string): void {
    const target = searchTargetOf(capture, capture.timeField ?? '');
    const view = capture.channel.modern ? this.facts.view(target, viewId) : undefined;
    if (view && 'failure' in view && view.failure.isMissing) this.facts.noteSpec(specFor(target, viewId));
  }

  client(target: SearchTarget, route: Route, viewId: string | undefined, name = target.index): Found {
    if (!target.source.timeField) return { note: noTimeField(name) };
    const kibana = this.facts.settings(target);
    // Asked for now, so that the first link has it.
    this.facts.tenant(target);
    const linking = (id: string | undefined): Pick<UrlBase, 'spec' | 'tenant'> => ({
      spec: id === undefined ? (target.channel.modern ? specFor(target) : undefined) : this.facts.specs.get(id),
      tenant: this.facts.tenant(target),
    });
    return kibana ? { dataView: this.dataViews.get(target, { route, viewId, name, kibana, linking }) } : FACTS_AWAITED;
  }

  private ofTable(table: TableSearch, route: Route, viewId: string | undefined): Found {
    return { ...this.ofCapture(table.pages[0].capture, route, viewId), table };
  }

  /** The data view itself says which of several searches is its own. */
  private ofView(route: Route, viewId: string | undefined, tables: TableSearch[]): Found {
    const { latest } = this.captures;
    if (viewId === undefined || !latest) return UNTOLD;
    const beside = searchTargetOf(latest.capture, '');
    const view = this.facts.view(beside, viewId);
    if (!view) return FACTS_AWAITED;
    if ('failure' in view) return UNTOLD;
    const { title, timeField = '', name, dataSourceId } = view.value;
    const own = tables.filter(
      ({ pages: [{ capture }] }) =>
        capture.index === title &&
        capture.channel.dataSourceId === dataSourceId &&
        (capture.timeField ?? '') === timeField,
    );
    const table = own.find((each) => !each.isEmbedded && each.viewId === viewId) ?? own[0];
    return table
      ? this.ofTable(table, route, viewId)
      : this.client(targetOfView(view.value, timeField, beside), route, viewId, name);
  }

  private ofCapture(capture: Capture, route: Route, viewId: string | undefined): Found {
    const target = searchTargetOf(capture, capture.timeField ?? '');
    // Older single-document pages search one index, not the data view. Only the data view has its filter's patterns.
    const needsView = !capture.timeField || capture.purpose === 'document' || listsTooMany(target.source);
    if (viewId === undefined || !needsView) return this.client(target, route, viewId);
    const view = this.facts.view(target, viewId);
    if (!view) return FACTS_AWAITED;
    if ('failure' in view) return capture.timeField ? this.client(target, route, viewId) : { note: view.failure };
    const { title, timeField = '', excludes, name } = view.value;
    return this.client(
      { ...target, index: title, source: { ...target.source, timeField, excludes } },
      route,
      viewId,
      timeField ? title : name,
    );
  }
}
