// The engine releases that tests can start.
export interface EngineRelease {
  product: 'opensearch' | 'elasticsearch';
  version: string;
  /** The Maven group that serves the official zip. */
  group: string;
  /** The oldest Java that runs it here. */
  java: number;
}

const ELASTIC = 'org.elasticsearch.distribution.integ-test-zip';

export const ENGINES = {
  'opensearch-2.19': {
    product: 'opensearch',
    version: '2.19.6',
    group: 'org.opensearch.distribution.integ-test-zip',
    java: 17,
  },
  'opensearch-3.3': {
    product: 'opensearch',
    version: '3.3.2',
    group: 'org.opensearch.distribution.integ-test-zip',
    java: 21,
  },
  'elasticsearch-6.2': {
    product: 'elasticsearch',
    version: '6.2.3',
    group: 'org.elasticsearch.distribution.zip',
    java: 17,
  },
  'elasticsearch-7.10': { product: 'elasticsearch', version: '7.10.2', group: ELASTIC, java: 17 },
  'elasticsearch-8.12': { product: 'elasticsearch', version: '8.12.2', group: ELASTIC, java: 17 },
  'elasticsearch-9.1': { product: 'elasticsearch', version: '9.1.5', group: ELASTIC, java: 21 },
} as const satisfies Record<string, EngineRelease>;

export type EngineName = keyof typeof ENGINES;

export const ENGINE_NAMES = Object.keys(ENGINES) as EngineName[];
