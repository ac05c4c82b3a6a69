// Uses the moments before a row opens: the pointer's arrival, and the press.

import type { EntryRef } from '../entries/entry';
import type { DataViewClient, PageServices, PanelTarget } from '../panel/host';
import { rehearse } from '../panel/rehearsal';
import { savedChoices } from '../panel/state/choices';
import { PanelState } from '../panel/state/panel-state';
import { PRESS_WAITS_FOR, prefetch } from '../panel/state/prefetch';

/** Discover's own table, where a row would open with a panel that searches. */
export interface MainTable {
  dataView: DataViewClient;
  hits: EntryRef[];
}

export interface OpenEntry {
  state: PanelState;
  id?: string;
}

/** A panel that is drawn outside the page while the button is down, for the row to take when it opens. */
interface Expected extends OpenEntry {
  target: PanelTarget;
  timer: ReturnType<typeof setTimeout>;
}

export class HeadStart {
  expected?: Expected;
  private hasRehearsed = false;
  private isPreparing = false;

  constructor(
    private readonly services: PageServices,
    private readonly mainTable: () => MainTable | undefined,
    private readonly onChange: () => void,
  ) {}

  /** Reads Discover's reply and rehearses the panel, once the page is idle. Nothing is sent. */
  prepare(root: ShadowRoot): void {
    if (this.isPreparing) return;
    this.isPreparing = true;
    requestIdleCallback(() => {
      this.isPreparing = false;
      const { dataView } = this.mainTable() ?? {};
      if (!dataView || this.hasRehearsed) return;
      this.hasRehearsed = true;
      void rehearse(root, this.services, dataView);
    });
  }

  /** Sends the search for a row: by its place among Discover's hits, or by a step from the flyout's entry. */
  expect(where: { position?: number; step?: number }, open: OpenEntry[], flyout: OpenEntry | undefined): void {
    const { dataView, hits = [] } = this.mainTable() ?? {};
    const entry = hits[where.position ?? hits.findIndex(({ id }) => id === flyout?.id) + (where.step ?? 0)];
    // A row that is open is being closed, and the click follows the press.
    const isKnown = [...open, this.expected].some((each) => each?.id === entry?.id);
    if (!dataView || !entry || isKnown) return;
    this.hasRehearsed = true;
    const target = { dataView, centre: { entry }, hits };
    prefetch(target, flyout?.state.choicesIn(dataView) ?? savedChoices(dataView));
    if (flyout) return;
    this.release();
    const state = new PanelState();
    this.expected = { state, id: entry.id, target, timer: setTimeout(() => this.drop(), PRESS_WAITS_FOR) };
    // After the search has left.
    queueMicrotask(this.onChange);
  }

  /** The state for a row that has just opened. */
  stateFor(id: string | undefined): PanelState {
    return (this.expected?.id === id && this.release()?.state) || new PanelState();
  }

  private release(): Expected | undefined {
    const { expected } = this;
    clearTimeout(expected?.timer);
    this.expected = undefined;
    return expected;
  }

  private drop(): void {
    this.release();
    this.onChange();
  }
}
