import { type Flavour, isModern } from '../flavours';
import { HttpError, json, parseBody, type ServerRoute } from './route';

interface SavedView {
  id: string;
  type: 'index-pattern';
  attributes: { title: string; timeFieldName?: string; runtimeFieldMap?: string };
  references: object[];
}

const SAVED_VIEW = '/api/saved_objects/index-pattern/([^/]+)';

/** Data views, kept in memory. */
export function viewRoutes(flavour: Flavour): ServerRoute[] {
  const views = new Map<string, SavedView>();

  function find(id = ''): SavedView {
    const view = views.get(id);
    if (!view) throw new HttpError(404, `Saved object [index-pattern/${id}] not found`);
    return view;
  }

  const routes: ServerRoute[] = [
    { method: 'GET', path: SAVED_VIEW, handle: ({ params: [id] }) => json(find(id)) },
    {
      method: 'POST',
      path: SAVED_VIEW,
      handle({ params: [id = ''], query, body }) {
        if (views.has(id) && query.get('overwrite') !== 'true') {
          throw new HttpError(409, `Saved object [index-pattern/${id}] conflict`);
        }
        const { attributes, references = [] } = parseBody<SavedView>(body);
        views.set(id, { id, type: 'index-pattern', attributes, references });
        return json(find(id));
      },
    },
    {
      method: 'DELETE',
      path: SAVED_VIEW,
      handle({ params: [id] }) {
        views.delete(find(id).id);
        return json({});
      },
    },
    {
      method: 'GET',
      // 6.2 has no `_find`: it takes that word for a type, and lists nothing.
      path: flavour.bodies === '6.2' ? '/api/saved_objects/?([^/]+)?' : '/api/saved_objects/_find',
      handle({ params: [type], query }) {
        const page = Number(query.get('page') ?? 1);
        const size = Number(query.get('per_page') ?? 20);
        const all = (type ? [type] : query.getAll('type')).includes('index-pattern') ? [...views.values()] : [];
        return json({
          page,
          per_page: size,
          total: all.length,
          saved_objects: all.slice((page - 1) * size, page * size),
        });
      },
    },
  ];
  if (!isModern(flavour)) return routes;

  return [
    ...routes,
    {
      method: 'GET',
      path: '/api/data_views',
      versioned: 'public',
      handle: () => json({ data_view: [...views.values()].map(({ id, attributes: { title } }) => ({ id, title })) }),
    },
    {
      method: 'GET',
      path: '/api/(?:data_views|index_patterns)/(data_view|index_pattern)/([^/]+)',
      versioned: 'public',
      handle({ params: [key = '', id] }) {
        const { title, timeFieldName, runtimeFieldMap = '{}' } = find(id).attributes;
        return json({ [key]: { id, title, timeFieldName, runtimeFieldMap: JSON.parse(runtimeFieldMap) } });
      },
    },
  ];
}
