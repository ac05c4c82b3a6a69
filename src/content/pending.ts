// Why a panel has no entry to show. Each wait says what it turns into, and a reload is offered only where it can help.
import type { Pending } from '../panel/host';

export function note(message: string): Pending {
  return { note: { message } };
}

export const SEARCH_AWAITED: Pending = {
  waiting: 'Waiting for Kibana’s search…',
  overdue: { message: 'Kibana’s own search has not answered yet. If Kibana shows its entries, refresh the search.' },
};
export const FACTS_AWAITED: Pending = {
  waiting: 'Waiting for Kibana’s data view…',
  overdue: { message: 'Kibana has not sent this page’s data view or settings yet.', needsReload: true },
};
export const UNNAMED: Pending = {
  waiting: 'Waiting for Kibana to name this entry…',
  overdue: { message: 'Kibana does not say here which entry this is. Open its Table tab, and show the field _id.' },
};
export const UNREAD: Pending = {
  waiting: 'Waiting for Kibana to show this row’s fields…',
  overdue: { message: 'This tab does not say which row this is. Open its Log overview or Table tab.' },
};

export const CAME_LATE: Pending = {
  note: {
    message: 'Vicinity missed this page’s search, as it does when a site is enabled after the page has loaded.',
    needsReload: true,
  },
};
export const UNRECOGNISED = note(
  'Vicinity knows of no search that this entry came from. Refresh the search, or open the entry in Discover.',
);
export const TOO_LONG = note('This page’s search is over 16 MB, which is more than Vicinity reads. Remove a filter.');
export const UNTOLD = note(
  'This page has several searches, and Vicinity cannot tell which one this row came from. Open it in Discover, or refresh.',
);
