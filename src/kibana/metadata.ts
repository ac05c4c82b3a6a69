// What Kibana knows beside the entries: fields, data views and settings. From Kibana 8 the saved-objects routes log a
// deprecation, so there the data views routes are tried first.

import { dig, isObject, type Json, type JsonObject, listOf, stringOf, tryParse } from '../entries/json';
import type { MappedField } from '../search/mapping';
import type { Failure } from '../search/search';
import { SearchError } from '../search/search';
import { failureOfReply } from './failures';
import type { Http } from './http';
import { withQuery } from './protocols/parts';
import type { Channel, SearchTarget } from './protocols/protocol';

export interface ViewDefinition {
  id: string;
  name: string;
  /** The index pattern. */
  title: string;
  timeField?: string;
  dataSourceId?: string;
  excludes: string[];
  /** `runtime_mappings` and `script_fields`, as a search needs them. */
  kept: JsonObject;
}

export type ViewName = Pick<ViewDefinition, 'id' | 'name'>;

export interface KibanaSettings {
  /** Unset where times follow the browser. */
  timeZone?: string;
  tiebreakField?: string;
  /** Kibana's own searches then include frozen indices. */
  includesFrozen?: boolean;
  hasDataExplorer?: boolean;
  hasTenants?: boolean;
}

const MOST_VIEWS = 1000;

/** The first of these routes that the host has. */
async function getFirst(http: Http, basePath: string, routes: string[], what: string): Promise<Json> {
  let failure: Failure = { message: `Kibana has no ${what}.`, isMissing: true };
  for (const route of routes) {
    const reply = await http({ method: 'GET', basePath, route });
    const json = reply.status === 200 ? tryParse(reply.text) : undefined;
    if (json !== undefined) return json;
    if (![400, 404, 410].includes(reply.status)) {
      failure = failureOfReply(reply, what);
      break;
    }
  }
  throw new SearchError(failure);
}

/** Kibana 6 does not list the engine's types, but a string that cannot be aggregated is analysed text. */
function guessedType(field: Json): string | undefined {
  return dig(field, 'type') === 'string' && dig(field, 'aggregatable') === false ? 'text' : undefined;
}

type FieldsTarget = Pick<SearchTarget, 'channel' | 'index' | 'options'>;

async function listFields(http: Http, { channel, options }: FieldsTarget, pattern: string): Promise<Json[]> {
  const query = { pattern, ...(channel.dataSourceId ? { data_source: channel.dataSourceId } : {}) };
  // Only a Kibana that knows this parameter has data views whose searches take in hidden indices.
  const hidden = /all|hidden/.test(String(options.expand_wildcards)) && { allow_hidden: 'true' };
  const routes = [
    // OpenSearch Dashboards refuses a parameter that it does not know.
    withQuery('/api/index_patterns/_fields_for_wildcard', query),
    withQuery('/internal/data_views/_fields_for_wildcard', { ...query, allow_no_index: 'true', ...hidden }),
  ];
  const what = `field list for ${pattern}`;
  return listOf(
    dig(await getFirst(http, channel.basePath, channel.modern ? routes.reverse() : routes, what), 'fields'),
  );
}

/** Without `allow_no_index`, one part of a pattern that matches nothing fails the whole list. Such parts are left out. */
async function listFieldsOfMatchingParts(http: Http, target: FieldsTarget): Promise<Json[]> {
  const unlessMissing = (part: string): Promise<Json[]> =>
    listFields(http, target, part).catch((error: unknown) => {
      if (error instanceof SearchError && error.failure.isMissing) return [];
      throw error;
    });
  const [whole, parts] = [await unlessMissing(target.index), target.index.split(',')];
  if (whole.length > 0 || parts.length === 1) return whole;
  const kept: string[] = [];
  for (const part of parts) {
    const isExclusion = part.startsWith('-');
    if (isExclusion ? kept.length > 0 : (await unlessMissing(part)).length > 0) kept.push(part);
  }
  return kept.length > 0 ? unlessMissing(kept.join(',')) : [];
}

export async function fetchFields(http: Http, target: FieldsTarget): Promise<MappedField[]> {
  const fields = await listFieldsOfMatchingParts(http, target);
  if (fields.length === 0)
    throw new SearchError({ message: `Kibana has no field list for ${target.index}.`, isMissing: true });
  return fields.map((field) => ({
    name: String(dig(field, 'name')),
    types: listOf(dig(field, 'esTypes') ?? guessedType(field)).map(String),
    hasDocValues: dig(field, 'aggregatable') === true,
    searchable: dig(field, 'searchable') === true && !dig(field, 'subType', 'nested'),
  }));
}

/** A saved object holds these as JSON in a string; the data views route does not. */
function unpacked(value: Json | undefined): Json | undefined {
  return typeof value === 'string' ? tryParse(value) : value;
}

function keptOf(attributes: Json | undefined): JsonObject {
  const runtime = unpacked(dig(attributes, 'runtimeFieldMap'));
  const listed = unpacked(dig(attributes, 'fields'));
  const scripts = (isObject(listed) ? Object.values(listed) : listOf(listed))
    .filter((field) => dig(field, 'scripted'))
    .map((field) => [
      String(dig(field, 'name')),
      { script: { source: dig(field, 'script') ?? '', lang: dig(field, 'lang') ?? 'painless' } },
    ]);
  return {
    ...(isObject(runtime) && Object.keys(runtime).length > 0 ? { runtime_mappings: runtime } : {}),
    ...(scripts.length > 0 ? { script_fields: Object.fromEntries(scripts) } : {}),
  };
}

function nameIn(attributes: Json | undefined): string {
  return stringOf(dig(attributes, 'name')) || (stringOf(dig(attributes, 'title')) ?? '');
}

export async function fetchView(http: Http, channel: Channel, id: string): Promise<ViewDefinition> {
  const routes = ['/api/saved_objects/index-pattern', '/api/data_views/data_view'].map(
    (base) => `${base}/${encodeURIComponent(id)}`,
  );
  const json = await getFirst(
    http,
    channel.basePath,
    channel.modern ? routes.reverse() : routes,
    `saved data view ${id}`,
  );
  const dataSource = listOf(dig(json, 'references')).find((reference) => dig(reference, 'type') === 'data-source');
  return {
    ...definitionOf(id, dig(json, 'attributes') ?? dig(json, 'data_view')),
    dataSourceId: stringOf(dig(dataSource, 'id')),
  };
}

/** From a saved object's attributes, or from the spec of a data view that is not saved. */
export function definitionOf(id: string, attributes: Json | undefined): ViewDefinition {
  return {
    id,
    name: nameIn(attributes),
    title: stringOf(dig(attributes, 'title')) ?? '',
    timeField: stringOf(dig(attributes, 'timeFieldName')) || undefined,
    excludes: listOf(unpacked(dig(attributes, 'sourceFilters'))).flatMap(
      (filter) => stringOf(dig(filter, 'value')) ?? [],
    ),
    kept: keptOf(attributes),
  };
}

export async function fetchViewNames(http: Http, channel: Channel): Promise<ViewName[]> {
  const { basePath } = channel;
  const query = `type=index-pattern&fields=title&fields=name&per_page=${MOST_VIEWS}`;
  const list = async (...routes: string[]): Promise<Json[]> => {
    const json = await getFirst(http, basePath, routes, 'list of data views');
    return listOf(dig(json, 'saved_objects') ?? dig(json, 'data_view'));
  };
  const routes = [`/api/saved_objects/_find?${query}`, '/api/data_views'];
  const views = await list(...(channel.modern ? routes.reverse() : routes));
  // Kibana 6.2 takes `_find` for a type of object, and finds none.
  return (views.length > 0 ? views : await list(`/api/saved_objects/?${query}`).catch(() => []))
    .map((view) => ({ id: String(dig(view, 'id')), name: nameIn(dig(view, 'attributes') ?? view) }))
    .sort((a, b) => a.name.localeCompare(b.name));
}

/** Reads the settings that someone changed, as the boot element and the settings routes both give them. */
export function readSettings(changed: Json | undefined): KibanaSettings {
  const timeZone = stringOf(dig(changed, 'dateFormat:tz', 'userValue'));
  const [tiebreak] = listOf(dig(changed, 'context:tieBreakerFields', 'userValue'));
  const tiebreakField = stringOf(tiebreak)?.split(',')[0]?.trim();
  return {
    timeZone: timeZone === 'Browser' ? undefined : timeZone,
    tiebreakField: tiebreakField?.startsWith('_') ? undefined : tiebreakField || undefined,
    includesFrozen: dig(changed, 'search:includeFrozen', 'userValue') === true || undefined,
  };
}

export async function fetchSettings(http: Http, basePath: string): Promise<KibanaSettings> {
  const routes = ['/api/kibana/settings', '/api/opensearch-dashboards/settings', '/internal/kibana/settings'];
  return readSettings(dig(await getFirst(http, basePath, routes, 'settings'), 'settings'));
}

/** The security plugin answers with bare text, and has other names for two tenants in a link. */
export async function fetchTenant(http: Http, basePath: string): Promise<string | null> {
  const { status, text } = await http({ method: 'GET', basePath, route: '/api/v1/multitenancy/tenant' });
  if ((status !== 200 && status !== 204) || text.startsWith('<')) return null;
  return text === '' ? 'global' : text === '__user__' ? 'private' : text;
}
