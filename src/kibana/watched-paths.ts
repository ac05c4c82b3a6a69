// What the main-world hook needs to know. It is bundled into every page load, so this file imports nothing.

/** Paths that carry a search. */
export const SEARCH_PATH =
  /\/(?:elasticsearch\/(?:[^/]+\/)?_m?search|internal\/(?:_msearch|bsearch|search\/[\w-]+(?:\/[^/]+)?))$/;

/** Addresses of the apps that show log entries. Dashboards and the rest are left alone. */
export const LOG_APP =
  /\/app\/(?:(?:discover|discoverLegacy|data-explorer|explore)\b|kibana[^#]*#\/(?:discover|context|doc)\b)/;
