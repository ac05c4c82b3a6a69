// Tells which of the page's searches produced a row. Tabs, dashboards and tables inside a flyout all search side by side.
import type { EntryRef } from '../entries/entry';
import type { CaptureStore, TableSearch } from './capture-store';
import type { Route } from './routes';

export function patternOf({ pages: [{ capture }] }: TableSearch): string {
  return capture.index;
}

/** The first, if they all search the same indices. */
function agreed(tables: TableSearch[]): TableSearch | undefined {
  return new Set(tables.map(patternOf)).size === 1 ? tables[0] : undefined;
}

export function hitSearches({ tables }: CaptureStore): TableSearch[] {
  return tables.filter(({ pages: [{ capture }] }) => capture.purpose === 'hits');
}

/** The searches that Discover's main table may be showing, the likeliest first. */
export function mainSearches(captures: CaptureStore, { tab }: Route): TableSearch[] {
  // A tab's first search can leave before the address names the tab.
  const mine = hitSearches(captures).filter(
    (table) => !table.isEmbedded && (table.tab === tab || table.tab === undefined),
  );
  return mine.toSorted((a, b) => Number(b.tab === tab) - Number(a.tab === tab));
}

/** Discover's main search, where the searches alone leave no doubt. */
export function mainSearch(captures: CaptureStore, route: Route): TableSearch | undefined {
  const mine = mainSearches(captures, route);
  if (captures.patterns.size === 1) return mine[0];
  return agreed(mine.filter(({ viewId }) => viewId === route.viewId));
}

function matchesPattern(index: string, pattern: string): boolean {
  // A data stream's entries name its backing index.
  const names = [index, index.replace(/\.ds-(.+)-(?:\d{4}\.\d\d\.\d\d-)?\d{6}$/, '$1')];
  return pattern.split(',').some((part) => {
    const [leading = '', ...rest] = part.trim().split('*');
    // A name with no wildcard may be an alias, of which only the engine knows the indices.
    return (
      rest.length === 0 || names.some((name) => name.startsWith(leading) && rest.every((piece) => name.includes(piece)))
    );
  });
}

/** For a row that does not name its data view. Undefined where that cannot be told. */
export function searchHolding(captures: CaptureStore, route: Route, { id, index }: EntryRef): TableSearch | undefined {
  const tables = hitSearches(captures);
  if (route.page === 'embedding')
    return agreed(tables.filter((table) => index === undefined || matchesPattern(index, patternOf(table))));
  const holds = (table: TableSearch): boolean =>
    captures.hits(table)?.some((hit) => hit.id === id && hit.index === (index ?? hit.index)) ?? false;
  const main = mainSearch(captures, route);
  if (main && (captures.patterns.size === 1 || holds(main))) return main;
  return agreed(tables.filter(holds));
}
