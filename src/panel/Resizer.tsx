import type { JSX } from 'preact';
import { ROW_HEIGHT } from './rows/Rows';

const LEAST = 3 * ROW_HEIGHT;
const MOST = 2000;

interface Props {
  height: number;
  onResize: (height: number) => void;
  onDone: () => void;
}

/** Drag, or press the arrow keys, to set how tall the rows may be. */
export function Resizer({ height, onResize, onDone }: Props): JSX.Element {
  const set = (wanted: number): void => onResize(Math.round(Math.max(LEAST, Math.min(MOST, wanted))));
  const onPointerDown = (down: PointerEvent & { currentTarget: HTMLElement }): void => {
    const handle: HTMLElement = down.currentTarget;
    const dragging = new AbortController();
    const { signal } = dragging;
    down.preventDefault();
    handle.setPointerCapture(down.pointerId);
    handle.addEventListener('pointermove', (move) => set(height + move.clientY - down.clientY), { signal });
    handle.addEventListener('lostpointercapture', () => dragging.abort(), { signal });
    signal.addEventListener('abort', onDone);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: ROW_HEIGHT, ArrowUp: -ROW_HEIGHT }[event.key];
    if (!step) return;
    event.preventDefault();
    set(height + step);
    onDone();
  };
  return (
    // biome-ignore lint/a11y/useSemanticElements: a rule cannot be moved
    <div
      class="resizer"
      role="separator"
      aria-label="Resize"
      aria-valuenow={height}
      aria-valuemin={LEAST}
      aria-valuemax={MOST}
      tabIndex={0}
      onPointerDown={onPointerDown}
      onKeyDown={onKeyDown}
    />
  );
}
