/** The releases that the stand-in imitates. Those without a recording follow a reading of the release's source. */

export interface Flavour {
  product: 'kibana' | 'osd';
  version: string;
  /** Base path, space or workspace. */
  prefix: string;
  /** Which generation of Discover writes the search bodies. */
  bodies: '6.2' | '7.4' | '7.10' | '8.12' | '9';
  /** How the page sends a search until a setting says otherwise. */
  transport: 'msearch' | 'search' | 'strategy' | 'bsearch' | 'stream';
  /** The strategies under `/internal/search/`. With none, the server proxies `/elasticsearch/` instead. */
  strategies: readonly string[];
  batchRoute?: '/internal/_msearch' | '/internal/bsearch';
  discoverApp: '/app/kibana' | '/app/discover' | '/app/data-explorer/discover';
  layout: 'table' | 'grid' | 'osd-grid' | 'osd-table';
  settings?: Record<string, unknown>;
  /** As read from the source of 9.2: Log overview first, a paged Table tab, and the ES|QL editor's own query. */
  hasLogOverview?: boolean;
  /** As read from the source of 9.4: the groups of `STATS … BY` open into their entries. */
  hasCascade?: boolean;
  /** As read from EUI's source: the flyout's menu bar holds the pager, under other names. */
  hasMenuPager?: boolean;
}

const PROXIED = { product: 'kibana', prefix: '', strategies: [], discoverApp: '/app/kibana', layout: 'table' } as const;

const KIBANA_7_10 = {
  product: 'kibana',
  version: '7.10.2',
  prefix: '',
  bodies: '7.10',
  transport: 'strategy',
  strategies: ['es'],
  batchRoute: '/internal/_msearch',
  discoverApp: '/app/discover',
  layout: 'table',
} as const;

const GRID = { product: 'kibana', discoverApp: '/app/discover', layout: 'grid' } as const;
const KIBANA_9 = {
  ...GRID,
  version: '9.1.5',
  prefix: '',
  bodies: '9',
  transport: 'stream',
  strategies: ['es', 'ese', 'esql_async'],
} as const;
const OSD = { ...KIBANA_7_10, product: 'osd', strategies: ['opensearch'] } as const;
const DATA_EXPLORER = { ...OSD, discoverApp: '/app/data-explorer/discover' } as const;

export const LONG_NUMERALS = 'opensearch-with-long-numerals';

const ALL = {
  'kibana-6.2': { ...PROXIED, version: '6.2.3', bodies: '6.2', transport: 'msearch' },
  'kibana-7.4': { ...PROXIED, version: '7.4.2', bodies: '7.4', transport: 'msearch' },
  'kibana-7.5': { ...PROXIED, version: '7.5.2', bodies: '7.4', transport: 'search' },
  'kibana-7.10': KIBANA_7_10,
  'kibana-7.10-batched': { ...KIBANA_7_10, settings: { 'courier:batchSearches': true } },
  'kibana-8.12': {
    ...GRID,
    version: '8.12.2',
    prefix: '/s/ops',
    bodies: '8.12',
    transport: 'bsearch',
    strategies: ['es', 'ese', 'esql'],
    batchRoute: '/internal/bsearch',
  },
  'kibana-9': KIBANA_9,
  'kibana-9.2': { ...KIBANA_9, version: '9.2.0', hasLogOverview: true },
  'kibana-9.4': { ...KIBANA_9, version: '9.4.0', hasLogOverview: true, hasCascade: true, hasMenuPager: true },
  'osd-2.8': { ...OSD, version: '2.8.0', prefix: '/logs' },
  'osd-2.10': { ...DATA_EXPLORER, version: '2.10.0', layout: 'osd-grid' },
  'osd-3': {
    ...DATA_EXPLORER,
    version: '3.3.0',
    prefix: '/w/ops',
    strategies: ['opensearch', LONG_NUMERALS],
    layout: 'osd-table',
  },
} satisfies Record<string, Flavour>;

export type FlavourName = keyof typeof ALL;
export const FLAVOURS: Record<FlavourName, Flavour> = ALL;
export const FLAVOUR_NAMES = Object.keys(ALL) as FlavourName[];

/** What the product's own headers and elements start with. */
export const initials = ({ product }: Flavour): 'kbn' | 'osd' => (product === 'osd' ? 'osd' : 'kbn');

/** Kibana 8 brought versioned routes, data views and the fields API. */
export const isModern = ({ bodies }: Flavour): boolean => bodies === '8.12' || bodies === '9';

export const fieldsRoute = (flavour: Flavour): string =>
  `${isModern(flavour) ? '/internal/data_views' : '/api/index_patterns'}/_fields_for_wildcard`;

export const title = ({ product, version, bodies }: Flavour): string =>
  `Stand-in for ${product === 'osd' ? 'OpenSearch Dashboards' : 'Kibana'} ${version}${bodies === '9' ? ', read from source' : ''}`;
