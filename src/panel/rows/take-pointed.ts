import { fieldFor } from '../../entries/pointing';
import type { PanelState } from '../state/panel-state';
import type { RowSelection } from '../state/selection';
import { visibleLine } from '../text/visible';

/** What is written is checked against this many of the loaded entries on each side. */
const CHECKED_A_SIDE = 150;

/** Makes what the user has pointed at the chosen field. */
export function takePointed(state: PanelState, selection: RowSelection): void {
  const [pointed, { answer } = {}] = [selection.pointed.value, state.shown.value];
  if (!pointed || !answer) return;
  const { entry, text, start, end } = pointed;
  const loaded = [answer.older, answer.newer].flatMap(({ entries }) => entries.slice(0, CHECKED_A_SIDE));
  const others = [...(answer.anchor ? [answer.anchor] : []), ...loaded].filter((other) => other !== entry);
  const field = fieldFor(entry, pointed, others);
  selection.pointed.value = undefined;
  if (field) state.remember({ field });
  else
    state.problem.value = `No words around “${visibleLine(text.slice(start, end), 60)}” single it out. Select it with more of its line, or type a pattern with <value>.`;
}
