// Builds what the panel is given for a data view.
import { stringOf } from '../entries/json';
import type { KibanaSettings, ViewDefinition } from '../kibana/metadata';
import type { SearchTarget } from '../kibana/protocols/protocol';
import { type Capture, searchSourceOf } from '../kibana/read-capture';
import type { Route } from '../kibana/routes';
import { discoverUrl, entryUrl, type UrlBase } from '../kibana/urls';
import type { RunTask } from '../lookup/tasks';
import type { WorkerTasks } from '../messages';
import type { DataViewClient, ReadOptions } from '../panel/host';
import { Cache, generationAfter } from '../search/cache';
import { type Failure, SearchError } from '../search/search';
import type { Settings } from '../settings/store';
import { taskRunnerFor } from './worker-client';

export interface ViewContext {
  route: Pick<Route, 'basePath' | 'app'>;
  viewId?: string;
  name: string;
  kibana: KibanaSettings;
  /** What links need, and may be learnt later than the view itself. */
  linking: (viewId: string | undefined) => Pick<UrlBase, 'spec' | 'tenant'>;
}

const DATA_VIEWS_KEPT = 6;
const LOOKUPS_KEPT = 8;

export function searchTargetOf(capture: Capture, timeField: string): SearchTarget {
  const { channel, index, options, urlOptions } = capture;
  return { channel, index, options, urlOptions, source: searchSourceOf(capture, timeField) };
}

/** Another data view, reached over the same channel. */
export function targetOfView(view: ViewDefinition, timeField: string, beside: SearchTarget): SearchTarget {
  const { routing: _, ...options } = beside.options;
  const { early, fields } = beside.source;
  const source = {
    timeField,
    filters: [],
    kept: view.kept,
    excludes: view.excludes,
    early,
    fields: fields && view.excludes.length === 0 ? ['*'] : undefined,
  };
  return {
    ...beside,
    channel: { ...beside.channel, dataSourceId: view.dataSourceId },
    index: view.title,
    options,
    source,
  };
}

export function noTimeField(name: string): Failure {
  return { message: `${name} has no time field, so its entries have no neighbours.` };
}

export function isTyped(route: Pick<Route, 'app'>, { channel, source }: SearchTarget): boolean {
  return route.app === 'kibana' && (channel.protocol === 'msearch' || Boolean(source.early));
}

export class DataViewClients {
  lastFailure?: Failure;
  private readonly built = new Map<string, DataViewClient>();

  constructor(private readonly settings: Settings) {}

  taskRunnerFor(target: SearchTarget, generation = (): number => 0): RunTask<WorkerTasks> {
    return taskRunnerFor(target, generation, (failure) => {
      this.lastFailure = failure;
    });
  }

  /** The same object for the same search, so that panels and their caches carry on. */
  get(target: SearchTarget, where: ViewContext): DataViewClient {
    const { route, viewId, kibana } = where;
    const key = JSON.stringify([target, route.basePath, route.app, viewId, kibana]);
    const dataView = this.built.get(key) ?? this.build(target, where);
    this.built.delete(key);
    this.built.set(key, dataView);
    for (const stale of [...this.built.keys()].slice(0, -DATA_VIEWS_KEPT)) this.built.delete(stale);
    return dataView;
  }

  private build(captured: SearchTarget, where: ViewContext): DataViewClient {
    const { route, viewId, name, kibana } = where;
    // Kibana's own strategy adds this, and the synchronous one does not.
    const target = kibana.includesFrozen
      ? { ...captured, options: { ignore_throttled: false, ...captured.options } }
      : captured;
    const source = { ...target.source, tiebreakField: target.source.tiebreakField ?? kibana.tiebreakField };
    // What an engine accepts is learnt for each tiebreak field.
    const runners = new Map<string, RunTask<WorkerTasks>>();
    const runnerFor = ({ tiebreak, messageField, timeouts }: Partial<ReadOptions> = {}): RunTask<WorkerTasks> => {
      const changes = {
        tiebreakField: tiebreak || source.tiebreakField,
        messageField: messageField || undefined,
        timeouts,
      };
      const runner =
        runners.get(JSON.stringify(changes)) ??
        this.taskRunnerFor({ ...target, source: { ...source, ...changes } }, () => dataView.generation);
      runners.set(JSON.stringify(changes), runner);
      return runner;
    };
    const links = (): UrlBase | undefined => {
      const { spec, tenant } = where.linking(viewId);
      const linkedId = viewId ?? stringOf(spec?.id);
      const base = {
        origin: location.origin,
        route,
        isTyped: isTyped(route, target),
        hasDataExplorer: kibana.hasDataExplorer,
        dataset: { title: target.index, timeFieldName: source.timeField },
      };
      return linkedId === undefined ? undefined : { ...base, viewId: linkedId, spec, tenant };
    };
    const withLinks = (make: (base: UrlBase) => string): string | undefined => {
      const base = links();
      return base && make(base);
    };
    const [address, id] = [location.origin + route.basePath, viewId ?? target.index];
    const dataView: DataViewClient = {
      id,
      name,
      index: target.index,
      source,
      timeZone: kibana.timeZone,
      generation: generationAfter(),
      lookups: new Cache(LOOKUPS_KEPT),
      runner: (options) => (kind, request, signal, onPart) => runnerFor(options)(kind, request, signal, onPart),
      fields: () => runnerFor()('fields', () => null),
      entryUrl: (entry, shared) => withLinks((base) => entryUrl(base, entry, shared)),
      discoverUrl: (query, label, range) => withLinks((base) => discoverUrl(base, query, label, range)),
      saved: () => this.settings.view(address, id),
      // In an orphaned page nothing can be saved, and the panel says why.
      save: (changes) => void this.settings.saveView(address, id, { ...changes, title: name }).catch(() => undefined),
      viewNames: () => runnerFor()('viewNames', () => null),
      openView: async (otherId) => {
        const view = await runnerFor()('view', () => otherId);
        if (!view.timeField) throw new SearchError(noTimeField(view.name));
        return this.get(targetOfView(view, view.timeField, target), { ...where, viewId: otherId, name: view.name });
      },
    };
    return dataView;
  }
}
