// Drives Kibana, OpenSearch Dashboards or the stand-in: data views, settings, rows.
import { dashboardObjects } from './dashboards';
import { type RowActions, rowsFor } from './front-end-rows';
import { idOf, isAtLeast, type Release, type Urls, urlsFor, type ViewRef } from './front-end-urls';

export type { UrlFilter, ViewRef } from './front-end-urls';

export interface View {
  id: string;
  /** The index pattern. */
  title: string;
  timeField?: string;
  /** Kibana 8 and later. Without a script, a runtime field reads the value of that name from `_source`. */
  runtimeFields?: Record<string, { type: string; script?: { source: string } }>;
  scriptedFields?: Record<string, { script: string; type?: string; lang?: string }>;
  /** The patterns of its field filter. */
  hiddenFields?: string[];
  /** Kibana 8.12 and later. Its wildcards match hidden indices too. */
  allowHidden?: boolean;
}

/** One driver for a real Kibana, a real OpenSearch Dashboards and the stand-in. */
export interface FrontEnd extends Release, Urls, RowActions {
  isStandIn: boolean;
  /** Rows open in a flyout, one at a time, instead of inside a table. */
  hasGrid: boolean;
  createView(view: View): Promise<View>;
  removeView(view: ViewRef): Promise<void>;
  /** One saved search for each view. Disposing of it removes them all. */
  createDashboard(views: ViewRef[], charts?: number): Promise<AsyncDisposable & { id: string }>;
  /** Takes effect at the next page load. Null puts a setting back to its default. */
  setSettings(changes: Record<string, unknown>): Promise<void>;
  /** Undoes every `setSettings`. */
  restoreSettings(): Promise<void>;
}

const META_FIELDS = ['_source', '_id', '_type', '_index', '_score'];
const HEADERS = {
  'content-type': 'application/json',
  'kbn-xsrf': 'vicinity',
  'osd-xsrf': 'vicinity',
  'x-elastic-internal-origin': 'Kibana',
};

async function identify(url: string): Promise<Release & { isStandIn: boolean }> {
  const reply = await fetch(`${url}/api/status`, { headers: HEADERS }).catch((cause: unknown) => {
    throw new Error(`Nothing answers at ${url}.`, { cause });
  });
  const status = (await reply.json().catch(() => ({}))) as { name?: string; version?: { number?: string } };
  if (!status.version?.number) {
    throw new Error(
      `${url}/api/status gave ${reply.status} and no version. Is it Kibana, with its base path and no login?`,
    );
  }
  const product = reply.headers.has('osd-name') ? 'osd' : 'kibana';
  return { url, product, version: status.version.number, isStandIn: status.name === 'stand-in' };
}

export async function connectFrontEnd(address: string): Promise<FrontEnd> {
  const release = await identify(address.replace(/\/+$/, ''));
  const isKibana = release.product === 'kibana';
  const isModern = isKibana && isAtLeast(release, 8);
  const hasGrid = isKibana ? isAtLeast(release, 8, 3) : isAtLeast(release, 2, 10) && !isAtLeast(release, 2, 12);
  const settingsPath = `/api/${isKibana ? 'kibana' : 'opensearch-dashboards'}/settings`;
  const viewPath = (view: ViewRef): string => `/api/saved_objects/index-pattern/${encodeURIComponent(idOf(view))}`;
  const originals = new Map<string, unknown>();

  /** `ifMissing` is the answer to a 404. */
  async function call<Reply>(method: string, path: string, body?: object, ifMissing?: Reply): Promise<Reply> {
    const reply = await fetch(release.url + path, { method, headers: HEADERS, body: body && JSON.stringify(body) });
    const text = await reply.text();
    if (reply.status === 404 && ifMissing !== undefined) return ifMissing;
    if (!reply.ok) throw new Error(`${method} ${release.url}${path} gave ${reply.status}: ${text}`);
    return JSON.parse(text) as Reply;
  }

  async function readSetting(name: string): Promise<unknown> {
    const { settings } = await call<{ settings: Record<string, { userValue?: unknown }> }>('GET', settingsPath);
    return settings[name]?.userValue ?? null;
  }

  async function setSettings(changes: Record<string, unknown>): Promise<void> {
    for (const name of Object.keys(changes)) if (!originals.has(name)) originals.set(name, await readSetting(name));
    await call('POST', settingsPath, { changes });
  }

  /** Before Kibana 8, a view holds its own copy of the field list. */
  async function mappedFields(pattern: string): Promise<object[]> {
    if (isModern) return [];
    const names = isKibana && !isAtLeast(release, 7) ? [JSON.stringify(META_FIELDS)] : META_FIELDS;
    const query = new URLSearchParams([['pattern', pattern], ...names.map((name) => ['meta_fields', name])]);
    const path = `/api/index_patterns/_fields_for_wildcard?${query}`;
    return (await call<{ fields: object[] }>('GET', path, undefined, { fields: [] })).fields;
  }

  return {
    ...release,
    ...urlsFor(release),
    ...rowsFor(hasGrid),
    hasGrid,
    setSettings,

    async restoreSettings() {
      if (originals.size > 0) await call('POST', settingsPath, { changes: Object.fromEntries(originals) });
      originals.clear();
    },

    async createView(view) {
      const scripted = Object.entries(view.scriptedFields ?? {}).map(([name, field]) => ({
        name,
        type: 'string',
        lang: 'painless',
        scripted: true,
        searchable: true,
        aggregatable: true,
        ...field,
      }));
      const attributes = {
        title: view.title,
        timeFieldName: view.timeField,
        allowHidden: view.allowHidden,
        fields: JSON.stringify([...(await mappedFields(view.title)), ...scripted]),
        runtimeFieldMap: view.runtimeFields && JSON.stringify(view.runtimeFields),
        sourceFilters: view.hiddenFields && JSON.stringify(view.hiddenFields.map((value) => ({ value }))),
      };
      await call('POST', `${viewPath(view)}?overwrite=true`, { attributes });
      // Without a default view, Discover refuses to open on 6.2, and later releases quietly save one.
      if ((await readSetting('defaultIndex')) === null) await setSettings({ defaultIndex: view.id });
      return view;
    },

    async createDashboard(views, charts = 0) {
      const ids = views.map(idOf);
      const id = release.isStandIn ? ids.join('~') : `${ids[0]}-dashboard`;
      const objects = release.isStandIn ? [] : dashboardObjects(release, id, ids, charts);
      for (const object of objects)
        await call('POST', `/api/saved_objects/${object.type}/${object.id}?overwrite=true`, object.body);
      const remove = async (): Promise<void> => {
        for (const object of objects)
          await call('DELETE', `/api/saved_objects/${object.type}/${object.id}`, undefined, {});
      };
      return { id, [Symbol.asyncDispose]: remove };
    },

    async removeView(view) {
      await call('DELETE', `${viewPath(view)}${isModern ? '?force=true' : ''}`, undefined, {});
      if ((await readSetting('defaultIndex')) !== idOf(view)) return;
      await call('POST', settingsPath, { changes: { defaultIndex: null } });
    },
  };
}
