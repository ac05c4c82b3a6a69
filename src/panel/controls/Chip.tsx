import type { JSX } from 'preact';
import { visibleLine } from '../text/visible';

interface Props {
  text: string;
  isOff?: boolean;
  onRemove: () => void;
}

/** Something that is in force. One click removes it. */
export function Chip({ text, isOff, onRemove }: Props): JSX.Element {
  return (
    <button
      type="button"
      class={isOff ? 'chip off' : 'chip on'}
      title={`Remove ${visibleLine(text)}`}
      onClick={onRemove}
    >
      <span class="unseen">Remove </span>
      <span class="clipped">{visibleLine(text, 120)}</span>
      <span aria-hidden="true">×</span>
    </button>
  );
}
