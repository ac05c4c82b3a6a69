import { fieldsRoute } from '../flavours';
import { flavour, setting } from './host';
import { byFetch } from './http';

export interface PageView {
  id: string;
  title: string;
  timeField?: string;
  /** For each date field, whether it holds nanoseconds. */
  dateFields: Map<string, boolean>;
  sortable: Set<string>;
  multiFields: Set<string>;
  scriptFields: object;
  runtimeMappings: object;
  excludes: string[];
  allowsHidden?: boolean;
}

export const ESQL_VIEW: PageView = {
  id: '',
  title: 'ES|QL',
  timeField: '@timestamp',
  dateFields: new Map(),
  sortable: new Set(),
  multiFields: new Set(),
  scriptFields: {},
  runtimeMappings: {},
  excludes: [],
};

interface Field {
  name: string;
  type: string;
  esTypes?: string[];
  aggregatable?: boolean;
  subType?: object;
  scripted?: boolean;
  script?: string;
  lang?: string;
}

interface SavedView {
  id: string;
  attributes: {
    title: string;
    timeFieldName?: string;
    fields?: string;
    runtimeFieldMap?: string;
    sourceFilters?: string;
    allowHidden?: boolean;
  };
}

async function defaultViewId(): Promise<string> {
  const chosen = setting<string | undefined>('defaultIndex');
  if (chosen) return chosen;
  const path = `/api/saved_objects/${flavour.bodies === '6.2' ? '' : '_find'}?type=index-pattern`;
  const [first] = (await byFetch<{ saved_objects: SavedView[] }>(path)).saved_objects;
  if (!first) throw new Error('There is no data view yet.');
  return first.id;
}

export async function loadView(wanted: string | undefined): Promise<PageView> {
  const path = `/api/saved_objects/index-pattern/${encodeURIComponent(wanted ?? (await defaultViewId()))}`;
  const { id, attributes } = await byFetch<SavedView>(path);
  const saved = JSON.parse(attributes.fields ?? '[]') as Field[];
  // As in Kibana, a view whose indices have gone still opens, with the fields that it was saved with.
  const { fields } = await byFetch<{ fields: Field[] }>(
    `${fieldsRoute(flavour)}?pattern=${encodeURIComponent(attributes.title)}${attributes.allowHidden ? '&allow_hidden=true' : ''}`,
  ).catch(() => ({ fields: saved }));
  const namesOf = (chosen: Field[]): Set<string> => new Set(chosen.map(({ name }) => name));
  const dates = fields.filter(({ type }) => type === 'date');
  const scripted = saved.filter((field) => field.scripted);
  return {
    id,
    title: attributes.title,
    timeField: attributes.timeFieldName,
    allowsHidden: attributes.allowHidden,
    dateFields: new Map(dates.map(({ name, esTypes }) => [name, esTypes?.includes('date_nanos') ?? false])),
    sortable: namesOf(fields.filter((field) => field.aggregatable)),
    multiFields: namesOf(fields.filter((field) => field.subType)),
    scriptFields: Object.fromEntries(
      scripted.map(({ name, script, lang }) => [
        name,
        { script: { [flavour.bodies === '6.2' ? 'inline' : 'source']: script, lang } },
      ]),
    ),
    runtimeMappings: JSON.parse(attributes.runtimeFieldMap ?? '{}'),
    excludes: (JSON.parse(attributes.sourceFilters ?? '[]') as { value: string }[]).map(({ value }) => value),
  };
}
