import type { Hit } from './hit';
import type { Filter } from './state';
import type { PageView } from './view';

export interface ListProps {
  view: PageView;
  hits: Hit[];
  /** Given on the context page. */
  anchor?: Hit;
  columns: string[];
  filters: Filter[];
}

export function shownColumns({ view, columns }: ListProps): string[] {
  return [...(view.timeField ? [view.timeField] : []), ...(columns.length > 0 ? columns : ['_source'])];
}
