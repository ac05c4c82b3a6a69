// Works out what each panel is about, from the route, the captures and, where they fall short, the data view.

import type { EntryRef } from '../entries/entry';
import type { CaptureStore, StoredCapture } from '../kibana/capture-store';
import type { SearchTarget } from '../kibana/http';
import type { KibanaSettings, ViewDefinition } from '../kibana/metadata';
import type { Route } from '../kibana/routes';
import type { EntryInUrl } from '../kibana/urls';
import type { DataViewClient, Pending, TargetOrPending } from '../panel/host';
import { type Failure, failureOf } from '../search/search';
import { type DataViewClients, noTimeField, searchTargetOf } from './data-views';

type Fetched<T> = { value: T } | { failure: Failure } | undefined;

const WAITING: Pending = { waiting: 'Waiting for Kibana’s search…' };

export class TargetResolver {
  /** From the boot element. Where that was missed, they are fetched. */
  kibana?: KibanaSettings;
  private readonly views = new Map<string, Fetched<ViewDefinition>>();
  private readonly settings = new Map<string, Fetched<KibanaSettings>>();

  constructor(
    private readonly captures: CaptureStore,
    private readonly dataViews: DataViewClients,
    private readonly onChange: () => void,
  ) {}

  /** The context page and the single-document page. */
  ofPage(route: Route, seen: StoredCapture): TargetOrPending {
    if (route.page === 'context') {
      const filters = this.captures.contextFilters(route, seen);
      // The reply gives the entry's index and time, which saves a search.
      if (!filters || !seen.exchange.isAnswered) return WAITING;
      return this.about(this.dataViewFor({ ...seen, capture: { ...seen.capture, filters } }, route), () =>
        this.captures.entryOf(seen),
      );
    }
    if (!seen.exchange.isAnswered) return WAITING;
    const dataView = this.dataViewFor(seen, route);
    const target = this.about(dataView, (timeField) => ({ ...this.captures.entryOf(seen, timeField), ...route.entry }));
    return 'centre' in target ? { ...target, shared: route.shared } : target;
  }

  ofRow(route: Route, seen: StoredCapture, { id, index, viewId }: EntryInUrl): TargetOrPending {
    const dataView = this.dataViewFor(seen, { ...route, viewId: route.viewId ?? viewId });
    return this.about(dataView, (timeField) => {
      const hits = this.captures.hits(timeField) ?? [];
      return hits.find((hit) => hit.id === id && hit.index === (index ?? hit.index)) ?? { id, index };
    });
  }

  dataViewFor({ capture }: StoredCapture, route: Route): { dataView: DataViewClient } | Pending {
    let target = searchTargetOf(capture, capture.timeField ?? '');
    let name = capture.index;
    // Older single-document pages search one index, not the data view.
    if ((!capture.timeField || capture.purpose === 'document') && route.viewId) {
      const view = this.view(target, route.viewId);
      if (!view) return WAITING;
      if ('value' in view) {
        const { title, timeField, excludes } = view.value;
        if (!timeField) return { note: noTimeField(view.value.name) };
        target = { ...target, index: title, source: { ...target.source, timeField, excludes } };
        name = title;
      } else if (!capture.timeField) return { note: view.failure };
    }
    if (!target.source.timeField) return { note: noTimeField(name) };
    const kibana = this.kibana ?? this.fetchedSettings(target);
    return kibana ? { dataView: this.dataViews.get(target, { route, viewId: route.viewId, name, kibana }) } : WAITING;
  }

  private about(
    found: { dataView: DataViewClient } | Pending,
    entry: (timeField: string) => EntryRef,
  ): TargetOrPending {
    return 'dataView' in found
      ? { dataView: found.dataView, centre: { entry: entry(found.dataView.source.timeField) } }
      : found;
  }

  private view(target: SearchTarget, id: string): Fetched<ViewDefinition> {
    return this.once(this.views, id, (signal) => this.dataViews.taskRunnerFor(target)('view', id, signal));
  }

  private fetchedSettings(target: SearchTarget): KibanaSettings | undefined {
    const fetched = this.once(this.settings, '', (signal) =>
      this.dataViews.taskRunnerFor(target)('settings', null, signal),
    );
    return fetched && ('value' in fetched ? fetched.value : {});
  }

  /** Failures are forgotten when the page searches again, so that they are not final. */
  forgetFailures(): void {
    for (const [id, view] of this.views) if (view && 'failure' in view) this.views.delete(id);
  }

  private once<T>(known: Map<string, Fetched<T>>, key: string, fetch: (signal: AbortSignal) => Promise<T>): Fetched<T> {
    if (!known.has(key)) {
      known.set(key, undefined);
      void fetch(new AbortController().signal)
        .then(
          (value) => ({ value }),
          (error: unknown) => ({ failure: failureOf(error) }),
        )
        .then((fetched) => known.set(key, fetched))
        .then(this.onChange);
    }
    return known.get(key);
  }
}
