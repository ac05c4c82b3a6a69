// Draws a panel that nobody sees, so that the first real one finds its code compiled and its fonts loaded.

import { render } from 'preact';
import { bothSides, type Entry } from '../entries/entry';
import { NANOS_PER_MS } from '../entries/time';
import { emptyLoadedSide } from '../lookup/answer';
import type { FilteredWindow, JobRunner } from '../lookup/jobs';
import type { DataViewClient, PageServices } from './host';
import { Panel } from './Panel';

function madeUpEntry(ms: number): Entry {
  const source = { message: `12:00:0${ms} INFO [main] app.Main : step ${ms}`, pod: `pod-${ms}` };
  const place = { index: '', id: `${ms}`, ms, nanos: 0, span: NANOS_PER_MS, tiebreak: null, arrival: 0, sort: [] };
  return { ...place, source, computed: {}, whole: true };
}

const WINDOW: FilteredWindow = {
  anchor: madeUpEntry(2),
  ...bothSides((side) => ({ ...emptyLoadedSide(), entries: [madeUpEntry(side === 'older' ? 1 : 3)], next: 'end' })),
};

/** It sends and saves nothing, and is gone before the next frame. `root` has the panel's styles. */
export async function rehearse(root: ParentNode, services: PageServices, real: DataViewClient): Promise<void> {
  const load = (kind: string): Promise<unknown> =>
    kind === 'window' ? Promise.resolve(WINDOW) : new Promise(() => undefined);
  const dataView: DataViewClient = {
    ...real,
    recent: new Map(),
    jobRunner: () => load as JobRunner,
    saved: () => ({ field: real.saved().field }),
  };
  const stage = document.createElement('div');
  stage.style.cssText = 'position:fixed;width:100vw;height:100vh;visibility:hidden;contain:strict';
  const target = { dataView, centre: { entry: { index: '', id: '2', ms: 2 } } };
  render(<Panel services={services} placement="row" target={target} isAskedFor />, stage);
  // The rows are drawn a few promises later, within this task.
  for (let turn = 0; turn < 100 && !stage.querySelector('[role=grid]'); turn++) await Promise.resolve();
  root.append(stage);
  stage.firstElementChild?.getBoundingClientRect();
  render(null, stage);
  stage.remove();
}
