// The saved objects of a dashboard that holds one saved search for each data view, and some charts.
import { isAtLeast, type Release } from './front-end-urls';

export interface SavedObject {
  type: string;
  id: string;
  body: object;
}

export function dashboardObjects(release: Release, id: string, viewIds: string[], chartCount: number): SavedObject[] {
  // Kibana 6 names other objects in place, and has 12 columns.
  const isEarly = release.product === 'kibana' && !isAtLeast(release, 7);
  const meta = (more: object): object => ({
    searchSourceJSON: JSON.stringify({ query: { query: '', language: 'lucene' }, filter: [], ...more }),
  });
  const withReferences = (attributes: object, references: object[]): object =>
    isEarly ? { attributes } : { attributes, references };
  const indexRef = 'kibanaSavedObjectMeta.searchSourceJSON.index';
  const searches = viewIds.map((viewId, n) => {
    // From Kibana 8 a saved search no longer asks for versions.
    const version = release.product === 'kibana' && isAtLeast(release, 8) ? undefined : true;
    const source = { version, ...(isEarly ? { index: viewId } : { indexRefName: indexRef }) };
    const attributes = {
      title: `Search ${n}`,
      columns: ['message'],
      sort: isEarly ? ['@timestamp', 'desc'] : [['@timestamp', 'desc']],
      kibanaSavedObjectMeta: meta(source),
    };
    return {
      type: 'search',
      id: `${id}-${n}`,
      body: withReferences(attributes, [{ name: indexRef, type: 'index-pattern', id: viewId }]),
    };
  });
  const charts = Array.from({ length: chartCount }, (_, n) => {
    const aggs = [
      { id: '1', enabled: true, type: 'count', schema: 'metric', params: {} },
      {
        id: '2',
        enabled: true,
        type: 'date_histogram',
        schema: 'segment',
        params: { field: '@timestamp', interval: 'auto' },
      },
    ];
    const source = isEarly ? { index: viewIds[0] } : { indexRefName: indexRef };
    const attributes = {
      title: `Chart ${n}`,
      visState: JSON.stringify({ type: 'histogram', params: {}, aggs }),
      uiStateJSON: '{}',
      kibanaSavedObjectMeta: meta(source),
    };
    return {
      type: 'visualization',
      id: `${id}-chart-${n}`,
      body: withReferences(attributes, [{ name: indexRef, type: 'index-pattern', id: viewIds[0] }]),
    };
  });
  const parts = [...searches, ...charts];
  const panels = parts.map((part, n) => ({
    panelIndex: `${n}`,
    version: release.version,
    type: part.type,
    embeddableConfig: {},
    gridData: isEarly ? { x: 0, y: n * 4, w: 12, h: 4, i: `${n}` } : { x: 0, y: n * 14, w: 48, h: 14, i: `${n}` },
    ...(isEarly ? { id: part.id } : { panelRefName: `panel_${n}` }),
  }));
  const attributes = {
    title: id,
    panelsJSON: JSON.stringify(panels),
    optionsJSON: '{}',
    timeRestore: false,
    kibanaSavedObjectMeta: meta({}),
  };
  const references = parts.map((part, n) => ({ name: `panel_${n}`, type: part.type, id: part.id }));
  return [...parts, { type: 'dashboard', id, body: withReferences(attributes, references) }];
}
