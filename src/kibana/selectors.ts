// Every selector of the host's page. All are optional: with none matching, the panel docks at the window's edge.
import { entryInLink, type LinkedEntry } from './links';

function named(...names: string[]): string[] {
  return names.map((name) => `[data-test-subj~="${name}"]`);
}

/** Each list is tried in order. */
const SELECTORS = {
  app: ['#kibana-body', '#opensearch-dashboards-body', 'body[class*="kbnVersion-"]'],
  table: [...named('discoverDocTable', 'discoverTable'), 'doc-table', ...named('docTable')],
  openedRow: named(
    'docTableDetailsRow',
    'docTableDetailsFlyout',
    'docViewerFlyout',
    'documentDetailFlyOut',
    'osdDocTableDetailsParent',
  ),
  viewer: [...named('kbnDocViewer', 'docViewer'), 'doc-viewer', '.osdDocViewer'],
  entryLink: ['a[href*="/doc/"]', 'a[href*="DISCOVER_SINGLE_DOC_LOCATOR"]'],
  contextLink: ['a[href*="/context/"]', 'a[href*="DISCOVER_CONTEXT_APP_LOCATOR"]'],
  idValue: named('tableDocViewRow-_id-value'),
  indexValue: named('tableDocViewRow-_index-value'),
  openedCheckbox: [
    '.dscDocsGrid__cell--expanded [data-test-subj^="dscGridSelectDoc-"]',
    '.unifiedDataTable__cell--expanded [data-test-subj^="dscGridSelectDoc-"]',
  ],
};

export const [GRID] = named('discoverDocTable');

type Landmark = keyof typeof SELECTORS;

/** When an element with one of these in it is added, the page is worth another look. */
export const LANDMARKS = (['table', 'openedRow', 'viewer', 'entryLink'] as const)
  .flatMap((name) => SELECTORS[name])
  .join();

export function find(root: ParentNode, landmark: Landmark): Element | undefined {
  for (const selector of SELECTORS[landmark]) {
    const found = root.querySelector(selector);
    if (found) return found;
  }
  return undefined;
}

export function matchCounts(root: ParentNode): Record<string, number> {
  return Object.fromEntries(
    Object.entries(SELECTORS).map(([name, list]) => [name, root.querySelectorAll(list.join()).length]),
  );
}

/** The details of every row that has been opened. An HTML table keeps closed ones, hidden. */
export function openedRows(root: ParentNode): Element[] {
  const selector = SELECTORS.openedRow.join();
  const rows = [...root.querySelectorAll(selector)].map((row) =>
    row.matches('td *, td') ? (row.closest('tr') ?? row) : row,
  );
  // Kibana 6 gives its details no name.
  const unnamed = [...root.querySelectorAll(SELECTORS.viewer.join())].flatMap((viewer) =>
    viewer.closest(selector) ? [] : (viewer.closest('tr') ?? []),
  );
  return [...new Set([...rows, ...unnamed])];
}

/** What a panel in an opened row goes before. */
export function mountPointIn(row: Element): Element | undefined {
  return find(row, 'viewer');
}

function inLink(root: ParentNode, landmark: Landmark, isTyped: boolean): LinkedEntry | undefined {
  // A field formatter can turn log text into a link, and those stand inside the viewer.
  const links = [...root.querySelectorAll<HTMLAnchorElement>(SELECTORS[landmark].join())].filter(
    (link) =>
      !link.closest('[data-test-subj*="tableDocViewRow"], [data-test-subj~="docTableField"], [role="gridcell"]'),
  );
  return links.flatMap(({ href }) => entryInLink(href, isTyped) ?? []).at(-1);
}

function inDetails(row: Element): LinkedEntry | undefined {
  const [id, index] = (['idValue', 'indexValue'] as const).map((name) => find(row, name)?.textContent?.trim());
  return id && index ? { id, index } : undefined;
}

function inCheckbox(row: Element): LinkedEntry | undefined {
  const name = find(row.ownerDocument, 'openedCheckbox')?.getAttribute('data-test-subj');
  const [, index, id] = /^dscGridSelectDoc-(.*?)::(.*)::/s.exec(name ?? '') ?? [];
  return index && id ? { index, id } : undefined;
}

/** The entry of an opened row, from the sturdiest source that it offers. */
export function entryOfRow(row: Element, isTyped: boolean): LinkedEntry | undefined {
  return inLink(row, 'entryLink', isTyped) ?? inDetails(row) ?? inCheckbox(row) ?? inLink(row, 'contextLink', isTyped);
}

/** For a page whose markup is unknown: the last entry that any link names. */
export function entryLinkedOn(root: ParentNode): LinkedEntry | undefined {
  return inLink(root, 'entryLink', false);
}
