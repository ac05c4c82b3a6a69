// Builds what the panel is given for a data view.
import type { Target } from '../kibana/http';
import type { KibanaSettings, ViewDefinition } from '../kibana/metadata';
import { type Capture, sourceOf } from '../kibana/read-capture';
import type { Route } from '../kibana/routes';
import { discoverLink, entryLink, type LinkBase } from '../kibana/urls';
import type { Dataset } from '../panel/host';
import { type Failure, SearchError } from '../search/search';
import type { Settings } from '../settings/store';
import { type Ask, askerFor } from './worker-client';

export interface Whereabouts {
  route: Pick<Route, 'prefix' | 'app'>;
  viewId?: string;
  name: string;
  kibana: KibanaSettings;
}

const DATASETS_KEPT = 6;
/** Lists are small and shared between panels, so no one panel may cancel them. */
const UNCANCELLED = new AbortController().signal;

export function targetOf(capture: Capture, timeField: string): Target {
  const { channel, index, options, urlOptions } = capture;
  return { channel, index, options, urlOptions, source: sourceOf(capture, timeField) };
}

/** Another data view, reached over the same channel. */
function targetOfView(view: ViewDefinition, timeField: string, beside: Target): Target {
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

export function isTyped(route: Pick<Route, 'app'>, { channel, source }: Target): boolean {
  return route.app === 'kibana' && (channel.envelope === 'A' || Boolean(source.early));
}

export class Datasets {
  lastFailure?: Failure;
  private readonly built = new Map<string, Dataset>();

  constructor(private readonly settings: Settings) {}

  askerFor(target: Target): Ask {
    return askerFor(target, (failure) => {
      this.lastFailure = failure;
    });
  }

  /** The same object for the same search, so that panels and their caches carry on. */
  get(target: Target, where: Whereabouts): Dataset {
    const { route, viewId, kibana } = where;
    const key = JSON.stringify([target, route.prefix, route.app, viewId, kibana]);
    const dataset = this.built.get(key) ?? this.build(target, where);
    this.built.delete(key);
    this.built.set(key, dataset);
    for (const stale of [...this.built.keys()].slice(0, -DATASETS_KEPT)) this.built.delete(stale);
    return dataset;
  }

  private build(target: Target, where: Whereabouts): Dataset {
    const { route, viewId, name, kibana } = where;
    const source = { ...target.source, tiebreakField: target.source.tiebreakField ?? kibana.tiebreakField };
    // What an engine accepts is learnt for each tiebreak field.
    const askers = new Map<string | undefined, Ask>();
    const asker = (tiebreakField: string | undefined = source.tiebreakField): Ask => {
      const ask = askers.get(tiebreakField) ?? this.askerFor({ ...target, source: { ...source, tiebreakField } });
      askers.set(tiebreakField, ask);
      return ask;
    };
    const links: LinkBase | undefined =
      viewId === undefined ? undefined : { origin: location.origin, route, viewId, isTyped: isTyped(route, target) };
    const [address, id] = [location.origin + route.prefix, viewId ?? target.index];
    return {
      id,
      name,
      index: target.index,
      source,
      timeZone: kibana.timeZone,
      recent: new Map(),
      loader: asker,
      fields: () => asker()('fields', null, UNCANCELLED),
      entryLink: (entry) => links && entryLink(links, entry),
      discoverLink: (query, label, range) => links && discoverLink(links, query, label, range),
      saved: () => this.settings.view(address, id),
      // In an orphaned page nothing can be saved, and the panel says why.
      save: (changes) => void this.settings.saveView(address, id, { ...changes, title: name }).catch(() => undefined),
      viewNames: () => asker()('viewNames', null, UNCANCELLED),
      openView: async (otherId) => {
        const view = await asker()('view', otherId, UNCANCELLED);
        if (!view.timeField) throw new SearchError(noTimeField(view.name));
        return this.get(targetOfView(view, view.timeField, target), { ...where, viewId: otherId, name: view.name });
      },
    };
  }
}
