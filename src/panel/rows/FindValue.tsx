import type { JSX } from 'preact';
import type { Pointed } from '../../entries/pointing';
import { visibleLine } from '../text/visible';

/** Offered beside a word that the user has pointed at. */
export function FindValue({ pointed, onTake }: { pointed: Pointed; onTake: () => void }): JSX.Element {
  const take = (event: MouseEvent): void => {
    event.stopPropagation();
    onTake();
  };
  return (
    <span class="find-value" aria-live="polite">
      <mark class="clipped">{visibleLine(pointed.text.slice(pointed.start, pointed.end), 60)}</mark>
      <button type="button" onClick={take}>
        Find this value
      </button>
    </span>
  );
}
