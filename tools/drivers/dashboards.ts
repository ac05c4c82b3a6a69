// The saved objects of a dashboard that holds one saved search for each data view.
import { isAtLeast, type Release } from './front-end-urls';

export interface SavedObject {
  type: string;
  id: string;
  body: object;
}

export function dashboardObjects(release: Release, id: string, viewIds: string[]): SavedObject[] {
  // Kibana 6 names other objects in place, and has 12 columns.
  const isEarly = release.product === 'kibana' && !isAtLeast(release, 7);
  const meta = (more: object): object => ({
    searchSourceJSON: JSON.stringify({ query: { query: '', language: 'lucene' }, filter: [], ...more }),
  });
  const withReferences = (attributes: object, references: object[]): object =>
    isEarly ? { attributes } : { attributes, references };
  const indexRef = 'kibanaSavedObjectMeta.searchSourceJSON.index';
  const searches = viewIds.map((viewId, n) => {
    const source = { version: true, ...(isEarly ? { index: viewId } : { indexRefName: indexRef }) };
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
  const panels = searches.map((search, n) => ({
    panelIndex: `${n}`,
    version: release.version,
    type: 'search',
    embeddableConfig: {},
    gridData: isEarly ? { x: 0, y: n * 4, w: 12, h: 4, i: `${n}` } : { x: 0, y: n * 14, w: 48, h: 14, i: `${n}` },
    ...(isEarly ? { id: search.id } : { panelRefName: `panel_${n}` }),
  }));
  const attributes = {
    title: id,
    panelsJSON: JSON.stringify(panels),
    optionsJSON: '{}',
    timeRestore: false,
    kibanaSavedObjectMeta: meta({}),
  };
  const references = searches.map((search, n) => ({ name: `panel_${n}`, type: 'search', id: search.id }));
  return [...searches, { type: 'dashboard', id, body: withReferences(attributes, references) }];
}
