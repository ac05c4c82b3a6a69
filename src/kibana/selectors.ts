// Every selector of the host's page. All are optional: with none matching, the panel docks at the window's edge.
import type { ShownRow } from './result-rows';
import { type EntryInUrl, entryInUrl } from './urls';

function named(...names: string[]): string[] {
  return names.map((name) => `[data-test-subj~="${name}"]`);
}

/** The table of fields has a pager too, whose buttons have the same names as those of the flyout's older one. */
function pagerButton(inPager: string, inMenuBar: string): string[] {
  const pagers = named('dscDocNavigation', 'docViewerFlyoutNavigation');
  return [...pagers.map((pager) => `${pager} ${named(inPager).join()}`), ...named(inMenuBar)];
}

/** Each list is tried in order. */
const SELECTORS = {
  app: ['#kibana-body', '#opensearch-dashboards-body', 'body[class*="kbnVersion-"]'],
  table: [...named('discoverDocTable', 'discoverTable'), 'doc-table', ...named('docTable')],
  hitCount: named('discoverQueryHits', 'unifiedHistogramQueryHits'),
  rowToggle: ['[data-test-subj^="docTableExpandToggleColumn"]'],
  openedRow: named(
    'docTableDetailsRow',
    'docTableDetailsFlyout',
    'docViewerFlyout',
    'documentDetailFlyOut',
    'osdDocTableDetailsParent',
  ),
  viewer: [...named('kbnDocViewer', 'docViewer'), 'doc-viewer', '.osdDocViewer', '.kbnDocViewer'],
  entryLink: ['a[href*="/doc/"]', 'a[href*="DISCOVER_SINGLE_DOC_LOCATOR"]'],
  contextLink: ['a[href*="/context/"]', 'a[href*="DISCOVER_CONTEXT_APP_LOCATOR"]'],
  fieldValue: ['[data-test-subj^="tableDocViewRow-"][data-test-subj$="-value"]'],
  overviewTime: named('unifiedDocViewLogsOverviewTimestamp'),
  overviewMessage: ['[data-test-subj~="unifiedDocViewLogsOverviewMessage"] code'],
  flyoutNext: pagerButton('pagination-button-next', 'euiFlyoutMenuPaginationNext'),
  flyoutPrevious: pagerButton('pagination-button-previous', 'euiFlyoutMenuPaginationPrev'),
  flyoutCounter: ['[class*="euiFlyoutMenu__paginationCounter"]'],
  flyoutPage: ['[data-test-subj^="dscDocNavigationPage-"]', '[data-test-subj^="docViewerFlyoutNavigationPage-"]'],
  idValue: named('tableDocViewRow-_id-value'),
  indexValue: named('tableDocViewRow-_index-value'),
  openedCheckbox: [
    '.dscDocsGrid__cell--expanded [data-test-subj^="dscGridSelectDoc-"]',
    '.unifiedDataTable__cell--expanded [data-test-subj^="dscGridSelectDoc-"]',
  ],
};

export const GRID = named('discoverDocTable').join();

/** From about 8.15 the fields' grid and the Log overview get what is left of the window's height, which may be nothing. */
export const FILLS_THE_REST = '.kbnDocViewer__fieldsGrid, [data-test-subj^="unifiedDocViewLogsOverview"]';
/** The boxes that are given that height. The Log overview's has no name. */
export const SQUEEZED_BOXES = '.kbnDocViewer__fieldsGrid, [role="tabpanel"] > div';

type Landmark = keyof typeof SELECTORS;

const OPENED_ROW = SELECTORS.openedRow.join();
const ROW_OR_VIEWER = [OPENED_ROW, ...SELECTORS.viewer].join();
const ROW_TOGGLE = SELECTORS.rowToggle.join();
/** An HTML table gives every row its details, empty, as it is scrolled. */
const LANDMARKS = [
  ...SELECTORS.table,
  ...SELECTORS.viewer,
  ...SELECTORS.entryLink,
  `:is(${OPENED_ROW}):not(:empty)`,
].join();

/** Whether these changes have added something that makes the page worth another look. */
export function addsLandmark(changes: MutationRecord[]): boolean {
  const searched = new Set<Node>();
  for (const change of changes) {
    const { target } = change;
    // A row is often added empty and filled cell by cell, and was searched as it is now.
    if (searched.has(target)) continue;
    for (const node of change.addedNodes) {
      if (!(node instanceof Element)) continue;
      if (node.matches(LANDMARKS) || node.querySelector(LANDMARKS)) return true;
      if (target instanceof Element && target.matches(OPENED_ROW)) return true;
      searched.add(node);
    }
  }
  return false;
}

export function find(root: ParentNode, landmark: Landmark): Element | undefined {
  for (const selector of SELECTORS[landmark]) {
    const found = root.querySelector(selector);
    if (found) return found;
  }
  return undefined;
}

/** How many hits Discover says that it has. From Kibana 8 its table's own search does not count them. */
export function hitCountOn(root: ParentNode): number | undefined {
  const [written = ''] = /\d[\d\s,.'’]*(?!.*\d)/.exec(find(root, 'hitCount')?.textContent ?? '') ?? [];
  return Number(written.replace(/\D/g, '')) || undefined;
}

export function matchCounts(root: ParentNode): Record<string, number> {
  return Object.fromEntries(
    Object.entries(SELECTORS).map(([name, list]) => [name, root.querySelectorAll(list.join()).length]),
  );
}

/** The details of every row that has been opened. An HTML table keeps closed ones, hidden. */
export function openedRows(root: ParentNode): Element[] {
  const rows = [...root.querySelectorAll(ROW_OR_VIEWER)].flatMap((found) => {
    if (found.matches(OPENED_ROW)) return found.matches('td *, td') ? (found.closest('tr') ?? found) : found;
    // Kibana 6 gives its details no name.
    return found.closest(OPENED_ROW) ? [] : (found.closest('tr') ?? []);
  });
  return [...new Set(rows)];
}

/** A table empties a closed row, or hides it by its own style. Asking the browser would lay the page out twice. */
export function isOpen(row: Element): boolean {
  return row.childElementCount > 0 && !row.matches('[hidden], [style*="display: none"]');
}

export function isFlyout(row: Element): boolean {
  return row.localName !== 'tr';
}

/** The place among Discover's hits of the row whose toggle this is. A table with pages can make it wrong. */
export function positionOfToggle(target: Element): number | undefined {
  const toggle = target.closest(ROW_TOGGLE);
  if (!toggle) return undefined;
  const stated =
    toggle.closest('[data-gridcell-row-index]')?.getAttribute('data-gridcell-row-index') ??
    /-(\d+)$/.exec(toggle.getAttribute('data-test-subj') ?? '')?.[1];
  if (stated !== undefined) return Number(stated);
  const cell = toggle.closest('td');
  const cells = [...(cell?.closest('table')?.querySelectorAll(`td${ROW_TOGGLE}`) ?? [])];
  return cell && cells.includes(cell) ? cells.indexOf(cell) : undefined;
}

export function isRowToggle(target: Element): boolean {
  return target.closest(ROW_TOGGLE) !== null;
}

/** -1 for the flyout's button to the previous entry, and 1 for that to the next. */
export function stepOfPager(target: Element): number | undefined {
  if (target.closest(SELECTORS.flyoutNext.join())) return 1;
  return target.closest(SELECTORS.flyoutPrevious.join()) ? -1 : undefined;
}

const nameOf = (element: Element | undefined): string => element?.getAttribute('data-test-subj') ?? '';

function positionInPager(flyout: Element): number | undefined {
  const page = /\d+$/.exec(nameOf(find(flyout, 'flyoutPage')))?.[0];
  if (page !== undefined) return Number(page);
  // Some languages write "3 of 50" with the total first.
  const numbers = find(flyout, 'flyoutCounter')?.textContent?.match(/\d+/g)?.map(Number);
  return numbers?.length === 2 ? Math.min(...numbers) - 1 : undefined;
}

/** The fields that an opened row shows on its Table or Log overview tab, as text, and its place among the rows if the flyout says. */
export function shownIn(row: Element): ShownRow {
  const cells = [...row.querySelectorAll(SELECTORS.fieldValue.join())];
  const shown: [name: string, element: Element | undefined][] = [
    ['@timestamp', find(row, 'overviewTime')],
    ['message', find(row, 'overviewMessage')],
    ...cells.map((cell): [string, Element] => [nameOf(cell).slice('tableDocViewRow-'.length, -'-value'.length), cell]),
  ];
  return {
    texts: new Map(shown.flatMap(([name, element]) => (element ? [[name, element.textContent ?? '']] : []))),
    position: positionInPager(row),
  };
}

/** What the toolbar goes before. A theme may style Data Explorer's table by its place among its siblings, so it goes inside. */
export function mountPointOfTools(root: ParentNode): Element | undefined {
  const table = find(root, 'table');
  return (table?.parentElement?.matches('.dscCanvas_results') && table.querySelector(':scope > .euiPanel')) || table;
}

/** What a panel in an opened row goes before. */
export function mountPointIn(row: Element): Element | undefined {
  return find(row, 'viewer');
}

function inLink(root: ParentNode, landmark: Landmark, isTyped: boolean): EntryInUrl | undefined {
  // A field formatter can turn log text into a link, and those stand inside the viewer.
  const links = [...root.querySelectorAll<HTMLAnchorElement>(SELECTORS[landmark].join())].filter(
    (link) =>
      !link.closest('[data-test-subj*="tableDocViewRow"], [data-test-subj~="docTableField"], [role="gridcell"]'),
  );
  return links.flatMap(({ href }) => entryInUrl(href, isTyped) ?? []).at(-1);
}

function inDetails(row: Element): EntryInUrl | undefined {
  const [id, index] = (['idValue', 'indexValue'] as const).map((name) => find(row, name)?.textContent?.trim());
  return id && index ? { id, index } : undefined;
}

function inCheckbox(row: Element): EntryInUrl | undefined {
  const name = find(row.ownerDocument, 'openedCheckbox')?.getAttribute('data-test-subj');
  const [, index, id] = /^dscGridSelectDoc-(.*?)::(.*)::/s.exec(name ?? '') ?? [];
  return index && id ? { index, id } : undefined;
}

/** The entry of an opened row, from the sturdiest source that it offers. */
export function entryOfRow(row: Element, isTyped: boolean): EntryInUrl | undefined {
  return inLink(row, 'entryLink', isTyped) ?? inDetails(row) ?? inCheckbox(row) ?? inLink(row, 'contextLink', isTyped);
}

/** For a page whose markup is unknown: the last entry that any link names. */
export function entryLinkedOn(root: ParentNode): EntryInUrl | undefined {
  return inLink(root, 'entryLink', false);
}
