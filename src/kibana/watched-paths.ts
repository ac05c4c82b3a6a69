// What the main-world hook needs to know. It is bundled into every page load, so this file imports nothing.

/** Paths that carry a search. */
export const SEARCH_PATH =
  /\/(?:elasticsearch\/(?:[^/]+\/)?_m?search|internal\/(?:_msearch|bsearch|search\/[\w-]+(?:\/[^/]+)?)|api\/enhancements\/search\/ppl)$/;

/** Addresses of Discover and its entry pages. */
export const LOG_APP =
  /\/app\/(?:(?:discover|discoverLegacy|data-explorer|explore)\b|kibana[^#]*#\/(?:discover|context|doc)\b)/;

/** Apps that embed Discover's table among other things. Of their replies, only ES|QL's are copied. Other apps are left alone. */
export const EMBEDDING_APP = /\/app\/(?:(?:dashboards|observability-logs?-explorer)\b|kibana[^#]*#\/dashboards?\b)/;

/** A table's search asks for versions, highlights or an order, and a chart's does not. */
export const TABLE_SEARCH = /"version":true|"highlight":|"sort":\[\{/;

/** An ES|QL row names no entry, and can be found only in its reply. */
export const ESQL_PATH = /\/internal\/search\/esql/;

/** Up to about Kibana 8.15, ES|QL goes in a batch, which names the strategy of each search. */
export const ESQL_IN_BATCH = /"strategy":"esql/;
