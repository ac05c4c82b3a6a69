import type { ComponentChildren, JSX } from 'preact';

interface Props {
  label: string;
  /** A part of the label, shown in its place where the words beside it say the rest. */
  children?: ComponentChildren;
  title?: string;
  isChecked: boolean;
  isDisabled?: boolean;
  onChange: (isChecked: boolean) => void;
}

export function Checkbox({ label, children, title, isChecked, isDisabled, onChange }: Props): JSX.Element {
  return (
    <label class="control check" title={title}>
      <input
        type="checkbox"
        aria-label={children ? label : undefined}
        checked={isChecked}
        disabled={isDisabled}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      {children ?? label}
    </label>
  );
}
