import { fieldFor } from '../../entries/pointing';
import { loadedEntries } from '../../lookup/result';
import type { PanelStore } from '../state/panel-store';
import { visibleLine } from '../text/visible';

/** What is written is checked against this many of the loaded entries on each side. */
const CHECKED_A_SIDE = 150;

/** Makes what the user has pointed at the chosen field. */
export function takePointed(store: PanelStore): void {
  const { selection } = store;
  const [pointed, { result } = {}] = [selection.pointed.value, store.table.value];
  if (!pointed || !result) return;
  const { entry, text, start, end } = pointed;
  const others = loadedEntries(result, CHECKED_A_SIDE).filter((other) => other !== entry);
  const field = fieldFor(entry, pointed, others);
  selection.pointed.value = undefined;
  if (field) store.choose({ field });
  else
    store.problem.value = `No words around “${visibleLine(text.slice(start, end), 60)}” single it out. Select it with more of its line, or type a pattern with <value>.`;
}
