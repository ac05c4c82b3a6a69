// Uses the moments before a row opens: the pointer's arrival, and the press.

import type { EntryRef } from '../entries/entry';
import type { DataViewClient, PageServices } from '../panel/host';
import { rehearse } from '../panel/rehearsal';
import { savedChoices } from '../panel/state/choices';
import type { PanelState } from '../panel/state/panel-state';
import { prefetch } from '../panel/state/prefetch';
import { isServerFar } from './distance';

/** Discover's own table, where a row would open with a panel that searches. */
export interface MainTable {
  dataView: DataViewClient;
  hits: EntryRef[];
}

export interface OpenEntry {
  state: PanelState;
  id?: string;
}

export class HeadStart {
  private hasRehearsed = false;
  private isFar?: boolean;

  constructor(
    private readonly services: PageServices,
    private readonly mainTable: () => MainTable | undefined,
  ) {}

  /** Reads Discover's reply and rehearses the panel, once the page is idle. Nothing is sent. */
  prepare(root: ShadowRoot): void {
    requestIdleCallback(() => {
      const { dataView } = this.mainTable() ?? {};
      if (!dataView || this.hasRehearsed) return;
      this.hasRehearsed = true;
      this.isFar ??= isServerFar();
      void rehearse(root, this.services, dataView);
    });
  }

  /** Sends the search for a row: by its place among Discover's hits, or by a step from the flyout's entry. */
  expect(where: { position?: number; step?: number }, open: OpenEntry[], flyout: OpenEntry | undefined): void {
    const { dataView, hits = [] } = this.mainTable() ?? {};
    const entry = hits[where.position ?? hits.findIndex(({ id }) => id === flyout?.id) + (where.step ?? 0)];
    const isClosing = open.some(({ id }) => id === entry?.id);
    if (!dataView || !entry || isClosing) return;
    this.hasRehearsed = true;
    this.isFar ??= isServerFar();
    prefetch({ dataView, centre: { entry } }, flyout?.state.choicesIn(dataView) ?? savedChoices(dataView), this.isFar);
  }
}
