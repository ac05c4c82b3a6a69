import { type Flavour, fieldsRoute } from '../flavours';
import { type EngineLink, successText } from './engine-link';
import { type Call, HttpError, json, type RouteReply, type ServerRoute } from './route';

interface FieldCaps {
  fields: Record<string, Record<string, { searchable: boolean; aggregatable: boolean }>>;
}

const KIBANA_TYPES: [RegExp, string][] = [
  [/^date/, 'date'],
  [/text$|keyword$/, 'string'],
  [/long$|float$|^(integer|short|byte|double)$/, 'number'],
];

const isContainer = (type: string): boolean => type === 'object' || type === 'nested';
const kibanaType = (type: string): string => KIBANA_TYPES.find(([pattern]) => pattern.test(type))?.[1] ?? type;

export function fieldRoutes(flavour: Flavour, engine: EngineLink): ServerRoute[] {
  async function handle({ query, signal }: Call): Promise<RouteReply> {
    const pattern = query.get('pattern');
    if (!pattern) throw new HttpError(400, '[request query.pattern]: expected value of type [string]');
    const options = new URLSearchParams({
      allow_no_indices: String(query.get('allow_no_index') === 'true'),
      expand_wildcards: query.get('allow_hidden') === 'true' ? 'all' : 'open',
    });
    const reply = await engine.fieldCaps(pattern, options, signal);
    if (reply.status === 404) throw new HttpError(404, `No indices match pattern "${pattern}"`);
    return json({ fields: describe(JSON.parse(successText(reply)) as FieldCaps, flavour) });
  }

  const routes: ServerRoute[] = [{ method: 'GET', path: fieldsRoute(flavour), versioned: 'internal', handle }];
  if (flavour.bodies === '9') routes.push({ method: 'GET', path: '/internal/data_views/fields', handle });
  return routes;
}

function describe({ fields }: FieldCaps, flavour: Flavour): object[] {
  const leaves = new Map(
    Object.entries(fields).filter(([name, types]) => !name.startsWith('_') && !Object.keys(types).every(isContainer)),
  );
  return [...leaves]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, types]) => {
      const esTypes = Object.keys(types);
      const kinds = new Set(esTypes.map(kibanaType));
      const aggregatable = Object.values(types).some((caps) => caps.aggregatable);
      const parent = name.slice(0, Math.max(0, name.lastIndexOf('.')));
      return {
        name,
        type: kinds.size === 1 ? [...kinds][0] : 'conflict',
        searchable: Object.values(types).some((caps) => caps.searchable),
        aggregatable,
        readFromDocValues: aggregatable,
        ...(flavour.bodies !== '6.2' && { esTypes, subType: leaves.has(parent) ? { multi: { parent } } : undefined }),
      };
    });
}
